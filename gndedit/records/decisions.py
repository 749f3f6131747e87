"""What people decide outside the form: a conflict, a name that an update added, a GND number."""

from dataclasses import replace

from django.db import transaction

from gndedit.accounts.models import User
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Field, Record
from gndedit.records.flags import clear_flags
from gndedit.records.models import Flag, StoredRecord
from gndedit.records.numbers import with_gnd_number
from gndedit.records.rows import load_record
from gndedit.records.writing import Change, save


@transaction.atomic
def take_theirs(flag: Flag, version: int, *, by: User) -> None:
    """Settles a conflict for the update. `version` is the one that the editor was looking at."""
    conflict = flag.conflict
    if conflict and clear_flags(Flag.objects.filter(pk=flag.pk), by=by):
        record = _with(load_record(flag.record), flag.field_key, conflict.theirs)
        save(Change(record, version), by=by)


def judge_name(flag: Flag, version: int, *, confirm: bool, by: User) -> None:
    """Confirms the flagged name, which protects it, or rejects it for good."""
    record = load_record(flag.record)
    for field in record.fields:
        if field.key == flag.field_key and field.details.automated:
            confirmed = replace(field, details=replace(field.details, automated=False))
            save(Change(_with(record, field.key, confirmed if confirm else None), version), by=by)


def enter_gnd_number(stored: StoredRecord, typed: str, version: int, *, by: User) -> None:
    record = with_gnd_number(stored, load_record(stored), typed)
    save(Change(record, version, numbering=True), by=by)


def _with(record: Record, key: str, field: Field | None) -> Record:
    """The record with another field, or none, under this key."""
    fields = [replace(field, key=key)] if field else []
    for at, present in enumerate(record.fields):
        if present.key == key:
            return record.replacing(at, *fields)
    return with_field(record, fields[0]) if fields else record
