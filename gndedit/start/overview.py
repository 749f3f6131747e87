"""A user's open tasks and latest records. Every query reads an index and stops at a limit."""

from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils.translation import gettext

from gndedit.accounts.models import User
from gndedit.deliveries.counting import count_unsettled
from gndedit.deliveries.models import Delivery, Item, ItemStatus
from gndedit.lists.models import Part, PersonList
from gndedit.records.models import State, Status, Work
from gndedit.records.storage.queries import built_once
from gndedit.review.counts import WaitingWork, badge, badge_text

_LATEST = 6
_LISTS_SEARCHED = 20
_LISTS_SHOWN = _DELIVERIES_SHOWN = 3


class Task(NamedTuple):
    title: str
    #: What is counted, or what is to be done.
    detail: str
    address: str
    amount: str = ""


def tasks_of(user: User, waiting: WaitingWork) -> list[Task]:
    """List what waits for the user, their own work first."""
    tasks = [*_own_items(waiting), *_lists(user)]
    return [*tasks, *_editorial(waiting), *_deliveries()] if user.is_editor else tasks


def latest_work(user: User) -> list[Work]:
    """List the user's latest records."""
    if not (ids := [pk for (pk,) in _latest_ids(user.pk)]):
        return []
    latest = Work.all_rows.filter(pk__among=ids, record__state=State.ACTIVE)
    shown = latest.select_related("record").defer("record__imported", "record__summary")
    return list(shown.order_by("-changed_at")[:_LATEST])


@built_once
def _latest_ids(user: int) -> QuerySet[Any, Any]:
    """Select the latest of each status, because the index is in that order."""
    own = Work.all_rows.filter(author=user).order_by("-changed_at").values("pk")
    each = (Q(pk__in=own.filter(status=status)[:_LATEST]) for status in Status)
    return Work.all_rows.filter(Q(*each, _connector=Q.OR)).values_list("pk")


def _counted(*tasks: tuple[str, str, str, int]) -> list[Task]:
    """Make tasks of those whose count is not zero. Each names its page by its route."""
    return [
        Task(title, detail, reverse(route), badge_text(count))
        for title, detail, route, count in tasks
        if count
    ]


def _own_items(waiting: WaitingWork) -> list[Task]:
    title = gettext("My items")
    return _counted(
        (title, gettext("Records that were sent back to you"), "own-items", waiting.returned),
        (title, gettext("Unread answers from the editors"), "own-items", waiting.unread),
    )


def _lists(user: User) -> list[Task]:
    open_parts = [part for part in Part if part != Part.DONE]
    tasks: list[Task] = []
    for one in PersonList.objects.of(user).order_by("-pk")[:_LISTS_SEARCHED]:
        address = one.get_absolute_url()
        if not one.started_at:
            tasks.append(Task(str(one), gettext("Confirm the columns"), address))
        elif count := badge(one.rows.filter(part__in=open_parts)):
            tasks.append(Task(str(one), gettext("Rows that are still open"), address, count))
        if len(tasks) == _LISTS_SHOWN:
            break
    return tasks


def _editorial(waiting: WaitingWork) -> list[Task]:
    return _counted(
        (gettext("Queue"), gettext("Items that wait for a decision"), "review", waiting.queue),
        (gettext("Sign-off"), gettext("Records to sign off"), "changes", waiting.unsigned),
        (gettext("Deliveries"), gettext("Records to deliver"), "deliveries", waiting.signed),
    )


@built_once
def _unanswered() -> QuerySet[Any, Any]:
    items = Item.objects.filter(delivery=OuterRef("pk"), status=ItemStatus.OPEN)
    latest = Delivery.objects.filter(Exists(items)).order_by("-number")
    return latest.values_list("pk", "number")[:_LATEST]


def _deliveries() -> list[Task]:
    deliveries = [Delivery(pk=pk, number=number) for pk, number in _unanswered()]
    unsettled = count_unsettled(deliveries)
    detail = gettext("Records that wait for the agency's answer")
    tasks = [
        Task(str(one), detail, one.get_absolute_url(), str(unsettled[one.pk]))
        for one in deliveries
        if unsettled[one.pk]
    ]
    return tasks[:_DELIVERIES_SHOWN]
