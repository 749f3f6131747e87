"""Raising and clearing flags."""

from collections.abc import Collection, Iterator, Sequence

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Case, Q, QuerySet, When
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.gnd.merge import Conflict
from gndedit.gnd.messages import Text, in_both_languages
from gndedit.gnd.record import Record
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import Comment, Flag, Outcome, Reason, StoredRecord
from gndedit.records.storage.ids import target_id
from gndedit.records.storage.serialization import field_to_json, fingerprint
from gndedit.rules import Finding, Level
from gndedit.rules.agency import OF_TYPED_FIELDS
from gndedit.rules.engine import check_as_typed
from gndedit.rules.relations.duplicates import POSSIBLE_DUPLICATE

#: Flags that nobody raised by hand or by an edit.
IMPERSONAL = (Reason.IMPORTED, Reason.NAME, Reason.DUPLICATE)
_FROM_FINDINGS = (Reason.FINDING, Reason.IMPORTED, Reason.NAME)
_OF_THE_FINDING = ("rule", "level", "tag", "fingerprint", "message")
_ORIGIN = ("reason", "raised_by", "raised_at")
#: The columns of a flag that waits for an editor.
WAITING_AGAIN = {"outcome": "", "cleared_by": None, "cleared_at": None, "unread": False}


def oldest_first(flags: QuerySet[Flag], reason: str) -> QuerySet[Flag]:
    """Select the flags of one reason by id, in a way that only the index of reasons can serve.

    Given an equal reason, PostgreSQL would walk the primary key through all older flags.
    """
    return flags.filter(reason__among=[str(reason)]).order_by("reason", "pk")


def open_flags() -> QuerySet[Flag]:
    return Flag.objects.filter(cleared_at=None)


def raise_flag(stored: StoredRecord, note: str, *, by: User | None) -> Flag:
    return Flag.objects.create(record=stored, reason=Reason.NOTE, note=note, raised_by=by)


def add_comment(flag: Flag, text: str, *, by: User) -> None:
    """Add a comment and tell the flag's author. The same words twice in a row count once."""
    last = flag.comments.last()
    if not last or (last.author_id, last.text) != (by.pk, text):
        flag.comments.create(author=by, text=text)
        Flag.objects.filter(pk=flag.pk).exclude(_nobody_to_tell(by)).update(unread=True)


def raise_conflict(stored: StoredRecord, conflict: Conflict, message: Text) -> Flag:
    """Flag a conflict. It replaces an open one about the same field, and keeps its comments."""
    field = conflict.field
    earlier = open_flags().filter(record=stored, reason=Reason.CONFLICT, field_key=field.key)
    sides = {"ours": conflict.ours, "theirs": conflict.theirs}
    flag = Flag.objects.create(
        record=stored,
        reason=Reason.CONFLICT,
        tag=field.tag,
        field_key=field.key,
        message=in_both_languages(message),
        versions={side: one and field_to_json(one) for side, one in sides.items()},
    )
    Comment.objects.filter(flag__in=earlier).update(flag=flag)
    earlier.exclude(pk=flag.pk).delete()
    return flag


def raise_notice(stored: StoredRecord, message: Text) -> Flag:
    """Flag that an update as a whole collides with work done here."""
    return Flag.objects.create(
        record=stored, reason=Reason.CONFLICT, message=in_both_languages(message)
    )


def clear_flags(flags: QuerySet[Flag], *, by: User, answer: str = "") -> int:
    """Accept the flags and count them, but for proposals and names, which need a decision."""
    plain = flags.exclude(reason__in=(Reason.NAME, Reason.PROPOSAL))
    return settle(plain, Outcome.ACCEPTED, by=by, answer=answer)


def settle(flags: QuerySet[Flag], outcome: Outcome, *, by: User, answer: str = "") -> int:
    """Note an editor's decision on those flags that are still open, and return their number."""
    if not by.is_editor:
        raise PermissionDenied
    return close(flags, outcome, by=by, answer=answer)


@transaction.atomic(savepoint=False)
def close(flags: QuerySet[Flag], outcome: Outcome, *, by: User | None, answer: str = "") -> int:
    """Do the work of `settle`, for callers who have checked the permission."""
    flags = flags.filter(cleared_at=None)
    if answer:
        ids = flags.select_for_update(of=["self"]).values_list("pk", flat=True)
        Comment.objects.bulk_create(
            Comment(flag_id=pk, author=by, text=answer, outcome=outcome) for pk in ids
        )
    return flags.update(
        outcome=outcome,
        cleared_by=by,
        cleared_at=None if outcome == Outcome.RETURNED else timezone.now(),
        unread=Case(When(_nobody_to_tell(by), then=False), default=True),
    )


def _nobody_to_tell(by: User | None) -> Q:
    return Q(raised_by=None) | Q(raised_by=by) | Q(reason__in=IMPERSONAL)


