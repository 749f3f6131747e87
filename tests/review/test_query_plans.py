"""The shape of these queries decides whether the database reads a few rows or all."""

import pytest
from django.db import connection
from django.http import QueryDict
from django.test.utils import CaptureQueriesContext

from gndedit.records.models import Flag, Reason
from gndedit.records.storage.bulk import insert_rows
from gndedit.records.work.status import statuses
from gndedit.review.queue import Selection
from gndedit.review.signoff.selection import WorkSelection
from tests.stored import store

pytestmark = pytest.mark.django_db


def plan(action):
    with CaptureQueriesContext(connection) as queries:
        action()
    (query,) = queries
    explain = "EXPLAIN QUERY PLAN" if connection.vendor == "sqlite" else "EXPLAIN"
    with connection.cursor() as cursor:
        return str(cursor.execute(f"{explain} {query['sql']}").fetchall())


def test_the_status_of_a_record_is_not_sought_in_all_work():
    assert "work_by_status" not in plan(lambda: statuses([1, 2]))


@pytest.mark.skipif(connection.vendor != "sqlite", reason="names SQLite's choice for empty tables")
def test_a_persons_work_is_not_sought_in_all_that_waits(editor):
    own, joined = WorkSelection(QueryDict(f"person={editor.username}")).parts
    assert "work_by_author" in plan(lambda: list(own.order_by("changed_at", "pk")[:50]))
    assert "shared_work" in plan(lambda: list(joined.order_by("changed_at", "pk")[:50]))


@pytest.mark.parametrize("query", ["reason=note", "reason=imported&rule=date-form"])
def test_a_page_of_flags_neither_walks_nor_sorts_the_others(query):
    rows = [(reason.value,) for reason in (Reason.IMPORTED, Reason.NOTE) for _ in range(2500)]
    insert_rows(Flag, ["reason"], rows, record_id=store().pk, rule="date-form")
    if connection.vendor == "postgresql":
        connection.cursor().execute("ANALYZE records_flag")
    selection = Selection(QueryDict(query))
    found = plan(lambda: selection.ids(after=1, limit=50))
    assert "open_flags" in found or "open_by_rule" in found
    assert not any(word in found for word in ("TEMP B-TREE", "Sort"))
