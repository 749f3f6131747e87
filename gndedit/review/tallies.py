"""The dashboard's bars and the menu's badges. Each count reads an index and stops at a limit."""

from collections.abc import Callable
from typing import NamedTuple

from django.db import connection
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse

from gndedit.accounts.access import signed_in
from gndedit.records.flags import open_flags
from gndedit.records.models import Flag, Outcome, Reason
from gndedit.review.queue import AGES, WAITING, waiting
from gndedit.rules import RULES, Rule

#: Counts stop here, so that no page counts a large table.
MOST_COUNTED = 999
#: A work list is read from its index alone, so it can be counted further.
MOST_IN_WORK_LIST = 9_999


class Bar(NamedTuple):
    size: int
    #: There are more than `size`.
    capped: bool
    address: str


def _counted(flags: QuerySet[Flag]) -> int:
    return flags[: MOST_COUNTED + 1].count()


def _bar(count: int, most: int, **filters: str) -> Bar:
    return Bar(min(count, most), count > most, reverse("review", query=filters))


def by_reason_and_age() -> list[tuple[Reason, list[Bar]]]:
    def bar(reason: Reason, age: str) -> Bar:
        flags = open_flags().filter(AGES[age].condition, reason=reason)
        count = _counted(flags.exclude(outcome=Outcome.RETURNED))
        return _bar(count, MOST_COUNTED, reason=reason, age=age)

    return [(reason, [bar(reason, age) for age in AGES]) for reason in WAITING]


def by_rule(reason: Reason) -> list[tuple[Rule, Bar]]:
    """The longest first. In SQL, since the ORM would need a query for each rule."""
    imported = reason == Reason.IMPORTED
    most = MOST_IN_WORK_LIST if imported else MOST_COUNTED
    not_returned = "" if imported else f"AND outcome <> '{Outcome.RETURNED}'"
    query = f"""
        SELECT rules.column1, (
            SELECT COUNT(*) FROM (
                SELECT 1 FROM {Flag._meta.db_table}
                WHERE cleared_at IS NULL AND reason = %s AND rule = rules.column1 {not_returned}
                LIMIT {most + 1}
            ) AS found
        ) FROM (VALUES {", ".join(["(%s)"] * len(RULES))}) AS rules
    """
    with connection.cursor() as cursor:
        cursor.execute(query, [reason.value, *RULES])
        counts = sorted(cursor.fetchall(), key=lambda row: (-row[1], row[0]))
    return [(RULES[rule], _bar(n, most, reason=reason, rule=rule)) for rule, n in counts if n]


def waiting_count(request: HttpRequest) -> dict[str, Callable[[], str]]:
    """A context processor for the menu's badges. A query runs only where a template shows one."""
    return {
        "waiting_count": lambda: _badge(waiting()),
        "unread_count": lambda: _badge(
            Flag.objects.filter(raised_by=signed_in(request), unread=True)
        ),
    }


def _badge(flags: QuerySet[Flag]) -> str:
    count = _counted(flags)
    return f"{MOST_COUNTED}+" if count > MOST_COUNTED else str(count or "")
