"""A list's file as rows, and a row read again from corrected cells."""

import io
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gndedit.codes.current import current_codes
from gndedit.exchange.table_form import remembered
from gndedit.formats.registers import tei_reader
from gndedit.formats.registers.persons import ListedPerson
from gndedit.formats.tables.columns import COLUMNS
from gndedit.formats.tables.layout import Layout, TableColumn
from gndedit.formats.tables.row_reader import Problem, TableRow, read_row
from gndedit.formats.tables.sheet import REMOVED
from gndedit.formats.tables.table import Table, TableChoices, open_table
from gndedit.gnd.messages import GndeditError, in_both_languages
from gndedit.i18n import say, translatable
from gndedit.jobs.files import open_file
from gndedit.lists.models import PersonList, Row
from gndedit.records.purging.guard import Guard
from gndedit.records.storage.serialization import record_to_json

#: The columns of a `Row` that come from its cells.
READ_COLUMNS = ("cells", "name", "content", "claimed", "problems")
#: The cells of a TEI person, by the keys of `COLUMNS`. Rows store them by place: only append.
TEI_COLUMNS = (
    *("name", "natural_name", "surname", "forename", "prefix", "numbering", "addition", "gnd"),
    *("life", "born", "died", "active", "variants", "pseudonyms", "former_names", "professions"),
    *("birthplace", "deathplace", "workplaces", "affiliations", "gender", "countries"),
    *("languages", "orcid", "isni", "viaf", "wikidata", "sources", "biography"),
)
_NUMBER_TAGS = ("006", "035", "797")
_OTHER_ROWS = translatable(
    "Rows are decided or corrected already, so the sheet and the header row must stay. To read "
    "the file in another way, upload it as a new list."
)
FILE_DISCARDED = translatable("The list’s file was discarded by a removal on request.")


def file_content(person_list: PersonList) -> bytes:
    """Return the file as it came, or raise `GndeditError` if it is gone."""
    if not person_list.file:
        raise GndeditError(FILE_DISCARDED)
    return open_file(person_list.file).read()


def layout_of(person_list: PersonList) -> Layout:
    """Return the columns as the user confirmed them, or those that a TEI person is shown in."""
    if person_list.is_tei:
        keys = enumerate(TEI_COLUMNS)
        return Layout(tuple(TableColumn(at, say(COLUMNS[key].label), key) for at, key in keys))
    return Layout.from_json(person_list.layout) if person_list.layout else Layout()


def confirmed_choices(person_list: PersonList) -> TableChoices:
    """Return the sheet, header row and columns that the user has confirmed."""
    layout = layout_of(person_list)
    return TableChoices(person_list.sheet, layout.header_row, tuple(layout.keys))


def table_of(person_list: PersonList, choices: TableChoices | None = None) -> Table:
    """Open the list's table with these choices, or else with the confirmed or guessed ones."""
    if not choices and layout_of(person_list).columns:
        choices = confirmed_choices(person_list)
    return open_table(file_content(person_list), choices, current_codes(), recall=remembered)


def has_same_rows(person_list: PersonList, choices: TableChoices) -> bool:
    """Tell whether these choices name the sheet and the header row that were confirmed."""
    confirmed = (person_list.sheet, layout_of(person_list).header_row)
    return bool(person_list.layout) and confirmed == (choices.sheet, choices.header_row)


def confirm_columns(person_list: PersonList, table: Table, key_column: int | None = None) -> bool:
    """Give the list this table's layout, unsaved, and return whether its rows must be read anew.

    Raise `GndeditError` if rows on which work was done would no longer be the same rows.
    """
    before = (layout_of(person_list).keys, person_list.key_column)
    is_same = has_same_rows(person_list, TableChoices(table.sheet, table.layout.header_row))
    if not is_same:
        if person_list.rows.exclude(decision="", original_cells__isnull=True).exists():
            raise GndeditError(_OTHER_ROWS)
        person_list.delete_rows()
    set_layout(person_list, table, key_column)
    return not is_same or before != (table.layout.keys, key_column)


def set_layout(person_list: PersonList, table: Table, key_column: int | None) -> None:
    """Give the list this table's sheet and columns, unsaved."""
    # Sample cells would be copies that belong to no row.
    columns = tuple(replace(column, samples=()) for column in table.layout.columns)
    person_list.layout = replace(table.layout, columns=columns).to_json()
    person_list.sheet, person_list.key_column = table.sheet, key_column


def rows_in_file(person_list: PersonList) -> Iterator[Row]:
    """Give an unsaved row for each person in the list's file."""
    if person_list.is_tei:
        persons = tei_reader.persons(io.BytesIO(file_content(person_list)), current_codes())
        guard = Guard()
        return (_tei_row(person_list, person, guard) for person in persons)
    return _table_rows(person_list)


def _tei_row(person_list: PersonList, person: ListedPerson, guard: Guard) -> Row:
    record = person.record and person.record.with_fields(
        field for field in person.record.fields if field.tag not in _NUMBER_TAGS
    )
    number, line = person.position.number, person.position.line or 0
    cells = [person.cells.get(key, "") for key in TEI_COLUMNS]
    problems = tuple(
        Problem(None, text, unreadable=text not in person.doubts) for text in person.problems
    )
    claimed = person.record.gnd_number if person.record else ""
    found = TableRow(number, line, line, cells, record, person.name, claimed, problems=problems)
    return Row(
        person_list=person_list,
        number=number,
        line=line,
        key=person.id,
        **_read_columns(found, guard),
    )


def _table_rows(person_list: PersonList) -> Iterator[Row]:
    guard = Guard()
    for found in table_of(person_list).rows():
        row = Row(person_list=person_list, number=found.number, line=found.line)
        vars(row).update(_read_columns(found, guard), last_line=found.last_line)
        row.key = key_in(row.cells, person_list.key_column)
        yield row


def key_in(cells: list[str], key_column: int | None) -> str:
    """Return the cell by which a row is known, if the list has a column for that."""
    return "" if key_column is None else "".join(cells[key_column : key_column + 1]).strip()


def read_again(row: Row, cells: list[str], layout: Layout) -> None:
    """Give the row these cells and what they say, without saving it."""
    as_it_came = row.cells if row.original_cells is None else row.original_cells
    found = read_row(cells, layout, current_codes(), row.number, row.line)
    vars(row).update(_read_columns(found, Guard()))
    row.original_cells = None if row.cells == as_it_came else as_it_came


def _read_columns(found: TableRow, guard: Guard) -> dict[str, Any]:
    if guard.row_check and found.repeats(guard.row_check):
        # Without content, the row can be neither matched nor made into a record.
        found = replace(found, record=None, problems=(Problem(None, REMOVED, unreadable=True),))
    return {
        "cells": list(found.cells),
        "name": found.name,
        "content": record_to_json(found.record) if found.record else None,
        "claimed": found.gnd_number or found.idn,
        "problems": [
            {
                "column": one.column,
                "unreadable": one.unreadable,
                "text": in_both_languages(one.text),
            }
            for one in found.problems
        ],
    }
