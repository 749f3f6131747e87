"""A record as statements in the GND ontology, modelled on the DNB's own."""

from collections.abc import Callable, Collection, Iterable, Iterator
from urllib.parse import quote

from gndedit.formats.base import Output
from gndedit.formats.linked_data.dates import add_dates
from gndedit.formats.linked_data.graph import Literal, RdfNode, address, gndo
from gndedit.formats.linked_data.names import (
    CLASSES,
    RECORD_CLASSES,
    add_name,
    own_node,
    target_node,
)
from gndedit.formats.losses import NOTHING_TO_WRITE, lose_details, lose_field
from gndedit.gnd.codes import Table
from gndedit.gnd.dates import period_text
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.identifiers import FILE_ISILS
from gndedit.gnd.names import field_label, is_name_part, without_sort_marks
from gndedit.gnd.record import Field, Record
from gndedit.gnd.schema import FieldRole

_VOCABULARY = "https://d-nb.info/standards/vocab/gnd/"
#: By tag: the property, and the start of each code's address.
CODED = {
    "043": ("geographicAreaCode", f"{_VOCABULARY}geographic-area-code#"),
    "065": ("gndSubjectCategory", f"{_VOCABULARY}gnd-sc#"),
    "377": ("languageCode", "http://id.loc.gov/vocabulary/iso639-2/"),
}
#: By tag: the property, the subfields with its text, and their language.
TEXTS = {
    "672": ("publication", "a", ""),
    "677": ("definition", "a", "de"),
    "678": ("biographicalOrHistoricalInformation", "ab", "de"),
    "680": ("usingInstructions", "a", "de"),
}
#: By the source in 024.
_ELSEWHERE = {
    "isni": "http://isni.org/isni/",
    "orcid": "https://orcid.org/",
    "wikidata": "http://www.wikidata.org/entity/",
    "viaf": "http://viaf.org/viaf/",
    "lccn": "http://id.loc.gov/rwo/agents/",
    "geonames": "https://sws.geonames.org/",
}
_LINKS = {"380": gndo("formOfWorkAndExpression"), "682": "owl:sameAs"}
_AS_TEXT = ("academicDegree",)


class _Description:
    """Each method takes a field, and returns the codes of the subfields that found a place."""

    def __init__(self, record: Record, output: Output) -> None:
        self.record, self.output = record, output
        self.type = record.type
        self.node = own_node(record.gnd_number, record.id)
        self.dates: list[tuple[str, Field]] = []

    def _ontology(self, table: Table, code: str, tag: str) -> str:
        listed = self.output.catalogue.codes.get(table, code)
        return listed.ontology_name(tag) if listed else ""

    def describe(self) -> RdfNode:
        for field in self.record.fields:
            if used := self._method(field)(field):
                lose_details(field, self.output)
                for code, _ in field.subfields:
                    if code not in used:
                        self.output.lose(f"{field.tag} ${code}")
            else:
                lose_field(field, self.output)
        add_dates(self.node, self.dates)
        entity = self._ontology(Table.ENTITY, self.record.value("008", "a"), "008")
        general = RECORD_CLASSES.get(self.type, "AuthorityResource")
        self.node.type = gndo(entity or general)
        return self.node

    def _method(self, field: Field) -> Callable[[Field], Collection[str]]:
        spec = FIELDS.get(field.tag)
        if spec and spec.role in (FieldRole.HEADING, FieldRole.VARIANT, FieldRole.EQUIVALENT):
            return self._name
        if field.tag == "548":
            return self._dates
        if field.tag in _LINKS or (spec and spec.role is FieldRole.RELATION):
            return self._relation
        return self._number if field.tag < "040" else self._fact

    def _name(self, field: Field) -> Collection[str]:
        # A 7XX from another file is that file's name, not one of the GND's.
        foreign = field.tag[0] == "7" and (field.link or any(map(field.get, "uS02")))
        if foreign or not field_label(field):
            return ()
        typed = add_name(self.node, field, self.type, self.output)
        return [code for code, _ in field.subfields if is_name_part(code)] + ["4"] * typed

    def _dates(self, field: Field) -> Collection[str]:
        name = self._ontology(Table.RELATION, field.get("4"), field.tag)
        if not (name and period_text(field.subfields)):
            return ()
        self.dates.append((name, field))
        return (
            [*"ab4"] if field.get("a") or field.get("b") else ["c" if field.get("c") else "d", "4"]
        )

    def _relation(self, field: Field) -> Collection[str]:
        name = self._ontology(
            Table.RELATION, field.get("4"), "530" if field.get("t") else field.tag
        )
        if name in _AS_TEXT and field_label(field):
            self.node.add(gndo(name), Literal(field_label(field)))
        elif target := target_node(field, self.output):
            general = f"related{CLASSES.get(FIELDS[field.tag].names)}"
            own = name[:1].lower() + name[1:]
            self.node.add(_LINKS.get(field.tag) or gndo(own or general), target)
        else:
            return ()
        return [code for code, _ in field.subfields if is_name_part(code)] + ["4" * bool(name)]

    def _number(self, field: Field) -> Collection[str]:
        file, number = field.get("a"), field.get("0")
        if field.tag in ("005", "008"):
            return ("0", "a")
        if field.tag == "006" and self.record.gnd_number:
            return ("a",)
        if field.tag == "035" and file == "gnd" and number:
            self.node.add(gndo("gndIdentifier"), Literal(number))
        elif field.tag == "039" and file in FILE_ISILS and number:
            self.node.add(gndo("oldAuthorityNumber"), Literal(f"({FILE_ISILS[file]}){number}"))
        elif field.tag == "024" and field.get("S") in _ELSEWHERE and number:
            self.node.add(
                "owl:sameAs", address(_ELSEWHERE[field.get("S")], number.replace(" ", ""))
            )
        else:
            return ()
        return ("a", "S", "0")

    def _fact(self, field: Field) -> Collection[str]:
        if field.tag in CODED:
            name, start = CODED[field.tag]
            for code in filter(None, field.values("a")):
                self.node.add(gndo(name), address(start, code))
            return ("a",)
        if field.tag in TEXTS:
            name, codes, language = TEXTS[field.tag]
            for code, text in field.subfields:
                if code in codes and text:
                    self.node.add(gndo(name), Literal(without_sort_marks(text), "", language))
            return [*codes]
        if field.tag == "375":
            genders = [self._ontology(Table.GENDER, code, "375") for code in field.values("a")]
            for gender in filter(None, genders):
                self.node.add(gndo("gender"), address(f"{_VOCABULARY}gender#", gender))
            return ("a",) if all(genders) else ()
        if field.tag == "670" and field.get("a") == "Homepage":
            pages = [url for url in field.values("u") if url.startswith(("http://", "https://"))]
            for url in pages:
                self.node.add(gndo("homepage"), RdfNode(quote(url, safe="%/:?#[]@!$&'()*+,;=")))
            return ("a", "u") if pages else ()
        return ()


def described(records: Iterable[Record], output: Output) -> Iterator[RdfNode]:
    """Yield each record as an RDF node. A record that gives no statement is refused."""
    for record in records:
        node = _Description(record, output).describe()
        if node.statements:
            output.written += 1
            yield node
        else:
            output.refused.append((record, NOTHING_TO_WRITE))
