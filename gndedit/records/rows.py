"""A `Record` as rows of the three field tables, and back."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from gndedit.gnd.fields import RELATION_TAGS, VARIANT_TAGS
from gndedit.gnd.record import Field, NameDetails, Notation, Record
from gndedit.records.ids import target_id
from gndedit.records.models import FieldRow, OtherField, Relation, StoredRecord, VariantName
from gndedit.records.serialization import field_from_json, link_to_json, record_from_json

_TABLES = (VariantName, Relation, OtherField)
_COLUMNS = ("record_id", "position", "key", "tag", "subfields", "link", "spelling")


def load_records(stored: Sequence[StoredRecord]) -> list[Record]:
    """The records in the same order, in three queries however many there are."""
    fields: dict[int, list[tuple[int, Field]]] = defaultdict(list)
    for table in _TABLES:
        details = NameDetails.__slots__ if table is VariantName else ()
        for row in table.objects.filter(record__in=stored).values(*_COLUMNS, *details):
            row["details"] = {name: row[name] for name in details if row[name]}
            fields[row["record_id"]].append((row["position"], field_from_json(row)))
    return [
        Record(
            tuple(field for _, field in sorted(fields[one.pk], key=lambda pair: pair[0])),
            Notation(one.notation),
            one.pk,
        )
        for one in stored
    ]


def load_record(stored: StoredRecord) -> Record:
    return load_records([stored])[0]


def load_version(stored: StoredRecord, version: int) -> Record:
    """Raises `Revision.DoesNotExist` for a version that never was."""
    # Rows first: if a save comes between the two reads, the revision has the content by then.
    present = load_record(stored) if version == stored.version else None
    content = stored.revisions.values_list("content", flat=True).get(version=version)
    if content is None:
        return present or load_record(stored)
    return record_from_json(content, stored.pk)


def remove_rows(record_ids: Sequence[int]) -> None:
    for table in _TABLES:
        table.objects.filter(record__in=record_ids).delete()


def add_rows(records: Iterable[Record]) -> None:
    rows: dict[type[FieldRow], list[FieldRow]] = defaultdict(list)
    for record in records:
        for position, field in enumerate(record.fields):
            row = _row(field)
            row.record_id, row.position = record.id, position  # type: ignore[assignment]
            rows[type(row)].append(row)
    for table, batch in rows.items():
        table._default_manager.bulk_create(batch)


def _row(field: Field) -> FieldRow:
    columns = {
        "key": field.key,
        "tag": field.tag,
        "subfields": field.subfields,
        "link": link_to_json(field.link),
        "spelling": field.spelling,
    }
    if field.tag in VARIANT_TAGS:
        details = {name: getattr(field.details, name) for name in NameDetails.__slots__}
        return VariantName(**columns, **details)
    if field.tag in RELATION_TAGS:
        return Relation(**columns, target=target_id(field.link) if field.link else "")
    return OtherField(**columns)
