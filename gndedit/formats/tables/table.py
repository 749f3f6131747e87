"""Opens a table of persons: its sheets, its header, what its columns mean, and its rows."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import Any, BinaryIO

from gndedit.formats.base import TableChoices, UnusableInput, normalized
from gndedit.formats.source import uncompressed
from gndedit.formats.tables.cells import NO_RESULT
from gndedit.formats.tables.columns import COLUMNS, mapping_fault
from gndedit.formats.tables.guess.column_guess import BY_CELLS
from gndedit.formats.tables.guess.header_row import HEAD, find_header, header_score, second_line
from gndedit.formats.tables.guess.meanings import CHOSEN, guess_columns, sample
from gndedit.formats.tables.layout import Layout, SheetRow, column_letter
from gndedit.formats.tables.opening import Workbook, open_workbook
from gndedit.formats.tables.returning.headers import answers_in, earlier_columns
from gndedit.formats.tables.row_reader import UNCALCULATED, TableRow, read_row
from gndedit.formats.text_input import excerpt
from gndedit.gnd.codes import CodeLists, shipped_codes
from gndedit.gnd.dates.points import Habit
from gndedit.gnd.limits import TABLE_COLUMNS
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record

__all__ = ["Table", "TableChoices", "open_table", "uncalculated"]

#: The columns are judged by so many rows.
_SAMPLE = 500
_REMEMBERED = Text(
    "As chosen before for these headers.", "Wie zuvor für diese Überschriften gewählt."
)
_RECALLED = Text(
    "The columns are read as they were last assigned for these headers.",
    "Die Spalten werden so gelesen, wie sie für diese Überschriften zuletzt zugeordnet wurden.",
)
_TOO_WIDE = Text(
    "The table has more than {count} columns.", "Die Tabelle hat mehr als {count} Spalten."
)
_NO_SHEET = Text(
    "There is no sheet “{name}”. Choose one of: {names}.",
    "Das Blatt „{name}“ gibt es nicht. Zur Wahl stehen: {names}.",
)
_NO_COLUMN = Text(
    "There is no column “{name}”. The table has: {names}.",
    "Die Spalte „{name}“ gibt es nicht. Die Tabelle hat: {names}.",
)
_NO_MEANING = Text(
    "A column cannot hold “{name}”. Choose one of: {names}.",
    "Eine Spalte kann nicht „{name}“ enthalten. Zur Wahl stehen: {names}.",
)
_NO_ROW = Text(
    "Row {line} is empty, or too far down to be the header.",
    "Zeile {line} ist leer oder steht für die Überschriften zu weit unten.",
)
_OTHER_SHEET = Text(
    "Only the sheet “{read}” is read, not “{other}”.",
    "Nur das Blatt „{read}“ wird gelesen, nicht „{other}“.",
)
_ABOVE = Text(
    "The header is in row {line}. Rows above it, which are not read: {count}",
    "Die Überschriften stehen in Zeile {line}. Zeilen darüber, die nicht gelesen werden: {count}",
)
_TWO_LINES = Text(
    "Row {line} is read as part of the header.", "Zeile {line} wird zu den Überschriften gezählt."
)
_NO_HEADER = Text(
    "The table seems to have no header, so its first row is read as a person.",
    "Die Tabelle hat offenbar keine Überschriften; die erste Zeile wird als Person gelesen.",
)
_UNASSIGNED = Text("Columns that are left out: {headers}", "Spalten, die entfallen: {german}")
_LEFT_OUT = Text(
    "The column “{header}” is left out. {reason}", "Die Spalte „{header}“ entfällt. {reason}"
)
_GUESSED = Text(
    "Judging by its cells, the column “{header}” is read as “{label}”.",
    "Die Spalte „{header}“ wird nach ihren Zellen als „{label}“ gelesen.",
)
_IN_CELL = Text("Row {line}, column {column}: {cause}", "Zeile {line}, Spalte {column}: {cause}")
_HABITS = {
    Habit.NEW_YEAR: Text(
        "The column “{header}” often has 1 January, so only the year is taken from such dates.",
        "In der Spalte „{header}“ steht oft der 1. Januar; davon wird nur das Jahr übernommen.",
    ),
    Habit.MONTH_FIRST: Text(
        "In the column “{header}”, the month stands before the day.",
        "In der Spalte „{header}“ steht der Monat vor dem Tag.",
    ),
}


@dataclass
class Table:
    """Holds an open table. Its rows can be read once."""

    format: str
    sheets: list[str]
    sheet: str
    #: Of a CSV file.
    separator: str
    layout: Layout
    codes: CodeLists
    #: What the user should know about the whole table, besides `column_notes`.
    remarks: list[Text] = field(default_factory=list)
    #: The rows by which the header and the columns were judged.
    first_rows: Sequence[SheetRow] = ()
    body: Iterable[SheetRow] = ()

    @property
    def fault(self) -> Text | None:
        """Why no row can be read with these columns."""
        return mapping_fault(self.layout.keys) if self.layout.columns else None

    @property
    def earlier_columns(self) -> int | None:
        """Where the four columns of an earlier download begin, if the table has them."""
        rows = [row.cells for row in self.first_rows if row.line > self.layout.header_row]
        return earlier_columns(self.layout.headers, rows)

    @property
    def notes(self) -> list[Text]:
        """All that the user should know, including each column that is left out or guessed."""
        notes = list(self.remarks)
        left_out = [
            one for one in self.layout.columns if not one.key and (one.header or one.samples)
        ]
        if plain := [one.label for one in left_out if not one.reason.values]:
            notes.append(
                _UNASSIGNED(
                    headers=", ".join(f"“{label}”" for label in plain),
                    german=", ".join(f"„{label}“" for label in plain),
                )
            )
        for one in self.layout.columns:
            if one in left_out and one.reason.values:
                notes.append(_LEFT_OUT(header=one.label, reason=one.reason))
            elif one.reason is BY_CELLS:
                notes.append(_GUESSED(header=one.label, label=COLUMNS[one.key].label))
        return notes

    def rows(self) -> Iterator[TableRow]:
        """Yield every row below the header that is not empty."""
        for number, row in enumerate(self.body, 1):
            yield read_row(
                row.cells,
                self.layout,
                self.codes,
                number,
                row.line,
                last_line=row.line + row.more_lines,
                stray_quote=row.stray_quote,
            )

    def summary(self, is_removed: Callable[[Record, str], bool] | None = None) -> dict[str, Any]:
        """Return, as JSON, what a form needs to offer sheets, header rows and meanings.

        It shows no cell of a row that repeats what was removed on request.
        """
        hidden = [
            row
            for row in self.first_rows
            if is_removed and read_row(row.cells, self.layout, self.codes).repeats(is_removed)
        ]
        rows = [
            [row.line, "…" if row in hidden else excerpt(" · ".join(filter(None, row.cells)))]
            for row in self.first_rows[:HEAD]
        ]
        layout, cells = self.layout.to_json(), {sample(one) for row in hidden for one in row.cells}
        for column in layout["columns"]:
            column["samples"] = [one for one in column["samples"] if one not in cells]
        sheets = {"sheets": self.sheets, "sheet": self.sheet}
        return {"format": self.format, **sheets, "first_rows": rows, **layout}


def open_table(
    source: bytes | BinaryIO,
    choices: TableChoices | None = None,
    codes: CodeLists | None = None,
    *,
    recall: Callable[[Sequence[str]], Sequence[str]] | None = None,
) -> Table:
    """Open a workbook or a text as a table, or raise `UnusableInput`.

    `recall` gives the meanings that were chosen before for these headers, if any.
    """
    choices = choices or TableChoices()
    book = open_workbook(*uncompressed(io.BytesIO(source) if isinstance(source, bytes) else source))
    sheet, remarks = _sheet(book, choices.sheet)
    rows = _tidy(book.rows(sheet))
    head = list(islice(rows, _SAMPLE))
    table = Table(
        book.format, book.sheets, sheet, book.separator, Layout(), codes or shipped_codes(), remarks
    )
    if not head:
        return table
    line, headers, body = _split(head, choices.header_row, remarks)
    header = next((row for row in head if row.line == line), SheetRow(0, []))
    repeated = header.cells
    body = [row for row in body if row.cells != repeated]
    headers = _padded(headers, body, header.width if line and book.separator else TABLE_COLUMNS + 1)
    chosen, why = _chosen(headers, choices), CHOSEN
    if not chosen and recall and line:
        chosen, why = dict(enumerate(recall(headers))), _REMEMBERED
        remarks += [_RECALLED] if chosen else []
    columns = guess_columns(headers, [row.cells for row in body], table.codes, chosen, why)
    table.layout, table.first_rows = Layout(columns, line), head
    table.body = chain(body, (row for row in rows if row.cells != repeated))
    for column in columns:
        if not column.key:
            remarks += _first_uncalculated(head, column.index)
        remarks += [
            note(header=column.label) for one, note in _HABITS.items() if one in column.habits
        ]
    return table


def uncalculated(line: int, at: int) -> Text:
    """Say that the formula in this row and column has no result."""
    return _IN_CELL(line=line, column=column_letter(at), cause=UNCALCULATED)


def _first_uncalculated(rows: Iterable[SheetRow], at: int) -> list[Text]:
    """Name a column's first formula without a result, which may be why it is left out."""
    lines = (row.line for row in rows if NO_RESULT in row.cells[at : at + 1])
    return [uncalculated(line, at) for line in islice(lines, 1)]


