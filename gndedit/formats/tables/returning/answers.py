"""Hands a user's table back with GND number, address, preferred name and status for each row."""

import gzip
import io
import re
from collections.abc import Callable, Mapping
from typing import NamedTuple

from gndedit.formats.base import TableChoices, UnusableInput
from gndedit.formats.registers.tei_numbers import with_numbers
from gndedit.formats.source import uncompressed
from gndedit.formats.tables.columns import NAME_KEYS
from gndedit.formats.tables.returning import delimited, ods, xls, xlsx
from gndedit.formats.tables.returning.additions import Additions
from gndedit.formats.tables.returning.headers import is_ours, new_headers
from gndedit.formats.tables.table import open_table
from gndedit.gnd.identifiers import GND_ADDRESS
from gndedit.gnd.messages import Text

_NOT_WRITTEN = Text(
    "The columns cannot be added to this workbook. Save it anew as XLSX or CSV.",
    "Dieser Arbeitsmappe lassen sich die Spalten nicht anfügen. "
    "Speichern Sie sie neu als XLSX oder CSV.",
)
_WRITERS: dict[str, Callable[[bytes, Additions], bytes]] = {
    "csv": delimited.with_cells,
    "xlsx": xlsx.with_cells,
    "ods": ods.with_cells,
    "xls": lambda data, additions: xlsx.with_cells(xls.as_xlsx(data), additions),
}


class Answer(NamedTuple):
    """Says what became of one row."""

    status: str
    gnd: str = ""
    name: str = ""
    #: Nothing was decided about the person, so a number from an earlier download may stay.
    is_open: bool = False
    #: The number that the row gives was checked, and is not certain to be the person's.
    is_doubted: bool = False

    @property
    def cells(self) -> list[str]:
        """The cells of the four columns."""
        return [self.gnd, self.gnd and GND_ADDRESS + self.gnd, self.name, self.status]


def table_with_answers(
    data: bytes, choices: TableChoices, answers: Mapping[int, Answer], say: Callable[[Text], str]
) -> bytes:
    """Return the file with the four columns, XLS as XLSX. Raise `UnusableInput`.

    `answers` are by `TableRow.line`. The columns of an earlier download are filled anew.
    """
    plain = _unpacked(data)
    table = open_table(plain, choices)
    layout, cells = table.layout, {line: answer.cells for line, answer in answers.items()}
    if (column := table.earlier_columns) is not None:
        is_checked = layout.keys[column : column + 1] == ["gnd"]
        for row in table.body:
            if (answer := answers.get(row.line)) and answer.is_open:
                number, address, name = [*row.cells[column:], "", "", ""][:3]
                # Unchecked, our number may be left over from a decision on another person.
                is_trusted = is_checked and not answer.is_doubted
                if number and (is_trusted or not is_ours(number, address)):
                    cells[row.line] = [number, address, name, answer.status]
    if layout.header_row and column is None:
        cells[layout.header_row] = new_headers(layout.headers, say)
    if not cells:
        return data
    model = next((one.index for one in layout.columns if one.key in NAME_KEYS), 0)
    additions = Additions(table.sheet, cells, layout.header_row, model, column)
    try:
        return _packed_like(data, _WRITERS[table.format](plain, additions))
    except (LookupError, StopIteration, ValueError) as error:
        raise UnusableInput(_NOT_WRITTEN) from error


def tei_with_answers(data: bytes, answers: Mapping[int, Answer]) -> bytes:
    """Return a TEI file with an `idno` for each number, or raise `UnusableInput`."""
    numbers = {number: answer.gnd for number, answer in answers.items()}
    return _packed_like(data, with_numbers(_unpacked(data), numbers))


def returned_name(name: str, format_name: str) -> str:
    """Name the file that goes back, so that it does not replace the user's own."""
    found = re.fullmatch(r"(.*?)(?:-gnd)?((?:\.\w{1,5})?)((?:\.gz)?)", name, re.S | re.I)
    stem, ending, packed = found.groups() if found else (name, "", "")
    if ending.lower() == ".gz":
        ending, packed = "", ending
    if format_name == "xls" or not ending:
        ending = {"xls": ".xlsx", "tei": ".xml"}.get(format_name, f".{format_name}")
    return f"{stem}-gnd{ending}{packed}"


def _unpacked(data: bytes) -> bytes:
    return uncompressed(io.BytesIO(data))[1].read()


def _packed_like(original: bytes, content: bytes) -> bytes:
    return gzip.compress(content) if original.startswith(b"\x1f\x8b") else content
