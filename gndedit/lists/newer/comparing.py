"""Reads a newer file with a list's columns, and compares its rows with the list's."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

from gndedit.formats.base import TableChoices, UnusableInput
from gndedit.formats.tables.columns import NAME_KEYS
from gndedit.formats.tables.layout import Layout
from gndedit.formats.tables.returning.headers import HEADERS
from gndedit.formats.tables.table import Table
from gndedit.gnd.limits import LIST_ROWS
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import translatable
from gndedit.lists import reading
from gndedit.lists.models import PersonList
from gndedit.lists.newer.pairing import Pair, Version, pair_rows
from gndedit.lists.tasks import NO_ROWS, TOO_LONG

_OTHER_KIND = translatable("A table and a TEI file cannot replace each other.")
_NO_COLUMN = translatable(
    "The file has no column “{header}”, in which the list has its names. "
    "Give that column its earlier header again."
)


@dataclass(frozen=True)
class Comparison:
    """Says what a newer file keeps of a list."""

    #: None for TEI. Its rows have been read.
    table: Table | None
    #: The place of each column that both files have, by its place in the list.
    places: dict[int, int]
    pairs: list[Pair]
    #: All cells of the file's rows, by their number.
    cells: dict[int, list[str]]

    @property
    def new_columns(self) -> list[str]:
        """The headers of the columns that the user has added, which leaves out our four."""
        if not self.table:
            return []
        start, known = self.table.earlier_columns, set(self.places.values())
        known.update(() if start is None else range(start, start + len(HEADERS)))
        return [one.label for one in self.table.layout.columns if one.index not in known]

    def place_of(self, column: int | None) -> int | None:
        """Return where the file has a column of the list, if it still does."""
        return None if column is None else self.places.get(column)


def compare(person_list: PersonList, newer: PersonList) -> Comparison:
    """Compare a list with an upload that has no rows yet, or raise `GndeditError`."""
    if person_list.is_tei != newer.is_tei:
        raise GndeditError(_OTHER_KIND)
    layout = reading.layout_of(person_list)
    table = None if newer.is_tei else _table_like(person_list, newer)
    places = _places(layout, table.layout if table else layout)
    for column in layout.columns:
        if column.key in NAME_KEYS and column.index not in places:
            raise GndeditError(_NO_COLUMN(header=column.label))
    key_column = None if person_list.key_column is None else places.get(person_list.key_column)
    rows = list(islice(_keys_and_cells(newer, table, key_column), LIST_ROWS + 1))
    if not 0 < len(rows) <= LIST_ROWS:
        raise GndeditError(TOO_LONG(most=LIST_ROWS) if rows else NO_ROWS)
    new = [Version(at, key, _at(cells, places.values())) for at, (key, cells) in enumerate(rows, 1)]
    old = [
        Version(number, key if newer.is_tei or key_column is not None else "", _at(cells, places))
        for number, key, cells in _as_they_came(person_list)
    ]
    keys = [layout.keys[at] for at in places]
    names = [at for at, key in enumerate(keys) if key in NAME_KEYS]
    pairs = pair_rows(old, new, names, [at for at, key in enumerate(keys) if key])
    return Comparison(table, places, pairs, {at: cells for at, (_, cells) in enumerate(rows, 1)})


def _at(cells: Sequence[str], places: Iterable[int]) -> tuple[str, ...]:
    return tuple(cells[at] if at < len(cells) else "" for at in places)


def _as_they_came(person_list: PersonList) -> Iterator[tuple[int, str, list[str]]]:
    rows = person_list.rows.order_by("number")
    for number, key, cells, original in rows.values_list(
        "number", "key", "cells", "original_cells"
    ):
        yield number, key, cells if original is None else original


def _keys_and_cells(
    newer: PersonList, table: Table | None, key_column: int | None
) -> Iterator[tuple[str, list[str]]]:
    if not table:
        return ((row.key, row.cells) for row in reading.rows_in_file(newer))
    return ((reading.key_in(row.cells, key_column), row.cells) for row in table.body)


def _table_like(person_list: PersonList, newer: PersonList) -> Table:
    """Open the sheet and header that are most like the list's. New columns are left out."""
    layout, tables = reading.layout_of(person_list), []
    for sheet in dict.fromkeys((person_list.sheet, "")):
        for line in (layout.header_row, None) if layout.header_row else (0,):
            with suppress(UnusableInput):
                tables.append(reading.table_of(newer, TableChoices(sheet, line)))
    if not tables:
        raise GndeditError(NO_ROWS)
    best = max(tables, key=lambda table: len(_places(layout, table.layout)))
    keys = {new: layout.keys[old] for old, new in _places(layout, best.layout).items()}
    columns = tuple(keys.get(column.index, "") for column in best.layout.columns)
    return reading.table_of(newer, TableChoices(best.sheet, best.layout.header_row, columns))


def _places(old: Layout, new: Layout) -> dict[int, int]:
    """Find each column by its header. Those with one header, or none, keep their order."""
    free: dict[str, list[int]] = {}
    for column in new.columns:
        free.setdefault(_plain(column.header), []).append(column.index)
    return {one.index: at.pop(0) for one in old.columns if (at := free.get(_plain(one.header)))}


def _plain(header: str) -> str:
    return " ".join(header.casefold().split())