def _tidy(rows: Iterable[SheetRow]) -> Iterator[SheetRow]:
    for row in rows:
        cells = [
            normalized(one.replace("\xa0", " ").replace("\t", " ").strip()) for one in row.cells
        ]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield row._replace(cells=cells, width=len(row.cells))


def _sheet(book: Workbook, wanted: str) -> tuple[str, list[Text]]:
    """Choose the sheet that is named or numbered, or else the one that looks most like persons."""
    if wanted:
        by_number = {str(number): name for number, name in enumerate(book.sheets, 1)}
        names = by_number | {name.lower(): name for name in book.sheets}
        if wanted not in book.sheets and wanted.lower() not in names:
            raise UnusableInput(_NO_SHEET(name=wanted, names=", ".join(book.sheets) or "–"))
        return wanted if wanted in book.sheets else names[wanted.lower()], []
    if len(book.sheets) < 2:
        return "".join(book.sheets), []
    ranks = {
        name: (max(header_score(row.cells) for row in head), len(head))
        for name in book.sheets
        if (head := list(islice(_tidy(book.rows(name)), HEAD)))
    }
    best = max(ranks, key=ranks.__getitem__, default=book.sheets[0])
    return best, [_OTHER_SHEET(read=best, other=name) for name in ranks if name != best]


