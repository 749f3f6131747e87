"""Which script a name is written in, and which of its letters have strayed in from another."""

import re
from collections import Counter
from functools import cache, lru_cache

import regex

from gndedit.gnd.codes import Table, shipped_codes

LATIN, CYRILLIC, GREEK = "Latn", "Cyrl", "Grek"
#: The languages in Cyrillic that are not Slavic and have a state, each with its country code.
NON_SLAVIC_IN_CYRILLIC = {"kaz": "KZ", "kir": "KG", "tgk": "TJ", "uzb": "UZ", "mon": "MN"}

_FOREIGN = regex.compile(r"[^\P{Letter}\p{Latin}\p{Common}\p{Inherited}]")
# No other script has a letter outside this, and `re` is many times as quick as `regex`.
_RARE = re.compile("[^\0-\u036f\u1e00-\u1eff\u2000-\u206f]")
_WORD = regex.compile(r"[\p{Letter}\p{Mark}]+")
_LOOK_ALIKES = {
    CYRILLIC: ("АВЕЁЅІЇЈКМНОРСТХаеёѕіїјорсухӒӓӦӧӔӕ", "ABEËSIÏJKMHOPCTXaeësiïjopcyxÄäÖöÆæ"),
    GREEK: ("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧοόνικ", "ABEZHIKMNOPTYXoóvik"),
}
_TO_LATIN = {a: b for pair in _LOOK_ALIKES.values() for a, b in zip(*pair, strict=True)}
_TWINS = {LATIN: _TO_LATIN} | {
    script: dict(zip(latin, own, strict=True)) for script, (own, latin) in _LOOK_ALIKES.items()
}
# Transliterations of Mongolian, Iranian, Turkic and Slavic languages borrow these.
_BORROWED = frozenset("γΓδΔθϑΘχβεηλφъьЪЬәӘөӨ")
# Narrower and wider codes that describe the same letters.
_ALSO = {
    LATIN: ("Latf", "Latg"),
    CYRILLIC: ("Cyrs",),
    "Arab": ("Aran",),
    "Geor": ("Geok",),
    "Syrc": ("Syre", "Syrj", "Syrn"),
    "Hant": ("Hani", "Hanb"),
}
_PARTS = {"Hang": ("Hang", "Jamo"), "Hira": ("Hira", "Hrkt"), "Kana": ("Kana", "Hrkt")}
_WRITING_SYSTEMS = {"Hira": "Jpan", "Kana": "Jpan", "Hang": "Kore", "Bopo": "Hant"}
_WITH_HAN = ("Hans", "Hant", "Jpan", "Kore")


def script_of(text: str) -> list[str]:
    """Return the ISO 15924 codes that fit: one if it is certain, none for a text without letters.

    Latin words beside another script do not count, since additions and numbers stay Latin.
    """
    if is_plainly_latin(text):
        return [LATIN] if _WORD.search(text) else []
    found = _foreign_scripts(text)
    codes = [_WRITING_SYSTEMS.get(script, script) for script in found if script != "Hani"]
    if "Hani" in found and not set(codes) & set(_WITH_HAN):
        codes += _WITH_HAN
    return list(dict.fromkeys(codes)) or [LATIN]


def fits(code: str, text: str) -> bool:
    """Return whether a script code may describe the text."""
    scripts = script_of(text)
    if not scripts or code in scripts:
        return True
    return any(code in _ALSO.get(script, ()) for script in scripts) or any(
        code in _PARTS.get(script, ()) for script in _foreign_scripts(text)
    )


def is_plainly_latin(text: str) -> bool:
    """Check quickly that the text has no letter of another script."""
    return text.isascii() or not (_RARE.search(text) and _FOREIGN.search(text))


def stray_letters(text: str, name: str) -> dict[int, str]:
    """Find the letters in one part of a name that do not belong to their word's script.

    Each one's index is mapped to the letter that it looks like, or to an empty string.
    """
    strays = {}
    for word in _WORD.finditer(text):
        script = _word_script(word[0], name)
        if script not in _TWINS:
            continue
        for at, letter in enumerate(word[0], word.start()):
            own = _letter_script(letter)
            if script == LATIN and own in _LOOK_ALIKES and letter not in _BORROWED:
                strays[at] = _TO_LATIN.get(letter, "")
            # Cyrillic alphabets have taken over Latin letters such as Q and W.
            elif script != LATIN and own == LATIN and letter in _TWINS[script]:
                strays[at] = _TWINS[script][letter]
    return strays


# Three rules ask about the same name in turn.
@lru_cache(maxsize=256)
def _foreign_scripts(text: str) -> tuple[str, ...]:
    """Return the text's scripts other than Latin, the most frequent first."""
    counts = Counter(
        _letter_script(letter)
        for word in _WORD.findall(text)
        if _word_script(word, text) != LATIN
        for letter in word
    )
    return tuple(script for script, _ in counts.most_common() if script not in ("", LATIN))


def _word_script(word: str, name: str) -> str:
    latin = [letter for letter in word if _letter_script(letter) == LATIN]
    foreign = _FOREIGN.findall(word)
    if not foreign:
        return LATIN
    script = Counter(map(_letter_script, foreign)).most_common(1)[0][0]
    if any(_letter_script(letter) not in _LOOK_ALIKES for letter in foreign):
        return next(own for own in map(_letter_script, foreign) if own not in _LOOK_ALIKES)
    could_be_latin = all(letter in _TO_LATIN or letter in _BORROWED for letter in foreign)
    could_be_foreign = all(letter in _TWINS[script] for letter in latin)
    if could_be_latin and could_be_foreign:
        # A word such as an initial reads the same in both, so the rest of the name decides.
        others = _FOREIGN.findall(name)
        passable = all(letter in _TO_LATIN or letter in _BORROWED for letter in others)
        in_latin = sum(_letter_script(letter) == LATIN for letter in name)
        return LATIN if passable and in_latin > len(others) else script
    if could_be_latin or could_be_foreign:
        return LATIN if could_be_latin else script
    return LATIN if len(latin) > len(foreign) else script


@lru_cache(maxsize=8192)
def _letter_script(letter: str) -> str:
    if letter.isascii():
        return LATIN if letter.isalpha() else ""
    found = _scripts().match(letter) if letter.isalpha() else None
    return (found and found.lastgroup) or ""


@cache
def _scripts() -> regex.Pattern[str]:
    """Compile a pattern with a group for each ISO 15924 code that is a script in Unicode."""
    groups = []
    for script in shipped_codes().all(Table.SCRIPT):
        group = rf"(?P<{script.code}>\p{{Script={script.code}}})"
        try:
            regex.compile(group)
        except regex.error:
            continue
        if not script.code.startswith("Z"):
            groups.append(group)
    return regex.compile("|".join(groups))
