"""The dashboard's bars. Each count reads an index and stops at a limit."""

from typing import NamedTuple

from django.db import connection
from django.urls import reverse

from gndedit.records.flags import open_flags
from gndedit.records.models import Flag, Outcome, Reason
from gndedit.review.queue import AGES, MOST_COUNTED, WAITING
from gndedit.rules import RULES, Rule

#: A work list is read from its index alone, so it can be counted further.
MOST_IN_WORK_LIST = 9_999


class Bar(NamedTuple):
    size: int
    #: There are more than `size`.
    capped: bool
    address: str


def _bar(count: int, most: int, **filters: str) -> Bar:
    return Bar(min(count, most), count > most, reverse("review", query=filters))


def by_reason_and_age() -> list[tuple[Reason, list[Bar]]]:
    def bar(reason: Reason, age: str) -> Bar:
        flags = open_flags().filter(AGES[age].condition, reason=reason)
        count = flags.exclude(outcome=Outcome.RETURNED)[: MOST_COUNTED + 1].count()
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