def without_accepted(record: Record, findings: list[Finding]) -> list[Finding]:
    """Leave out the warnings that an editor has accepted on a field that is still the same."""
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
    """Make the digest by which a flag knows its finding again in a later version."""
    field = None if finding.position is None else record.fields[finding.position]
    about = (field.key, field.subfields) if field else finding.tag
    target = [target_id(field.link)] if field and field.link else []
    return fingerprint(finding.rule, finding.subfield, finding.occurrence, about, *target)


def sync_flags(
    checked: Sequence[tuple[Record, list[Finding]]],
    *,
    reason: Reason,
    by: User | None,
    first_imports: Collection[int | None] = (),
    redirecting: bool = False,
    only_rules: Collection[str] | None = None,
) -> None:
    """Flag new findings and close the flags of those that are gone. Hints never flag.

    `redirecting` says that a merge or a deletion was made or undone, which mends nothing.
    With `only_rules`, the flags of all other rules stay as they are.
    """
    present = {
        (flag.record_id, flag.fingerprint): flag
        for record, findings in checked
        for flag in _flags_for(record, findings, reason, by)
        if only_rules is None or flag.rule in only_rules
    }
    for flag in present.values():
        if flag.awaits_confirmation:
            flag.reason = Reason.NAME
            if flag.record_id in first_imports:
                # Stored as cleared, or the next save would raise it.
                flag.cleared_at = flag.raised_at
    ids = [record.id for record, _ in checked]
    old = Flag.objects.filter(record__among=ids, reason__in=_FROM_FINDINGS)
    if only_rules is not None:
        old = old.filter(rule__in=only_rules)
    gone, obsolete_before = [], []
    for flag in old.filter(Q(lapsed=False) | Q(outcome=Outcome.OBSOLETE)):
        if flag.lapsed:
            obsolete_before.append(flag)
        elif not present.pop((flag.record_id, flag.fingerprint), None):
            gone.append(flag)
    back = [
        one.pk for one in obsolete_before if present.pop((one.record_id, one.fingerprint), None)
    ]
    if back:
        Flag.objects.filter(pk__among=back).update(**WAITING_AGAIN, lapsed=False)
    records = {record.id: record for record, _ in checked}
    gone = [one for one in gone if not _is_still_as_typed(one, records[one.record_id])]
    gone = _without_still_wrong(gone, present)
    redirected = {one.record_id for one in gone if records[one.record_id].is_redirect_or_deleted}
    # A decision must still stand if the merge or deletion is undone.
    gone = [one for one in gone if not (one.cleared_at and one.record_id in redirected)]
    obsolete = {one.pk for one in gone if redirecting or one.record_id in redirected}
    _close_gone(obsolete, Outcome.OBSOLETE, by)
    _close_gone({one.pk for one in gone} - obsolete, Outcome.FIXED, by)
    Flag.objects.bulk_create(present.values())


def _is_still_as_typed(flag: Flag, record: Record) -> bool:
    """Return whether the flag's fault remains, though its rule is silent on a saved field."""
    return flag.rule in OF_TYPED_FIELDS and any(
        one.level is not Level.HINT and fingerprint_of(one, record) == flag.fingerprint
        for one in check_as_typed(record, StoreCatalogue(), flag.rule)
    )


def _without_still_wrong(gone: list[Flag], new: dict[tuple[int, str], Flag]) -> list[Flag]:
    """Keeps the item of a field that went from one wrong value to another, for the new finding."""
    rest = [one for one in gone if one.cleared_at or one.reason == Reason.NAME]
    waiting = [one for one in gone if not one.cleared_at and one.reason != Reason.NAME]
    # The same rule first, then any rule on that field.
    for same_rule in (True, False) if waiting else ():
        places = {
            (one.record_id, one.field_key or one.tag, same_rule and one.rule): one
            for one in new.values()
            if one.reason != Reason.NAME
        }
        unmatched = []
        for flag in waiting:
            place = (flag.record_id, flag.field_key or flag.tag, same_rule and flag.rule)
            if successor := places.pop(place, None):
                del new[successor.record_id, successor.fingerprint]
                # A wrong value that someone typed is today's work, and leaves the work list.
                names = (*_OF_THE_FINDING, *(_ORIGIN if flag.reason == Reason.IMPORTED else ()))
                finding = {name: getattr(successor, name) for name in names}
                Flag.objects.filter(pk=flag.pk).update(**finding, **WAITING_AGAIN)
            else:
                unmatched.append(flag)
        waiting = unmatched
    return rest + waiting


def _close_gone(ids: Collection[int], outcome: Outcome, by: User | None) -> None:
    """Deletes a mended flag unless it was decided on, commented on, or someone else's."""
    if not ids:
        return
    gone = Flag.objects.filter(pk__among=list(ids))
    if outcome == Outcome.FIXED:
        gone.filter(_nobody_to_tell(by), outcome="", comments=None).delete()
    close(gone, outcome, by=by)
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
