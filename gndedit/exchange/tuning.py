"""Settings of the connection for a long import."""

from django.db import connection


def tune_for_import() -> None:
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            # A power cut may cost the last batches, with their bookmark, but never the store.
            cursor.execute("PRAGMA synchronous=NORMAL")
            cursor.execute("PRAGMA wal_autocheckpoint=8000")
            cursor.execute("PRAGMA cache_size=-8000")
            cursor.execute("PRAGMA temp_store=MEMORY")
