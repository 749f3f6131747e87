"""Reads a name in its original script: its script, language, parts and Latin forms."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import regex

from gndedit.assistants.original_script import east_asian
from gndedit.assistants.original_script.parts import name_parts, tidied
from gndedit.gnd.codes import CodeLists, Table
from gndedit.gnd.messages import Text
from gndedit.gnd.names import name_label
from gndedit.gnd.names.scripts import (
    CYRILLIC,
    GREEK,
    LATIN,
    NON_SLAVIC_IN_CYRILLIC,
    fits,
    is_plainly_latin,
    script_of,
)
from gndedit.gnd.names.transliteration import (
    DIN_1460,
    DIN_31634,
    ENGLISH,
    GERMAN,
    LetterTable,
    cyrillic_languages,
    likely_languages,
)
from gndedit.gnd.record import Record, Subfields, first_value

_BY_COUNTRY = {
    "RU": "rus", "UA": "ukr", "BY": "bel", "BG": "bul", "RS": "srp", "ME": "srp", "BA": "srp",
    "MK": "mac", "CN": "chi", "TW": "chi", "HK": "chi", "JP": "jpn", "KR": "kor", "KP": "kor",
    **{country: language for language, country in NON_SLAVIC_IN_CYRILLIC.items()},
}  # fmt: skip
_HAN_BY_LANGUAGE = {"chi": "Hans", "jpn": "Jpan", "kor": "Kore"}

_NOT_BARE = Text(
    "Enter the name alone, as “Surname, Forename”, without dates, brackets or further commas.",
    "Geben Sie nur den Namen ein, als „Nachname, Vorname“, ohne Daten, Klammern oder weitere "
    "Kommas.",
)
_IS_LATIN = Text(
    "This name is in Latin letters. Enter it in its original script.",
    "Dieser Name steht in lateinischer Schrift. Geben Sie ihn in der Originalschrift ein.",
)
_OTHER_SCRIPT = Text(
    "The name is not written in the chosen script.",
    "Der Name ist nicht in der gewählten Schrift geschrieben.",
)
_SURNAME_GUESSED = Text(
    "“{surname}” is taken for the surname. If it is not, put the surname first, with a comma.",
    "„{surname}“ gilt als Nachname. Stimmt das nicht, stellen Sie den Nachnamen mit Komma voran.",
)
_LANGUAGE_GUESSED = Text(
    "The letters do not show the language; {language} is assumed.",
    "Die Sprache lässt sich an den Buchstaben nicht erkennen; angenommen wird {language}.",
)
_OTHERWISE = Text("{language} would give “{name}”.", "{language} ergäbe „{name}“.")
_NOT_IN_ALPHABET = Text(
    "The table for {language} lacks {letters}. Choose another language, or enter the "
    "transliteration.",
    "In der Tabelle für {language} fehlt {letters}. Wählen Sie eine andere Sprache, oder geben "
    "Sie die Umschrift ein.",
)
_NOT_SLAVIC = Text(
    "There are tables for six Slavic languages only. Choose the language, and enter the "
    "transliteration by DIN 1460-2.",
    "Tabellen gibt es nur für sechs slawische Sprachen. Wählen Sie die Sprache, und geben Sie die "
    "Umschrift nach DIN 1460-2 ein.",
)
_TAKEN_FOR_CHINESE = Text(
    "The name is read as Chinese. For a Japanese or Korean name, choose the language.",
    "Der Name wird chinesisch gelesen. Wählen Sie für einen japanischen oder koreanischen Namen "
    "die Sprache.",
)
_TAKEN_FOR_JAPANESE = Text(
    "If the name is Chinese or Korean, choose the language.",
    "Ist der Name chinesisch oder koreanisch, wählen Sie die Sprache.",
)
_PARTLY_LATIN = Text(
    "A part of this name is in Latin letters. Enter all of it in its original script.",
    "Ein Teil dieses Namens steht in lateinischer Schrift. Geben Sie ihn ganz in der "
    "Originalschrift ein.",
)
_NO_ACCENTS = Text(
    "Greek capitals have no accents. Add them to the name.",
    "Griechische Großbuchstaben tragen keine Akzente. Ergänzen Sie sie im Namen.",
)
_SEVERAL_READINGS = Text(
    "{character} has several readings: {readings}.",
    "{character} hat mehrere Lesungen: {readings}.",
)
_NO_CHINESE_NAME = Text(
    "This does not read as a Chinese surname and forename. Separate them with a comma, or enter "
    "the name in Latin letters.",
    "Das lässt sich nicht als chinesischer Nach- und Vorname lesen. Trennen Sie beide mit Komma, "
    "oder geben Sie den Namen in lateinischer Schrift ein.",
)
_NO_VOWELS = Text(
    "This script leaves out vowels, so it does not decide the reading. Enter the transliteration "
    "by {standard}; F8 offers its characters.",
    "Diese Schrift lässt Vokale aus und legt die Lesung daher nicht fest. Geben Sie die Umschrift "
    "nach {standard} ein; F8 bietet die Sonderzeichen an.",
)
_NO_TABLE = Text(
    "There is no table for this script. Enter the transliteration.",
    "Für diese Schrift gibt es keine Tabelle. Geben Sie die Umschrift ein.",
)
_NO_TABLE_FOR = Text(
    "There is no table for this script. Enter the transliteration by {standard}.",
    "Für diese Schrift gibt es keine Tabelle. Geben Sie die Umschrift nach {standard} ein.",
)
_BY_HAND = {
    "Arab": _NO_VOWELS(standard="DIN 31635"),
    "Hebr": _NO_VOWELS(standard="DIN 31636"),
    "Armn": _NO_TABLE_FOR(standard="DIN 32706"),
    "Geor": _NO_TABLE_FOR(standard="DIN 32707"),
    "Jpan": Text(
        "Japanese names have several readings, so the script does not decide. Take the reading "
        "from the source, and enter it by DIN 32708.",
        "Japanische Namen haben mehrere Lesungen; die Schrift legt sie nicht fest. Entnehmen Sie "
        "die Lesung der Quelle, und geben Sie sie nach DIN 32708 ein.",
    ),
    "Kore": Text(
        "Chinese characters do not decide the Korean reading. Enter the name in Hangul, or enter "
        "the transliteration.",
        "Chinesische Zeichen legen die koreanische Lesung nicht fest. Geben Sie den Namen in "
        "Hangul ein, oder geben Sie die Umschrift ein.",
    ),
}
_PINYIN = Text("Pinyin (ISO 7098)", "Pinyin (ISO 7098)")
_REVISED = Text("Revised Romanization, by spelling", "Revidierte Romanisierung, buchstabengetreu")
_BY_SYLLABLE = Text("Syllable by syllable", "Silbenweise Schreibung")


@dataclass
class OriginalName:
    """Holds what a name in another script says. Without `name`, `doubts` tells what is wrong."""

    #: As the 700 holds it.
    name: Subfields = ()
    script: str = ""
    #: For `$L`: the chosen language, or for Cyrillic the likeliest.
    language: str = ""
    #: Empty where the script does not decide the reading.
    latin: Subfields = ()
    standard: Text | None = None
    #: Other Latin forms, each with what it is.
    spellings: list[tuple[Subfields, Text]] = field(default_factory=list)
    doubts: list[Text] = field(default_factory=list)
    #: Why there is no Latin form, and what to enter.
    advice: Text | None = None


def read_original(
    text: str, codes: CodeLists, person: Record, *, script: str = "", language: str = ""
) -> OriginalName:
    """Read a name. The person's 377 and 043 stand in for a script or language that is not given."""
    lacks_accents = regex.search(r"(?:(?=\p{Greek})\p{Lu}){3}", text)
    text = tidied(text)
    if not text:
        return OriginalName()
    if is_plainly_latin(text) or script_of(text) == [LATIN]:
        return OriginalName(doubts=[_IS_LATIN])
    if script and not fits(script, text):
        return OriginalName(doubts=[_OTHER_SCRIPT])
    read = OriginalName(language=language)
    countries = [code[3:5] for code in person.values("043")]
    known = [*person.values("377"), *filter(None, map(_BY_COUNTRY.get, countries))]
    read.script = script or _script(read, text, [language] if language else known, countries)
    kind = _kind(read.script, text)
    read.name, is_guess = name_parts(text, may_split=kind in ("Hans", "Hang"))
    if not read.name:
        return OriginalName(doubts=[_NOT_BARE])
    if any(script_of(value) == [LATIN] for code, value in read.name if code in "Pad"):
        return OriginalName(doubts=[_PARTLY_LATIN])
    if lacks_accents:
        read.doubts.append(_NO_ACCENTS)
    if is_guess:
        read.doubts.append(_SURNAME_GUESSED(surname=first_value(read.name, "a")))
    if kind == CYRILLIC:
        _read_cyrillic(read, known, codes)
    elif kind == GREEK:
        _by_table(read, DIN_31634, "gre", codes)
    elif kind == "Hans":
        _read_chinese(read)
    elif kind == "Hang":
        _read_korean(read)
    else:
        read.advice = _BY_HAND.get(kind, _NO_TABLE)
    if not is_plainly_latin(name_label("p", read.latin)):
        read.latin, read.spellings, read.standard, read.advice = (), [], None, _NO_TABLE
    return read


