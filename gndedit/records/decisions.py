"""What people decide outside the form: a conflict, a name that an update added, a GND number."""

from collections.abc import Collection
from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.db import transaction

from gndedit.accounts.models import User
from gndedit.gnd.merge import by_key
from gndedit.gnd.record import Record
from gndedit.records.flags import clear_flags
from gndedit.records.handwork import with_keyed_field
from gndedit.records.levels import may_change
from gndedit.records.models import Action, Flag, StoredRecord
from gndedit.records.numbers import with_gnd_number
from gndedit.records.rows import load_record
from gndedit.records.writing import Change, save, save_all


@transaction.atomic
def take_theirs(flag: Flag, version: int, *, by: User) -> None:
    """Settles a conflict for the update. `version` is the one that the editor was looking at."""
    conflict = flag.conflict
    if conflict and clear_flags(Flag.objects.filter(pk=flag.pk), by=by):
        record = with_keyed_field(load_record(flag.record), flag.field_key, conflict.theirs)
        save_all([Change(record, version)], by=by, action=Action.REVIEW)


def judge_name(flag: Flag, version: int, *, confirm: bool, by: User) -> None:
    """Open to editors, and to whoever may change the record."""
    if not (by.is_editor or may_change(by, flag.record.level)):
        raise PermissionDenied
    record = with_names_judged(load_record(flag.record), [flag.field_key], confirm=confirm)
    action = Action.REVIEW if by.is_editor else Action.EDIT
    save_all([Change(record, version)], by=by, action=action)


def with_names_judged(record: Record, keys: Collection[str], *, confirm: bool) -> Record:
    """Confirms automated names, which protects them, or rejects them for good."""
    for key, field in by_key(record).items():
        if key in keys and field.details.automated:
            confirmed = replace(field, details=replace(field.details, automated=False))
            record = with_keyed_field(record, key, confirmed if confirm else None)
    return record


def enter_gnd_number(stored: StoredRecord, typed: str, version: int, *, by: User) -> None:
    record = with_gnd_number(stored, load_record(stored), typed)
    save(Change(record, version, numbering=True), by=by)
