"""On PostgreSQL: terms as a `tsvector`, and indexed text that sorts by its bytes, as on SQLite."""

from typing import Any

from django.db import migrations

_BYTEWISE = {
    "records_storedrecord": ("gnd", "idn", "heading"),
    "records_identifier": ("number",),
    "records_relation": ("target",),
    "records_knownword": ("word", "sound"),
}
# Django gives each indexed text column a second index for LIKE, which the first can now serve.
_SECOND_INDEXES = "SELECT indexname FROM pg_indexes WHERE tablename = %s AND indexname ~ '_like$'"
_POSTINGS = [
    "DROP INDEX records_postings",
    "ALTER TABLE records_indexedterms ALTER terms TYPE tsvector USING terms::tsvector",
    # Every search reads the whole pending list, so it is kept short.
    "CREATE INDEX records_postings ON records_indexedterms USING gin (terms) "
    "WITH (gin_pending_list_limit = 1024)",
]


def _alter(apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor != "postgresql":
        return
    with schema_editor.connection.cursor() as cursor:
        for table, columns in _BYTEWISE.items():
            for (index,) in cursor.execute(_SECOND_INDEXES, [table]).fetchall():
                cursor.execute(f'DROP INDEX "{index}"')
            changes = ", ".join(f'ALTER {column} TYPE text COLLATE "C"' for column in columns)
            cursor.execute(f"ALTER TABLE {table} {changes}")
        for statement in _POSTINGS:
            cursor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("records", "0003_other_fields")]
    operations = [migrations.RunPython(_alter)]
