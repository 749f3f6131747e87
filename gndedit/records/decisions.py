"""What people decide outside the form: a conflict, a name that an update added, a GND number."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple, NotRequired, TypedDict

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q

from gndedit.accounts.models import User
from gndedit.gnd.merge import by_key
from gndedit.gnd.messages import GndeditError
from gndedit.gnd.order import with_keyed_field
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.records.flags.findings import close, open_flags
from gndedit.records.models import Action, Comment, Flag, Outcome, Reason, StoredRecord
from gndedit.records.storage.rows import load_record, load_records
from gndedit.records.write.levels import may_change
from gndedit.records.write.numbers import with_gnd_number
from gndedit.records.write.save import Change, StaleVersion, save, save_all

DECIDED = translatable("This has been decided in the meantime.")
REVISED = translatable("The proposal has been revised in the meantime.")


class FlagState(NamedTuple):
    """How an open flag stood before a decision."""

    pk: int
    record: int
    reason: str
    fingerprint: str
    #: The editor who had returned it.
    returned_by: int | None


class Decision(TypedDict):
    """All that taking it back needs. It is kept in the editor's session."""

    flags: list[int]
    outcome: str
    #: Pairs of a record's id and the version that the decision made.
    versions: list[tuple[int, int]]
    before: NotRequired[list[FlagState]]
    #: The comments that went with it.
    comments: NotRequired[list[int]]


def may_judge(user: User, flag: Flag) -> bool:
    """Tell whether the user may decide: editors, and on a name whoever may change its record."""
    return user.is_editor or (flag.reason == Reason.NAME and may_change(user, flag.record.level))


def flag_states(flags: Sequence[Flag]) -> list[FlagState]:
    """Note how these flags stand, and the findings of their records, which a change may mend."""
    beside = Q(reason__in=(Reason.FINDING, Reason.IMPORTED)) | Q(pk__in=[one.pk for one in flags])
    found = open_flags().filter(beside, record__in={one.record_id for one in flags})
    columns = ("pk", "record", "reason", "fingerprint", "cleared_by")
    return [FlagState(*row) for row in found.values_list(*columns)]


@transaction.atomic
def decide(
    flags: Sequence[Flag],
    outcome: Outcome,
    changes: Sequence[Change] = (),
    *,
    by: User,
    answer: str = "",
    comment: str = "",
) -> Decision:
    """Close the flags and save the changes, or do neither.

    `answer` joins the flags' comments, and `comment` the history.
    """
    if not all(may_judge(by, flag) for flag in flags):
        raise PermissionDenied
    changes = _effective(changes)
    ids, before = [flag.pk for flag in flags], flag_states(flags)
    present = Flag.objects.filter(pk__in=ids)
    editions = {one.pk: one.edition for one in present.filter(reason=Reason.PROPOSAL)}
    if any(flag.edition != editions[flag.pk] for flag in flags if flag.pk in editions):
        raise GndeditError(REVISED)
    # First, so that the save keeps the flags of the findings that it mends.
    if close(present, outcome, by=by, answer=answer) != len(ids):
        raise GndeditError(DECIDED)
    action = Action.REVIEW if by.is_editor else Action.EDIT
    saved = save_all(changes, by=by, action=action, comment=comment) if changes else []
    versions = [(one.stored.pk, one.stored.version) for one in saved if one.changed]
    said = Comment.objects.filter(flag__in=ids).order_by("-pk").values_list("pk", flat=True)
    comments = list(said[: len(ids)]) if answer else []
    return Decision(flags=ids, outcome=outcome, versions=versions, before=before, comments=comments)


def _effective(changes: Sequence[Change]) -> list[Change]:
    """Leave out what changes nothing, so that an item on a deleted record can be closed too.

    It locks the records before any flag, as a save does, or the two could wait for each other.
    """
    wanted = {change.record.id: change for change in changes}
    records = StoredRecord.objects.select_for_update().defer("imported").order_by("pk")
    present = list(records.filter(pk__in=[pk for pk in wanted if pk]))
    for stored in present:
        if stored.version != wanted[stored.pk].version:
            raise StaleVersion(stored)
    return [wanted[one.id] for one in load_records(present) if wanted[one.id].record != one]


def take_theirs(flag: Flag, version: int, *, by: User) -> None:
    """Settle a conflict for the update. `version` is the one that the editor was looking at."""
    if flag.conflict and open_flags().filter(pk=flag.pk).exists():
        record = with_theirs(load_record(flag.record), flag)
        decide([flag], Outcome.ACCEPTED, [Change(record, version)], by=by)


def judge_name(flag: Flag, version: int, *, confirm: bool, by: User) -> None:
    """Confirm or reject the machine-added name of a flag, on the version that the user saw."""
    record = with_names_judged(load_record(flag.record), [flag.field_key], confirm=confirm)
    outcome = Outcome.ACCEPTED if confirm else Outcome.REJECTED
    decide([flag], outcome, [Change(record, version)], by=by)


def with_theirs(record: Record, flag: Flag) -> Record:
    """Put the update's side of a conflict into the record."""
    conflict = flag.conflict
    return with_keyed_field(record, flag.field_key, conflict.theirs) if conflict else record


def with_names_judged(record: Record, keys: Collection[str], *, confirm: bool) -> Record:
    """Confirm automated names, which protects them, or reject them for good."""
    for key, field in by_key(record).items():
        if key in keys and field.details.automated:
            confirmed = replace(field, details=replace(field.details, automated=False))
            record = with_keyed_field(record, key, confirmed if confirm else None)
    return record


def enter_gnd_number(stored: StoredRecord, typed: str, version: int, *, by: User) -> None:
    record = with_gnd_number(stored, load_record(stored), typed)
    save(Change(record, version, numbering=True), by=by)
