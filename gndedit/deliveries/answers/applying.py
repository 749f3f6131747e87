"""Carries out the lines of an answer that an editor has seen."""

from contextlib import suppress

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.deliveries.answers.judging import HOLDER, judge
from gndedit.deliveries.answers.previewing import with_effect
from gndedit.deliveries.models import EFFECTIVE, Answer, Effect, ItemStatus, Line
from gndedit.deliveries.progress import AT_ONCE, Progress, WhileWaiting
from gndedit.deliveries.sending import reinstate, unanswered
from gndedit.dnb import sru
from gndedit.exchange.imports import returning
from gndedit.exchange.imports.batch import ImportOutcome, ImportResult, import_batch
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.jobs.locks import advisory_lock
from gndedit.jobs.running import start
from gndedit.records.decisions import enter_gnd_number
from gndedit.records.flags.duplicates import Pair, raise_pairs
from gndedit.records.models import StoredRecord
from gndedit.records.work import status
from gndedit.search.numbers import record_for_gnd_number, survivor

KIND = "apply-answer"
_NOTHING = translatable("Nothing of this answer is left to apply.")
_OTHER_CHOICE = translatable("The lines were changed in the meantime. Look at them again.")
_MOVED_ON = translatable("The record was changed after the preview. Enter the line again.")
_SAME_PERSON = translatable("the agency says that it is the same person")
_LACKS_CHANGE = translatable("This version does not have our change, which stays unanswered.")
_OLDER = translatable("This version is outdated, and was not imported.")
_NUMBER_ONLY = translatable(
    "The record has got the number. The GND’s own record is not here, so ours went back to its "
    "author, who can compare the two once it is imported."
)


def pending(answer: Answer) -> QuerySet[Line]:
    return answer.lines.filter(effect__in=EFFECTIVE, is_left_out=False, is_applied=False)


@transaction.atomic
def confirm(pk: int, *, by: User, seen: int) -> None:
    """Apply an answer, of which the editor saw `seen` lines pending, now or in a job."""
    answer = Answer.objects.select_for_update().get(pk=pk)
    count = pending(answer).count()
    if not count or not answer.is_read or (answer.job and answer.job.is_active):
        raise GndeditError(_NOTHING)
    if count != seen:
        raise GndeditError(_OTHER_CHOICE)
    asks_dnb = settings.GNDEDIT_DNB_SRU and pending(answer).filter(effect=Effect.EXISTS).exists()
    answer.confirmed_at = timezone.now()
    answer.job = start(KIND, by=by, answer=pk) if count > AT_ONCE or asks_dnb else None
    answer.save()
    if not answer.job:
        apply(answer, by, WhileWaiting())


def apply(answer: Answer, by: User, progress: Progress) -> None:
    """Carry out each pending line. One that fails changes nothing, and says why."""
    progress.total = progress.done + pending(answer).count()
    while lines := list(pending(answer).order_by("pk")[: AT_ONCE // 2]):
        for line in lines:
            if line.effect == Effect.EXISTS and not line.content:
                _fetch_holder(line.gnd, by)
        with progress.step():
            advisory_lock("import")
            for line in lines:
                try:
                    with transaction.atomic():
                        with_effect(line, *_carry_out(line, by))
                except GndeditError as error:
                    with_effect(line, Effect.FAULT, error.text)
                line.is_applied, line.content = True, None
                line.save()
            progress.done += len(lines)


def _fetch_holder(number: str, by: User) -> None:
    """Get the GND's record with this number. Without it, the number is still of use."""
    if settings.GNDEDIT_DNB_SRU and not record_for_gnd_number(number):
        with suppress(GndeditError):
            if record := sru.fetch(settings.GNDEDIT_DNB_SRU, number):
                _import(record, by)


def _carry_out(line: Line, by: User) -> tuple[Effect, Text | None]:
    incoming = line.incoming
    if line.effect == Effect.SEPARATE and incoming:
        line.record = _import(_without_id(incoming), by).stored
        return Effect.SEPARATE, None
    pk = line.record_id or 0
    work = status.locked([pk]).get(pk)
    effect, cause = judge(line)
    if effect not in EFFECTIVE:
        return effect, cause
    # An earlier line may have taken the number, which then leads to a merge.
    if effect != line.effect and effect != Effect.EXISTS:
        return Effect.FAULT, _MOVED_ON
    stored = StoredRecord.objects.get(pk=pk)
    if effect == Effect.EXISTS:
        return effect, _lead_to_merge(line, survivor(stored), by)
    if effect == Effect.UPDATED and incoming:
        return effect, _update(stored, incoming, by)
    if effect == Effect.REFUSED and work:
        _close(line, ItemStatus.REFUSED)
        status.mark_refused(work, by=by, reason=line.remark)
        return effect, None
    if effect == Effect.NUMBERED and work:
        reinstate(work)
    unanswered(pk).update(remark=line.remark)
    cause = _number(survivor(stored), line, by) if effect == Effect.NUMBERED else None
    # A record that was merged here has passed its number on.
    if work := status.locked([pk]).get(pk):
        status.mark_accepted(work)
    return effect, cause


def _close(line: Line, new: ItemStatus) -> None:
    gnd = line.gnd if new == ItemStatus.EXISTS else ""
    unanswered(line.record_id or 0).update(
        status=new, gnd=gnd, remark=line.remark, answered_at=timezone.now()
    )


def _without_id(record: Record) -> Record:
    return returning.without_own_id(record, returning.own_id(record) or -1)


def _import(record: Record, by: User) -> ImportResult:
    (result,) = import_batch([record], by=by, recognise=False)
    if result.refusal:
        raise GndeditError(result.refusal)
    return result


def _number(stored: StoredRecord, line: Line, by: User) -> Text | None:
    cause = None
    if incoming := line.incoming:
        cause = _import(returning.with_own_id(incoming, stored.pk), by).cause
        stored.refresh_from_db()
    if not stored.gnd:
        enter_gnd_number(stored, line.gnd, stored.version, by=by)
    return cause


def _update(stored: StoredRecord, incoming: Record, by: User) -> Text | None:
    work = status.locked([stored.pk]).get(stored.pk)
    # As an answer, our own file says that the agency has taken it.
    if work and work.delivered_version and returning.repeats_delivery(work, incoming):
        result = _import(_without_id(incoming), by)
        status.mark_accepted(status.locked([stored.pk])[stored.pk])
        return result.cause if result.outcome is ImportOutcome.CONFLICT else None
    result = _import(_without_id(incoming), by)
    if result.outcome is ImportOutcome.OLDER:
        return _OLDER
    if result.outcome is ImportOutcome.CONFLICT:
        return result.cause
    return _LACKS_CHANGE if unanswered(stored.pk).exists() else None


def _lead_to_merge(line: Line, stored: StoredRecord, by: User) -> Text:
    if incoming := line.incoming:
        _import(_without_id(incoming), by)
    _close(line, ItemStatus.EXISTS)
    if holder := record_for_gnd_number(line.gnd):
        raise_pairs([Pair(stored.pk, holder.pk, _SAME_PERSON)], by=by)
        return HOLDER(name=str(holder))
    if work := status.locked([stored.pk]).get(stored.pk):
        status.mark_refused(work, by=by, reason=line.remark)
    enter_gnd_number(stored, line.gnd, stored.version, by=by)
    return _NUMBER_ONLY
