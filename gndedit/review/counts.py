"""The dashboard's bars and the menu's badges. Each count reads an index and stops at a limit."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse

from gndedit.accounts.access import signed_in
from gndedit.accounts.models import User
from gndedit.records.models import Flag, Outcome, Reason, Status, Work
from gndedit.records.storage.queries import Counted, built_once
from gndedit.review.queue import AGES, WAITING, waiting
from gndedit.rules import RULES, Rule

#: Counts stop here, so that no page counts a large table.
MOST_COUNTED = 999
#: A work list is read from its index alone, so it can be counted further.
MOST_IN_WORK_LIST = 9_999
_NOT_RETURNED = f"AND outcome <> '{Outcome.RETURNED}'"


class Bar(NamedTuple):
    """A bar of the dashboard: a count, and the address of their list."""

    size: int
    #: There are more than `size`.
    capped: bool
    address: str


def _counted(rows: QuerySet[Any], most: int = MOST_COUNTED) -> int:
    return rows.order_by()[: most + 1].count()


def _bar(count: int, most: int, **filters: str) -> Bar:
    return Bar(min(count, most), count > most, reverse("review", query=filters))


def by_reason_and_age() -> list[tuple[Reason, list[Bar]]]:
    """Count the waiting flags: a row for each reason, and in it a bar for each age."""
    moment = connection.ops.adapt_datetimefield_value
    spans = {name: tuple(map(moment, age.span)) for name, age in AGES.items()}
    cells = [(reason.value, *spans[age]) for reason in WAITING for age in AGES]
    within = f"reason = column1 AND raised_at > column2 AND raised_at <= column3 {_NOT_RETURNED}"
    counts = iter(_counts(within, cells, MOST_COUNTED))
    return [
        (reason, [_bar(next(counts), MOST_COUNTED, reason=reason, age=age) for age in AGES])
        for reason in WAITING
    ]


def by_rule(reason: Reason) -> list[tuple[Rule, Bar]]:
    """Count the flags of one reason for each rule that has any, the largest count first."""
    imported = reason == Reason.IMPORTED
    most = MOST_IN_WORK_LIST if imported else MOST_COUNTED
    within = f"reason = column1 AND rule = column2 {'' if imported else _NOT_RETURNED}"
    counts = _counts(within, [(reason.value, rule) for rule in RULES], most)
    longest = sorted(zip(RULES, counts, strict=True), key=lambda row: (-row[1], row[0]))
    return [(RULES[rule], _bar(n, most, reason=reason, rule=rule)) for rule, n in longest if n]


def by_status() -> list[tuple[Status, Bar]]:
    """Count the records that were made or changed here, for each status."""
    most, bars = MOST_IN_WORK_LIST, []
    for status in Status:
        count = _counted(Work.all_rows.filter(status=status).values("status"), most)
        address = reverse("changes", query={"status": status})
        bars.append((status, Bar(min(count, most), count > most, address)))
    return bars


def _counts(condition: str, cells: Sequence[tuple[Any, ...]], most: int) -> list[int]:
    """Count the open flags of each cell, in SQL, since the ORM would need a query for each."""
    width = len(cells[0])
    rows = ", ".join(f"({'%s, ' * width}{at})" for at in range(len(cells)))
    query = f"""
        SELECT (
            SELECT COUNT(*) FROM (
                SELECT 1 FROM {Flag._meta.db_table} WHERE cleared_at IS NULL AND {condition}
                LIMIT {most + 1}
            ) AS found
        ) FROM (VALUES {rows}) AS cells ORDER BY column{width + 1}
    """
    with connection.cursor() as cursor:
        cursor.execute(query, [value for cell in cells for value in cell])
        return [count for (count,) in cursor.fetchall()]


class WaitingWork(NamedTuple):
    """What waits for a user. A count above `MOST_COUNTED` only says that there are more."""

    returned: int
    unread: int
    queue: int = 0
    unsigned: int = 0
    signed: int = 0


@built_once
def _waiting_work(user: int, is_editor: bool) -> QuerySet[Any, Any]:
    selections: list[QuerySet[Any]] = [
        Work.all_rows.filter(author=user, status=Status.SENT_BACK),
        Flag.objects.filter(raised_by=user, unread=True),
    ]
    if is_editor:
        selections += [
            waiting(),
            Work.all_rows.filter(status=Status.IN_PROGRESS),
            Work.all_rows.filter(status=Status.SIGNED_OFF),
        ]
    counts = (Counted(one, MOST_COUNTED + 1) for one in selections)
    return User.objects.filter(pk=user).values_list(*counts)


def waiting_count(request: HttpRequest) -> dict[str, Callable[[], object]]:
    """Give templates `waiting_work` and its badges. The query runs only where one is shown."""

    @cache
    def found() -> WaitingWork:
        user = signed_in(request)
        return WaitingWork(*_waiting_work(user.pk, user.is_editor)[0])

    return {
        "waiting_work": found,
        "waiting_count": lambda: badge_text(found().queue),
        "unsigned_count": lambda: badge_text(found().unsigned),
        "editorial_count": lambda: badge_text(found().queue + found().unsigned),
        "unread_count": lambda: badge_text(found().returned + found().unread),
    }


def badge(*selections: QuerySet[Any]) -> str:
    """Count rows up to the limit, and spell the count."""
    total = 0
    for rows in selections:
        total += _counted(rows) if total <= MOST_COUNTED else 0
    return badge_text(total)


def badge_text(count: int) -> str:
    """Spell a count that stops at the limit, and give no text for none."""
    return f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count or "")
