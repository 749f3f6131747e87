"""Rules on names in other scripts."""

import unicodedata
from collections.abc import Iterator

from gndedit.gnd.codes import Table
from gndedit.gnd.fields import tags_with
from gndedit.gnd.messages import Text
from gndedit.gnd.names import is_name_part, split_title
from gndedit.gnd.names.scripts import (
    CYRILLIC,
    LATIN,
    NON_SLAVIC_IN_CYRILLIC,
    fits,
    is_plainly_latin,
    script_of,
    stray_letters,
)
from gndedit.gnd.order import with_values
from gndedit.gnd.record import Subfields
from gndedit.gnd.schema import FieldRole
from gndedit.rules.context import Case, FieldRef
from gndedit.rules.finding import Fix, Level
from gndedit.rules.fixes import choices, rewrite, set_value
from gndedit.rules.needs import subfield
from gndedit.rules.registry import Hit, rule

_WITH_SCRIPT = tags_with(FieldRole.VARIANT, FieldRole.EQUIVALENT)
_USUAL_IN_CYRILLIC = ("rus", "ukr", "bul", "srp", "bel", "mac")
_REGIONAL_IN_CYRILLIC = ("chu", "tat", "bak", "chv", "che", "oss", "abk", "bua", "sah", "cnr")

_NO_SCRIPT = Text(
    "The name is not in Latin script. Give its script in $U.",
    "Der Name steht nicht in lateinischer Schrift. Geben Sie die Schrift in $U an.",
)
_OTHER_SCRIPT = Text(
    "The name is not written in {code} ({label}). Correct $U.",
    "Der Name ist nicht in der Schrift {code} ({label}) geschrieben. Korrigieren Sie $U.",
)
_NO_LANGUAGE = Text(
    "Cyrillic is used for several languages. Give this name's language in $L.",
    "Die kyrillische Schrift wird für mehrere Sprachen verwendet. Geben Sie die Sprache dieses "
    "Namens in $L an.",
)
_STRAY = Text(
    "“{value}” has a letter of another script: {letter} ({name}). Replace it.",
    "„{value}“ enthält einen Buchstaben einer anderen Schrift: {letter} ({name}). Ersetzen Sie "
    "ihn.",
)
_NOT_LATIN = Text(
    "Transliterate the preferred name, and enter the original script in 700 or 400.",
    "Transliterieren Sie den bevorzugten Namen, und erfassen Sie die Originalschrift in 700 oder "
    "400.",
)
_SET = Text("Set ${subfield} to {code} ({label})", "${subfield} auf {code} ({label}) setzen")
_REMOVE_SCRIPT = Text("Remove the script code", "Schriftcode entfernen")
_REPLACE = Text("Use the matching letter", "Passenden Buchstaben einsetzen")


def _has_other_script(case: Case) -> bool:
    return not is_plainly_latin(case.text)


def _text(subfields: Subfields) -> str:
    return " ".join(value for code, value in subfields if is_name_part(code))


def _foreign_names(case: Case, *tags: str) -> Iterator[tuple[FieldRef, list[str]]]:
    """Yield the fields whose name is not in Latin script, with the scripts that fit."""
    for entry in case.tagged(*tags):
        subfields = entry.field.subfields
        if is_plainly_latin("".join([value for _, value in subfields])):
            continue
        scripts = script_of(_text(split_title(subfields)[0]))
        if scripts and scripts != [LATIN]:
            yield entry, scripts


def _set_code_fixes(
    case: Case, entry: FieldRef, subfield: str, values: list[str], *, unattended: bool = False
) -> tuple[Fix, ...]:
    table = Table.SCRIPT if subfield == "U" else Table.LANGUAGE
    return choices(
        rewrite(
            entry,
            with_values(entry.field, subfield, [code.code]).subfields,
            _SET(subfield=subfield, code=code.code, label=code.label),
            unattended=unattended,
        )
        for value in values
        if (code := case.codes.get(table, value))
        and not code.retired
        and code.allows(entry.field.tag, case.type)
    )


@rule(
    "script-code-missing",
    Level.ERROR,
    title=Text("Script code missing", "Schriftcode fehlt"),
    explanation=Text(
        "A name in 400 or 700 that is not in Latin script needs its script in $U. Han characters "
        "may be Chinese, Japanese or Korean, which you decide. A letter that a transliteration "
        "borrows, like the γ in Saraγul, leaves a name Latin.",
        "Ein Name in 400 oder 700, der nicht lateinisch geschrieben ist, braucht den Schriftcode "
        "in $U. Han-Zeichen können chinesisch, japanisch oder koreanisch sein; das entscheiden "
        "Sie. Mit einem für die Umschrift entlehnten Buchstaben wie dem γ in Saraγul bleibt ein "
        "Name lateinisch.",
    ),
    bad="100 Kavafis, Konstantinos\n400 Καβάφης, Κωνσταντίνος",
    good="100 Kavafis, Konstantinos\n400 $T01$UGrek%%Καβάφης, Κωνσταντίνος",
    needs=_has_other_script,
)
def script_code_missing(case: Case) -> Iterator[Hit]:
    for entry, scripts in _foreign_names(case, "400", "700"):
        if not entry.field.get("U"):
            fixes = _set_code_fixes(case, entry, "U", scripts, unattended=len(scripts) == 1)
            yield Hit(entry.place("U"), _NO_SCRIPT, fixes)


