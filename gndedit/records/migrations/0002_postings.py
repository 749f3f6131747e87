"""The full-text index, which each database builds in its own way."""

from typing import Any

from django.db import migrations

_ADD = "INSERT INTO records_postings(rowid, terms) VALUES (new.record_id, new.terms);"
_REMOVE = (
    "INSERT INTO records_postings(records_postings, rowid, terms) "
    "VALUES ('delete', old.record_id, old.terms);"
)
_CREATE = {
    "sqlite": [
        "CREATE VIRTUAL TABLE records_postings USING fts5(terms, content=records_indexedterms, "
        "content_rowid=record_id, detail=none, columnsize=0, tokenize=\"ascii tokenchars '_.'\")",
        f"CREATE TRIGGER terms_added AFTER INSERT ON records_indexedterms BEGIN {_ADD} END",
        f"CREATE TRIGGER terms_removed AFTER DELETE ON records_indexedterms BEGIN {_REMOVE} END",
        f"CREATE TRIGGER terms_changed AFTER UPDATE ON records_indexedterms BEGIN {_REMOVE} {_ADD} END",
    ],
    "postgresql": [
        # Every search reads the whole pending list, so it is kept short.
        "CREATE INDEX records_postings ON records_indexedterms "
        "USING gin (array_to_tsvector(string_to_array(terms, ' '))) "
        "WITH (gin_pending_list_limit = 1024)",
        "ALTER INDEX records_postings ALTER COLUMN 1 SET STATISTICS 1000",
    ],
}
_DROP = {
    "sqlite": [
        *(f"DROP TRIGGER terms_{event}" for event in ("added", "removed", "changed")),
        "DROP TABLE records_postings",
    ],
    "postgresql": ["DROP INDEX records_postings"],
}


def _run(statements: dict[str, list[str]]) -> Any:
    def run(apps: Any, schema_editor: Any) -> None:
        for statement in statements[schema_editor.connection.vendor]:
            schema_editor.execute(statement)

    return run


class Migration(migrations.Migration):
    dependencies = [("records", "0001_initial")]
    operations = [migrations.RunPython(_run(_CREATE), _run(_DROP))]
