"""Looks records up in the GND. Every failure is a `DnbError`."""

import re
from collections.abc import Iterable

import regex

from gndedit.dnb.service import REFUSED, SCHEMA, DnbError, ask, items_in
from gndedit.formats.base import Read, normalized
from gndedit.gnd.record import HEADING_TAGS, Record

TIMEOUT = 8.0
_MOST_RECORDS = 100
_MOST_WORDS = 12
# Only these reach the query, so that no text can be taken for CQL.
_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}]*(?:['-][\p{L}\p{M}\p{N}]+)*")
_NUMBER = re.compile(r"[0-9]{1,10}-?[0-9X]")


def search(
    address: str,
    text: str,
    record_types: Iterable[str] = "",
    limit: int = 10,
    timeout: float = TIMEOUT,
) -> list[Record]:
    """The records that have all the words. `record_types` are letters such as `pn`; none is any."""
    words = _WORD.findall(normalized(text[:500]))[:_MOST_WORDS]
    if not words or limit < 1:
        return []
    clauses = [f'woe="{word}"' for word in words]
    if types := [f"bbg=T{letter}*" for letter in record_types if letter in HEADING_TAGS]:
        clauses.append(types[0] if len(types) == 1 else f"({' or '.join(types)})")
    return _records(address, " and ".join(clauses), min(limit, _MOST_RECORDS), timeout)


def fetch(address: str, gnd_number: str, timeout: float = TIMEOUT) -> Record | None:
    """The record with this number, or the one that it was merged into."""
    number = gnd_number.strip().upper()
    if not _NUMBER.fullmatch(number):
        return None
    found = _records(address, f"nid={number}", 10, timeout)
    current = [record for record in found if record.gnd_number == number]
    former = [record for record in found if number in record.values("039", "0")]
    return next(iter(sorted([*current, *former], key=lambda record: record.is_redirect)), None)


def _records(address: str, query: str, limit: int, timeout: float) -> list[Record]:
    parameters = {
        "version": "1.1",
        "operation": "searchRetrieve",
        "query": query,
        "recordSchema": SCHEMA,
        "maximumRecords": str(limit),
    }
    envelope, data = ask(address, parameters, "searchRetrieveResponse", timeout)
    if envelope.find(".//{*}recordData//{*}leader") is not None:
        return [item.record for item in items_in(data) if isinstance(item, Read)][:limit]
    if (diagnostic := envelope.find(".//{*}diagnostic")) is not None:
        uri, *said = (diagnostic.findtext(f"{{*}}{name}") for name in ("uri", "message", "details"))
        cause = ": ".join(filter(None, said)) or uri or "?"
        raise DnbError(REFUSED(cause=cause[:200]), code=uri or "")
    return []
