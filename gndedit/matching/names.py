"""A person's name in the forms in which it is compared, however it was transliterated."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache

from anyascii import anyascii

from gndedit.gnd.names import field_label, name_label, name_subfields, without_sort_marks
from gndedit.gnd.names.folding import fold
from gndedit.gnd.record import Field, Subfields, first_value
from gndedit.matching.vocabulary import GENERATIONS, PLACEHOLDERS, TITLES

_ALPHABETS = re.compile(r"[\u0370-\u052f\u1f00-\u1fff]+")
# Folding would take `č` for the `c` of Carl.
_BEFORE_FOLDING = str.maketrans({"č": "ch", "ć": "ch"})
_INITIALS = str.maketrans("wy", "vj")
_NUMERALS = ("i", "ii", "iii", "iv")
# Not all prefixes: `Ben`, `Li` and `D.` are also names.
_PARTICLES = frozenset(
    fold("von vom van zu zum zur und de del della degli der den des di du da dos la le ten ter")
)
# In this order. Each line joins what English, French, German and scholarly usage spell apart.
_SOUNDS = tuple(
    (re.compile(pattern), sound)
    for pattern, sound in (
        (r"[ck]h(?=r)|c(?=[aoulrtk])|q", "k"),
        (r"x", "ks"),
        (r"(?:t?s?ch|[kszc]h|t[sz]|[scz])+", "s"),
        (r"ph|[fw]", "v"),
        (r"(?<=[tdgaeiou])h", ""),
        (r"ou", "u"),
        (r"[yj]", "i"),
        # Russian `ë`, which is written `e`, `jo` or `o`.
        (r"(?<=[^aeiou])io|o(?=va?$)", "e"),
        (r"(?<!i)i+(?=[aeou])", ""),
        # As folding does for umlauts, and so for the `ae` of Cvetaeva.
        (r"(?<=[aou])e", ""),
        (r"(.)\1+", r"\1"),
    )
)


class NameMatch(IntEnum):
    """Grades how closely two names agree; higher is closer."""

    #: A part is missing on one side, such as the forename or half of a double surname.
    PARTLY = -1
    #: One letter differs.
    SLIP = 0
    #: Initials for forenames, fewer forenames, or another form of one.
    SHORTENED = 1
    RESPELT = 2
    SAME = 3


@dataclass(frozen=True, slots=True, eq=False)
class ComparedName:
    """Holds a name in the forms in which it is compared. All words are folded."""

    label: str
    preferred: bool
    #: The words in alphabetical order: without the prefix, and with it.
    spellings: frozenset[tuple[str, ...]]
    #: As `sound` gives them, in alphabetical order. An initial keeps its letter.
    sounds: tuple[str, ...]
    #: Without prefixes. For a personal name, its words.
    surname_words: tuple[str, ...]
    #: The surname as one word: without its prefix, and with it.
    surnames: tuple[str, ...]
    #: The sounds of `surnames`.
    surname_sounds: tuple[str, ...]
    #: Without titles and prefixes.
    forenames: tuple[str, ...]
    #: What follows a personal name, such as a territory.
    epithet: frozenset[str]
    numbering: str
    #: `elder`, `younger` or empty.
    generation: str
    is_personal: bool

    @property
    def is_telling(self) -> bool:
        """Whether it is more than one word or a surname with initials."""
        if self.is_personal:
            return len(self.sounds) > 1
        return any(len(word) > 1 or not word.isascii() for word in self.forenames)


@lru_cache(maxsize=50_000)
def sound(word: str) -> str:
    """Reduce a folded word to what all transliterations share: `chekhov`, `tschechow` → `sesev`."""
    for pattern, replacement in _SOUNDS:
        word = pattern.sub(replacement, word)
    return word


def forename_sound(word: str) -> str:
    """Return the sound of a forename, marked so that `Ju` does not sound like an initial."""
    return word.translate(_INITIALS) if len(word) == 1 else f"{sound(word)}."


@lru_cache(maxsize=5000)
def latin_words(text: str) -> tuple[str, ...]:
    """Fold a part of a name, with Greek and Cyrillic in Latin letters."""
    text = unicodedata.normalize("NFC", without_sort_marks(text)).lower()
    latin = _ALPHABETS.sub(lambda found: anyascii(found[0]), text)
    return tuple(fold(latin.translate(_BEFORE_FOLDING)))


def name_in(field: Field) -> ComparedName | None:
    """Return the name in a 100, 400, 500 or 700, or None if it names nobody."""
    subfields = name_subfields(field)
    # A variant with a title names a work.
    if field.get("t") or not field_label(field):
        return None
    return compared_name(subfields, field.tag == "100")


def _without(words: Iterable[str], *unwanted: Iterable[str]) -> tuple[str, ...]:
    return tuple([word for word in words if not any(word in some for some in unwanted)])


# The same namesakes are compared at each keystroke.
@lru_cache(maxsize=5000)
def compared_name(subfields: Subfields, preferred: bool) -> ComparedName | None:
    """Return the name that these subfields hold, or None if they name nobody."""
    personal, family, given, prefix, number, addition = (
        latin_words(first_value(subfields, code)) for code in "Padcnl"
    )
    if len(family) > 1 and family[-1] in _NUMERALS:
        family, number = family[:-1], family[-1:]
    whole = personal or family or given
    given = given if family and not personal else ()
    if PLACEHOLDERS.issuperset((*whole, *given)):
        return None
    generation = next(filter(None, map(GENERATIONS.get, (*number, *addition, *given))), "")
    number = _without(number, GENERATIONS)
    if len(given) > 1:
        given = _without(given, TITLES, GENERATIONS)
    prefix += tuple(word for word in given[1:] if word in _PARTICLES)
    given = given[:1] + _without(given[1:], _PARTICLES)
    core = _without(whole, _PARTICLES) or whole
    # An epithet tells personal names apart; after a surname it is a title that comes and goes.
    epithet = addition if personal else ()
    words = (*given, *epithet, *number)
    surnames = tuple(dict.fromkeys(map("".join, (core, whole, (*prefix, *whole)))))
    sounds = (
        *(f"{sound(word)}." for word in (*core, *_without(epithet, _PARTICLES))),
        *map(forename_sound, given),
        # Marked, so that `II` does not sound like `III`.
        *(f"#{word}" for word in number),
    )
    return ComparedName(
        name_label("p", subfields),
        preferred,
        frozenset(tuple(sorted((*words, *some))) for some in (core, whole, (*prefix, *whole))),
        tuple(sorted(sounds)),
        core,
        surnames,
        tuple(map(sound, surnames)),
        given,
        frozenset(_without(epithet, _PARTICLES)),
        " ".join(number),
        generation,
        bool(personal) or not family,
    )
