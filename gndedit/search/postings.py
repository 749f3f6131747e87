"""The ids of the records that match some clauses."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from gndedit.gnd.codes import Table
from gndedit.records.index import terms
from gndedit.records.index.terms import Kind
from gndedit.records.models.index import IndexedTerms, KnownWord
from gndedit.records.storage.bulk import raw_rows
from gndedit.records.storage.lookups import rows_among
from gndedit.search.inverted import Clause, Found, lowest
from gndedit.search.registry import Rows
from gndedit.search.work_filters import flagged

__all__ = ["Clause", "Subset", "all_ids", "first_ids", "words_beginning"]

_PAGE, _LARGEST_PAGE = 500, 8000
_MOST_COMPLETIONS = 100
# So many records are read for each that is wanted.
_SIFTED = 3
# Reading the terms of more records takes longer than asking the index again.
_MOST_HELD = 250
_PERSONS = terms.code(Table.RECORD_TYPE, "p")
_OF_NAMES = (Kind.WORD, Kind.SURNAME, Kind.PREFERRED_NAME, Kind.VARIANT_NAME)


def first_ids(clauses: Sequence[Clause], limit: int, after: int = 0) -> list[int]:
    """Return the lowest ids that match.

    Some clauses make the index go through a good part of the store. It is quicker to ask without
    them and filter the few records that come, unless too few of those pass.
    """
    if not clauses or not all(clauses):
        return []
    if loose := _relaxed(clauses):
        asked = list(filter(None, (loose.get(clause, clause) for clause in clauses)))
        found = lowest(asked, _SIFTED * limit, after, terms=True)
        sifted = _passing(found, loose, limit)
        if len(found) < _SIFTED * limit or len(sifted) == limit:
            return sifted
    return [pk for pk, _ in lowest(clauses, limit, after, terms=False)]


def _relaxed(clauses: Sequence[Clause]) -> dict[Clause, Clause]:
    """Map costly clauses to cheaper, wider ones.

    Beside a name, the filter for persons is dropped. Beside any clause, `peter*` becomes the term
    for `pet`.
    """
    names = [clause for clause in clauses if clause[0].startswith(_OF_NAMES)]
    loose: dict[Clause, Clause] = {one: () for one in clauses if names and _PERSONS in one}
    if len(clauses) - len(loose) > 1:
        loose |= {one: tuple(map(terms.loosened, one)) for one in names if "*" in "".join(one)}
    return loose


def _passing(found: list[Found], clauses: Iterable[Clause], limit: int | None = None) -> list[int]:
    spaced: Iterator[Found] = ((pk, " " + text.replace("'", "") + " ") for pk, text in found)
    for clause in clauses:
        spaced = _having(spaced, clause)
    return [pk for pk, _ in islice(spaced, limit)]


def _having(spaced: Iterator[Found], clause: Clause) -> Iterator[Found]:
    marks = [f" {term[:-1]}" if term[-1] == "*" else f" {term} " for term in clause]
    return (one for one in spaced if any(map(one[1].__contains__, marks)))


class Subset:
    """The records that match some clauses, for several narrower queries about them.

    The terms of the first of them are read once. The index is asked only about any further ones.
    """

    def __init__(self, *clauses: Clause) -> None:
        self._clauses, self._held = clauses, _terms_of(first_ids(clauses, _MOST_HELD))

    def first_ids(self, clauses: Sequence[Clause], limit: int) -> list[int]:
        """Answer as `first_ids` does. The clauses must imply those of the subset."""
        found = _passing(self._held, [one for one in clauses if one not in self._clauses], limit)
        if len(found) < limit and len(self._held) == _MOST_HELD:
            found += first_ids(clauses, limit - len(found), self._held[-1][0])
        return found


def _terms_of(ids: Collection[int]) -> list[Found]:
    return sorted(rows_among(IndexedTerms, "pk", ids, "pk", "terms"))


def words_beginning(word: str) -> Clause:
    """Return a clause for the words with this beginning.

    It lists them where they are few, since for a `*` both databases first collect all records.
    """
    term, word = terms.beginning(Kind.WORD, word), word[: terms.LONGEST_WORD]
    if not term.endswith("*"):
        return (term,)
    known = KnownWord.objects.filter(word__range=(word, f"{word}\U0010ffff")).order_by("word")
    words = raw_rows(known.values_list("word")[: _MOST_COMPLETIONS + 1])
    if len(words) > _MOST_COMPLETIONS:
        return (term,)
    return tuple(terms.whole(Kind.WORD, one) for (one,) in words)


def all_ids(
    clauses: Sequence[Clause],
    reasons: Collection[str] = (),
    page: int | None = None,
    *,
    rows: Sequence[Rows] = (),
) -> Iterator[int]:
    """Yield the matches that are among all `rows`, in rising order.

    With `reasons`, they also have such an open flag. It reads in pages, so that no read stays open
    and the caller may write in between.
    """
    if tables := [*rows, *([flagged(reasons)] if reasons else [])]:
        yield from _common([*([_Matches(clauses)] if clauses else []), *tables], page or _PAGE)
        return
    page = page or _PAGE
    ids = first_ids(clauses, page)
    yield from ids
    while len(ids) == page:
        ids = first_ids(clauses, page, ids[-1])
        yield from ids


@dataclass(frozen=True)
class _Matches:
    """Answers for the index what `Rows` answers for a table."""

    clauses: Sequence[Clause]

    def first(self, limit: int, after: int) -> list[int]:
        return first_ids(self.clauses, limit, after)

    def among(self, wanted: Collection[int]) -> list[int]:
        return _passing(_terms_of(wanted), self.clauses)


def _common(sources: Sequence[_Matches | Rows], size: int) -> Iterator[int]:
    """Yield the ids that all sources have.

    Each round takes the page that reaches furthest and asks the other sources about its ids, so the
    work depends on the rarest condition. Pages grow, since a table may sort all its rows for each.
    """
    after, size = 0, max(size, _PAGE if len(sources) > 1 else 1)
    while True:
        pages = []
        for source in sources:
            pages.append((source.first(size, after), source))
            if len(pages[-1][0]) < size:
                break
        is_last = len(pages[-1][0]) < size
        page, leader = pages[-1] if is_last else max(pages, key=lambda one: one[0][-1])
        ids = page
        # The index comes last, since it has to read each record's terms.
        for source in reversed(sources):
            if ids and source is not leader:
                ids = source.among(ids)
        yield from ids
        if is_last:
            return
        after, size = page[-1], min(2 * size, _LARGEST_PAGE)
