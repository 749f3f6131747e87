"""Queries the inverted index: FTS5 on SQLite, GIN on PostgreSQL."""

from collections.abc import Sequence
from typing import Any

from django.db import connection

from gndedit.records.index.terms import Kind

#: A record must have one term of each clause. Terms hold no quotes: see `records.terms`.
Clause = tuple[str, ...]
#: A record's id and its terms, which PostgreSQL puts in quotes.
Found = tuple[int, str]

# On PostgreSQL: the rows of the first scan by id, and how many scanned rows a hit of GIN costs.
_FIRST_STRETCH, _ROWS_A_HIT = 2000, 12
_TERMS_A_ROW = 6
_NEVER_DENSE = (Kind.PREFERRED_NAME, Kind.VARIANT_NAME)


def lowest(clauses: Sequence[Clause], limit: int, after: int, *, terms: bool) -> list[Found]:
    """Return the matches with the lowest ids above `after`, with their terms if `terms`."""
    ask = _in_sqlite if connection.vendor == "sqlite" else _in_postgresql
    return ask(list(dict.fromkeys(clauses)), limit, after, "terms" if terms else "''")


def _in_sqlite(clauses: list[Clause], limit: int, after: int, column: str) -> list[Found]:
    match = " AND ".join(
        "(" + _in_query_syntax(clause, " OR ", '"', "*") + ")" for clause in clauses
    )
    matching = f"SELECT rowid, {column} FROM records_postings WHERE records_postings MATCH %s"
    return _rows(f"{matching} AND rowid > %s ORDER BY rowid LIMIT %s", match, after, limit)


def _in_postgresql(clauses: list[Clause], limit: int, after: int, column: str) -> list[Found]:
    """Scan by id while matches are frequent, then ask GIN, which returns all matches unordered.

    The planner takes many rare words for a frequent one, and would scan the whole table. So it is
    left no choice: `ts_match_vq` cannot use GIN, and `+ 0` cannot use the primary key.
    """
    queries = [_in_query_syntax(clause, " | ", "'", ":*") for clause in sorted(clauses, key=len)]

    def select(test: str, rest: str, *values: int) -> list[Found]:
        tests = " AND ".join([test] * len(queries))
        statement = f"SELECT record_id, {column} FROM records_indexedterms WHERE {tests} AND {rest}"
        return _rows(f"{statement} LIMIT %s", *queries, *values, limit - len(found))

    found: list[Found] = []
    if not any(clause[0].startswith(_NEVER_DENSE) for clause in clauses):
        # A long list of terms makes each row slower to test.
        cost = 1 + min(map(len, clauses)) // _TERMS_A_ROW
        walked, stretch = 0, _FIRST_STRETCH // cost + 1
        while not walked or _is_scan_quicker(len(found) / walked, limit - len(found), after, cost):
            within = "record_id BETWEEN %s AND %s ORDER BY record_id"
            found += select("ts_match_vq(terms, %s::tsquery)", within, after + 1, after + stretch)
            if len(found) == limit:
                return found
            after, walked, stretch = after + stretch, walked + stretch, 2 * (walked + stretch)
    rest = "record_id + 0 > %s ORDER BY record_id + 0"
    return found + select("terms @@ %s::tsquery", rest, after)


def _is_scan_quicker(density: float, wanted: int, after: int, cost: int) -> bool:
    """Compare the rows to scan for the wanted hits, each at this cost, with all hits of GIN."""
    if not density:
        return False
    [(last, _)] = _rows("SELECT MAX(record_id), '' FROM records_indexedterms")
    return 0 < cost * min(wanted / density, last - after) < _ROWS_A_HIT * density * last


def _in_query_syntax(clause: Clause, either: str, quote: str, and_so_on: str) -> str:
    return either.join(
        f"{quote}{term[:-1]}{quote}{and_so_on}" if term[-1] == "*" else f"{quote}{term}{quote}"
        for term in dict.fromkeys(clause)
    )


def _rows(statement: str, *values: Any) -> list[Found]:
    with connection.cursor() as cursor:
        return list(cursor.execute(statement, values).fetchall())
