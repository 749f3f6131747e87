"""Persons whose name is like a given one: the candidates that the matcher compares.

Each query has a limit. The widest comes first, and narrower ones follow only where it was cut off.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import islice, product

from rapidfuzz import process
from rapidfuzz.distance import OSA

from gndedit.gnd.names import phonetics
from gndedit.gnd.names.folding import fold
from gndedit.matching.dates import Life, Moment
from gndedit.matching.name_fit import initials_like
from gndedit.matching.names import ComparedName, sound
from gndedit.matching.vocabulary import other_forms
from gndedit.records.index import terms
from gndedit.records.index.terms import Kind
from gndedit.search.fuzzy import typo_corrections, with_sounds
from gndedit.search.postings import Clause, Subset, first_ids
from gndedit.search.query import of_types

_A_QUERY = 20
_PERSON = of_types("p")
_MOST_WORDS = 3
_SOUNDS_TRIED = 30
# The index files words by their German sound, in which these differ between transliterations.
_HISSED = re.compile(r"(s?t?s?ch|[kszc]h|c|^j|x)")


def with_similar_name(name: ComparedName, life: Life, *, respell: bool = True) -> list[int]:
    """Return the ids of a few persons with this surname, those of fitting forename or years first.

    `respell` also tries the surname with a slip or in another transliteration.
    """
    written = _as_indexed(name)
    own = surname = _any_word([*written, *name.surnames])
    if respell:
        meant = dict.fromkeys((*written[:2], name.surnames[0]))
        surname += _any_word(other for word in meant for other in _respellings(word))
    if len(widest := first_ids([surname], _A_QUERY)) < _A_QUERY:
        # The surname may be spelt in a way that nothing above foresaw.
        years, forename = _years_of(life), _any_word(name.forenames[:1])
        by_years = first_ids([forename, *years, _PERSON], _A_QUERY) if len(years) == 2 else []
        return widest + by_years
    initial, forename = _forenames(name, respell)
    first = _any_word(word for word in name.forenames[:1] if len(word) > 1)
    steps = [[surname, initial], [surname, forename], [own, forename or initial], [own, first]]
    found = _narrowed(Subset(surname, initial), steps) or first_ids([surname, _PERSON], _A_QUERY)
    return _by_years(surname, life, initial, forename) + found


def of_similar_age(name: ComparedName, life: Life) -> list[int]:
    """Return the ids of a few persons with this very surname who were born or died as this one."""
    surname = _any_word([*_as_indexed(name), *name.surnames])
    return _by_years(surname, life, *_forenames(name, respell=False))


def _by_years(surname: Clause, life: Life, initial: Clause, forename: Clause) -> list[int]:
    if not (years := _years_of(life)):
        return []
    either = tuple(term for clause in years for term in clause)
    dated = Subset(surname, either)
    if not initial:
        return _narrowed(dated, [[surname, either], [surname, *years]])
    found = _narrowed(dated, [[surname, either, initial], [surname, either, forename]])
    if len(years) == 2:
        # Both years find a person under any forename.
        found = _narrowed(dated, [[surname, *years], [surname, *years, initial]]) + found
    return found


def _forenames(name: ComparedName, respell: bool) -> tuple[Clause, Clause]:
    """Return a clause for all that the forenames may be, and one for them as whole words."""
    given = [word for word in name.forenames[:_MOST_WORDS] if len(word) > 1]
    if given:
        given += [*other_forms(given[0]), *(typo_corrections(given[0]) if respell else ())]
    letters = {letter for word in name.forenames[:2] for letter in initials_like(word[0])}
    initials = tuple(terms.beginning(Kind.WORD, letter) for letter in sorted(letters))
    others = _any_word(word for word in given if word[0] not in letters)
    return initials + others, _any_word(given)


def _narrowed(subset: Subset, steps: Sequence[Sequence[Clause]]) -> list[int]:
    """Ask ever narrower queries until one is not cut off. Return the last two answers."""
    answers: list[list[int]] = []
    for clauses in dict.fromkeys(tuple(step) for step in steps if all(step)):
        answers.insert(0, subset.first_ids([*clauses, _PERSON], _A_QUERY))
        if len(answers[0]) < _A_QUERY:
            break
    return [pk for answer in answers[:2] for pk in answer]


def _as_indexed(name: ComparedName) -> list[str]:
    """Return the words of the surname. The index keeps the script and `č`; the matcher does not."""
    written = fold(name.label.partition(",")[0]) if not name.label.isascii() else []
    words = dict.fromkeys((*name.surname_words, *(word for word in written if len(word) > 3)))
    return sorted(words, key=len, reverse=True)[:_MOST_WORDS]


def _any_word(words: Iterable[str]) -> Clause:
    return tuple(terms.whole(Kind.WORD, word) for word in sorted(set(words)))


def _years_of(life: Life) -> list[Clause]:
    return list(filter(None, (_years(moment) for moment in (life.birth, life.death) if moment)))


def _years(moment: Moment) -> Clause:
    if moment.likeliest_year is None:
        return ()
    return tuple(map(terms.stated_year, range(moment.first[0] - 1, moment.last[0] + 2)))


def _respellings(word: str) -> list[str]:
    return [*typo_corrections(word), *_transliterations(word)]


def _transliterations(word: str) -> list[str]:
    """Return the known words that may be this one in another transliteration."""
    if not (word.isascii() and word.isalpha()) or len(word) > terms.LONGEST_WORD:
        return []
    parts = _HISSED.split(word)
    choices = [(part, "k", "s") if at % 2 else (part,) for at, part in enumerate(parts)]
    codes = {phonetics.sound("".join(one)) for one in islice(product(*choices), 81)}
    words = with_sounds(codes)
    own = _roughly(word)
    closest = {
        one
        for spelling in (word, sound(word))
        for one, _, _ in process.extract(spelling, words, scorer=OSA.distance, limit=_SOUNDS_TRIED)
    }
    return sorted(one for one in closest if _roughly(one) == own)


def _roughly(word: str) -> str:
    """The index has lost the mark that tells `č` from the `c` of Carl."""
    return re.sub("[ks]+", "s", sound(word))