def _script(read: OriginalName, text: str, languages: Sequence[str], countries: list[str]) -> str:
    scripts = script_of(text)
    if scripts == ["Kore"] and not regex.search(r"\p{Han}", text):
        return "Hang"
    if "Hans" not in scripts:
        return scripts[0]
    fitting = east_asian.han_scripts("".join(regex.findall(r"\p{Han}", text)))
    said = next(filter(None, map(_HAN_BY_LANGUAGE.get, languages)), "")
    if said in ("Jpan", "Kore"):
        return said
    is_unlike_chinese = "$" not in text and not east_asian.has_chinese_shape(text)
    if not said and (fitting == ["Jpan"] or (is_unlike_chinese and fitting != ["Hans"])):
        read.doubts.append(_TAKEN_FOR_JAPANESE)
        return "Jpan"
    if not said:
        read.doubts.append(_TAKEN_FOR_CHINESE)
    is_traditional = "Hans" not in fitting or not {"TW", "HK"}.isdisjoint(countries)
    return "Hant" if "Hant" in fitting and is_traditional else "Hans"


def _kind(script: str, text: str) -> str:
    """Return the one code that stands for all those that are read in the same way."""
    if script == "Kore" and not regex.search(r"\p{Han}", text):
        return "Hang"
    return {"Hant": "Hans", "Cyrs": CYRILLIC, "Hira": "Jpan", "Kana": "Jpan"}.get(script, script)


