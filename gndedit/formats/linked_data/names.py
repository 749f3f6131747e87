"""Names in the GND ontology: a record's own, and those of the records it links to."""

from gndedit.formats.base import Output
from gndedit.formats.linked_data.graph import Literal, RdfNode, address, gndo
from gndedit.gnd.codes import Table
from gndedit.gnd.identifiers import GND_ADDRESS
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_kind, field_label, name_label, without_sort_marks
from gndedit.gnd.record import Field, Link

#: By type of record. The ontology's properties are named after these classes.
CLASSES = {
    "p": "Person",
    "n": "Person",
    "b": "CorporateBody",
    "f": "ConferenceOrEvent",
    "u": "Work",
    "s": "SubjectHeading",
    "g": "PlaceOrGeographicName",
}
#: The class of a record that has no entity code, by its type.
RECORD_CLASSES = CLASSES | {"p": "DifferentiatedPerson", "n": "UndifferentiatedPerson"}
NAME_PARTS = {
    "P": "personalName",
    "d": "forename",
    "c": "prefix",
    "a": "surname",
    "n": "counting",
    "l": "nameAddition",
}
# The code table has the properties that these two codes stand for in a 500.
NAME_CLASSES = {"nawi": "RealNameOfThePerson", "pseu": "PseudonymNameOfThePerson"}
_NO_NUMBER = Text(
    "{tag}: a link whose target has no known GND number, written as a name",
    "{tag}: eine Verknüpfung ohne bekannte GND-Nummer, als Name geschrieben",
)


def own_node(gnd_number: str, local: int | None) -> RdfNode:
    """Build a record's node. Only a GND number makes an address; a local id holds in the file."""
    if gnd_number:
        return address(GND_ADDRESS, gnd_number)
    return RdfNode(f"_:local{local}" if local is not None else "")


def add_name(node: RdfNode, field: Field, record_type: str, output: Output) -> bool:
    """Add a 1XX, 4XX or 7XX to the node, and return whether its `$4` found a place."""
    role = "preferred" if field.tag[0] == "1" else "variant"
    kind = CLASSES.get(record_type, CLASSES["p"])
    code = output.catalogue.codes.get(Table.RELATION, field.get("4"))
    special = code.ontology_name(field.tag) if code and field.tag[0] == "4" else ""
    label = Literal(field_label(field))
    if kind != "Person":
        node.add(gndo(special if special[:1].islower() else f"{role}NameForThe{kind}"), label)
        return special[:1].islower()
    node.add(gndo(f"{role}NameForThePerson"), label)
    if field_kind(field) != "p" or field.get("t"):
        return False
    special = NAME_CLASSES.get(field.get("4"), special if special[:1].isupper() else "")
    entity = RdfNode(type=special and gndo(special))
    for own, value in field.subfields:
        if own in NAME_PARTS and value:
            entity.add(gndo(NAME_PARTS[own]), Literal(without_sort_marks(value)))
    if entity.statements:
        node.add(gndo(f"{role}NameEntityForThePerson"), entity)
    return bool(special)


def target_node(field: Field, output: Output) -> RdfNode | None:
    """Return what a relation points to: an address, or else a blank node with the name."""
    link = field.link or Link()
    known = output.catalogue.resolve(link) if field.link and not link.gnd else None
    found = known.link if known else link
    node = own_node(found.gnd, found.local)
    if found.gnd:
        return node
    kind = "u" if field.get("t") else field_kind(field)
    label = field_label(field) or name_label(kind, found.heading)
    if label and kind in CLASSES:
        node.add(gndo(f"preferredNameForThe{CLASSES[kind]}"), Literal(label))
        if field.link and not node.id:
            output.lose(_NO_NUMBER(tag=field.tag))
    return node if node.id or node.statements else None
