"""Counts what deliveries still wait for, from an index and without reading the items."""

from collections import Counter
from collections.abc import Collection
from typing import Any

from django.db.models import OuterRef, QuerySet

from gndedit.deliveries.models import UNSETTLED, Delivery, Item, ItemStatus, Kind
from gndedit.records.models import Work
from gndedit.records.storage.queries import Counted, built_once


def count_unsettled(deliveries: Collection[Delivery]) -> Counter[int]:
    """Count by the delivery's id the items that `UNSETTLED` selects."""
    ids = tuple(one.pk for one in deliveries)
    if not ids:
        return Counter()
    found = Counter({pk: unanswered + to_merge for pk, unanswered, to_merge in _due(ids)})
    for pk, status, kind in _of_ended_records():
        if pk in found and (status, kind) == (ItemStatus.OPEN, Kind.NEW):
            found[pk] -= 1
    return found


@built_once
def _due(ids: tuple[int, ...]) -> QuerySet[Any, Any]:
    items = Item.objects.filter(delivery=OuterRef("pk"))
    return Delivery.objects.filter(pk__in=ids).values_list(
        "pk",
        Counted(items.filter(status=ItemStatus.OPEN)),
        Counted(items.filter(UNSETTLED, status=ItemStatus.EXISTS)),
    )


@built_once
def _of_ended_records() -> QuerySet[Any, Any]:
    """Select the items of the few new records that were merged or deleted here."""
    ended = Item.objects.filter(record__in=Work.all_rows.filter(status="").values("pk"))
    return ended.values_list("delivery", "status", "kind")