@rule(
    "script-code-mismatch",
    Level.WARNING,
    title=Text("Script code does not fit", "Schriftcode passt nicht"),
    explanation=Text(
        "$U names the script in which this field is written, not the one from which it was "
        "transliterated. A name in Latin script has no $U.",
        "$U nennt die Schrift, in der dieses Feld geschrieben ist, nicht die, aus der "
        "transliteriert wurde. Ein Name in lateinischer Schrift erhält kein $U.",
    ),
    bad="100 Kavafis, Konstantinos\n400 $T01$UHebr%%Καβάφης, Κωνσταντίνος",
    good="100 Kavafis, Konstantinos\n400 $T01$UGrek%%Καβάφης, Κωνσταντίνος",
    needs=subfield("U", *_WITH_SCRIPT),
)
def script_code_mismatch(case: Case) -> Iterator[Hit]:
    for part in (part for entry in case.tagged(*_WITH_SCRIPT) for part in entry.parts):
        if part.code != "U" or not (code := case.codes.get(Table.SCRIPT, part.value)):
            continue
        entry, text = part.entry, _text(part.entry.field.subfields)
        if fits(code.code, text):
            continue
        if (scripts := script_of(text)) == [LATIN]:
            subfields = entry.field.without("T", "U").subfields
            fixes: tuple[Fix, ...] = (rewrite(entry, subfields, _REMOVE_SCRIPT),)
        else:
            fixes = _set_code_fixes(case, entry, "U", scripts)
        yield Hit(part.place, _OTHER_SCRIPT(code=code.code, label=code.label), fixes)


@rule(
    "language-code-missing",
    Level.WARNING,
    title=Text("Language code missing", "Sprachencode fehlt"),
    explanation=Text(
        "Russian, Ukrainian, Bulgarian and other languages share the Cyrillic script but are "
        "transliterated differently. A Cyrillic name therefore needs its language in $L.",
        "Russisch, Ukrainisch, Bulgarisch und weitere Sprachen verwenden die kyrillische Schrift, "
        "werden aber verschieden transliteriert. Ein kyrillischer Name braucht deshalb den "
        "Sprachencode in $L.",
    ),
    bad="100 Achmatova, Anna\n400 $T01$UCyrl%%Ахматова, Анна",
    good="100 Achmatova, Anna\n400 $T01$UCyrl$Lrus%%Ахматова, Анна",
    needs=_has_other_script,
)
def language_code_missing(case: Case) -> Iterator[Hit]:
    languages: list[str] = []
    for entry, scripts in _foreign_names(case, "400", "700"):
        if scripts == [CYRILLIC] and not entry.field.get("L"):
            languages = languages or _languages(case)
            yield Hit(entry.place("L"), _NO_LANGUAGE, _set_code_fixes(case, entry, "L", languages))


def _languages(case: Case) -> list[str]:
    """Return the languages written in Cyrillic, those that the record suggests first."""
    known = (*_USUAL_IN_CYRILLIC, *NON_SLAVIC_IN_CYRILLIC, *_REGIONAL_IN_CYRILLIC)
    own = [language for language in case.record.values("377") if language in known]
    countries = {country[3:5] for country in case.record.values("043")}
    own += [
        language for language, country in NON_SLAVIC_IN_CYRILLIC.items() if country in countries
    ]
    return list(dict.fromkeys((*own, *_USUAL_IN_CYRILLIC)))


@rule(
    "script-mixed",
    Level.WARNING,
    title=Text("Scripts mixed in a word", "Schriften in einem Wort gemischt"),
    explanation=Text(
        "Some Cyrillic and Greek letters look exactly like Latin ones. A word that mixes them "
        "reads well, but no search finds it.",
        "Manche kyrillischen und griechischen Buchstaben sehen genau wie lateinische aus. Ein "
        "Wort, das sie mischt, sieht richtig aus, wird aber von keiner Suche gefunden.",
    ),
    bad="100 T\u043elstoj, Lev",
    good="100 Tolstoj, Lev",
    needs=_has_other_script,
)
def script_mixed(case: Case) -> Iterator[Hit]:
    for part in case.parts:
        value, entry = part.value, part.entry
        if entry.spec.names != "p" or is_plainly_latin(value) or part.code not in "Padcl":
            continue
        strays = stray_letters(value, _text(entry.field.subfields))
        if not strays:
            continue
        letter = value[min(strays)]
        mended = "".join(strays.get(at, own) for at, own in enumerate(value))
        fixes = (set_value(part, mended, _REPLACE),) if all(strays.values()) else ()
        name = unicodedata.name(letter, "")
        yield Hit(part.place, _STRAY(value=value, letter=letter, name=name), fixes)


@rule(
    "preferred-name-script",
    Level.ERROR,
    title=Text(
        "Preferred name not in Latin script", "Bevorzugter Name nicht in lateinischer Schrift"
    ),
    explanation=Text(
        "Field 100 is always in Latin script. The name in its original script goes into 700, "
        "further forms into 400.",
        "Feld 100 steht immer in lateinischer Schrift. Der Name in Originalschrift gehört in 700, "
        "weitere Formen in 400.",
    ),
    bad="100 Ахматова, Анна",
    good="100 Achmatova, Anna",
    needs=_has_other_script,
)
def preferred_name_script(case: Case) -> Iterator[Hit]:
    for entry, _ in _foreign_names(case, "100"):
        yield Hit(entry.place("P" if entry.field.get("P") else "a"), _NOT_LATIN)
