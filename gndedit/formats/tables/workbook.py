"""Excel's XLSX and XLS. Cells go out as text; dates and numbers come in as they are shown."""

import io
import re
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from itertools import islice
from typing import IO, Any
from xml.etree.ElementTree import iterparse

from gndedit.formats.base import Output
from gndedit.formats.source import BLOCK
from gndedit.formats.tables.cells import NO_RESULT
from gndedit.formats.tables.layout import SheetRow
from gndedit.formats.tables.row_writer import table_rows
from gndedit.gnd import limits
from gndedit.gnd.record import Record

#: The names of a workbook's sheets, and what reads the rows of one.
Sheets = tuple[list[str], Callable[[str], Iterator[SheetRow]]]
_SHEET_ROWS = limits.SHEET_ROWS
_WIDTH = limits.TABLE_COLUMNS + 1
_FORMULA_TAG = re.compile(rb"[<:]f[\s/>]")


def _shown(value: object, number_format: str = "") -> str:
    if isinstance(value, date):
        parts = re.sub(r'"[^"]*"|\[[^]]*\]|\\.', "", number_format.lower())
        if "y" not in parts and "d" not in parts and "m" not in parts:
            parts = "dmy"
        day = f"{value.day:02}." if "d" in parts else ""
        month = f"{value.month:02}." if "m" in parts or day else ""
        return day + month + (str(value.year) if "y" in parts else "")
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).replace("_x000D_", "").replace("\r", "\n")


def open_xlsx(file: IO[bytes]) -> Sheets:
    """Open an XLSX workbook. Its hidden sheets come last."""
    # Imported late: it takes longer than most commands.
    from openpyxl import load_workbook

    # It warns of each feature that it does not keep, and we save nothing.
    warnings.filterwarnings("ignore", module="openpyxl")
    book = load_workbook(file, read_only=True, data_only=True, keep_links=False)

    def rows(name: str) -> Iterator[SheetRow]:
        sheet: Any = book[name]
        # Some programs state a wrong size.
        sheet.reset_dimensions()
        # openpyxl gives either formulas or results, and has no public way to a sheet's XML.
        with sheet._get_source() as xml:
            uncalculated = _formulas_without_result(xml)
        for line, row in enumerate(islice(sheet.iter_rows(), _SHEET_ROWS), 1):
            if line in uncalculated or any(cell.value is not None for cell in row[:_WIDTH]):
                missing, cells = uncalculated.get(line, ()), enumerate(row[:_WIDTH], 1)
                yield SheetRow(
                    line, [NO_RESULT if at in missing else _xlsx_cell(cell) for at, cell in cells]
                )

    sheets = sorted(book.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
    return [sheet.title for sheet in sheets], rows


def _has_formulas(xml: IO[bytes]) -> bool:
    block = b""
    while more := xml.read(BLOCK):
        if _FORMULA_TAG.search(block := block[-2:] + more):
            return True
    return False


def _formulas_without_result(xml: IO[bytes]) -> dict[int, set[int]]:
    """Return the columns of such cells by row, both counted from 1."""
    from openpyxl.utils import coordinate_to_tuple

    found: dict[int, set[int]] = {}
    # Most sheets have no formula, and are spared being parsed twice.
    if not _has_formulas(xml):
        return found
    xml.seek(0)
    line = 0
    for _, row in iterparse(xml):
        if not row.tag.endswith("}row"):
            continue
        prefix = row.tag.removesuffix("row")
        line, column = int(float(row.get("r") or line + 1)), 0
        for cell in row:
            column = coordinate_to_tuple(at)[1] if (at := cell.get("r")) else column + 1
            if cell.find(f"{prefix}f") is None or cell.find(f"{prefix}is") is not None:
                continue
            result = cell.findtext(f"{prefix}v")
            # Only a text can be an empty result.
            if result is None or (not result and cell.get("t") != "str"):
                found.setdefault(line, set()).add(column)
        row.clear()
    return found


def _xlsx_cell(cell: Any) -> str:
    return _shown(cell.value, cell.number_format if isinstance(cell.value, date) else "")


def open_xls(file: IO[bytes]) -> Sheets:
    """Open a workbook of Excel 97 to 2003."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=file.read(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),
    )

    def shown(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < abs(cell.value) < 600_000:
            day: datetime = xlrd.xldate_as_datetime(cell.value, book.datemode)
            if cell.value < 0 and not book.datemode:
                # Excel has no such days. LibreOffice counts them back from another day than xlrd.
                day = datetime.fromordinal(day.toordinal() - 1)
            return _shown(day, book.format_map[book.xf_list[cell.xf_index].format_key].format_str)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        return _shown(cell.value)

    def rows(name: str) -> Iterator[SheetRow]:
        sheet = book.sheet_by_name(name)
        for at in range(sheet.nrows):
            yield SheetRow(at + 1, [shown(cell) for cell in sheet.row(at)[:_WIDTH]])

    return book.sheet_names(), rows


def write(records: Iterable[Record], output: Output) -> Iterator[bytes]:
    """Write an Excel workbook.

    A workbook is complete only at its end, so it is built in a temporary file.
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)

    def text_cell(sheet: Any, text: str) -> Any:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type, cell.number_format = "s", "@"
        return cell

    def new_sheet(header: list[str]) -> Any:
        sheet = book.create_sheet(f"GND {len(book.worksheets) + 1}")
        sheet.freeze_panes = "A2"
        cells = [text_cell(sheet, text) for text in header]
        for number, cell in enumerate(cells, 1):
            cell.font = Font(bold=True)
            sheet.column_dimensions[get_column_letter(number)].width = len(cell.value) + 8
        sheet.append(cells)
        return sheet

    table = table_rows(records, output)
    header = next(table)
    sheet = new_sheet(header)
    for number, row in enumerate(table):
        if number and number % (_SHEET_ROWS - 1) == 0:
            sheet = new_sheet(header)
        sheet.append([text_cell(sheet, text) if text else None for text in row])
    with tempfile.TemporaryFile() as file:
        book.save(file)
        file.seek(0)
        yield from iter(lambda: file.read(BLOCK), b"")
