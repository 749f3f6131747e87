"""The terms under which a record is filed. Names and filters share one inverted index.

A term is a letter for its kind and a value. In a query, a `*` at the end means "and so on".
"""

import re
from collections.abc import Iterable
from enum import StrEnum
from functools import cache, lru_cache
from hashlib import blake2b

from gndedit.gnd.codes import PROFESSION_CODES, Table
from gndedit.gnd.dates.lifetime import Lifetime, lifetime
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.names import name_subfields
from gndedit.gnd.names.folding import fold
from gndedit.gnd.record import Record


class Kind(StrEnum):
    WORD = "w"
    #: The first word of the preferred name.
    SURNAME = "s"
    PREFERRED_NAME = "n"
    VARIANT_NAME = "v"
    PROFESSION = "p"
    PLACE = "o"
    AFFILIATION = "a"
    CODE = "c"
    FIRST_YEAR = "f"
    LAST_YEAR = "l"
    STATED_YEAR = "y"


LONGEST_WORD = 40
#: The term of a living record that has no GND number.
UNNUMBERED = "unnumbered"
# Short beginnings are terms of their own, since each stands for thousands of words.
_SHORT = 3
# A year is filed in blocks of 1, 8, 64 and 512 years, so that any span is a few terms.
_SHIFTS = (0, 3, 6, 9)
_EARLIEST, _LATEST = -4096, 2559
_NO_LETTER = re.compile(r"[^a-z0-9]")
_RELATED = {"550": Kind.PROFESSION, "551": Kind.PLACE, "510": Kind.AFFILIATION}
#: For each tag, the subfields that hold a code.
_CODED = {
    tag: coded
    for tag, spec in FIELDS.items()
    if (coded := {sub.code: sub.table for sub in spec.subfields if sub.table}) and tag != "005"
}
CODE_TABLES = frozenset(
    {Table.RECORD_TYPE, Table.LEVEL, Table.NAME_TYPE}
    | {table for coded in _CODED.values() for table in coded.values()}
)


def whole(kind: Kind, word: str) -> str:
    return kind + word[:LONGEST_WORD]


def beginning(kind: Kind, word: str) -> str:
    short = len(word) <= _SHORT and kind in (Kind.WORD, Kind.SURNAME)
    return f"{kind}_{word}" if short else f"{whole(kind, word)}*"


def loosened(term: str) -> str:
    """Return the short beginning that covers a word's or surname's term with a `*`."""
    return beginning(Kind(term[0]), term[1 : 1 + _SHORT]) if term.endswith("*") else term


def name(kind: Kind, words: Iterable[str]) -> str:
    """Return the term of a whole name, which is the same for its words in any order."""
    return kind + blake2b(" ".join(sorted(words)).encode(), digest_size=6).hexdigest()


@lru_cache(maxsize=5000)
def code(table: Table, value: str) -> str:
    return whole(Kind.CODE, f"{_NO_LETTER.sub('.', value.lower())}_{table[:4]}{table[-1]}")


def years(kind: Kind, first: int = _EARLIEST, last: int = _LATEST) -> tuple[str, ...]:
    """Return the terms of the fewest blocks that cover just these years."""
    at, end, blocks = _counted(first), _counted(last) + 1, []
    while at < end:
        shift = max(s for s in _SHIFTS if at % (1 << s) == 0 and at + (1 << s) <= end)
        blocks.append(f"{kind}{shift}{at >> shift}")
        at += 1 << shift
    return tuple(blocks)


def stated_year(year: int) -> str:
    return f"{Kind.STATED_YEAR}{_counted(year)}"


@lru_cache(maxsize=20_000)
def of_word(kind: Kind, word: str) -> tuple[str, ...]:
    return (whole(kind, word), *(f"{kind}_{word[:length]}" for length in range(1, _SHORT + 1)))


def of_facts(record: Record) -> list[str]:
    """List the record's terms that the search's filters ask for."""
    terms = [code(Table.RECORD_TYPE, record.type), code(Table.LEVEL, record.level)]
    for field in record.fields:
        if coded := _CODED.get(field.tag):
            for letter, value in field.subfields:
                if table := coded.get(letter):
                    terms += _of_code(table, value)
        if field.details.name_type:
            terms.append(code(Table.NAME_TYPE, field.details.name_type))
        kind = _RELATED.get(field.tag)
        if kind and (kind is not Kind.PROFESSION or field.get("4") in PROFESSION_CODES):
            for _, value in name_subfields(field):
                terms += _of_related(kind, value)
    if not record.gnd_number and not record.is_redirect_or_deleted:
        terms.append(UNNUMBERED)
    if span := lifetime(record):
        terms += _of_lifetime(span)
    return terms


def region(country: str) -> str:
    """Return the term of a country or continent with all its parts."""
    return code(Table.COUNTRY, f"{country}-")


@lru_cache(maxsize=5000)
def _of_code(table: Table, value: str) -> tuple[str, ...]:
    parts = value.split("-")[:4] if table is Table.COUNTRY else []
    return (code(table, value), *(region("-".join(parts[: at + 1])) for at in range(len(parts))))


@lru_cache(maxsize=5000)
def _of_related(kind: Kind, text: str) -> tuple[str, ...]:
    return tuple(whole(kind, word) for word in fold(text))


def _of_lifetime(span: Lifetime) -> tuple[str, ...]:
    first, last = _of_year(Kind.FIRST_YEAR, span.first), _of_year(Kind.LAST_YEAR, span.last)
    return (*first, *last, *map(stated_year, span.stated))


@cache
def _of_year(kind: Kind, year: int) -> tuple[str, ...]:
    return tuple(f"{kind}{shift}{_counted(year) >> shift}" for shift in _SHIFTS)


def _counted(year: int) -> int:
    return min(max(year, _EARLIEST), _LATEST) - _EARLIEST
