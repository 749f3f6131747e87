"""Puts a handful of candidates in order, each by its best name."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from rapidfuzz.distance import OSA

from gndedit.gnd.names.folding import prefixes
from gndedit.records.models.index import IndexedName
from gndedit.records.storage.lookups import rows_among


class Near(StrEnum):
    """Why a record is offered although it does not match."""

    SLIP = "slip"
    SOUND = "sound"


#: For each typed word, the words that it may have meant.
Meant = Mapping[str, Mapping[str, Near]]


class Ranked(NamedTuple):
    rank: tuple[object, ...]
    record_id: int
    variant: str
    near: Near | None


def ranked(
    ids: Iterable[int],
    words: list[str],
    dated: Iterable[int] = (),
    meant: Meant | None = None,
    surname: str = "",
) -> list[Ranked]:
    """Sort records, the best match first. Those in `dated` were born or died in a typed year."""
    wanted, dated = list(ids), set(dated)
    best: dict[int, Ranked] = {}
    preferred_faults: dict[int, tuple[int, ...]] = {}
    columns = ("record", "preferred", "label", "words", "filing")
    for pk, preferred, label, text, filing in rows_among(IndexedName, "record", wanted, *columns):
        fit, near = _fit(text, preferred, words, meant or {})
        rank = (
            fit[0],
            pk not in dated,
            *fit[1:],
            not text.startswith(surname),
            bytes(filing),
            label,
        )
        if preferred:
            preferred_faults[pk] = fit[:2]
        if pk not in best or rank < best[pk].rank:
            best[pk] = Ranked(rank, pk, "" if preferred else label, near)
    for pk, one in best.items():
        # A variant needs no mention where the preferred name has the words too.
        if one.variant and preferred_faults.get(pk) == (one.rank[0], one.rank[2]):
            best[pk] = one._replace(variant="")
    return sorted(best.values()) + [Ranked((), pk, "", None) for pk in wanted if pk not in best]


def _fit(
    text: str, preferred: bool, typed: list[str], meant: Meant
) -> tuple[tuple[int, ...], Near | None]:
    if not typed:
        return (0, not preferred), None
    own, others = (part.split() for part in text.split("|"))
    left, unmatched, begun, distance, near = own + others, 0, 0, 0, None
    # Each word of the name matches one typed word at most. Long typed words are matched first.
    for word in sorted(typed, key=len, reverse=True):
        if word in left:
            left.remove(word)
        elif match := next((one for one in left if one.startswith(word)), None):
            left.remove(match)
            begun += 1
        elif alike := [one for one in left if one in meant.get(word, ())]:
            cost, match = min((OSA.distance(word, one), one) for one in alike)
            left.remove(match)
            distance, near = distance + cost, meant[word][match]
        else:
            unmatched += 1
    rest = [word for word in left if word not in others]
    exact = not (unmatched or begun) and prefixes().issuperset(rest)
    surname_missed = own[0] in rest
    if exact:
        return (0, distance, 0, not preferred, len(rest), own[0] not in typed), near
    surname_begun = own[0] not in typed
    faults = (surname_missed, surname_begun, not preferred, _passed_over(own, rest), begun)
    return (unmatched, distance, 1, *faults), near


def _passed_over(own: list[str], untyped: list[str]) -> int:
    """Count the untyped words before the last typed one: 1 for `Tho` in `Susanne Thomas`."""
    last = max((at for at, word in enumerate(own) if word not in untyped), default=0)
    return sum(word in untyped and word not in prefixes() for word in own[:last])
