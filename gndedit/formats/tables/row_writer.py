"""A record as a row of cells, and what the row cannot say of it."""

import re
from collections.abc import Iterable, Iterator

from gndedit.formats.base import BrokenRecord, Output, normalized
from gndedit.formats.losses import lose_details
from gndedit.formats.tables.columns import COLUMNS, NOTE_TAGS, Column
from gndedit.formats.tables.names import name_cell
from gndedit.formats.tables.row_reader import row_record
from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.codes import PROFESSION_CODES
from gndedit.gnd.dates import life_dates, period_text
from gndedit.gnd.identifiers import foreign_ids
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label, name_subfields
from gndedit.gnd.record import Field, Record

_EXPORTED = [column for column in COLUMNS.values() if column.exported]
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\ufffe\uffff]")
_LONGEST_CELL = 32_767
_PART = Text("{tag}, wholly or in part", "{tag}, ganz oder teilweise")
_TOO_LONG = Text(
    "A cell would have more than 32,767 characters. Export the record as MARCXML.",
    "Eine Zelle hätte mehr als 32.767 Zeichen. Exportieren Sie den Datensatz als MARCXML.",
)
_NO_NAME = Text(
    "It has no name, as a row of a table must.",
    "Der Datensatz hat keinen Namen; eine Tabellenzeile braucht aber einen.",
)


def table_rows(records: Iterable[Record], output: Output) -> Iterator[list[str]]:
    """Yield the header, and a row for each record."""
    yield [column.label.render(output.language) for column in _EXPORTED]
    for record in records:
        cells = record_cells(record, output.catalogue)
        if not cells["name"] or max(map(len, cells.values())) > _LONGEST_CELL:
            output.refused.append((record, _TOO_LONG if cells["name"] else _NO_NAME))
            continue
        _count_losses(record, cells, output)
        output.written += 1
        yield [normalized(cells[column.key], output.normal_form or "NFC") for column in _EXPORTED]


def record_cells(record: Record, catalogue: Catalogue) -> dict[str, str]:
    """Return a record's cells by column key."""
    heading, exact = record.heading or Field("100"), _dates(record, "datx")
    is_person = heading.tag == "100" and not heading.get("t")
    active = period_text(_dates(record, "datz").subfields) or period_text(
        _dates(record, "datw").subfields
    )
    cells = {
        "gnd": record.gnd_number,
        "idn": record.idn,
        "local": "" if record.gnd_number or record.idn else _other_id(record, catalogue),
        "type": record.value("005", "0"),
        "name": name_cell(heading.subfields) if is_person else field_label(heading),
        "numbering": heading.get("n") if is_person else "",
        "addition": heading.get("l") if is_person else "",
        "life": period_text(life_dates(record)),
        "born": exact.get("a"),
        "died": exact.get("b"),
        "active": active,
    }
    for column in _EXPORTED:
        if column.tag:
            separator = "\n" if column.tag in NOTE_TAGS else " | "
            cells[column.key] = separator.join(filter(None, _values(record, column)))
    return {key: _CONTROL.sub(" ", cell).strip() for key, cell in cells.items()}


def _dates(record: Record, code: str) -> Field:
    return next((field for field in record.all("548") if field.get("4") == code), Field("548"))


def _other_id(record: Record, catalogue: Catalogue) -> str:
    if record.id and catalogue.isil:
        return f"({catalogue.isil}){record.id}"
    return next((name for name in foreign_ids(record) if re.fullmatch(r"\(\S+\)\S+", name)), "")


def _values(record: Record, column: Column) -> list[str]:
    fields = record.all(column.tag)
    if column.tag == "550":
        fields = [field for code in PROFESSION_CODES for field in fields if field.get("4") == code]
    elif column.marker:
        fields = [field for field in fields if column.marker in field.subfields]
    elif column.tag == "400":
        fields = [field for field in fields if field.get("4") not in ("pseu", "nafr")]
    if column.tag == "400":
        return [name_cell(name_subfields(field)) for field in fields]
    if column.tag.startswith("5"):
        return [field_label(field) for field in fields]
    return [value for field in fields for value in field.values(column.code)]


def said(field: Field) -> tuple[object, ...]:
    """Return a field's content, whatever the order of its subfields."""
    return field.tag, tuple(sorted(field.subfields)), field.link


def read_back(cells: dict[str, str], catalogue: Catalogue) -> set[tuple[object, ...]]:
    """Return the contents of the fields that these cells would give on import."""
    try:
        return set(map(said, row_record(cells, catalogue.codes).fields))
    except BrokenRecord:
        return set()


def _count_losses(record: Record, cells: dict[str, str], output: Output) -> None:
    kept = read_back(cells, output.catalogue)
    for field in record.fields:
        lose_details(field, output)
        if said(field) not in kept:
            output.lose(_PART(tag=field.tag.rpartition(":")[2]))
