"""A harvest and a save at the same time, each on a connection of its own."""

import time
from threading import Event

import pytest
from django.db import OperationalError, transaction

from gndedit.api.oai import items
from gndedit.jobs import locks
from tests.postgresql.test_review import together
from tests.stored import store

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_harvest_waits_for_a_save_that_is_under_way(monkeypatch):
    written, refused = Event(), Event()

    def save():
        with transaction.atomic():
            stored = store()
            written.set()
            assert refused.wait(20)
            time.sleep(0.2)
        return [stored]

    def harvest():
        assert written.wait(20)
        with monkeypatch.context() as impatient:
            impatient.setattr(locks, "_PATIENCE_SECONDS", 0.05)
            with pytest.raises(OperationalError):
                items.page(items.Listing("oai_dc"), 10)
        refused.set()
        return items.page(items.Listing("oai_dc"), 10)[0]

    saved, harvested = together(save, harvest)
    assert [one.pk for one in harvested] == [one.pk for one in saved]
