"""Rules on which subfield holds which part of a name."""

import re
from collections.abc import Iterator

from gndedit.gnd.identities import is_pseudo_name
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label, name_subfields
from gndedit.gnd.names.prefixed_surname import name_parts
from gndedit.gnd.order import with_values
from gndedit.gnd.record import Record
from gndedit.rules.context import Case, is_filled
from gndedit.rules.finding import Level
from gndedit.rules.fixes import remove_field, rewrite
from gndedit.rules.names.shared import (
    TO_ADDITION,
    is_addition,
    is_title,
    own_names,
    renamed,
    with_addition,
)
from gndedit.rules.needs import subfield
from gndedit.rules.registry import Hit, rule

NATURAL_ORDER = "natural-order"
_ELLIPSIS = re.compile(r"\[?(…|\. ?\. ?\.+)\]?")

_COMMA = Text(
    "A personal name ($P) has no comma. Enter surname and forename, or move the addition to $l.",
    "Ein persönlicher Name ($P) enthält kein Komma. Erfassen Sie Nachname und Vorname oder "
    "setzen Sie den Zusatz in $l.",
)
_AS_SURNAME = Text("Enter as surname and forename", "Als Nachname und Vorname erfassen")
_DOTS = Text(
    "Dots no longer stand for an unknown forename. Enter the surname alone.",
    "Ein unbekannter Vorname wird nicht mehr durch Punkte ersetzt. Erfassen Sie nur den Nachnamen.",
)
_DROP_DOTS = Text("Remove the dots", "Punkte entfernen")
_DROP_NAME = Text(
    "Remove the name: the record has it without dots",
    "Namen entfernen: Er ist ohne Punkte schon erfasst",
)
_NO_PREFIX = Text(
    "“{text}” is not a prefix. Titles and other additions belong in $l.",
    "„{text}“ ist kein Präfix. Titel und andere Zusätze gehören in $l.",
)
_SURNAME_FIRST = Text(
    "The surname comes first, then a comma and the forenames. The assistant rearranges the name.",
    "Vorn steht der Nachname, dann Komma und Vornamen. Der Assistent stellt den Namen um.",
)
_OTHER_PERSON = Text(
    "“{name}” is another person. Give the name a record of its own with the Identities assistant.",
    "„{name}“ ist eine andere Person. Legen Sie mit dem Assistenten „Identitäten“ einen eigenen "
    "Datensatz dafür an.",
)


@rule(
    "personal-name-comma",
    Level.WARNING,
    title=Text("Comma in a personal name", "Komma im persönlichen Namen"),
    explanation=Text(
        "$P is for names without a surname, such as Novalis, and keeps their order. A name of the "
        "form “Surname, Forename” has its own subfields, and a title or epithet goes into $l.",
        "$P ist für Namen ohne Nachnamen wie Novalis bestimmt und behält deren Wortfolge. Ein Name "
        "der Form „Nachname, Vorname“ hat eigene Unterfelder; Titel und Beinamen stehen in $l.",
    ),
    bad="100 $PGrün, Anselm",
    good="100 Grün, Anselm",
    needs=subfield("P", "100", "400", "500"),
)
def personal_name_comma(case: Case) -> Iterator[Hit]:
    # Not 700, which may follow the rules of another file.
    for entry in own_names(case, "100", "400", "500", subfield="P"):
        field = entry.field
        first, _, rest = (piece.strip() for piece in field.get("P").partition(","))
        if not is_filled(first) or not rest[:1].isalpha():
            continue
        inverted = renamed(field, name_parts(first, rest, field.get("c")))
        moved = with_addition(with_values(field, "P", [first]), rest)
        fixes = [
            rewrite(entry, inverted.subfields, _AS_SURNAME),
            rewrite(entry, moved.subfields, TO_ADDITION(text=rest)),
        ]
        if field.get("n") or rest[0].islower() or is_title(rest, case.codes):
            fixes.reverse()
        # Parting it would tear a pair of sort marks apart, or double the error of a stray one.
        if not (first.isprintable() or rest.isprintable()):
            fixes.clear()
        yield Hit(entry.place("P", field.get("P")), _COMMA, tuple(fixes))


