"""`filter(number__among=values)`: like `in`, but all values travel as one parameter.

So there may be any number of them, and Django does not prepare each one. They are text or integers.
"""

import json
from collections.abc import Collection
from functools import cache
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connections
from django.db.models import Field, ForeignObject, Lookup, Model


@Field.register_lookup
@ForeignObject.register_lookup
class Among(Lookup):
    lookup_name = "among"
    prepare_rhs = False

    def get_prep_lookup(self) -> list[Any]:
        return list(self.rhs)

    def as_sqlite(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return self._sql(compiler, "IN (SELECT value FROM json_each(%s))")

    def as_postgresql(self, compiler: Any, connection: Any) -> tuple[str, list[Any]]:
        return self._sql(compiler, "= ANY(%s)")

    def _sql(self, compiler: Any, test: str) -> tuple[str, list[Any]]:
        if not self.rhs:
            raise EmptyResultSet
        column, parameters = compiler.compile(self.lhs)
        return f"{column} {test}", [*parameters, _as_parameter(self.rhs, compiler.connection)]


def _as_parameter(values: list[Any], connection: Any) -> str | list[Any]:
    return json.dumps(values) if connection.vendor == "sqlite" else values


def rows_among(
    model: type[Model], key: str, values: Collection[Any], *columns: str, limit: int | None = None
) -> list[tuple[Any, ...]]:
    """Fetch these columns of the rows whose `key` is among the values. JSON is still text.

    The SQL is built only once, since building a short query takes longer than running it.
    """
    if not values:
        return []
    connection = connections["default"]
    statement = _statement(connection.vendor, model, key, columns, limit)
    with connection.cursor() as cursor:
        cursor.execute(statement, [_as_parameter(list(values), connection)])
        return list(cursor.fetchall())


@cache
def _statement(
    vendor: str, model: type[Model], key: str, columns: tuple[str, ...], limit: int | None
) -> str:
    rows = model._default_manager.filter(**{f"{key}__among": [None]}).values_list(*columns)
    return rows[:limit].query.sql_with_params()[0]
