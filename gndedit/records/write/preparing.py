"""All that is stored of a record, worked out without the store and without the record's id."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.db.models import Model

from gndedit.gnd.record import Record
from gndedit.records.index import cited
from gndedit.records.index.build import Entries, entries_of, indexed_part, summary_columns
from gndedit.records.models import Identifier
from gndedit.records.models.index import IndexedName, IndexedTerms
from gndedit.records.storage.bulk import json_text
from gndedit.records.storage.packing import packed
from gndedit.records.storage.rows import FieldRows, field_rows, same_tables
from gndedit.records.storage.serialization import record_to_json

_NO_ENTRIES = Entries([], [], "", [])


class Prepared(NamedTuple):
    #: With a key for each field.
    record: Record
    columns: dict[str, Any]
    rows: FieldRows
    #: These two are empty in an update that leaves the whole index as it is.
    entries: Entries
    citations: Sequence[cited.Entry] = ()


class Replaced(NamedTuple):
    """The version that a save replaces."""

    record: Record
    #: As the history keeps it.
    content: str
    citations: Sequence[cited.Entry]
    #: The tables in which the next version has the same rows.
    same: Sequence[type[Model]] = ()


def replaced(record: Record) -> Replaced:
    """Work out what becomes of a stored version if none of its rows stay."""
    return Replaced(record, _content(record), cited.entries_of(record))


def _content(record: Record) -> str:
    return json_text(packed(record_to_json(record)))


def prepared_update(before: Record, record: Record, version: int) -> tuple[Prepared, Replaced]:
    """Do as `prepared` and `replaced`, and find the tables whose rows can stay."""
    record = with_new_keys(record, version)
    same = same_tables(before, record)
    if indexed_part(before) == indexed_part(record):
        new = Prepared(record, summary_columns(record), field_rows(record), _NO_ENTRIES)
        return new, Replaced(before, _content(before), (), [*same, *_by_table(_NO_ENTRIES)])
    new, columns = prepared(record, version), summary_columns(before)
    old = _by_table(entries_of(before, columns["heading"], columns["dates"]))
    same += [table for table, rows in _by_table(new.entries).items() if rows == old[table]]
    return new, replaced(before)._replace(same=same)


def _by_table(entries: Entries) -> dict[type[Model], object]:
    return {Identifier: entries.numbers, IndexedName: entries.names, IndexedTerms: entries.terms}


def prepared(record: Record, version: int) -> Prepared:
    """Work out the columns, rows and index entries of this version of a record."""
    record = with_new_keys(record, version)
    columns = summary_columns(record)
    entries = entries_of(record, columns["heading"], columns["dates"])
    return Prepared(record, columns, field_rows(record), entries, cited.entries_of(record))


def with_new_keys(record: Record, version: int) -> Record:
    """Give a key to each field that first appears in this version."""
    fields = enumerate(record.fields)
    return record.with_fields([f if f.key else f.with_key(f"{version}-{at}") for at, f in fields])
