"""A record as a register's entry, and what the entry cannot say of it."""

import re
from collections.abc import Iterable, Iterator

from lxml import etree

from gndedit.formats.base import Output, normalized
from gndedit.formats.linked_data.dates import date_literal
from gndedit.formats.losses import lose_details, lose_field
from gndedit.formats.registers.entry import Entry, Name
from gndedit.formats.tables.columns import COLUMNS
from gndedit.formats.xml_input import Element
from gndedit.gnd.codes import PROFESSION_CODES
from gndedit.gnd.dates import DATE_CODES, period_text
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label, is_name_part, without_sort_marks
from gndedit.gnd.record import Field, Record

#: The `$4` of a variant name, and the word for it in a register.
NAME_TYPES = {
    "pseu": "pseudonym",
    "nafr": "former",
    "nasp": "later",
    "nawi": "real",
    "navo": "full",
}
IDENTIFIERS = ("viaf", "wikidata", "orcid", "isni")
_KEYS = ("birthplace", "deathplace", "workplaces", "affiliations", "gender", "biography")
_COLUMNS = [COLUMNS[key] for key in (*_KEYS, *IDENTIFIERS)]
_NOT_IN_XML = re.compile("[\0-\x1f\ud800-\udfff\ufffe\uffff]")
_NO_PERSON = Text(
    "This format holds only persons with a name, and no redirects.",
    "Dieses Format nimmt nur Personen mit einem Namen auf, und keine Umlenkungen.",
)
_LINK = Text("{tag}: a link, written as a name", "{tag}: eine Verknüpfung, als Name geschrieben")


def entries(records: Iterable[Record], output: Output) -> Iterator[Entry]:
    """Yield an entry for each person, count its losses, and refuse all other records."""
    ids: set[str] = set()
    for record in records:
        heading = record.first("100")
        is_person = record.type in "pn" and not record.is_redirect_or_deleted
        if not (heading and is_person and _name(heading)):
            output.refused.append((record, _NO_PERSON))
            continue
        output.written += 1
        own = f"gnd{record.gnd_number}" if record.gnd_number else f"local{record.id}"
        if own in ids or not re.fullmatch(r"[a-z]+\d[\dX-]*", own, re.A):
            own = f"person{output.written}"
        ids.add(own)
        entry = Entry(own, [_name(heading)])
        for field in record.fields:
            used = "Pdcanl" if field is heading else _add(entry, field, record)
            _count_losses(field, used, output)
        yield entry


def _name(field: Field) -> Name:
    surname, forename, personal, prefix, numbering, addition = (
        without_sort_marks(field.get(code)) for code in "adPcnl"
    )
    kind = field.get("4") if field.get("4") in NAME_TYPES else ""
    return Name("", surname, personal or forename, prefix, numbering, addition, kind=kind)


def _add(entry: Entry, field: Field, record: Record) -> str:
    """Add a field, and return the codes of the subfields that found a place."""
    relation = field.get("4")
    if field.tag == "400" and _name(field) and not field.get("t"):
        entry.names.append(_name(field))
        return "Pdcanl" + "4" * (relation in NAME_TYPES)
    if field.tag == "035" and field.get("a") == "gnd":
        entry.add("gnd", field.get("0"))
        return "a0"
    if field.tag == "006" and record.gnd_number:
        return "a"
    if field.tag == "548":
        return _add_dates(entry, field)
    key = "professions" if field.tag == "550" and relation in PROFESSION_CODES else ""
    for column in _COLUMNS:
        if column.tag == field.tag and column.marker in (None, *field.subfields):
            key = column.key
    if not key:
        return ""
    if field.tag.startswith("5"):
        entry.add(key, field_label(field))
        named = "".join(code for code, _ in field.subfields if is_name_part(code))
        return f"{named}4" if field_label(field) else ""
    for value in field.values(COLUMNS[key].code):
        entry.add(key, value)
    return f"{COLUMNS[key].code}S"


def _add_dates(entry: Entry, field: Field) -> str:
    """Add a 548. A whole date goes before its year, since only the first of each is written."""
    relation, found = field.get("4"), {}
    if relation in ("datw", "datz"):
        found["active"] = period_text(field.subfields)
    elif relation in ("datl", "datx") and (field.get("a") or field.get("b")):
        found = {"born": field.get("a"), "died": field.get("b")}
    elif relation == "datl":
        found["life"] = period_text(field.subfields)
    for key, date in found.items():
        if date:
            dates = entry.facts.setdefault(key, [])
            dates.insert(0 if relation in ("datx", "datz") else len(dates), date)
    return "".join((*DATE_CODES, "4")) if found else ""


def _count_losses(field: Field, used: str, output: Output) -> None:
    if not used:
        lose_field(field, output)
        return
    lose_details(field, output)
    if field.link:
        output.lose(_LINK(tag=field.tag))
    for code, _ in field.subfields:
        if len(code) > 1 or code not in used:
            output.lose(f"{field.tag} ${code}")


def iso_date(text: str) -> str:
    """Spell a GND date as in ISO 8601, or return nothing if that has no such date."""
    date = date_literal(text)
    return date.text if date.datatype else ""


def add_child(parent: Element, tag: str, text: str = "", **attributes: str) -> Element:
    """Append an element with those of the attributes that have a value."""
    child = etree.SubElement(parent, tag, {key: one for key, one in attributes.items() if one})
    child.text = _NOT_IN_XML.sub(" ", text) or None
    return child


def serialised(element: Element, level: int, output: Output) -> bytes:
    """Return an element as indented lines."""
    etree.indent(element, level=level)
    for each in element.iter():
        each.text = each.text and normalized(each.text, output.normal_form or "NFC")
    return b"  " * level + etree.tostring(element, encoding="utf-8") + b"\n"