def _label(language: str, codes: CodeLists) -> Text | str:
    code = codes.get(Table.LANGUAGE, language)
    return code.label if code else language


def _converted(name: Subfields, table: LetterTable, language: str) -> Subfields:
    return tuple((code, table.apply(value, language)) for code, value in name)


def _by_table(read: OriginalName, table: LetterTable, language: str, codes: CodeLists) -> None:
    if lacking := table.lacks(name_label("p", read.name), language):
        read.advice = _NOT_IN_ALPHABET(language=_label(language, codes), letters=", ".join(lacking))
        return
    latin = _converted(read.name, table, language)
    # A sign that is dropped may have been all there was.
    if all(value for _, value in latin):
        read.latin, read.standard = latin, table.title


def _read_cyrillic(read: OriginalName, known: list[str], codes: CodeLists) -> None:
    written = name_label("p", read.name)
    fitting = cyrillic_languages(written)
    suggested = list(
        dict.fromkeys(one for one in known if one in (*fitting, *NON_SLAVIC_IN_CYRILLIC))
    )
    if not read.language and (candidates := suggested or likely_languages(written)):
        read.language, *others = candidates
        if others:
            read.doubts.append(_LANGUAGE_GUESSED(language=_label(read.language, codes)))
        forms = {
            name_label("p", _converted(read.name, DIN_1460, one)): one
            for one in reversed(candidates)
            if one in fitting
        }
        read.doubts += [
            _OTHERWISE(language=_label(one, codes), name=form)
            for form, one in reversed(forms.items())
            if one != read.language
        ]
    if read.language not in DIN_1460.languages:
        read.advice = _NOT_SLAVIC
        return
    _by_table(read, DIN_1460, read.language, codes)
    for table in (GERMAN, ENGLISH) if read.latin else ():
        spelt = _converted(read.name, table, read.language)
        if all(value for _, value in spelt):
            read.spellings.append((spelt, table.title))


def _as_personal_name(read: OriginalName) -> tuple[str, str, Subfields]:
    """Join surname and forename in `$P`, as Chinese and Korean names are held. Return the parts."""
    surname = first_value(read.name, "a") or first_value(read.name, "P")
    forename = first_value(read.name, "d")
    rest = tuple(pair for pair in read.name if pair[0] not in "Pad")
    read.name = (("P", surname + forename), *rest)
    return surname, forename, rest


def _latin_name(surname: str, forename: str, rest: Subfields) -> Subfields:
    return (("d", forename), ("a", surname), *rest) if forename else (("P", surname), *rest)


def _read_chinese(read: OriginalName) -> None:
    if not regex.fullmatch(r"\p{Han}{1,4}(, \p{Han}{1,4})?", name_label("p", read.name[:2])):
        read.advice = _NO_CHINESE_NAME
        return
    surname, forename, rest = _as_personal_name(read)
    family = east_asian.pinyin(surname, is_surname=True)
    given = east_asian.pinyin(forename) if forename else []
    read.standard = _PINYIN
    read.latin = _latin_name(east_asian.joined(family), east_asian.joined(given), rest)
    apart = _latin_name(" ".join(family).capitalize(), " ".join(given).capitalize(), rest)
    read.spellings.append((apart, _BY_SYLLABLE))
    for character in dict.fromkeys(surname + forename):
        if len(readings := east_asian.readings_of(character)) > 1:
            read.doubts.append(_SEVERAL_READINGS(character=character, readings=", ".join(readings)))


def _read_korean(read: OriginalName) -> None:
    if not regex.fullmatch(r"\p{Hangul}{1,4}(, \p{Hangul}{1,5})?", name_label("p", read.name[:2])):
        read.advice = _NO_TABLE
        return
    surname, forename, rest = _as_personal_name(read)
    family, given = east_asian.korean(surname), east_asian.korean(forename)
    read.standard = _REVISED
    read.latin = _latin_name(" ".join(family).capitalize(), " ".join(given).capitalize(), rest)
    usual = east_asian.usual_korean_surname(surname)
    read.spellings.append((_latin_name(usual, "-".join(given).capitalize(), rest), ENGLISH.title))
