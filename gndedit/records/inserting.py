"""Inserts and reads without model instances, whose machinery costs more than the database."""

import json
from collections.abc import Callable, Sequence
from typing import Any

from django.db import connections, models
from django.db.models import QuerySet

#: JSON as a column takes it.
json_text = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
# Below the number of parameters that SQLite takes in one query.
_AT_ONCE = 990


def insert_rows(
    model: type[models.Model], columns: Sequence[str], rows: Sequence[Sequence[Any]], **shared: Any
) -> None:
    """The rows hold text, numbers, None and `json_text`. Other columns are `shared` or default."""
    if not rows:
        return
    connection = connections["default"]
    others = [field for field in _fields(model) if field.column not in columns]
    rest = [
        field.get_db_prep_save(shared.get(field.attname, field.get_default()), connection)
        for field in others
    ]
    with connection.cursor() as cursor:
        cursor.executemany(
            _statement(model, [*columns, *(field.column for field in others)], 1),
            [(*row, *rest) for row in rows] if rest else rows,
        )


def insert_instances(instances: Sequence[models.Model]) -> None:
    """Like `bulk_create`, it gives each its primary key."""
    if not instances:
        return
    connection, model = connections["default"], type(instances[0])
    fields = _fields(model)
    columns = [field.column for field in fields]
    adapters = [(field.attname, _adapter(field)) for field in fields]
    size = _AT_ONCE // len(fields)
    with connection.cursor() as cursor:
        for start in range(0, len(instances), size):
            some = instances[start : start + size]
            values = [
                adapt(value) if (value := getattr(one, name)) is not None and adapt else value
                for one in some
                for name, adapt in adapters
            ]
            cursor.execute(f"{_statement(model, columns, len(some))} RETURNING id", values)
            for one, (pk,) in zip(some, sorted(cursor.fetchall()), strict=True):
                one.pk, one._state.adding, one._state.db = pk, False, connection.alias


def raw_rows(values: QuerySet[Any, Any]) -> list[tuple[Any, ...]]:
    """The rows of a `values_list` as the database has them: JSON is still text."""
    with connections["default"].cursor() as cursor:
        cursor.execute(*values.query.sql_with_params())
        return list(cursor.fetchall())


def _fields(model: type[models.Model]) -> list[Any]:
    return [field for field in model._meta.concrete_fields if not field.primary_key]


def _adapter(field: Any) -> Callable[[Any], Any] | None:
    connection = connections["default"]
    if isinstance(field, models.JSONField):
        return json_text
    if isinstance(field, models.CharField | models.TextField):
        return str
    if isinstance(field, models.IntegerField | models.BooleanField | models.ForeignKey):
        return None
    return lambda value: field.get_db_prep_save(value, connection)


def _statement(model: type[models.Model], columns: Sequence[str], rows: int) -> str:
    names = ",".join(f'"{column}"' for column in columns)
    values = ",".join([f"({','.join(['%s'] * len(columns))})"] * rows)
    return f'INSERT INTO "{model._meta.db_table}" ({names}) VALUES {values}'
