"""The features that tell a person from others, and how many of them each level demands."""

from typing import NamedTuple

from gndedit.gnd.codes import CodeLists, Table
from gndedit.gnd.fields import RELATION_TAGS
from gndedit.gnd.messages import Text
from gndedit.gnd.record import DATES, Field, Record
from gndedit.rules.context import is_filled

FAMILY = "pif"
# Other MARC catalogues keep dates, titles, places, fields, affiliations and professions here.
_FOREIGN = {
    "marc:046": "548 datl",
    "marc:368": "550 adel",
    "marc:370": "551 ortw",
    "marc:372": "550 them",
    "marc:373": "510 affi",
    "marc:374": "550 berc",
}
_EDITORIAL_LEVELS, _STAFF_LEVELS = ("1", "2"), ("3", "4", "5")
# What is usually at hand, the likeliest first.
_USUAL = ("548 datl", "550 berc", "551 ortg", "551 ortw", "510 affi", "672", "548 datw", "678")
_USUAL_FOR_FAMILIES = ("548 datl", "551 ortc", "500 bezf", "678", "550 berc")
_MOST_OFFERED = 4

_THREE = Text("Three, one of them from group 1.", "Drei, eines davon aus Gruppe 1.")
_ONE_OR_TWO_OTHERS = Text(
    "One from group 1, or two others.", "Eines aus Gruppe 1 oder zwei andere."
)
#: By level, its demand in a few words.
TERMS = dict.fromkeys(_EDITORIAL_LEVELS, _THREE) | dict.fromkeys(_STAFF_LEVELS, _ONE_OR_TWO_OTHERS)
_ONE_OF_ANY = Text(
    "Add something that tells this person from others: dates, a profession, a place, a relation, "
    "a title or a biography.",
    "Ergänzen Sie ein individualisierendes Merkmal: Lebens- oder Wirkungsdaten, Beruf, Ort, "
    "Beziehung, Titelangabe oder biografische Angaben.",
)
_OF_THREE = Text(
    "Level {level} needs three identifying features, one of them from group 1. {missing}",
    "Level {level} verlangt drei individualisierende Merkmale, eines davon aus Gruppe 1. {missing}",
)
# By the number that is missing, and whether group 1 is among them.
_MISSING = {
    (1, False): Text("One is missing, such as {more}.", "Eines fehlt, etwa {more}."),
    (2, False): Text("Two are missing, such as {more}.", "Zwei fehlen, etwa {more}."),
    (1, True): Text("One is missing: {first}.", "Eines fehlt: {first}."),
    (2, True): Text(
        "Two are missing: {first}, and one more, such as {more}.",
        "Zwei fehlen: {first} und ein weiteres, etwa {more}.",
    ),
    (3, True): Text(
        "All three are missing: {first}, and two more, such as {more}.",
        "Alle drei fehlen: {first} und zwei weitere, etwa {more}.",
    ),
}
_ONE_OR_TWO = Text(
    "Level {level} needs one identifying feature from group 1 or two from group 2. "
    "Missing: {first}, or else {count} from group 2, such as {more}.",
    "Level {level} verlangt ein individualisierendes Merkmal aus Gruppe 1 oder zwei aus Gruppe 2. "
    "Es fehlt: {first}, ersatzweise {count} aus Gruppe 2, etwa {more}.",
)


class Feature(NamedTuple):
    """Holds a kind of feature: a field, and the `$4` that it must have."""

    tag: str
    code: str
    label: Text
    is_group_1: bool

    @property
    def place(self) -> str:
        return f"{self.tag} {self.code}".strip()


class Individualisation(NamedTuple):
    """Says how many features a record has and needs, and what would complete it."""

    #: Those that count towards `needed`.
    present: int
    needed: int
    #: None if the level is met.
    advice: Text | None
    #: Features that the record lacks, the most useful first.
    offers: tuple[Feature, ...] = ()


def individualisation(record: Record, level: str, codes: CodeLists) -> Individualisation:
    """Count the record's features against a level's demands. Each kind counts once."""
    places = {_place(field) for field in record.fields if says_something(field)}
    if record.value("100", DATES):
        places.add("548 datl")
    found = [feature for place in places if (feature := _feature(place, codes))]
    has_first = any(feature.is_group_1 for feature in found)
    if level in _EDITORIAL_LEVELS:
        present, needed = min(len(found), 3 if has_first else 2), 3
    elif level in _STAFF_LEVELS:
        present, needed = (1, 1) if has_first else (min(len(found), 2), 2 if found else 1)
    else:
        present, needed = int(is_described(record)), 1
    if present == needed:
        return Individualisation(present, needed, None)

    usual = _USUAL_FOR_FAMILIES if FAMILY in record.values("008") else _USUAL
    lacking = [one for place in usual if place not in places and (one := _feature(place, codes))]
    first = [one for one in lacking if one.is_group_1] or [
        one for entry in codes.all(Table.FEATURE_GROUP_1) if (one := _feature(entry.code, codes))
    ]
    more = lacking if has_first else [one for one in lacking if not one.is_group_1]
    names = {"first": _either(first), "more": _either(more[:3])}
    if level in _EDITORIAL_LEVELS:
        advice = _OF_THREE(level=level, missing=_MISSING[needed - present, not has_first](**names))
    elif level in _STAFF_LEVELS:
        advice = _ONE_OR_TWO(level=level, count=2 - len(found), **names)
    else:
        advice = _ONE_OF_ANY
    offers = first if needed - present == 1 and needed == 3 and not has_first else lacking
    return Individualisation(present, needed, advice, tuple(offers[:_MOST_OFFERED]))


def is_described(record: Record) -> bool:
    """Return whether the record says anything about the person beyond the name."""
    described = record.all(*RELATION_TAGS, "672", "678", *_FOREIGN)
    return any(map(says_something, described)) or bool(record.value("100", DATES))


def says_something(field: Field) -> bool:
    """Return whether the field has more than a relation's code."""
    return bool(field.link) or any(is_filled(text) for code, text in field.subfields if code != "4")


def _place(field: Field) -> str:
    if field.tag in RELATION_TAGS:
        return f"{field.tag} {field.get('4')}"
    return _FOREIGN.get(field.tag, field.tag)


def _feature(place: str, codes: CodeLists) -> Feature | None:
    for table in (Table.FEATURE_GROUP_1, Table.FEATURE_GROUP_2):
        if (entry := codes.get(table, place)) and not entry.retired:
            tag, _, code = place.partition(" ")
            return Feature(tag, code, entry.label, table is Table.FEATURE_GROUP_1)
    return None


def _either(features: list[Feature]) -> Text:
    """Join features as `Life dates (548 datl) or Title (672)`."""

    def joined(language: str, word: str) -> str:
        names = [f"{one.label.render(language)} ({one.place})" for one in features]
        return f" {word} ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))

    return Text(joined("en", "or"), joined("de", "oder"))
