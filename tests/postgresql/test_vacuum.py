"""A long update frees the rows that it has replaced."""

import pytest
from django.db import connection

from gndedit.exchange.imports import vacuum
from tests.exchange.test_quick_updates import generated, imported, noted, written

pytestmark = pytest.mark.django_db(transaction=True)


def runs():
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_stat_get_vacuum_count('records_otherfields'::regclass)")
        return cursor.fetchone()[0]


def test_only_enough_updates_lead_to_a_vacuum(monkeypatch):
    monkeypatch.setattr(vacuum, "_LEAST_RECORDS", 5)
    # Earlier tests have used up ids, by which the store looks large.
    monkeypatch.setattr(vacuum, "_MOST_RUNS", 10**9)
    records, before = generated(8), runs()
    imported(written(records))
    imported(written(noted(one, "Atlas") for one in records[:2]))
    assert runs() == before
    assert imported(written(noted(one, "Lexikon") for one in records)) == {"updated": 8}
    assert runs() == before + 1
