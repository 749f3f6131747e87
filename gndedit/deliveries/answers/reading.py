"""Reads what an agency sends: a list of ids and numbers, a table, or records."""

import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

from gndedit.codes.current import installation
from gndedit.deliveries.answers.remarks import NO, YES, meaning_of
from gndedit.deliveries.models import Meaning
from gndedit.exchange.imports.returning import own_id
from gndedit.formats import registry
from gndedit.formats.base import Read, SetAside, UnusableInput
from gndedit.formats.number_lists import as_table, number_in
from gndedit.formats.tables.cells import NO_RESULT
from gndedit.formats.tables.columns import COLUMNS
from gndedit.formats.tables.row_reader import TableRow
from gndedit.formats.tables.table import Table, TableChoices, open_table, uncalculated
from gndedit.formats.text_input import excerpt
from gndedit.gnd.catalogue import as_target, link_label
from gndedit.gnd.check_digits import is_valid_gnd_number
from gndedit.gnd.identifiers import gnd_number_in
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.records.paging import number
from gndedit.records.write.numbers import INVALID_NUMBER

_SAMPLE = 200
_ID = re.compile(r"(?:\((?P<isil>[^()\s]+)\)\s*|#|\S*/records/)?(?P<id>\d{1,12})(?:/|\.0)?")
#: A person's number in a sentence. One with a hyphen is that of a place or a profession.
_NUMBER = re.compile(r"(?<![\w-])(?<!\d\.)\d{8,9}[\dXx](?![\w-])")
_MARK = re.compile(f"{YES}|{NO}", re.I)
_LIKE_NUMBER = re.compile(r"\d{8,11}X?|\d+-[\dX]")
_ID_HEADER = re.compile(r"\bid\b|_id|lo[ck]al|intern|kennung|001|982", re.I)
_COUNTER_HEADER = re.compile(r"\W*(lfd|zeile|row|line|pos)", re.I)
_NUMBER_HEADER = re.compile(r"gnd|\bnid\b|\bidn\b|\bppn\b", re.I)
_REASON_HEADER = re.compile(r"ablehn|grund|fehler|refus|reject|reason|error", re.I)
_REMARK_HEADER = re.compile(
    r"antwort|answer|status|ergebnis|result|merk|remark|komment|comment|hinweis|noti?[ez]|meldung",
    re.I,
)
_EXPORTED = {
    text for one in COLUMNS.values() if one.exported for text in (one.label.en, one.label.de)
}

_NO_COLUMNS = translatable(
    "No column has our ids or names, so the rows cannot be told apart. Each line needs our id, and "
    "the GND number or a remark."
)
_OTHER_ISIL = translatable("The id {id} is not of this installation.")
_TWO_NUMBERS = translatable("The line gives more than one GND number.")
_NO_ROWS = translatable("The answer is empty, or has only a header.")
_SHEET = translatable("The sheet “{name}” is not read. {cause}")
_BROKEN = translatable("{place}: {cause}")


@dataclass(frozen=True)
class Statement:
    """Holds what one row or record of an answer says."""

    position: int
    label: str = ""
    local: int | None = None
    gnd: str = ""
    remark: str = ""
    #: The remark stands where refusals give their reasons.
    is_reason: bool = False
    #: The person as the row or the record describes them.
    described: Record | None = None
    #: Whether `described` is a whole record, to be imported.
    is_record: bool = False
    fault: Text | None = None
    #: No header says what the remark is.
    is_unheaded: bool = False
    #: The number was found in the remark.
    is_mentioned: bool = False


def statements(data: bytes) -> Iterator[Statement]:
    """Yield what the file says. Iterating raises `UnusableInput` only."""
    table = as_table(data)
    yield from _of_records(data) if table is None else _of_table(table)


