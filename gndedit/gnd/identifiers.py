"""The numbers by which a record is known, in the GND and in the other files of 024."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from gndedit.gnd.limits import INDEXED_CHARACTERS
from gndedit.gnd.order import with_values
from gndedit.gnd.record import Field, Link, Record

GND_ADDRESS = "https://d-nb.info/gnd/"
#: A pattern for all that precedes the GND number in a record's address, at the DNB or elsewhere.
BEFORE_GND_NUMBER = (
    r"(?:https?://)?(?:www\.)?(?:d-nb\.info|lobid\.org|explore\.gnd\.network)(?:/[a-z]{2})?/gnd/"
)
DNB_ISIL = "DE-101"
#: The files whose numbers stand in 035, 039 and 913, with their ISILs.
FILE_ISILS = {
    "gnd": "DE-588",
    "pnd": "DE-588a",
    "gkd": "DE-588b",
    "swd": "DE-588c",
    "dma": "DE-101c",
}
_GND_PREFIX = f"({FILE_ISILS['gnd']})"
_IDN_PREFIX = f"({DNB_ISIL})"
_SEPARATOR = re.compile(r"[\s-]")
_WRAPPING = re.compile(
    r"^(?:\([^()]*\)|(?:https?://)?(?:[\w-]+\.)+[a-z]+/(?:[\w-]+/)*|[a-z]+(?:/|:\s*))", re.I
)
_SIXTEEN = r"(?:[0-9]{4}(?:[ +-]|%20)?){3}[0-9]{3}[0-9X]"
_BETWEEN_GROUPS = re.compile(r"[ +-]|%20")
_JOINTS = {"orcid": "-", "isni": " "}
# ORCIDs are ISNIs from blocks of their own.
_BARE = {
    "orcid": re.compile(r"(?:0000-000[1-3]|0009-00[01][0-9])-[0-9]{4}-[0-9]{3}[0-9X]", re.I),
    "isni": re.compile(r"0000 000[0-9] [0-9]{4} [0-9]{3}[0-9X]", re.I),
    "wikidata": re.compile("Q[1-9][0-9]*", re.I),
}


class _File(NamedTuple):
    number: str
    #: All that may stand between the protocol and the number.
    before: str
    address: str


_FILES = {
    "orcid": _File(_SIXTEEN, r"orcid\.org/(?:my-orcid\?orcid=)?", "https://orcid.org/"),
    "isni": _File(_SIXTEEN, r"isni\.(?:oclc\.)?org/(?:isni/)?", "https://isni.org/isni/"),
    "viaf": _File("[0-9]+", r"viaf\.org/(?:[a-z]{2}/)?viaf/", "https://viaf.org/viaf/"),
    "wikidata": _File(
        "Q[0-9]+",
        r"wikidata\.org/(?:entity/|wiki/(?:Special:Entity(?:Data|Page)/)?)",
        "https://www.wikidata.org/wiki/",
    ),
    "lccn": _File(
        "n[a-z]?[0-9]+",
        r"(?:id\.loc\.gov/authorities/(?:names/)?|lccn\.loc\.gov/)",
        "https://id.loc.gov/authorities/names/",
    ),
    "gettyulan": _File(
        "[0-9]+", r"vocab\.getty\.edu/(?:page/)?ulan/", "https://vocab.getty.edu/page/ulan/"
    ),
    "geonames": _File("[0-9]+", r"geonames\.org/", "https://www.geonames.org/"),
}


@lru_cache(maxsize=4096)
def bare_number(text: str) -> str:
    """Strip address, prefix, spaces and hyphens from an identifier that was pasted."""
    number = _SEPARATOR.sub("", _WRAPPING.sub("", text.strip().strip("/!")))
    return number.upper()[:INDEXED_CHARACTERS]


def gnd_number_in(text: str) -> str:
    """Strip address and prefix from a GND number that was pasted. Its hyphen stays."""
    return "".join(_WRAPPING.sub("", text.strip().strip("/!")).split()).upper()[:INDEXED_CHARACTERS]


def foreign_ids(record: Record) -> list[str]:
    """Return the record's ids in other catalogues, spelt as in MARC."""
    if not record.all("marc:035", "marc:001"):
        return []
    ids = record.values("marc:035")
    own = record.first("marc:001")
    if own and own.subfields:
        origin = record.first("marc:003")
        prefix = f"({origin.subfields[0][1]})" if origin and origin.subfields else ""
        ids.insert(0, prefix + own.subfields[0][1])
    return list(dict.fromkeys(ids))


def link_ids(link: Link) -> list[str]:
    """Return the ids that may lead to a link's target, the most telling first, spelt as in MARC."""
    return _ids(link.gnd, link.idn, link.other_ids)


def record_ids(record: Record) -> list[str]:
    """Return the ids that name this very record, spelt like `link_ids`."""
    return _ids(record.gnd_number, record.idn, foreign_ids(record))


def _ids(gnd: str, idn: str, others: Iterable[str]) -> list[str]:
    ids = [_GND_PREFIX + gnd] if gnd else []
    if idn:
        ids.append(_IDN_PREFIX + idn)
    ids += others
    return ids


def other_numbers(record: Record) -> list[str]:
    """Return old GND numbers and the identifiers of other files, such as ISNI and ORCID."""
    numbers = [field.get("0") for field in record.all("023", "024", "028", "039")]
    numbers += [*record.values("006", "z"), *record.values("marc:035", "z")]
    return [number for number in numbers if number]


def read_identifier(text: str, source: str = "") -> tuple[str, str] | None:
    """Return the source code and the number, as 024 spells them, of an address or a number.

    An address tells its source. A bare number has the given one, or else the one that its form
    leaves no doubt about.
    """
    text = text.strip()
    for code, file in _FILES.items():
        host = rf"(?:https?://)?(?:(?:www|m|sws)\.)?{file.before}"
        pattern = rf"(?:{host}|{code}(?: ?id)?[: ] ?)({file.number})(?:[/?#.]\S*)?"
        if found := re.fullmatch(pattern, text, re.I):
            return code, _spelt(code, found[1])
    source = source.lower() or next((c for c, form in _BARE.items() if form.fullmatch(text)), "")
    if source in _FILES and re.fullmatch(_FILES[source].number, text, re.I):
        return source, _spelt(source, text)
    return None


def _spelt(source: str, number: str) -> str:
    if source not in _JOINTS:
        return number.lower() if source == "lccn" else number.upper()
    digits = _BETWEEN_GROUPS.sub("", number).upper()
    return _JOINTS[source].join(digits[at : at + 4] for at in range(0, 16, 4))


def with_identifier_read(field: Field) -> Field:
    """Turn the address that was typed into a 024, as its number or its source, into both."""
    if field.tag != "024" or len(field.values("0")) > 1:
        return field
    source, number = field.get("S"), field.get("0")
    if not (found := read_identifier(number, source) if number else read_identifier(source)):
        return field
    return with_values(with_values(field, "S", [found[0]]), "0", [found[1]])


def identifier_address(field: Field) -> str:
    """Return the address at which a 024's file shows the entry, or an empty string."""
    if not (found := read_identifier(field.get("0"), field.get("S") or "?")):
        return ""
    return _FILES[found[0]].address + found[1].replace(" ", "")
