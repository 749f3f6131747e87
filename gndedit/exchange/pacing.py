"""Lets a long import and the people at work share SQLite's one write lock."""

import time
from datetime import timedelta

from django.db import connection
from django.utils import timezone

from gndedit.records.models import StoredRecord

# SQLite keeps no queue: whoever waits for the lock tries again after at most 0.1 seconds.
_GAP_SECONDS = 0.11
_LATELY = timedelta(minutes=15)
_SECONDS_BETWEEN_GAPS = 3.0


class Pace:
    def __init__(self) -> None:
        self._has_one_lock = connection.vendor == "sqlite" and not connection.in_atomic_block
        self._last_gap = time.monotonic()
        if self._has_one_lock:
            with connection.cursor() as cursor:
                # A power cut may cost the last batches, with their bookmark, but never the store.
                cursor.execute("PRAGMA synchronous=NORMAL")
                cursor.execute("PRAGMA wal_autocheckpoint=8000")
                cursor.execute("PRAGMA cache_size=-20000")
                cursor.execute("PRAGMA temp_store=MEMORY")

    def give_way(self) -> None:
        """Call it after each batch. It pauses each time while people edit, else now and then."""
        if not self._has_one_lock:
            return
        lately = StoredRecord.objects.filter(edited_at__gte=timezone.now() - _LATELY)
        if time.monotonic() - self._last_gap > _SECONDS_BETWEEN_GAPS or lately.exists():
            time.sleep(_GAP_SECONDS)
            self._last_gap = time.monotonic()
