"""Raising and clearing flags."""

from collections.abc import Collection, Iterator, Sequence

from django.core.exceptions import PermissionDenied
from django.db.models import Case, F, Q, QuerySet, When
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.gnd.merge import Conflict
from gndedit.gnd.messages import Text, in_both_languages
from gndedit.gnd.record import Record
from gndedit.records.ids import target_id
from gndedit.records.models import Flag, Outcome, Reason, StoredRecord
from gndedit.records.serialization import field_to_json, fingerprint
from gndedit.rules import Finding, Level
from gndedit.rules.duplicates import POSSIBLE_DUPLICATE

#: Flags that nobody raised by hand or by an edit.
IMPERSONAL = (Reason.IMPORTED, Reason.NAME, Reason.DUPLICATE)
_FROM_FINDINGS = (Reason.FINDING, Reason.IMPORTED, Reason.NAME)


def open_flags() -> QuerySet[Flag]:
    return Flag.objects.filter(cleared_at=None)


def raise_flag(stored: StoredRecord, note: str, *, by: User | None) -> Flag:
    return Flag.objects.create(record=stored, reason=Reason.NOTE, note=note, raised_by=by)


def raise_conflict(stored: StoredRecord, conflict: Conflict, message: Text) -> Flag:
    """It takes the place of an open conflict about the same field."""
    field = conflict.field
    open_flags().filter(record=stored, reason=Reason.CONFLICT, field_key=field.key).delete()
    sides = {"ours": conflict.ours, "theirs": conflict.theirs}
    return Flag.objects.create(
        record=stored,
        reason=Reason.CONFLICT,
        tag=field.tag,
        field_key=field.key,
        message=in_both_languages(message),
        versions={side: one and field_to_json(one) for side, one in sides.items()},
    )


def raise_notice(stored: StoredRecord, message: Text) -> Flag:
    """Says that an update as a whole collides with work done here."""
    return Flag.objects.create(
        record=stored, reason=Reason.CONFLICT, message=in_both_languages(message)
    )


def clear_flags(flags: QuerySet[Flag], *, by: User, answer: str = "") -> int:
    """A proposal, or a name that an update added, stays until it is applied or rejected."""
    plain = flags.exclude(reason__in=(Reason.NAME, Reason.PROPOSAL))
    return settle(plain, Outcome.ACCEPTED, by=by, answer=answer)


def settle(flags: QuerySet[Flag], outcome: Outcome, *, by: User, answer: str = "") -> int:
    """Notes an editor's decision on those flags that are still open, and says on how many."""
    if not by.is_editor:
        raise PermissionDenied
    return _end(flags, outcome, by, answer)


def _end(flags: QuerySet[Flag], outcome: Outcome, by: User | None, answer: str = "") -> int:
    return flags.filter(cleared_at=None).update(
        outcome=outcome,
        cleared_by=by,
        cleared_at=None if outcome == Outcome.RETURNED else timezone.now(),
        answer=answer or F("answer"),
        unread=Case(When(_nobody_to_tell(by), then=False), default=True),
    )


def _nobody_to_tell(by: User | None) -> Q:
    return Q(raised_by=None) | Q(raised_by=by) | Q(reason__in=IMPERSONAL)


def without_accepted(record: Record, findings: list[Finding]) -> list[Finding]:
    """Leaves out the warnings that an editor has accepted on a field that is still the same."""
    if not record.id or all(one.level is not Level.WARNING for one in findings):
        return findings
    accepted = Flag.objects.filter(record=record.id, outcome=Outcome.ACCEPTED, lapsed=False)
    marks = set(accepted.values_list("fingerprint", flat=True))
    return [
        one
        for one in findings
        if one.level is not Level.WARNING or fingerprint_of(one, record) not in marks
    ]


def fingerprint_of(finding: Finding, record: Record) -> str:
    field = None if finding.position is None else record.fields[finding.position]
    about = (field.key, field.subfields) if field else finding.tag
    target = [target_id(field.link)] if field and field.link else []
    return fingerprint(finding.rule, finding.subfield, finding.occurrence, about, *target)


def follow_findings(
    checked: Sequence[tuple[Record, list[Finding]]],
    *,
    reason: Reason,
    by: User | None,
    first_imports: Collection[int | None] = (),
) -> None:
    """Flags new findings and drops the flags of those that are gone. Hints never flag."""
    present = {
        (flag.record_id, flag.fingerprint): flag
        for record, findings in checked
        for flag in _flags_for(record, findings, reason, by)
    }
    for flag in present.values():
        if flag.awaits_confirmation:
            flag.reason = Reason.NAME
            if flag.record_id in first_imports:
                # Stored as cleared, or the next save would raise it.
                flag.cleared_at = flag.raised_at
    ids = [record.id for record, _ in checked]
    old = Flag.objects.filter(record__among=ids, reason__in=_FROM_FINDINGS, lapsed=False)
    # A decision must still stand if the merge or deletion is undone.
    ended = [record.id for record, _ in checked if record.is_ended]
    old = old.exclude(record__in=ended, cleared_at__isnull=False) if ended else old
    gone = [
        pk
        for pk, record_id, mark in old.values_list("pk", "record_id", "fingerprint")
        if not present.pop((record_id, mark), None)
    ]
    if gone:
        _lapse(Flag.objects.filter(pk__in=gone), by)
    Flag.objects.bulk_create(present.values())


def _lapse(gone: QuerySet[Flag], by: User | None) -> None:
    """Keeps the flags on which an editor decided, and those that someone else has mended."""
    gone.filter(_nobody_to_tell(by), outcome="", thread__isnull=True).delete()
    _end(gone, Outcome.FIXED, by)
    gone.update(lapsed=True)


def _flags_for(
    record: Record, findings: list[Finding], reason: Reason, by: User | None
) -> Iterator[Flag]:
    for finding in findings:
        # A likely duplicate outlasts its finding, and so is flagged as a pair.
        if finding.level is Level.HINT or finding.rule == POSSIBLE_DUPLICATE:
            continue
        field = None if finding.position is None else record.fields[finding.position]
        yield Flag(
            record_id=record.id,
            reason=reason,
            rule=finding.rule,
            level=finding.level,
            tag=finding.tag,
            field_key=field.key if field else "",
            fingerprint=fingerprint_of(finding, record),
            message=in_both_languages(finding.message),
            raised_by=None if reason == Reason.IMPORTED else by,
        )
