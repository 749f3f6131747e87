"""The ids of the records that match some clauses."""

from collections.abc import Collection, Iterator, Sequence
from heapq import merge

from gndedit.records import terms
from gndedit.records.flags import open_flags
from gndedit.records.index_models import IndexedTerms, KnownWord
from gndedit.records.inserting import raw_rows
from gndedit.records.terms import Kind
from gndedit.search.inverted import Clause, lowest_ids

__all__ = ["Clause", "all_ids", "first_ids", "words_beginning"]

_PAGE = 500
_MOST_COMPLETIONS = 100
_MOST_SIFTED = 200


def first_ids(clauses: Sequence[Clause], limit: int, after: int = 0) -> list[int]:
    """The lowest ids that match.

    For `peter*`, both databases first collect every Peter. Beside another word it is quicker to
    ask for `pet`, which is a term of its own, and to sift the few records that come.
    """
    if not clauses or not all(clauses):
        return []
    words = [clause for clause in clauses if clause[0].startswith((Kind.WORD, Kind.SURNAME))]
    loose = {one: tuple(map(terms.loosened, one)) for one in words if "*" in "".join(one)}
    if loose and len(words) > 1 and limit < _MOST_SIFTED:
        ids = lowest_ids([loose.get(clause, clause) for clause in clauses], _MOST_SIFTED, after)
        sifted = _sifted(ids, list(loose))
        if len(ids) < _MOST_SIFTED or len(sifted) >= limit:
            return sifted[:limit]
    return lowest_ids(clauses, limit, after)


def _sifted(ids: list[int], clauses: list[Clause]) -> list[int]:
    marks = [[f" {t[:-1]}" if t[-1] == "*" else f" {t} " for t in clause] for clause in clauses]
    rows = raw_rows(IndexedTerms.objects.filter(record__among=ids).values_list())
    # PostgreSQL puts each term in quotes.
    spaced = ((pk, " " + text.replace("'", "") + " ") for pk, text in rows)
    return sorted(pk for pk, text in spaced if all(any(m in text for m in one) for one in marks))


def words_beginning(word: str) -> Clause:
    """Spelt out where they are few: for a `*`, both databases first collect all its records."""
    term, word = terms.beginning(Kind.WORD, word), word[: terms.LONGEST_WORD]
    if not term.endswith("*"):
        return (term,)
    known = KnownWord.objects.filter(word__range=(word, f"{word}\U0010ffff")).order_by("word")
    words = raw_rows(known.values_list("word")[: _MOST_COMPLETIONS + 1])
    if len(words) > _MOST_COMPLETIONS:
        return (term,)
    return tuple(terms.whole(Kind.WORD, one) for (one,) in words)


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
