"""Lets a long import and the people at work share SQLite's one write lock."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.sessions.models import Session
from django.db import connection, transaction
from django.utils import timezone

# SQLite keeps no queue: whoever waits for the lock tries again after at most 0.1 seconds.
_GAP_SECONDS = 0.11
# The seconds from gap to gap while someone is signed in, and while nobody is.
_IN_COMPANY, _ALONE = 0.4, 4.0
_LONGEST_IN_GAPS = 5


def tune_for_import() -> None:
    if _has_one_lock():
        with connection.cursor() as cursor:
            # A power cut may cost the last batches, with their bookmark, but never the store.
            cursor.execute("PRAGMA synchronous=NORMAL")
            cursor.execute("PRAGMA wal_autocheckpoint=8000")
            cursor.execute("PRAGMA cache_size=-8000")
            cursor.execute("PRAGMA temp_store=MEMORY")


@contextmanager
def giving_way() -> Iterator[None]:
    """One batch's transaction. The gaps go by the clock, which all importing processes share."""
    began = time.time() - _GAP_SECONDS
    with transaction.atomic():
        yield
    if _has_one_lock():
        signed_in = Session.objects.filter(expire_date__gt=timezone.now()).exists()
        period = _IN_COMPANY if signed_in else _ALONE
        if began // period != time.time() // period:
            _leave_a_gap()


def _leave_a_gap() -> None:
    """It lasts while others keep writing, so that all who waited get their turn."""
    with connection.cursor() as cursor:
        seen = cursor.execute("PRAGMA data_version").fetchone()
        for count in range(_LONGEST_IN_GAPS):
            time.sleep(_GAP_SECONDS * (2 if count else 1))
            before, seen = seen, cursor.execute("PRAGMA data_version").fetchone()
            if seen == before:
                return


def _has_one_lock() -> bool:
    return connection.vendor == "sqlite" and not connection.in_atomic_block
