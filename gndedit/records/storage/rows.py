"""A `Record` as rows of the three field tables, and back."""

import json
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from json.encoder import encode_basestring_ascii as quoted
from operator import itemgetter
from typing import Any, NamedTuple

from django.db.models import Model

from gndedit.gnd.fields import RELATION_TAGS, VARIANT_TAGS
from gndedit.gnd.record import (
    NO_DETAILS,
    Field,
    Link,
    NameDetails,
    Notation,
    Record,
    Spelling,
    Subfields,
)
from gndedit.records.models import OtherFields, Relation, StoredRecord, VariantName
from gndedit.records.storage.bulk import (
    KeptRows,
    Row,
    delete_rows,
    insert_values,
    json_text,
)
from gndedit.records.storage.ids import target_id
from gndedit.records.storage.lookups import rows_among
from gndedit.records.storage.serialization import (
    details_from_json,
    link_from_json,
    link_to_json,
    record_from_json,
)

_COLUMNS = ("record_id", "position", "key", "tag", "subfields", "link", "spelling")
_decoded = json.JSONDecoder().raw_decode


class FieldRows(NamedTuple):
    """A record's rows, each without the record's id."""

    variants: list[Row]
    relations: list[Row]
    others: str


def load_records(stored: Sequence[StoredRecord]) -> list[Record]:
    """Load the records in the same order, in three queries however many there are."""
    records = {one.id: one for one in load_by_id({one.pk: one.notation for one in stored})}
    return [records[one.pk] for one in stored]


def load_by_id(notations: Mapping[int, str]) -> list[Record]:
    fields: dict[int, list[tuple[int, Field]]] = defaultdict(list)
    for pk, text in rows_among(OtherFields, "record", notations):
        fields[pk] = [_unpacked(*row) for row in _decoded(text)[0]]
    for table in (VariantName, Relation):
        details = NameDetails.__slots__ if table is VariantName else ()
        rows = rows_among(table, "record", notations, *_COLUMNS, *details)
        for pk, position, key, tag, subfields, link, spelling, *rest in rows:
            field = Field(
                tag,
                _subfields(subfields),
                link and _link(link),
                _details(*rest) if rest else NO_DETAILS,
                key,
                spelling and _spelling(*json.loads(spelling)),
            )
            fields[pk].append((position, field))
    return [
        Record(tuple([f for _, f in sorted(fields[pk], key=itemgetter(0))]), Notation(notation), pk)
        for pk, notation in notations.items()
    ]


def load_record(stored: StoredRecord) -> Record:
    return load_records([stored])[0]


def load_version(stored: StoredRecord, version: int) -> Record:
    """Load one version of a record. Raise `Revision.DoesNotExist` if there is none such."""
    # Rows first: if a save comes between the two reads, the revision has the content by then.
    present = load_record(stored) if version == stored.version else None
    content = stored.revisions.values_list("content", flat=True).get(version=version)
    if content is None:
        return present or load_record(stored)
    return record_from_json(content, stored.pk)


def remove_rows(record_ids: Sequence[int], kept: KeptRows = ()) -> None:
    delete_rows((VariantName, Relation, OtherFields), record_ids, kept)


def same_tables(one: Record, other: Record) -> list[type[Model]]:
    """List those of the tables of 4XX and 5XX in which two versions have the same rows."""

    def placed(record: Record, tags: Collection[str]) -> list[Row]:
        return [(at, f, f.key, f.spelling) for at, f in enumerate(record.fields) if f.tag in tags]

    tables: dict[type[Model], Collection[str]] = {
        VariantName: VARIANT_TAGS,
        Relation: RELATION_TAGS,
    }
    return [table for table, tags in tables.items() if placed(one, tags) == placed(other, tags)]


def field_rows(record: Record) -> FieldRows:
    variants: list[Row] = []
    relations: list[Row] = []
    others: list[Row] = []
    for position, field in enumerate(record.fields):
        if field.tag in VARIANT_TAGS:
            variants.append((*_row(position, field), *_details_columns(field.details)))
        elif field.tag in RELATION_TAGS:
            relations.append((*_row(position, field), target_id(field.link) if field.link else ""))
        elif field.link or field.spelling:
            rare = (link_to_json(field.link), field.spelling)
            others.append((position, field.key, field.tag, field.subfields, *rare))
        else:
            others.append((position, field.key, field.tag, field.subfields))
    return FieldRows(variants, relations, json_text(others))


def add_rows(records: Sequence[tuple[int, FieldRows]], kept: KeptRows = ()) -> None:
    def lacking(table: type[Model]) -> list[tuple[int, FieldRows]]:
        return [(pk, rows) for pk, rows in records if (table, pk) not in kept]

    variants = [(pk, *row) for pk, rows in lacking(VariantName) for row in rows.variants]
    insert_values(VariantName, (*_COLUMNS, *NameDetails.__slots__), variants)
    relations = [(pk, *row) for pk, rows in lacking(Relation) for row in rows.relations]
    insert_values(Relation, (*_COLUMNS, "target"), relations)
    others = [(pk, rows.others) for pk, rows in lacking(OtherFields)]
    insert_values(OtherFields, ("record_id", "fields"), others)


def _row(position: int, field: Field) -> Row:
    link = field.link and _link_column(field.link)
    spelling = field.spelling and json_text(field.spelling)
    return position, field.key, field.tag, _subfields_column(field.subfields), link, spelling


def _unpacked(
    position: int, key: str, tag: str, subfields: Any, link: Any = None, spelling: Any = None
) -> tuple[int, Field]:
    link, spelling = link and link_from_json(link), spelling and _spelling(*spelling)
    return position, Field(tag, tuple(map(tuple, subfields)), link, NO_DETAILS, key, spelling)


# Professions, places and their codes recur from record to record, hence the caches.
@lru_cache(maxsize=4096)
def _subfields_column(subfields: Subfields) -> str:
    return f"[{','.join([f'[{quoted(code)},{quoted(value)}]' for code, value in subfields])}]"


@lru_cache(maxsize=4096)
def _subfields(text: str) -> Subfields:
    return tuple(map(tuple, _decoded(text)[0]))


@lru_cache(maxsize=4096)
def _link_column(link: Link) -> str:
    return json_text(link_to_json(link))


@lru_cache(maxsize=4096)
def _link(text: str) -> Link | None:
    return link_from_json(json.loads(text))


@lru_cache(maxsize=16)
def _details_columns(details: NameDetails) -> tuple[Any, ...]:
    values = (getattr(details, name) for name in NameDetails.__slots__)
    return tuple(json_text(value) if isinstance(value, tuple) else value for value in values)


@lru_cache(maxsize=16)
def _details(*columns: Any) -> NameDetails:
    data = dict(zip(NameDetails.__slots__, columns, strict=True))
    data |= {name: json.loads(data[name]) for name in ("sources", "notes")}
    data |= {name: bool(data[name]) for name in ("automated", "protected")}
    details = details_from_json(data)
    return NO_DETAILS if details == NO_DETAILS else details


def _spelling(notation: str, text: str) -> Spelling:
    return Spelling(Notation(notation), text)
