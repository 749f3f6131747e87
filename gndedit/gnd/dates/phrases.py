"""Life dates in a phrase: `* 1883 in Prag, † 1924`, `French, active c. 1580`, `[1850]-1912`."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field

from gndedit.gnd.dates.points import UNCLEAR, Habit, Point, UnclearDate, read_point, with_era_of
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Subfields

_WIDE_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")
_LONGEST = 200
#: Two years that are no further apart may be the bounds of one event.
_LONGEST_RANGE = 15
_MARKERS = {
    "born": r"\*|geb\.|geboren|geb\b|born|b\.(?! ?c\.?(?:e\.?)?(?:$| ?[-–,]))|née?\b",
    "baptised": r"get\.|getauft|bapt?\.|bapti[sz]ed|christened",
    "died": r"†|✝|\+(?! ?[0-9]{4}-[0-9]{2}-)|gest\.|gestorben|gest\b|verstorben|verst\."
    r"|gefallen|gef\.|ermordet|hingerichtet|für tot erklärt|killed|ob\.|obiit|décédée?"
    r"|died|(?<!a\.)(?<!a\. )(?<!hälfte )d\.(?! ?[0-9]{1,2}\. ?j)|mort\b",
    "missing": r"verschollen|vermisst|vermißt|missing",
    "buried": r"begr\.|begraben|buried|bur\.",
    "active": r"alive|active|act\.|actif|aktiv|fl\.|fl\b|floruit|flourished|exhibited"
    r"|documented|recorded"
    r"|mentioned|nachgewiesen|nachweisbar|nachgew\.|erwähnt|erw\.|belegt|bezeugt|urkundlich|tätig"
    r"|wirkte|wirkungszeit|wirkungsdaten|wirkungsjahre|amtszeit|regierungszeit|reigned|reg\."
    r"|regierte",
    "founded": r"founded|established|est\.|gegründet|gegr\.|formed",
}
_MARKER = re.compile(
    "(?<![^\\W\\d])(?:"
    + "|".join(f"(?P<{name}>{words})" for name, words in _MARKERS.items())
    + r")(?:(?<=\W)|(?![^\W\d]))[:.]?",
    re.I,
)
# The comma of `July 3, 1883` ends no clause.
_CLAUSE = re.compile(
    r"[;\n]|(?<![0-9])(?<![0-9](?:st|nd|rd|th)),|,(?! ?[0-9]{3}|0+$)"
    r"|(?<=[0-9]{3}),(?!0+$)|(?<=[a-z]{5})\. (?=[0-9]{4}[-–])"
)
_DASH = re.compile(r" ?(?:[-‐‑‒–—−]|(?<=-[0-9]{2})/(?=[0-9]{4})|\bbis\b|\bto\b|\buntil\b) ?", re.I)
_OPEN = re.compile(
    r"[?.…x_ ]*|unbekannt|unbek\.|unknown|present|heute|0+|9999|o\. ?[ajd]\.|n\. ?[bde]\.|n/?a|nan"
    r"|null|none|nicht (?:bekannt|ermittelt)",
    re.I,
)
_BRACKETED_MARKER = re.compile(rf"(?i)[(\[]({_MARKERS['active']})[)\]]")
_OTHER_YEAR = re.compile(r"(?<![0-9.-])([0-9]{4}) ?[(\[](?:oder |or )?([0-9]{4})\??[)\]]")
_WORD = r"[^\W\d][^\d ]*"
_PLACE_AFTER = re.compile(
    rf"(?<=[0-9]{{3}})\)? (?:in|zu|at|bei|near) \D+$|(?<=[0-9]{{3}}) {_WORD}\D*$"
)
_PLACE_BEFORE = re.compile(rf"^(?:in |at )?{_WORD}(?: {_WORD})*? ")
_ERA_OR_BOUND = re.compile(r"(?i)\b(?:b\.? ?c|bce|chr|v\.|jh|jahrh|cent|vor\b|nach\b|a\.? ?h\b)")
_WORDS_LEFT = Text("is read without “{words}”.", "wird ohne „{words}“ gelesen.")


@dataclass
class Dates:
    """Holds what a phrase says about a life."""

    born: Point | None = None
    died: Point | None = None
    #: A date that is not said to be either.
    lone: Point | None = None
    #: The start and the end of the activity, or its only date.
    active: tuple[Point | None, ...] = ()
    #: The markers that it has: born, baptised, died, missing, buried, active, founded.
    markers: set[str] = field(default_factory=set)
    doubts: list[Text] = field(default_factory=list)

    @property
    def points(self) -> list[Point]:
        return [point for point in (self.born, self.died, self.lone, *self.active) if point]


def read_dates(text: str, habits: Collection[str] = (), meaning: str = "") -> Dates:
    """Read a phrase, or raise `UnclearDate`.

    `meaning` (born, died or active) holds for a date without a marker of its own.
    """
    if len(text) > _LONGEST:
        raise UnclearDate(UNCLEAR)
    text = text.translate(_WIDE_DIGITS)
    # Those of other scripts often count the years of another calendar.
    if re.search(r"(?![0-9])\d", text):
        raise UnclearDate(UNCLEAR)
    dates, pending = Dates(), ""
    for marker, clause in _clauses(text):
        if not re.search("[0-9]", clause):
            # In `born England, 1934` the marker belongs to the next clause, if that is one date.
            pending = marker if marker in ("born", "died") else pending
            continue
        if meaning in ("born", "died") and not marker and re.fullmatch(r"-[0-9][\w:.+-]*", clause):
            points: tuple[Point | None, ...] = (read_point(clause, habits),)
        else:
            points = _points(clause, habits, dates.doubts)
        _assign(dates, marker or (pending if len(points) == 1 else ""), points, meaning)
        dates.markers.add(marker)
        pending = ""
    dates.doubts += [point.doubt for point in dates.points if point.doubt]
    return dates


def _is_active(text: str) -> bool:
    first = _MARKER.search(text)
    return bool(
        first and first.lastgroup == "active" and not re.search("[0-9]", text[: first.start()])
    )


def _clauses(text: str) -> list[tuple[str, str]]:
    """Split a phrase into clauses, each with the name of its marker."""
    # APIS databases put a day to sort by in angle brackets after the date as it is written.
    text = re.sub(r"</?(?:i|em|b)>|(?<=\S) ?<[0-9]{4}[0-9, -]*>$", "", text)
    text = re.sub(r"^([^-–]*) \((get\.|getauft|begr\.|begraben)\)$", r"\2 \1", text)
    text = _OTHER_YEAR.sub(r"\1 oder \2", _BRACKETED_MARKER.sub(r"\1", text))
    text = re.sub(r"\((?!\?\)|ca\.?\)|um\))[^()0-9]*\)", " ", text.strip())
    text = re.sub(r"\(([^()]*[0-9][^()]*)\)(?! ?[-–])", r";\1;", text)
    # The end of `active 1553 - active 1585` repeats its marker.
    if _is_active(text):
        text = re.sub(r"(?i)(?<=[-–]) ?(?:active|mentioned|fl\.) ?", " ", text)
        # `erw. 1450, 1455 und 1460` is a span too.
        if not re.search(r"(?i)between|zw(?:ischen|\.)", text):
            text = re.sub(r"([0-9]{4}s?)(?:(?:,| und| u\.| and) ([0-9]{4}s?))+$", r"\1-\2", text)
    clauses = []
    for part in _CLAUSE.split(text):
        found = list(_MARKER.finditer(part))
        if len(found) == 1 and not part[found[0].end() :].strip():
            # The marker follows its date: `1838*`, `1520-1530 nachgewiesen`.
            clauses.append((found[0].lastgroup or "", part[: found[0].start()].strip()))
            continue
        starts = [("", 0), *((one.lastgroup or "", one.end()) for one in found)]
        ends = [*(one.start() for one in found), len(part)]
        for (marker, start), end in zip(starts, ends, strict=True):
            clause = part[start:end].strip()
            if end < len(part) and (cut := clause.rstrip("-–—/ ")) != clause:
                clause, marker = cut, marker or "born"
            clauses.append((marker, clause))
    return clauses


def _assign(dates: Dates, marker: str, points: tuple[Point | None, ...], meaning: str) -> None:
    if marker == "missing" and len(points) == 1 and points[0]:
        points = (Point(f"frühestens {points[0].year}", vague=True),)
    marker = {"missing": "died", "baptised": "born", "buried": "died"}.get(marker, marker)
    kind = marker or meaning
    if kind == "founded":
        return
    if kind == "active":
        if dates.active:
            raise UnclearDate(UNCLEAR)
        dates.active = points
        return
    if len(points) == 1:
        values = {kind or "lone": points[0]}
    elif (kind == "died" and points[0]) or (kind == "born" and _is_range(points)):
        # `died 1650-1655` and `born 1600-1605` give a range for one event.
        if not _is_range(points):
            raise UnclearDate(UNCLEAR)
        values = {kind: Point("/".join(point.year for point in points if point), vague=True)}
    else:
        values = dict(zip(("born", "died"), points, strict=True))
    for name, point in values.items():
        if point and getattr(dates, name) not in (None, point):
            raise UnclearDate(UNCLEAR)
        setattr(dates, name, point or getattr(dates, name))


def _is_range(points: tuple[Point | None, ...]) -> bool:
    first, last = (point and point.number for point in points)
    return bool(first and last and 0 < last - first <= _LONGEST_RANGE)


def _points(clause: str, habits: Collection[str], doubts: list[Text]) -> tuple[Point | None, ...]:
    """Read a clause as one date, or as the two ends of a span."""
    if opened := re.fullmatch(r"(?:seit|ab|since|from|von) (.+)", clause, re.I):
        clause = opened[1] if re.search(r" (?:bis|to|until) ", opened[1]) else f"{opened[1]}-"
    clause = re.sub(r"(?i)^(?:between|zwischen) ([0-9]{4}) ?[-–] ?", r"between \1 and ", clause)
    if not clause.startswith("-"):
        clause = clause.replace("--", "-")
    if (years := re.fullmatch("([0-9]{4})[/ ]([0-9]{4})", clause)) and (
        int(years[2]) - int(years[1]) > _LONGEST_RANGE
    ):
        clause = f"{years[1]}-{years[2]}"
    fault = UnclearDate(UNCLEAR)
    if not re.fullmatch(r"-[1-9][0-9]*", clause):
        try:
            return (read_point(clause, habits),)
        except UnclearDate as error:
            fault = error
    for strict in (True, False):
        for dash in list(_DASH.finditer(clause))[:8]:
            with suppress(UnclearDate):
                left: list[Text] = []
                sides = clause[: dash.start()], clause[dash.end() :]
                span = _span(*sides, habits, None if strict else left)
                doubts += left
                return span
    with suppress(UnclearDate):
        return (_among_words(clause, habits, doubts),)
    raise fault


def _span(
    first: str, last: str, habits: Collection[str], doubts: list[Text] | None
) -> tuple[Point | None, Point | None]:
    first = with_era_of(first, last)
    if re.search(r"[0-9](?:st|nd|rd|th|\.)$", first) and re.search("(?i)cent|jh|jahrh", last):
        first += " Jh."
    year = re.search(r"(?<![0-9])[0-9]{4}$", first)
    if year and re.fullmatch("[0-9]{1,2}", last):
        last = year[0][: -len(last)] + last
        if last <= year[0]:
            raise UnclearDate(UNCLEAR)
    # Two short years that lie a life apart explain each other.
    if re.search(r"(?<![0-9])[0-9]{3}\b|chr|b\.? ?c", last, re.I) and not year:
        habits = {*habits, Habit.ANCIENT}
    start, end = (
        None if _OPEN.fullmatch(side) else _among_words(side, habits, doubts)
        for side in (first, last)
    )
    if not (start or end):
        raise UnclearDate(UNCLEAR)
    return start, end


def _among_words(text: str, habits: Collection[str], doubts: list[Text] | None) -> Point:
    """Read a date that may have a place before or after it, unless `doubts` is None."""
    with suppress(UnclearDate):
        return read_point(text, habits)
    if doubts is not None:
        for pattern in (_PLACE_AFTER, _PLACE_BEFORE):
            if found := pattern.search(text):
                words = found[0].strip(") ")
                if words.startswith(("in ", "zu ", "at ", "bei ", "near ")):
                    return _among_words(pattern.sub("", text, 1), habits, doubts)
                if words[0].isupper() and not _ERA_OR_BOUND.search(words):
                    point = _among_words(pattern.sub("", text, 1), habits, doubts)
                    doubts.append(_WORDS_LEFT(words=words))
                    return point
    raise UnclearDate(UNCLEAR)


def span_subfields(*points: Point | None, days: bool = False) -> Subfields:
    """Spell one date, or a start and an end, as the subfields of a 548 in years or in days.

    A field is exact or approximate as a whole, and one in days takes the exact dates only.
    """
    codes = "ab" if len(points) == 2 else "c"
    known = [(code, point) for code, point in zip(codes, points, strict=False) if point]
    if days:
        exact = [(code, point) for code, point in known if not point.vague]
        if all(point.year == point.text for _, point in exact):
            return ()
        return tuple((code, "XX.XX." * (one.year == one.text) + one.text) for code, one in exact)
    if any(point.vague for _, point in known):
        return (("d", "-".join(point.year if point else "" for point in points)),)
    return tuple((code, point.year) for code, point in known if point.year != "XXXX")
