"""Inserts and reads without model instances, whose machinery costs more than the database."""

import json
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import chain
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connections, models
from django.db.models import QuerySet

Row = Sequence[Any]
#: Pairs of a table and a record's id, whose rows there stay as they are.
KeptRows = Collection[tuple[type[models.Model], int]]
#: JSON as a column takes it.
json_text = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
# Below the number of parameters that SQLite takes in one query.
_AT_ONCE = 990


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Sequence[Row], **shared: Any
) -> None:
    """Insert rows of text, numbers, None and `json_text`. Other columns are `shared` or default."""
    connection = connections["default"]
    others = [field for field in _fields(model) if field.column not in columns]
    rest = [
        field.get_db_prep_save(shared.get(field.attname, field.get_default()), connection)
        for field in others
    ]
    names = [*columns, *(field.column for field in others)]
    insert_values(model, names, [(*row, *rest) for row in rows] if rest else rows)


def insert_values(model: type[models.Model], columns: Sequence[str], rows: Sequence[Row]) -> None:
    """Insert rows in the quickest way that the database has."""
    connection = connections["default"]
    if connection.vendor == "sqlite":
        _insert_on_sqlite(model, columns, rows)
    elif rows:
        statement = f"COPY {_table(model, columns)} FROM STDIN"
        with (
            connection.cursor() as cursor,
            connection.wrap_database_errors,
            cursor.copy(statement) as copy,
        ):
            for row in rows:
                copy.write_row(row)


def insert_missing(model: type[models.Model], columns: Sequence[str], rows: Sequence[Row]) -> None:
    """Insert rows of text, and pass over those whose key is there already."""
    connection, ending = connections["default"], "ON CONFLICT DO NOTHING"
    if connection.vendor == "sqlite":
        _insert_on_sqlite(model, columns, rows, ending)
    elif rows:
        with connection.cursor() as cursor:
            cells = ",".join(f"value->>{at}" for at in range(len(columns)))
            source = f"SELECT {cells} FROM jsonb_array_elements(%s)"
            cursor.execute(
                f"INSERT INTO {_table(model, columns)} {source} {ending}", [json_text(rows)]
            )


def insert_instances(instances: Sequence[models.Model]) -> None:
    """Insert them and give each its primary key, which `bulk_create` cannot on SQLite 3.34."""
    if not instances:
        return
    connection, model = connections["default"], type(instances[0])
    columns = [field.column for field in _fields(model)]
    rows = _values(instances, _fields(model))
    keys: list[Row] = []
    if connection.vendor == "sqlite":
        keys += [(pk,) for span in _insert_on_sqlite(model, columns, rows) for pk in span]
    else:
        with connection.cursor() as cursor:
            draw = "SELECT nextval(pg_get_serial_sequence(%s, 'id')) FROM generate_series(1, %s)"
            keys += cursor.execute(draw, [model._meta.db_table, len(rows)]).fetchall()
            keyed = [(*key, *row) for key, row in zip(keys, rows, strict=True)]
            insert_values(model, ["id", *columns], keyed)
    for one, (pk,) in zip(instances, keys, strict=True):
        one.pk, one._state.adding, one._state.db = pk, False, connection.alias


def update_instances(instances: Sequence[models.Model], leave: Collection[str] = ()) -> None:
    """Store all their columns but those to `leave`, whose indexes are then not rewritten."""
    if instances:
        model = type(instances[0])
        fields = [field for field in _fields(model) if field.column not in leave]
        rows = _values(instances, [*fields, model._meta.pk])
        update_values(model, [field.column for field in fields], ["id"], rows)


def update_values(
    model: type[models.Model], columns: Sequence[str], keys: Sequence[str], rows: Sequence[Row]
) -> None:
    """Set columns in the rows that the keys name. A row has the new values, then the keys."""
    if rows:
        changed = ",".join(f'"{column}"=%s' for column in columns)
        found = " AND ".join(f'"{key}"=%s' for key in keys)
        with connections["default"].cursor() as cursor:
            cursor.executemany(f'UPDATE "{model._meta.db_table}" SET {changed} WHERE {found}', rows)


def delete_rows(tables: Sequence[type[models.Model]], ids: Sequence[int], kept: KeptRows) -> None:
    """Delete the rows that these records have in each table."""
    for table in tables:
        if going := [pk for pk in ids if (table, pk) not in kept]:
            table._default_manager.filter(record__among=going).delete()


def raw_rows(values: QuerySet[Any, Any]) -> list[tuple[Any, ...]]:
    """Fetch the rows of a `values_list` as the database has them: JSON is still text."""
    with suppress(EmptyResultSet), connections["default"].cursor() as cursor:
        cursor.execute(*values.query.sql_with_params())
        return list(cursor.fetchall())
    return []


def _fields(model: type[models.Model]) -> list[Any]:
    return [field for field in model._meta.concrete_fields if not field.primary_key]


def _values(instances: Sequence[models.Model], fields: Sequence[Any]) -> list[Row]:
    adapters = [(field.attname, _adapter(field)) for field in fields]
    return [
        [
            adapt(value) if (value := getattr(one, name)) is not None and adapt else value
            for name, adapt in adapters
        ]
        for one in instances
    ]


def _adapter(field: Any) -> Callable[[Any], Any] | None:
    connection = connections["default"]
    if isinstance(field, models.JSONField):
        return json_text
    if isinstance(field, models.CharField | models.TextField):
        return str
    if isinstance(field, models.IntegerField | models.BooleanField | models.ForeignKey):
        return None
    adapt = partial(field.get_db_prep_save, connection=connection)
    # Records that are saved together share their time.
    return lru_cache(maxsize=1)(adapt) if isinstance(field, models.DateTimeField) else adapt


def _table(model: type[models.Model], columns: Sequence[str]) -> str:
    names = ",".join(f'"{column}"' for column in columns)
    return f'"{model._meta.db_table}" ({names})'


def _insert_on_sqlite(
    model: type[models.Model], columns: Sequence[str], rows: Sequence[Row], ending: str = ""
) -> list[range]:
    """Return the ids that the rows of each statement got, if the table hands them out."""
    connection, ids = connections["default"], []
    connection.ensure_connection()
    connection.validate_no_broken_transaction()
    # Many rows a statement: FTS5 writes a new segment after each.
    marks, size = f"({','.join(['?'] * len(columns))})", _AT_ONCE // len(columns)
    for start in range(0, len(rows), size):
        some = rows[start : start + size]
        statement = f"INSERT INTO {_table(model, columns)} VALUES {','.join([marks] * len(some))}"
        # Django's cursor would rewrite each of the marks, which takes a fifth of the time.
        with connection.wrap_database_errors:
            done = connection.connection.execute(f"{statement} {ending}", [*chain(*some)])
        # SQLite 3.34 has no RETURNING. One statement's rows are numbered without gaps.
        ids.append(range(done.lastrowid + 1 - done.rowcount, done.lastrowid + 1))
    return ids
