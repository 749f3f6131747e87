"""Asks the inverted index for record ids. All that differs between the databases is here."""

from collections.abc import Collection, Iterator, Sequence
from heapq import merge

from django.db import connection

from gndedit.records import terms
from gndedit.records.flags import open_flags
from gndedit.records.index_models import KnownWord

#: A record must have one term of each clause. Terms hold no quotes: see `records.terms`.
Clause = tuple[str, ...]

_PAGE = 500
_MOST_COMPLETIONS = 100
_SQLITE = (
    "SELECT rowid FROM records_postings WHERE records_postings MATCH %s AND rowid > %s "
    "ORDER BY rowid"
)
_POSTGRESQL = (
    "SELECT record_id FROM records_indexedterms "
    "WHERE array_to_tsvector(string_to_array(terms, ' ')) @@ %s::tsquery AND record_id > %s "
    "ORDER BY record_id"
)


def first_ids(clauses: Sequence[Clause], limit: int, after: int = 0) -> list[int]:
    """The lowest ids that match."""
    if not clauses or not all(clauses):
        return []
    sqlite = connection.vendor == "sqlite"
    both, either, exact, open_ended = (
        (" AND ", " OR ", '"{}"', '"{}"*') if sqlite else (" & ", " | ", "'{}'", "'{}':*")
    )

    def spelt(term: str) -> str:
        return open_ended.format(term[:-1]) if term.endswith("*") else exact.format(term)

    match = both.join(f"({either.join(map(spelt, clause))})" for clause in dict.fromkeys(clauses))
    with connection.cursor() as cursor:
        cursor.execute(f"{_SQLITE if sqlite else _POSTGRESQL} LIMIT %s", [match, after, limit])
        return [pk for (pk,) in cursor.fetchall()]


def words_beginning(word: str) -> Clause:
    """Spelt out where they are few: for a `*`, both databases first collect all its records."""
    term, word = terms.beginning(terms.Kind.WORD, word), word[: terms.LONGEST_WORD]
    if not term.endswith("*"):
        return (term,)
    known = KnownWord.objects.values_list("word", flat=True)
    if connection.vendor == "sqlite":
        known = known.filter(word__gte=word, word__lt=f"{word}\U0010ffff")
    else:
        known = known.filter(word__startswith=word)
    words = list(known[: _MOST_COMPLETIONS + 1])
    if len(words) > _MOST_COMPLETIONS:
        return (term,)
    return tuple(terms.whole(terms.Kind.WORD, one) for one in words)


def all_ids(
    clauses: Sequence[Clause], reasons: Collection[str] = (), page: int | None = None
) -> Iterator[int]:
    """The matches in rising order; with reasons, those that have such an open flag.

    It reads in pages, so that no read stays open and the caller may write in between.
    """
    if reasons:
        yield from _flagged(clauses, reasons)
        return
    page = page or _PAGE
    ids = first_ids(clauses, page)
    yield from ids
    while len(ids) == page:
        ids = first_ids(clauses, page, ids[-1])
        yield from ids


def _flagged(clauses: Sequence[Clause], reasons: Collection[str]) -> Iterator[int]:
    """Flags change without their record, so they are no terms. Each list skips the other's gaps."""
    after, matching, top = 0, set[int](), 0
    while flagged := _next_flagged(reasons, after):
        for pk in flagged:
            if clauses and pk > top:
                matching = set(first_ids(clauses, _PAGE, pk - 1))
                if not matching:
                    return
                top = max(matching)
            if not clauses or pk in matching:
                yield pk
        after = min((pk - 1 for pk in matching if pk > flagged[-1]), default=flagged[-1])


def _next_flagged(reasons: Collection[str], after: int) -> list[int]:
    ids = open_flags().filter(record__gt=after).values_list("record", flat=True)
    pages = [ids.filter(reason=reason).order_by("record_id").distinct() for reason in reasons]
    return list(dict.fromkeys(merge(*(page[:_PAGE] for page in pages))))[:_PAGE]
