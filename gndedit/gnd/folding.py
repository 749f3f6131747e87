"""Names reduced to what stays the same however they are typed."""

import re
import unicodedata

import regex
from anyascii import anyascii

_APOSTROPHES = str.maketrans("", "", "'`´‘’ʹʺʻʼʽʾʿ′")
_MARKS = regex.compile(r"[\p{M}\p{Cf}]")
_LATIN = regex.compile(r"\p{Latin}")
# Scripts without spaces are found by any character.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}"
_WORD = regex.compile(rf"[{_UNSPACED}]|[\w--[_{_UNSPACED}]]+", regex.V1)
_ASCII_WORD = re.compile(r"[a-z0-9]+")
_UMLAUT = re.compile(r"(?<=[aou])e+")


def fold(text: str) -> list[str]:
    """The words of a name, without case, accents and punctuation; `ü`, `ue` and `u` are one."""
    text = text.translate(_APOSTROPHES)
    if text.isascii():
        return _ASCII_WORD.findall(_UMLAUT.sub("", text.lower()))
    text = _MARKS.sub("", unicodedata.normalize("NFKD", text)).casefold()
    text = _LATIN.sub(lambda letter: anyascii(letter[0]), text).lower().translate(_APOSTROPHES)
    return _WORD.findall(_UMLAUT.sub("", unicodedata.normalize("NFC", text)))
