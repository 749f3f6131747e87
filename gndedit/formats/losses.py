"""The losses that several writers report in the same words."""

from gndedit.formats.base import Output
from gndedit.gnd.messages import Text
from gndedit.gnd.record import NO_DETAILS, Field

# They hold only the layout of a MARC record; their facts are in fields of their own.
_LAYOUT = ("marc:LDR", "marc:005", "marc:008")

NOTHING_TO_WRITE = Text(
    "None of the record's fields has a place in this format.",
    "Kein Feld des Datensatzes lässt sich in diesem Format ausgeben.",
)
CONTROL_AS_SPACE = Text(
    "{tag}: a line break or control character, written as a space",
    "{tag}: ein Zeilenumbruch oder Steuerzeichen, als Leerzeichen geschrieben",
)
_DETAILS = {
    "name_type": Text("a variant name's CERL type", "der CERL-Namenstyp eines abweichenden Namens"),
    "sources": Text("a variant name's sources", "die Fundstellen eines abweichenden Namens"),
    "notes": Text("a variant name's notes", "die Anmerkungen zu einem abweichenden Namen"),
    "period": Text("a variant name's period", "der Zeitraum eines abweichenden Namens"),
    "temporary": Text(
        "a variant name's temporary data", "die temporären Daten eines abweichenden Namens"
    ),
}


def lose_field(field: Field, output: Output) -> None:
    """Report a whole field as lost, unless it only holds the layout of a MARC record."""
    if field.tag not in _LAYOUT:
        notation, _, tag = field.tag.rpartition(":")
        output.lose(f"{notation.upper()} {tag}" if notation in ("marc", "cerl") else tag)


def lose_details(field: Field, output: Output) -> None:
    """Report the CERL details of a variant name as lost."""
    if field.details is not NO_DETAILS:
        for name, what in _DETAILS.items():
            if getattr(field.details, name):
                output.lose(what)
