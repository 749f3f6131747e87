"""The date columns of a row as 548s."""

import re
from collections.abc import Iterator, Mapping

from gndedit.formats.base import BrokenRecord
from gndedit.formats.tables.columns import COLUMNS
from gndedit.formats.text_input import excerpt
from gndedit.gnd.date_spellings import gnd_date, parse_date
from gndedit.gnd.dates import parse_period
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Field, Subfields

_UNKNOWN = frozenset({"", "?", "-", "–", "unbekannt", "unknown", "k.a.", "k. a.", "n/a"})
_YEAR_FIRST = re.compile(r"^(\d{4})[/.](\d\d?)[/.](\d\d?)$")
_UNCLEAR = Text(
    "“{value}” under “{column}” is no unambiguous date. "
    "Write it like 28.08.1749, 1749-08-28, 1749 or ca. 1750.",
    "„{value}“ unter „{column}“ ist kein eindeutiges Datum. "
    "Schreiben Sie es wie 28.08.1749, 1749-08-28, 1749 oder ca. 1750.",
)


def _unclear(key: str, value: str) -> BrokenRecord:
    return BrokenRecord(_UNCLEAR(value=excerpt(value), column=COLUMNS[key].label))


def _span(key: str, text: str) -> Subfields:
    if text.lower() in _UNKNOWN:
        return ()
    # `ca.` introduces the GND's dates in words, which may say anything.
    span = parse_period(text) if text.startswith("ca. ") else parse_date(text)
    if not span:
        raise _unclear(key, text)
    return span


def _point(key: str, text: str) -> tuple[str, bool]:
    """The date, and whether it is approximate."""
    if text.lower() in _UNKNOWN:
        return "", False
    (code, value), *more = parse_date(_YEAR_FIRST.sub(r"\3.\2.\1", text)) or (("", ""),)
    if more or code not in ("c", "d", "a" if key == "born" else "b"):
        raise _unclear(key, text)
    return value, code == "d"


def _year(text: str) -> str:
    date = gnd_date(text)
    return date.year_text if date else text


def _life(cells: Mapping[str, str]) -> tuple[Subfields, Subfields]:
    """The span in years and the one in days that the dates of birth and death give."""
    points = [_point(key, cells.get(key, "")) for key in ("born", "died")]
    (born, _), (died, _) = points
    coded = zip("ab", points, strict=True)
    sure = tuple((code, date) for code, (date, vague) in coded if date and not vague)
    if any(vague for _, vague in points):
        return (("d", f"{_year(born)}-{_year(died)}"),), sure
    return sure, sure


def _fields(years: Subfields, days: Subfields, in_years: str, in_days: str) -> Iterator[Field]:
    rounded = ((code, _year(date)) for code, date in years)
    if known := tuple(pair for pair in rounded if pair[1] != "XXXX"):
        yield Field("548", (*known, ("4", in_years)))
    if any(code != "d" and _year(date) != date for code, date in days):
        yield Field("548", (*days, ("4", in_days)))


def date_fields(cells: Mapping[str, str]) -> list[Field]:
    """Years go into `datl` and `datw`, and whole dates into `datx` and `datz` as well."""
    life, active = (_span(key, cells.get(key, "")) for key in ("life", "active"))
    years, days = _life(cells)
    return [
        *_fields(life or years, days or life, "datl", "datx"),
        *_fields(active, active, "datw", "datz"),
    ]
