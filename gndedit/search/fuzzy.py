"""The words of the store that a typed word may have meant."""

from collections.abc import Collection
from string import ascii_lowercase

from rapidfuzz.distance import OSA

from gndedit.gnd.names.phonetics import sound
from gndedit.records.index.terms import LONGEST_WORD
from gndedit.records.models.index import KnownWord
from gndedit.records.storage.lookups import rows_among

_SHORTEST = 4
_SOUNDS_READ = 1500
_SOUNDS_KEPT = 12
# The sound code drops all vowels, so it alone would take `Mahler` for `Nuyler`.
_LEAST_SIMILARITY = 0.55


def typo_corrections(word: str) -> list[str]:
    """Return the known words with one letter more, less or different, or with two swapped."""
    if not _may_be_mistyped(word):
        return []
    edits, letters = set[str](), _alphabet(word)
    for head, tail in ((word[:at], word[at:]) for at in range(len(word) + 1)):
        edits.update((head + tail[1:], head + tail[1:2] + tail[:1] + tail[2:]))
        for rest in (tail, tail[1:]):
            edits.update([f"{head}{letter}{rest}" for letter in letters])
    return sorted(found for (found,) in rows_among(KnownWord, "word", edits - {word}, "word"))


def sound_alikes(word: str) -> list[str]:
    """Return the known words of this sound that are spelt most like it."""
    if not _may_be_mistyped(word) or not (code := sound(word)):
        return []
    known = KnownWord.objects.filter(sound=code).order_by("word").values_list("word", flat=True)
    scored = sorted((-OSA.normalized_similarity(word, one), one) for one in known[:_SOUNDS_READ])
    return [one for score, one in scored if _LEAST_SIMILARITY <= -score < 1][:_SOUNDS_KEPT]


def with_sounds(codes: Collection[str]) -> list[str]:
    """Return the known words that have one of these sound codes, or some of very many."""
    return [word for (word,) in rows_among(KnownWord, "sound", codes, "word", limit=_SOUNDS_READ)]


def _may_be_mistyped(word: str) -> bool:
    return _SHORTEST <= len(word) <= LONGEST_WORD and word.isalpha()


def _alphabet(word: str) -> str:
    """Return the letters to try: a to z, or those around the word's own in Unicode."""
    if word.isascii():
        return ascii_lowercase
    around = map(chr, range(ord(min(word)) - 32, ord(min(word)) + 48))
    return "".join(letter for letter in around if letter.isalpha() and not letter.isupper())
