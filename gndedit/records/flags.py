"""Raising and clearing flags."""

from collections.abc import Collection, Iterator, Sequence

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.gnd.merge import Conflict
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record
from gndedit.records.models import UNREVIEWED, Flag, Reason, StoredRecord
from gndedit.records.serialization import field_to_json, fingerprint
from gndedit.rules import Finding, Level

_FROM_FINDINGS = (Reason.FINDING, Reason.IMPORTED)


def open_flags() -> QuerySet[Flag]:
    return Flag.objects.filter(cleared_at=None)


def in_both_languages(text: Text) -> dict[str, str]:
    return {language: text.render(language) for language in ("en", "de")}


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
    """A name that an update added stays flagged until it is confirmed or rejected."""
    if not by.is_editor:
        raise PermissionDenied
    return (
        flags.filter(cleared_at=None)
        .exclude(rule=UNREVIEWED)
        .update(cleared_by=by, cleared_at=timezone.now(), answer=answer)
    )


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
            flag.reason = Reason.FINDING
            if flag.record_id in first_imports:
                # Stored as cleared, or the next save would raise it.
                flag.cleared_at = flag.raised_at
    ids = [record.id for record, _ in checked]
    old = Flag.objects.filter(record__in=ids, reason__in=_FROM_FINDINGS)
    gone = [
        pk
        for pk, record_id, mark in old.values_list("pk", "record_id", "fingerprint")
        if not present.pop((record_id, mark), None)
    ]
    if gone:
        Flag.objects.filter(pk__in=gone).delete()
    Flag.objects.bulk_create(present.values())


def _flags_for(
    record: Record, findings: list[Finding], reason: Reason, by: User | None
) -> Iterator[Flag]:
    for finding in findings:
        if finding.level is Level.HINT:
            continue
        field = None if finding.position is None else record.fields[finding.position]
        about = (field.key, field.subfields) if field else finding.tag
        yield Flag(
            record_id=record.id,
            reason=reason,
            rule=finding.rule,
            level=finding.level,
            tag=finding.tag,
            field_key=field.key if field else "",
            fingerprint=fingerprint(finding.rule, finding.subfield, finding.occurrence, about),
            message=in_both_languages(finding.message),
            raised_by=by,
        )