def _split(
    head: list[SheetRow], line: int | None, remarks: list[Text]
) -> tuple[int, list[str], list[SheetRow]]:
    """Return the header's line, its cells, and the rows below it."""
    if line is None:
        at = None if answers_in(head[0].cells) else find_header(head[: 3 * HEAD])
    else:
        at = next((at for at, row in enumerate(head) if row.line == line), None)
        if line and at is None:
            raise UnusableInput(_NO_ROW(line=line))
    if at is None:
        remarks += [_NO_HEADER] if line is None and len(head[0].cells) > 1 else []
        return 0, [], head
    # The lower of two lines may have more known words than the one that groups them.
    if line is None and at and sum(map(bool, head[at - 1].cells)) > 1:
        joined = second_line(head[at - 1].cells, head[at].cells)
        at -= bool(joined and header_score(joined) > header_score(head[at].cells))
    header, body = head[at], head[at + 1 :]
    if at:
        remarks.append(_ABOVE(line=header.line, count=at))
    if body and (joined := second_line(header.cells, body[0].cells)):
        remarks.append(_TWO_LINES(line=body[0].line))
        return header.line, joined, body[1:]
    return header.line, header.cells, body


def _padded(headers: list[str], body: list[SheetRow], room: int) -> list[str]:
    """Add the columns that have no header. A few rows that exceed the room make none."""
    widths = sorted(len(row.cells) for row in body) or [0]
    width = max(min(widths[-1], room), widths[len(widths) // 2] if len(widths) > 2 else 0)
    if max(width, len(headers)) > TABLE_COLUMNS:
        raise UnusableInput(_TOO_WIDE(count=TABLE_COLUMNS))
    return headers + [""] * (width - len(headers))


def _chosen(headers: list[str], choices: TableChoices) -> dict[int, str]:
    """Return the meanings that the user gave, by position."""
    chosen = {}
    if choices.columns:
        chosen = dict(
            zip(range(len(headers)), chain(choices.columns, [""] * len(headers)), strict=False)
        )
    places: dict[str, int] = {}
    for at in range(len(headers)):
        places |= {str(at + 1): at, column_letter(at).lower(): at}
    for at, header in reversed(list(enumerate(headers))):
        places[" ".join(header.lower().split())] = at
    for name, key in choices.assigned:
        if (place := places.get(" ".join(normalized(name).lower().split()))) is None:
            labels = (excerpt(one) or column_letter(at) for at, one in enumerate(headers))
            raise UnusableInput(_NO_COLUMN(name=name, names=", ".join(labels)))
        chosen[place] = key
    if unknown := set(chosen.values()) - {"", *COLUMNS}:
        raise UnusableInput(_NO_MEANING(name=min(unknown), names=", ".join(COLUMNS)))
    return chosen