def _of_records(data: bytes) -> Iterator[Statement]:
    for item in registry.read(io.BytesIO(data)):
        at = item.position.number
        if isinstance(item, SetAside):
            cause = _BROKEN(place=item.position.describe(), cause=item.cause)
            yield Statement(at, excerpt(item.identifier), fault=cause)
        elif isinstance(item, Read):
            record, gnd = item.record, item.record.gnd_number
            # The GND's system writes its objections into 999.
            remark = "" if gnd else " ".join(record.values("999", "b"))
            label = link_label(as_target(record).link)
            fault = (
                INVALID_NUMBER(number=excerpt(gnd))
                if gnd and not is_valid_gnd_number(gnd)
                else None
            )
            yield Statement(at, label, own_id(record), gnd, remark, True, record, True, fault)


def _is_data(cells: Sequence[str]) -> bool:
    return any(
        number_in(cell) or (_ID.fullmatch(cell) and cell not in ("001", "035")) for cell in cells
    )


def _opened(data: bytes, sheet: str) -> Table:
    """Open the table. An answer's header has words that say nothing about persons."""
    table = open_table(data, TableChoices(sheet=sheet))
    first = next((row.line for row in table.first_rows if _is_data(row.cells)), 0)
    above = [row.line for row in table.first_rows if row.line < first and len(row.cells) > 1]
    choices = TableChoices(sheet=table.sheet)
    if first and table.layout.header_row not in above:
        choices = replace(choices, header_row=above[-1] if above else 0)
        table = open_table(data, choices)
    # A short reason looks like a name, and must not be guessed to be one.
    keys = tuple(
        "" if _is_worded(one.header) and one.header not in _EXPORTED else one.key
        for one in table.layout.columns
    )
    if keys == tuple(table.layout.keys):
        return table
    return open_table(data, replace(choices, header_row=table.layout.header_row, columns=keys))


def _is_worded(header: str) -> bool:
    return bool(_REASON_HEADER.search(header) or _REMARK_HEADER.search(header) or _objects(header))


def _objects(header: str) -> bool:
    """Recognise a header that is a verdict itself, such as "Duplicate of" or "Refused"."""
    return meaning_of(header.rstrip("?")) in (Meaning.EXISTS, Meaning.REFUSED)


@dataclass(frozen=True)
class _Columns:
    """The positions of the columns that an answer uses."""

    local: int | None
    gnd: int | None
    remarks: list[int]
    reasons: list[int]
    has_names: bool
    headers: Sequence[str]
    is_unheaded: bool = False


def _columns(table: Table, rows: Sequence[TableRow]) -> _Columns:
    headers, keys = table.layout.headers, table.layout.keys

    def best(places: Sequence[int], fits: Callable[[str], object]) -> int | None:
        counts = Counter(at for row in rows for at in places if fits(row.cells[at]))
        return max(sorted(counts), key=counts.__getitem__, default=None)

    def named(pattern: re.Pattern[str]) -> list[int]:
        return [at for at, header in enumerate(headers) if pattern.search(header)]

    everywhere = range(len(headers))
    # "Remark of the GND office" heads no numbers.
    worded = {at for at in everywhere if _is_worded(headers[at])}
    worded |= {
        at
        for at in everywhere
        if meaning_of(headers[at].rstrip("?")) == Meaning.ACCEPTED
        and best([at], _MARK.fullmatch) is not None
    }
    said = [at for at in named(_NUMBER_HEADER) if at not in worded]
    said.sort(key=lambda at: "gnd" not in headers[at].lower())
    gnd = next((at for at in said if best([at], str) is not None), next(iter(said), None))
    for fits in (number_in, _LIKE_NUMBER.fullmatch):
        gnd = best([at for at in everywhere if at not in worded], fits) if gnd is None else gnd
    rest = [at for at in everywhere if at != gnd and at not in said]
    local = best(rest, lambda cell: not cell.isdecimal() and _ID.fullmatch(cell))
    unnamed = [
        at
        for at in rest
        if not (headers[at] and keys[at]) and at not in (*named(_COUNTER_HEADER), *worded)
    ]
    for places in ([at for at in named(_ID_HEADER) if at in rest], unnamed):
        if local is None:
            local = best(places, lambda cell: _ID.fullmatch(cell) and not number_in(cell))
    rest = [at for at in rest if at != local and headers[at] not in _EXPORTED]
    reasons = [at for at in named(_REASON_HEADER) if at in rest]
    remarks = [at for at in rest if at in worded]
    if not table.layout.header_row and local is not None:
        return _Columns(local, gnd, rest, [], has_names=False, headers=headers, is_unheaded=True)
    return _Columns(local, gnd, remarks, reasons, has_names=not table.fault, headers=headers)


