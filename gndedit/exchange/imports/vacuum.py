"""Lets a long update on PostgreSQL reuse the room of the rows that it has replaced.

Autovacuum waits for a fifth of a table and looks once a minute, and by then the tables have grown.
"""

from django.db import connection
from django.db.models import Max

from gndedit.records.models import OtherFields, Revision, StoredRecord

#: Every update replaces a row in each of these.
_TABLES = (StoredRecord, OtherFields, Revision)
_LEAST_RECORDS = 1000
# Each run reads the tables' indexes whole, so the runs for one update of all records are limited.
_MOST_RUNS = 20


class Vacuum:
    """Counts the records that were updated since its last run."""

    def __init__(self) -> None:
        self.updated = 0

    def run_if_due(self) -> None:
        """Call it between transactions. It blocks neither readers nor writers."""
        if connection.vendor != "postgresql" or connection.in_atomic_block:
            return
        if self.updated < _LEAST_RECORDS:
            return
        if self.updated * _MOST_RUNS < (StoredRecord.objects.aggregate(n=Max("pk"))["n"] or 0):
            return
        self.updated = 0
        tables = ", ".join(model._meta.db_table for model in _TABLES)
        with connection.cursor() as cursor:
            cursor.execute(f"VACUUM (SKIP_LOCKED, TRUNCATE false) {tables}")
