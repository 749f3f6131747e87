"""What each version of a record changed, and the way back to one."""

from dataclasses import dataclass, replace

from gndedit.accounts.models import User
from gndedit.gnd.dates import STAMP_TAGS
from gndedit.gnd.fields import tags_with
from gndedit.gnd.merge import Difference, by_key, moves
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Field, Record
from gndedit.gnd.schema import FieldRole
from gndedit.i18n import translatable
from gndedit.records.models import Action, Revision, StoredRecord
from gndedit.records.storage.rows import load_record, load_version
from gndedit.records.storage.serialization import record_from_json
from gndedit.records.write.save import Change, Saved, save_all

# Stamps and the numbers by which links and updates find the record, other catalogues' too.
_IDENTIFYING = (*tags_with(FieldRole.SYSTEM), "marc:001", "marc:003", "marc:035")
# A merge, split or deletion concerns other records too, so restoring neither makes nor undoes one.
_NEVER_RESTORED = (*_IDENTIFYING, "010", "682", "689")
_STUB = translatable(
    "In this version the record was merged or deleted and had no content. Choose another one."
)


@dataclass(frozen=True)
class Step:
    revision: Revision
    #: Empty for the first version.
    differences: list[Difference]


def history(stored: StoredRecord, *, after: int = 0, until: int | None = None) -> list[Step]:
    """List the versions after one and up to another, the newest first."""
    steps: list[Step] = []
    before: Record | None = None
    revisions = stored.revisions.filter(version__gte=after).select_related("user")
    if until is not None:
        revisions = revisions.filter(version__lte=until)
    for revision in revisions.order_by("version"):
        record = record_from_json(revision.content) if revision.content else load_record(stored)
        if revision.version > after:
            steps.append(Step(revision, changes(before, record) if before else []))
        before = record
    return steps[::-1]


def changes(before: Record, after: Record) -> list[Difference]:
    """List the differences, with moved fields and CERL's details but without stamps."""
    old, new, moved = by_key(before), by_key(after), moves(before, after)
    pairs = (Difference(old.get(key), new.get(key), moved.get(key)) for key in {**new, **old})
    return [
        one
        for one in pairs
        if one.field.tag not in STAMP_TAGS
        and (one.moved or (one.before != one.after and _as_seen(one.before) != _as_seen(one.after)))
    ]


def restored(old: Record, present: Record) -> Record:
    """Return the old version with the present numbers and system fields."""
    now = by_key(present)
    fields = []
    for field in old.fields:
        own = now.get(field.key)
        if field.tag not in _NEVER_RESTORED:
            fields.append(own if own and _as_seen(own) == _as_seen(field) else field)
        elif own and own.tag in _NEVER_RESTORED:
            fields.append(own)
    record = old.with_fields(fields)
    placed = by_key(record)
    for field in present.all(*_NEVER_RESTORED):
        if field.key not in placed:
            record = with_field(record, field)
    return record


def why_not_restorable(old: Record) -> Text | None:
    """Say why a version cannot come back: a stub would leave a live record without a name."""
    return _STUB if old.is_redirect_or_deleted and not old.heading else None


def restore(stored: StoredRecord, version: int, *, seen: int, by: User) -> Saved:
    """Save an old version as a new one. `seen` is the version that the user took for the last."""
    old = load_version(stored, version)
    if cause := why_not_restorable(old):
        raise GndeditError(cause)
    change = Change(restored(old, load_record(stored)), seen)
    return save_all([change], by=by, action=Action.RESTORE, comment=str(version))[0]


def _as_seen(field: Field | None) -> Field | None:
    """Without the mark that the write path puts on each name that was touched."""
    return field and replace(field, details=replace(field.details, protected=False))
