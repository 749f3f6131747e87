"""Parts of queries that every page pays for: counts as columns, and SQL that is built once."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import Any

from django.db import connection
from django.db.models import IntegerField, QuerySet, Subquery, Value

_MOST_KEPT = 512


class Counted(Subquery):
    """The number of rows of a query, up to a limit if one is given.

    Several fit into one query, and each reads an index several times faster than GROUP BY does.
    """

    template = "(SELECT COUNT(*) FROM (%(subquery)s) AS counted)"

    def __init__(self, rows: QuerySet[Any], limit: int | None = None) -> None:
        super().__init__(rows.order_by().values(one=Value(1))[:limit], IntegerField())


def built_once(build: Callable[..., QuerySet[Any, Any]]) -> Callable[..., list[tuple[Any, ...]]]:
    """Turn a function that returns a `values_list` into one that fetches its raw rows.

    The query must depend on the arguments alone, and so not on the time or the language.
    """

    @lru_cache(_MOST_KEPT)
    def statement(*arguments: Hashable) -> tuple[str, Any]:
        return build(*arguments).query.sql_with_params()

    @wraps(build)
    def fetch(*arguments: Hashable) -> list[tuple[Any, ...]]:
        with connection.cursor() as cursor:
            cursor.execute(*statement(*arguments))
            return list(cursor.fetchall())

    return fetch
