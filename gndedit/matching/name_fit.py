"""Whether two names of persons are one name, and how much that says."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import OSA

from gndedit.matching.names import ComparedName, NameMatch, forename_sound, latin_words, sound
from gndedit.matching.vocabulary import other_forms

#: The points of a whole name. Each liberty that it takes to make two names agree costs some.
_WHOLE, _LEAST = 3, 1
_SHORTEST_WITH_SLIP, _LONG_WORD = 4, 6
# Records may have hundreds of names. Only these first ones are compared loosely with all others.
_LEADING = 4
_MOST_FORENAMES = 8

#: What a difference costs, and the grade that it leaves.
_Cost = tuple[float, NameMatch]
_FREE: _Cost = (0, NameMatch.RESPELT)


class NameFit(NamedTuple):
    """Holds two names that agree, and how closely."""

    points: float
    match: NameMatch
    ours: ComparedName
    theirs: ComparedName


def best_fit(ours: Sequence[ComparedName], theirs: Sequence[ComparedName]) -> NameFit | None:
    """Return the pair of names that agrees best, if any does."""
    best = max(_whole_fits(ours, theirs), key=_rank, default=None)
    if best and best.points >= _WHOLE:
        return best
    loose = (
        fit
        for at, one in enumerate(ours)
        for other in (theirs if at < _LEADING else theirs[:_LEADING])
        if (fit := loose_fit(one, other))
        and not (_abridges(one, ours[0]) or _abridges(other, theirs[0]))
    )
    return max((*filter(None, [best]), *loose), key=_rank, default=None)


def may_fit(ours: Sequence[ComparedName], label: str) -> bool:
    """Return False if a name with this label cannot fit. It is quicker than comparing them."""
    surname, _, forenames = label.partition(",")
    given = latin_words(forenames)
    return not given or any(
        not one.forenames
        or (
            any(_word(own, other) for own in one.forenames for other in given)
            and _may_be_its_surname(one, latin_words(surname))
        )
        for one in ours
    )


def _may_be_its_surname(name: ComparedName, words: tuple[str, ...]) -> bool:
    # A label has its prefix behind the forenames, so `Lefort` ends in the surname.
    return any(
        own.endswith(other) or sound(own) == sound(other) or _slip(own, other)
        for own in {*name.surname_words, *name.surnames}
        for other in {*words, "".join(words)}
    )


def _rank(fit: NameFit) -> tuple[float, NameMatch, int]:
    return fit.points, fit.match, fit.ours.preferred + fit.theirs.preferred


def _whole_fits(ours: Sequence[ComparedName], theirs: Sequence[ComparedName]) -> Iterator[NameFit]:
    index: dict[tuple[str, ...], list[ComparedName]] = {}
    for name in theirs:
        for key in (*name.spellings, name.sounds):
            index.setdefault(key, []).append(name)
    for one in ours:
        for other in (name for key in (*one.spellings, one.sounds) for name in index.get(key, ())):
            if not _are_counted_apart(one, other):
                is_same = not one.spellings.isdisjoint(other.spellings)
                is_heading = is_same and one.preferred and other.preferred
                points = _WHOLE - (not (one.is_telling or other.is_telling or is_heading))
                yield _fit(points, NameMatch.SAME if is_same else NameMatch.RESPELT, one, other)


def _fit(points: float, match: NameMatch, one: ComparedName, other: ComparedName) -> NameFit:
    return NameFit(points - (not one.preferred and not other.preferred), match, one, other)


def _are_counted_apart(one: ComparedName, other: ComparedName) -> bool:
    marks = ((one.numbering, other.numbering), (one.generation, other.generation))
    return any(ours and theirs and ours != theirs for ours, theirs in marks)


def _abridges(variant: ComparedName, heading: ComparedName) -> bool:
    """Return whether a variant is the heading cut short: `Müller, H.` must not fit every Heinz."""
    if variant is heading or not heading.forenames or not same_surname(variant, heading):
        return False
    left = iter(heading.forenames)
    return all(any(word.startswith(own) for word in left) for own in variant.forenames)


def same_surname(one: ComparedName, other: ComparedName) -> bool:
    return any(own in other.surname_sounds for own in one.surname_sounds)


def loose_fit(one: ComparedName, other: ComparedName) -> NameFit | None:
    """Compare surnames and forenames apart, with allowance for what is missing or mistyped."""
    surname = _surname_cost(one, other)
    if not surname or _are_counted_apart(one, other):
        return None
    if one.forenames and other.forenames:
        rest = _forenames_cost(one.forenames[:_MOST_FORENAMES], other.forenames[:_MOST_FORENAMES])
    elif one.forenames or other.forenames:
        rest = (2, NameMatch.PARTLY)
    else:
        is_told = one.epithet & other.epithet or (one.numbering and other.numbering)
        rest = (1 if is_told or len(one.surname_words) > 1 else 2, NameMatch.PARTLY)
    if not rest:
        return None
    costs = [surname, rest]
    if bool(one.numbering) != bool(other.numbering):
        costs.append((0.5, NameMatch.SHORTENED))
    fit = _fit(_WHOLE - sum(cost for cost, _ in costs), min(m for _, m in costs), one, other)
    return fit if fit.points >= _LEAST else None


def _surname_cost(one: ComparedName, other: ComparedName) -> _Cost | None:
    if same_surname(one, other):
        return _FREE
    slips = [
        slip for ours in one.surnames for theirs in other.surnames if (slip := _slip(ours, theirs))
    ]
    if slips:
        return min(slips)
    if len(one.surname_words) != len(other.surname_words):
        fewer, more = sorted((one.surname_words, other.surname_words), key=len)
        if len(fewer[0]) > 2 and set(map(sound, fewer)) <= set(map(sound, more)):
            return 1, NameMatch.PARTLY
    elif any(len(word) > 3 and word in other.surname_words for word in one.surname_words):
        return 1.5, NameMatch.PARTLY
    return None


def _slip(one: str, other: str) -> _Cost | None:
    """Return the cost of one wrong letter. In a short word it more often makes another name."""
    length = max(len(one), len(other))
    if length >= _SHORTEST_WITH_SLIP and OSA.distance(one, other, score_cutoff=1) == 1:
        return 0.5 if length >= _LONG_WORD else 1, NameMatch.SLIP
    ours, theirs = sound(one), sound(other)
    if min(len(ours), len(theirs)) >= _LONG_WORD and OSA.distance(ours, theirs) == 1:
        return 1, NameMatch.SLIP
    return None


@lru_cache(maxsize=5000)
def _forenames_cost(one: tuple[str, ...], other: tuple[str, ...]) -> _Cost | None:
    """Find each of the fewer forenames among the others, in their order."""
    fewer, more = sorted((one, other), key=lambda words: (len(words), words))
    if len(fewer[0]) > 1 < len(more[0]) and sound("".join(fewer)) == sound("".join(more)):
        return _FREE
    found: list[tuple[int, _Cost]] = []
    for word in fewer:
        start = found[-1][0] + 1 if found else 0
        costs = [(cost, at) for at in range(start, len(more)) if (cost := _word(word, more[at]))]
        if not costs:
            is_reordered = set(map(forename_sound, fewer)) <= set(map(forename_sound, more))
            return (1, NameMatch.SHORTENED) if is_reordered and len(fewer) > 1 else None
        cost, at = costs[0] if len(fewer) > 1 else min(costs)
        found.append((at, cost))
    # Two forenames that agree, if only by their initials, make up for half of the difference.
    total = max(cost for _, (cost, _) in found)
    total = total if len(found) == 1 else min(total, 0.5)
    if len(fewer) < len(more):
        total = max(total, 0.5) + (0.5 if found[0][0] else 0)
    grades = [match for _, (_, match) in found]
    return total, min(*grades, NameMatch.SHORTENED if total else NameMatch.RESPELT)


@lru_cache(maxsize=20_000)
def _word(one: str, other: str) -> _Cost | None:
    """Return the cost of taking two forenames for one."""
    if forename_sound(one) == forename_sound(other):
        return _FREE
    short, long = sorted((one, other), key=len)
    if len(short) == 1:
        return (1, NameMatch.SHORTENED) if _abbreviates(short, long) else None
    if other in other_forms(one):
        return 1, NameMatch.SHORTENED
    if _differ_in_gender(short, long):
        return None
    # `Joh.` and `Wilh.`
    if long.startswith(short) and len(long) - len(short) > 1:
        return 1, NameMatch.SHORTENED
    return _slip(one, other)


def _differ_in_gender(short: str, long: str) -> bool:
    """Tell Paul from Paula, Christian from Christiane and Mario from Maria."""
    if long.startswith(short):
        return long[len(short) :] in ("a", "e", "ine", "ina", "ne", "le", "ette")
    return short[:-1] == long[:-1] and {short[-1], long[-1]} == {"a", "o"}


def _abbreviates(initial: str, forename: str) -> bool:
    if len(forename) == 1:
        return False
    # `J.` stands for Ivan as for Johann, and `C.` for Karl as for Cäcilie.
    return forename[0] in initials_like(initial) or (initial, forename[:2]) == ("f", "ph")


def initials_like(letter: str) -> str:
    """Return the letters with which other spellings of a forename may begin."""
    return next((alike for alike in ("ck", "ijy", "vw") if letter in alike), letter)
