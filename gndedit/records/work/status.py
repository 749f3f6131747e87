"""Reads the status of work, and moves it: sign off, send back, deliver and answer."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, F, OuterRef, Q, Subquery
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.codes.current import installation
from gndedit.gnd.merge import Difference
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.history import changes
from gndedit.records.models import Action, Revision, SignOff, Status, StoredRecord, Work
from gndedit.records.models.work import NOT_WORK, UNSIGNED
from gndedit.records.storage.lookups import rows_among
from gndedit.records.storage.rows import load_record, load_version
from gndedit.records.work import tracking
from gndedit.records.work.content import NO_CONTENT, same_field
from gndedit.records.write import levels
from gndedit.records.write.changes import StaleVersion

_NOT_WAITING = translatable("{name} does not wait for sign-off.")
_NOT_RETURNABLE = translatable("{name} is neither in progress nor signed off.")
_NO_COMMENT = translatable("Say why the record goes back.")
OWN_WORK = translatable("This is your own work, so another editor has to sign it off.")
_MOVED_ON = translatable("The record has been changed, delivered or decided on again since.")


class WrongStatus(GndeditError):
    """The work is no longer where the user saw it."""


@dataclass(frozen=True)
class Signed:
    #: The ids of the records that were signed off.
    done: list[int]
    #: Why each of the others was not.
    left: dict[int, Text]


def statuses(record_ids: Iterable[int]) -> dict[int, Status]:
    """Look up the status of those of the records that have one, in one query."""
    rows = rows_among(Work, "pk", list(record_ids), "pk", "status")
    return {pk: Status(status) for pk, status in rows if status}


def last_checked(work: Work, record: Record) -> Record:
    """Return the version last signed off or imported; an empty record if it is new."""
    if work.signed_version and work.status in UNSIGNED:
        return load_version(work.record, work.signed_version)
    return tracking.gnd_version(work, record)


def net_change(before: Record, after: Record) -> list[Difference]:
    """List the differences that count as work."""
    catalogue = StoreCatalogue()
    return [
        one
        for one in changes(before, after)
        if one.field.tag not in NO_CONTENT
        and not (one.after and one.after.details.automated and not one.before)
        and (
            one.moved
            or not (one.before and one.after and one.before.subfields == one.after.subfields)
            or not same_field(one.before, one.after, catalogue)
        )
    ]


def locked(record_ids: Iterable[int]) -> dict[int, Work]:
    """Lock the records as a save does, and return the rows of those that have one."""
    records = StoredRecord.objects.select_for_update().filter(pk__among=list(record_ids))
    present = {one.pk: one for one in records.order_by("pk").defer("imported", "summary")}
    works = {work.pk: work for work in Work.all_rows.filter(pk__among=present)}
    for pk, work in works.items():
        work.record = present[pk]
    return works


def barred_as_own(record_ids: Iterable[int], user: User) -> set[int]:
    """Select the records that the user may not sign off, for having had a part in the work.

    To mend a colleague's work in review is no part in it.
    """
    if installation().may_sign_own_work:
        return set()
    saves = Revision.objects.filter(record=OuterRef("pk"), user=user)
    in_round = saves.filter(version__gt=OuterRef("since"))
    edited = Exists(in_round.exclude(action__in=(*NOT_WORK, Action.REVIEW, Action.REOPEN)))
    brought = Q(from_table=True) & Exists(in_round.filter(version=1))
    own = Work.objects.filter(Q(author=user) | edited | brought, pk__among=record_ids)
    return set(own.values_list("pk", flat=True))


@transaction.atomic
def sign_off_all(seen: Mapping[int, int], *, by: User, comment: str = "") -> Signed:
    """Sign off each record that is unsigned and still at the version seen, given by its id."""
    _require_editor(by)
    works, own = locked(seen), barred_as_own(seen, by)
    done, left = {}, {}
    for pk, version in seen.items():
        try:
            _require_signable(works.get(pk), pk, version, by, own)
            done[pk] = version
        except GndeditError as error:
            left[pk] = error.text
    _sign(done, by, comment)
    return Signed(list(done), left)


def _require_signable(work: Work | None, pk: int, version: int, by: User, own: set[int]) -> None:
    _decidable(work, pk, version, by, UNSIGNED, _NOT_WAITING)
    if pk in own:
        raise GndeditError(OWN_WORK)


def _sign(versions: Mapping[int, int], by: User, comment: str) -> None:
    verdict = SignOff.Verdict.SIGNED
    SignOff.objects.bulk_create(
        SignOff(record_id=pk, version=version, verdict=verdict, user=by, comment=comment)
        for pk, version in versions.items()
    )
    latest = SignOff.objects.filter(record=OuterRef("pk")).order_by("-pk")[:1]
    Work.all_rows.filter(pk__among=versions).update(
        status=Status.SIGNED_OFF,
        signed_version=Subquery(latest.values("version")),
        sign_off=Subquery(latest.values("pk")),
    )
    _offer_to_harvesters(list(versions))


def _offer_to_harvesters(record_ids: Sequence[int]) -> None:
    """Move the time of change, or a harvest of signed-off work since a date would miss these."""
    StoredRecord.objects.filter(pk__among=record_ids).update(changed_at=timezone.now())


@transaction.atomic
def sign_off(record_id: int, version: int, *, by: User, comment: str = "") -> None:
    """Sign off the version seen. Raise `StaleVersion`, `WrongStatus` or `PermissionDenied`."""
    _require_editor(by)
    work = locked([record_id]).get(record_id)
    _require_signable(work, record_id, version, by, barred_as_own([record_id], by))
    _sign({record_id: version}, by, comment)


@transaction.atomic
def send_back(record_id: int, version: int, *, by: User, comment: str) -> None:
    """Return unsigned or signed work to its author. Raise as `sign_off` does."""
    _require_editor(by)
    if not comment.strip():
        raise GndeditError(_NO_COMMENT)
    allowed = (Status.IN_PROGRESS, Status.SIGNED_OFF)
    work = locked([record_id]).get(record_id)
    work = _decidable(work, record_id, version, by, allowed, _NOT_RETURNABLE)
    if work.status == Status.SIGNED_OFF:
        work.signed_version = None
    _return(work, SignOff.Verdict.RETURNED, by, comment)


def standing(sign_off_id: int, user: User) -> SignOff | None:
    """Find the user's sign-off or return, if nothing has happened to the record since."""
    own = SignOff.objects.filter(pk=sign_off_id, user=user, version=F("record__version"))
    signed = Q(verdict=SignOff.Verdict.SIGNED, record__work__status=Status.SIGNED_OFF)
    returned = Q(verdict=SignOff.Verdict.RETURNED, record__work__status=Status.SENT_BACK)
    latest = own.filter(signed | returned, record__work__sign_off=sign_off_id)
    return latest.select_related("record").defer("record__imported").first()