@rule(
    "forename-ellipsis",
    Level.WARNING,
    title=Text("Dots for a forename", "Punkte statt eines Vornamens"),
    explanation=Text(
        "Where only the surname is known, it is the whole name. Older rules put three dots in the "
        "place of the forename; they go from preferred and variant names alike.",
        "Ist nur der Nachname bekannt, bildet er allein den Namen. Ältere Regeln setzten drei "
        "Punkte an die Stelle des Vornamens; sie entfallen in bevorzugten wie abweichenden Namen.",
    ),
    bad="100 Müller, ...",
    good="100 Müller",
    needs=lambda case: "…" in case.text or ".." in case.text or ". ." in case.text,
)
def forename_ellipsis(case: Case) -> Iterator[Hit]:
    for entry in case.tagged("100", "400") if case.type in ("p", "n") else ():
        forename = entry.field.get("d")
        if not _ELLIPSIS.fullmatch(forename.strip()) or not entry.field.get("a"):
            continue
        bare = entry.field.without("d")
        is_spare = bare.tag == "400" and any(
            bare.subfields in (other.field.subfields, name_subfields(other.field))
            for other in case.tagged("100", "400")
        )
        fix = rewrite(entry, bare.subfields, _DROP_DOTS)
        fix = remove_field(entry, _DROP_NAME) if is_spare else fix
        yield Hit(entry.place("d", forename), _DOTS, (fix,))


@rule(
    "addition-in-prefix",
    Level.WARNING,
    title=Text("Addition entered as a prefix", "Zusatz als Präfix erfasst"),
    explanation=Text(
        "$c holds only a prefix such as von or de la. Aleph and MARC use the same letter for "
        "titles, territories and epithets, which in PICA3 go into $l.",
        "$c enthält nur ein Präfix wie von oder de la. Aleph und MARC verwenden denselben "
        "Buchstaben für Titel, Territorien und Beinamen, die in PICA3 in $l stehen.",
    ),
    bad="100 $PKlemens$nXII.$lPapst\n400 $PClemens$nXII.$cPapst",
    good="100 $PKlemens$nXII.$lPapst\n400 $PClemens$nXII.$lPapst",
    needs=subfield("c", "100", "400"),
)
def addition_in_prefix(case: Case) -> Iterator[Hit]:
    for entry in own_names(case, "100", "400", subfield="c"):
        text = entry.field.get("c").strip()
        if is_addition(text, case.codes):
            moved = with_addition(entry.field.without("c"), text)
            fix = rewrite(entry, moved.subfields, TO_ADDITION(text=text))
            yield Hit(entry.place("c", entry.field.get("c")), _NO_PREFIX(text=text), (fix,))


@rule(
    "pseudo-name-variant",
    Level.WARNING,
    title=Text("Pseudo- name as a variant", "Pseudo-Name als abweichender Name"),
    explanation=Text(
        "Pseudo-Aristoteles is the unknown author of works once ascribed to Aristotle, and so "
        "somebody else. Such a name has a record of its own.",
        "Pseudo-Aristoteles ist der unbekannte Verfasser von Werken, die man Aristoteles "
        "zuschrieb, also eine andere Person. Ein solcher Name erhält einen eigenen Datensatz.",
    ),
    bad="100 $PAristoteles\n400 $PPseudo-Aristoteles",
    good="100 $PPseudo-Aristoteles\n400 $PPs.-Aristoteles",
    needs=subfield("Pa", "400"),
)
def pseudo_name_variant(case: Case) -> Iterator[Hit]:
    heading = case.record.heading
    if case.type != "p" or not heading:
        return
    for entry in case.tagged("400"):
        field = entry.field
        if (field.get("P") or field.get("a"))[:2].lower() != "ps" or not is_pseudo_name(field):
            continue
        if not is_pseudo_name(heading) and "pseudo" not in field_label(heading).lower():
            name = field_label(field)
            yield Hit(entry.place("P" if field.get("P") else "a", name), _OTHER_PERSON(name=name))


def unarranged_name(record: Record) -> str:
    """Return the preferred name if it is only a surname of several words, else an empty string."""
    heading = record.first("100") if record.type in ("p", "n") else None
    if not heading or any(heading.get(code) for code in "dPcnl"):
        return ""
    name = heading.get("a")
    return name if " " in name and "," not in name else ""


@rule(
    NATURAL_ORDER,
    Level.HINT,
    title=Text("Name not inverted", "Name nicht invertiert"),
    explanation=Text(
        "A preferred name of several words without a comma was probably typed forename first. "
        "A double surname may stand alone, so the hint appears only until the name is saved.",
        "Ein bevorzugter Name aus mehreren Wörtern ohne Komma beginnt vermutlich mit dem Vornamen. "
        "Da ein Doppelname auch allein stehen kann, erscheint der Hinweis nur bis zum Speichern.",
    ),
    bad="100 Hannah Arendt",
    good="100 Arendt, Hannah",
    needs=lambda case: case.saved is not None,
)
def natural_order(case: Case) -> Iterator[Hit]:
    name = unarranged_name(case.record)
    if name and case.saved is not None and name != unarranged_name(case.saved):
        yield Hit(case.tagged("100")[0].place("a", name), _SURNAME_FIRST)