def _of_table(data: bytes) -> Iterator[Statement]:
    """Read every sheet, since an agency may keep its refusals on a second one."""
    sheets = open_table(data).sheets
    if len(sheets) < 2:
        yield from _of_sheet(data, "")
        return
    for sheet in sheets:
        try:
            yield from _of_sheet(data, sheet)
        except UnusableInput as error:
            yield Statement(1, excerpt(sheet), fault=_SHEET(name=excerpt(sheet), cause=error.text))


def _of_sheet(data: bytes, sheet: str) -> Iterator[Statement]:
    table = _opened(data, sheet)
    rows = table.rows()
    if not (sample := list(islice(rows, _SAMPLE))):
        if sheet:
            return
        raise UnusableInput(_NO_ROWS)
    columns, isils = _columns(table, sample), installation().own_isils
    remarks = (row.cells[at] for row in sample for at in columns.remarks)
    has_numbers = columns.gnd is not None or any(map(_NUMBER.search, remarks))
    if columns.local is None and not (columns.has_names and has_numbers):
        raise UnusableInput(_NO_COLUMNS)
    for row in chain(sample, rows):
        yield _of_row(row, columns, isils)


def _said(header: str, cell: str) -> str:
    """Quote a cell, with its header if it says little without."""
    needs_header = header and cell and (_objects(header) or _MARK.fullmatch(cell))
    return f"{header.rstrip('?:')}: {cell}" if needs_header else cell


def _of_row(row: TableRow, columns: _Columns, isils: Sequence[str]) -> Statement:
    own, given = ("" if at is None else row.cells[at] for at in (columns.local, columns.gnd))
    words = [_said(columns.headers[at], row.cells[at]) for at in columns.remarks]
    if not number_in(given) and any(map(str.isalnum, given)):
        words.insert(0, given)
    remark = "; ".join(filter(None, words))
    described = row.record if columns.has_names else None
    numbers = {number_in(given), *map(number_in, _NUMBER.findall(remark))} - {""}
    named = _ID.fullmatch(own)
    statement = Statement(
        row.line,
        excerpt(row.name if described else own or " ".join(row.cells)),
        number(named["id"]) if named else None,
        number_in(given) or min(numbers, default=""),
        remark,
        any(row.cells[at] for at in columns.reasons),
        described,
        is_unheaded=columns.is_unheaded,
        is_mentioned=bool(numbers) and not number_in(given),
    )
    for at in (columns.local, columns.gnd, *columns.remarks, *columns.reasons):
        if at is not None and row.cells[at] == NO_RESULT:
            return replace(statement, remark="", fault=uncalculated(row.line, at))
    if named and named["isil"] and named["isil"] not in isils:
        return replace(statement, local=None, fault=_OTHER_ISIL(id=excerpt(own)))
    # Digits without a word are a mistyped number, and no reason for a refusal.
    bad = next((one for one in words if re.fullmatch(r"[\d.,+E-]+X?", gnd_number_in(one))), "")
    if bad and not numbers:
        return replace(statement, remark="", fault=INVALID_NUMBER(number=excerpt(bad)))
    is_rival = len(numbers) > 1 and meaning_of(remark) in (Meaning.NONE, Meaning.EXISTS)
    if is_rival or (len(numbers) > 1 and not number_in(given)):
        return replace(statement, fault=_TWO_NUMBERS)
    return statement
