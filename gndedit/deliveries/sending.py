"""Freezes a checked draft, withdraws a delivery, and notes what the GND has taken."""

from typing import Any

from django.db import transaction
from django.db.models import Count, F, Max, Q, QuerySet
from django.utils import timezone

from gndedit.accounts.models import User
from gndedit.codes.current import installation
from gndedit.deliveries.checking import grade_links
from gndedit.deliveries.gathering import with_links_to_complete
from gndedit.deliveries.models import SENT, Delivery, Grade, Item, ItemStatus, Kind, TextLink
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import translatable
from gndedit.jobs.locks import advisory_lock
from gndedit.records.models import Status, StoredRecord, Work
from gndedit.records.storage.serialization import record_from_json
from gndedit.records.work import status

_NO_ISIL = translatable("A delivery must name its sender. An admin has to enter the ISIL first.")
_OTHER_ISIL = translatable("The ISIL was changed after this check. Check again.")
_OTHER_CHOICE = translatable("The selection was changed in the meantime. Look at it again.")
_NOTHING = translatable(
    "Nothing was delivered: none of these records is still as it was checked. Check again."
)
_NOT_A_DRAFT = translatable("This delivery is frozen already.")
_NOT_OUT = translatable("No record of this delivery is unanswered, so nothing was withdrawn.")


def _locked_draft(pk: int) -> Delivery:
    draft = Delivery.objects.select_for_update().filter(pk=pk).first()
    if not draft or draft.number:
        raise GndeditError(_NOT_A_DRAFT)
    return draft


@transaction.atomic
def choose(draft: Delivery, items: QuerySet[Item], *, going: bool) -> None:
    """Take items of a draft along, or leave them out. What would be refused stays out."""
    _locked_draft(draft.pk)
    items.exclude(grade=Grade.REFUSED).update(
        status=ItemStatus.DRAFT if going else ItemStatus.LEFT_OUT
    )
    grade_links(draft)


@transaction.atomic
def freeze(pk: int, *, by: User, seen: int, note: str = "") -> int:
    """Make a delivery of a draft whose editor saw `seen` records going.

    Return how many of them stay behind, because they are no longer as they were checked.
    """
    advisory_lock("delivery")
    draft, source = _locked_draft(pk), installation().source
    if not source.isil:
        raise GndeditError(_NO_ISIL)
    if source != (draft.isil, draft.editorial_office):
        raise GndeditError(_OTHER_ISIL)
    going = draft.items.filter(status=ItemStatus.DRAFT)
    if not draft.is_checked or going.count() != seen:
        raise GndeditError(_OTHER_CHOICE)
    records = StoredRecord.objects.select_for_update().filter(pk__in=going.values("record"))
    list(records.order_by("pk").values_list("pk"))
    waits = Q(record__work__status=Status.SIGNED_OFF) | Q(record__among=with_links_to_complete())
    current = going.filter(waits, version=F("record__version"))
    sent = Item.objects.filter(
        record__in=going.values("record"), status__in=SENT, delivery__made_at__gt=draft.made_at
    )
    ids = set(current.values_list("record", flat=True)) - set(sent.values_list("record", flat=True))
    if not ids:
        raise GndeditError(_NOTHING)
    going.filter(record__among=ids).update(status=ItemStatus.OPEN)
    draft.items.exclude(status=ItemStatus.OPEN).delete()
    status.mark_delivered(ids)
    draft.number = (Delivery.objects.aggregate(last=Max("number"))["last"] or 0) + 1
    draft.user, draft.made_at, draft.note = by, timezone.now(), note
    draft.sizes = dict(draft.items.values_list("kind").annotate(Count("pk")).order_by())
    draft.save()
    return seen - len(ids)


@transaction.atomic
def withdraw(pk: int, *, by: User) -> int:
    """Take back what is unanswered of a delivery, and return how many records that is."""
    delivery = Delivery.objects.select_for_update().get(pk=pk)
    unanswered = delivery.items.filter(status=ItemStatus.OPEN)
    works = status.locked(unanswered.values_list("record", flat=True))
    taken_back = dict(unanswered.values_list("record", "pk"))
    if not taken_back:
        raise GndeditError(_NOT_OUT)
    unanswered.update(status=ItemStatus.WITHDRAWN)
    others = Item.objects.filter(record__among=taken_back, status=ItemStatus.OPEN).order_by("pk")
    still_out = {one.record_id: one for one in others}
    status.mark_withdrawn(
        # A later delivery of the record stands as it is.
        [
            w
            for w in works.values()
            if w.pk not in still_out or still_out[w.pk].pk < taken_back[w.pk]
        ],
        {record: item.version for record, item in still_out.items()},
    )
    delivery.withdrawn_at, delivery.withdrawn_by = timezone.now(), by
    delivery.save()
    return len(taken_back)


def unanswered(record: int) -> QuerySet[Item]:
    return Item.objects.filter(record=record, status__in=(ItemStatus.OPEN, ItemStatus.EXISTS))


def given_up(record: int) -> Item | None:
    """Return the item in which a new record last went out, if that was withdrawn or refused."""
    last = Item.objects.filter(record=record, delivery__number__isnull=False).order_by("pk").last()
    is_over = (
        last and last.kind == Kind.NEW and last.status in (ItemStatus.WITHDRAWN, ItemStatus.REFUSED)
    )
    return last if is_over else None


def reinstate(work: Work) -> None:
    """Count locked work as delivered again, since the agency has numbered it after all."""
    if item := given_up(work.pk):
        status.mark_taken_late(work, item.version, was_refused=item.status == ItemStatus.REFUSED)
        Item.objects.filter(pk=item.pk).update(status=ItemStatus.OPEN)


def note_accepted(record: int, **kwargs: Any) -> None:
    """Close a record's items when the GND has taken it, by whatever way we learn of that."""
    stored = StoredRecord.objects.get(pk=record)
    items = unanswered(record)
    if stored.imported:
        # The agency may have made the links itself.
        theirs = record_from_json(stored.imported).fields
        linked = [f.key for f in theirs if f.link and (f.link.gnd or f.link.idn)]
        TextLink.objects.filter(item__in=items, key__in=linked).delete()
    if last := items.order_by("pk").last():
        # What earlier deliveries lacked no longer counts.
        TextLink.objects.filter(item__record=record, item__lt=last.pk).delete()
    items.filter(kind=Kind.NEW).update(gnd=stored.gnd or "")
    items.update(status=ItemStatus.ACCEPTED, answered_at=timezone.now())