@transaction.atomic
def take_back(sign_off_id: int, *, by: User) -> int:
    """Undo the user's sign-off or return, and give the record's id. Raise `WrongStatus`."""
    _require_editor(by)
    works = locked(SignOff.objects.filter(pk=sign_off_id).values_list("record", flat=True))
    if not (decision := standing(sign_off_id, by)):
        raise WrongStatus(_MOVED_ON)
    work, others = works[decision.record_id], decision.record.sign_offs.exclude(pk=sign_off_id)
    earlier = work.sign_off = others.order_by("pk").last()
    if decision.verdict == SignOff.Verdict.SIGNED:
        work.signed_version = None
    if earlier and earlier.verdict == SignOff.Verdict.SIGNED:
        # After an update, the net change is counted from that.
        updates = work.record.revisions.filter(version__gt=earlier.version, action=Action.IMPORT)
        work.signed_version = None if updates.exists() else earlier.version
    record = load_record(work.record)
    work.status = tracking.derived(work, record, StoreCatalogue())
    tracking.store(work, record)
    if work.status == Status.SIGNED_OFF:
        _offer_to_harvesters([decision.record_id])
    decision.delete()
    return decision.record_id


def resubmit(record_id: int) -> bool:
    """Put work that was sent back in progress again, unchanged. Say whether there was such."""
    returned = Work.objects.filter(pk=record_id, status=Status.SENT_BACK)
    return bool(returned.update(status=Status.IN_PROGRESS))


def mark_delivered(record_ids: Iterable[int]) -> None:
    """Note that the present versions have gone out. The caller has locked the records."""
    present = Subquery(StoredRecord.objects.filter(pk=OuterRef("pk")).values("version"))
    Work.all_rows.filter(pk__among=record_ids).update(
        status=Status.DELIVERED, delivered_version=present, signed_version=present
    )


def mark_withdrawn(works: Sequence[Work], still_out: Mapping[int, int]) -> None:
    """Forget the delivery of locked work. `still_out` has the versions of earlier, open ones."""
    plain, catalogue = [], StoreCatalogue()
    for work in works:
        is_first = not work.accepted_at and work.pk not in still_out
        if work.status == Status.DELIVERED and is_first:
            plain.append(work.pk)
            continue
        work.delivered_version = still_out.get(work.pk)
        record = load_record(work.record)
        if work.status != Status.SENT_BACK:
            work.status = tracking.derived(work, record, catalogue)
        tracking.store(work, record)
    rows = Work.all_rows.filter(pk__among=plain)
    rows.update(status=Status.SIGNED_OFF, delivered_version=None)


def mark_taken_late(work: Work, version: int, *, was_refused: bool) -> None:
    """Note that a version of locked work counts as delivered again. An editor's return stands."""
    work.delivered_version = version
    is_same = tracking.derived(work, load_record(work.record), StoreCatalogue()) == Status.DELIVERED
    if is_same and (was_refused or work.status != Status.SENT_BACK):
        work.status = Status.DELIVERED
    work.save()


def mark_accepted(work: Work) -> None:
    """Note that the GND has taken what was delivered of locked work."""
    if work.delivered_version:
        tracking.accept(work)
        work.save()


def mark_refused(work: Work, *, by: User, reason: str) -> None:
    """Hand the agency's refusal of locked work to its author."""
    work.delivered_version = work.signed_version = None
    if work.status:
        _return(work, SignOff.Verdict.REFUSED, by, reason)
    else:
        work.save()


def _return(work: Work, verdict: SignOff.Verdict, by: User, comment: str) -> None:
    work.status = Status.SENT_BACK
    work.sign_off = SignOff.objects.create(
        record=work.record, version=work.record.version, verdict=verdict, user=by, comment=comment
    )
    work.save()


def _require_editor(by: User) -> None:
    if not by.is_editor:
        raise PermissionDenied


def _decidable(
    work: Work | None, pk: int, version: int, by: User, allowed: tuple[Status, ...], why: Text
) -> Work:
    if not work or work.status not in allowed:
        stored = work.record if work else StoredRecord.objects.filter(pk=pk).first()
        raise WrongStatus(why(name=str(stored or f"#{pk}")))
    if work.record.version != version:
        raise StaleVersion(work.record)
    if not levels.may_decide(by, work.record.level):
        raise GndeditError(levels.locked(Record(), str(work.record)).message)
    return work
