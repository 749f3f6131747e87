"""All formats by name, and the way into and out of them."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import datetime
from itertools import chain, islice
from typing import BinaryIO
from zoneinfo import ZoneInfo

from gndedit.formats.aleph import ALEPH, ALEPH_SEQ
from gndedit.formats.aleph.detection import pica3_or_aleph
from gndedit.formats.base import (
    Format,
    Item,
    Output,
    Read,
    ReadOptions,
    SetAside,
    Unparsed,
    UnusableInput,
)
from gndedit.formats.cerl import CERL, CERL_JSON, CERL_RDF
from gndedit.formats.linked_data import JSONLD, RDFXML, TURTLE
from gndedit.formats.marc import MARC, MARC_JSON, MARC_MNEMONIC, MARCXML
from gndedit.formats.pica import PICA, PICA_JSON, PICA_PLAIN, PICA_WINIBW, PICA_XML
from gndedit.formats.pica3 import PICA3
from gndedit.formats.registers import EAC_CPF, TEI
from gndedit.formats.source import BLOCK, uncompressed
from gndedit.formats.tables import CSV, ODS, TABLE_FORMATS, XLS, XLSX
from gndedit.formats.text_input import sample
from gndedit.formats.unreadable import check_kind
from gndedit.gnd.dates import UNKNOWN_AGENCY
from gndedit.gnd.messages import Text
from gndedit.gnd.names.types import in_gnd_terms
from gndedit.gnd.record import Record
from gndedit.gnd.source import Source, as_entered, with_source

FORMATS: dict[str, Format] = {
    each.name: each
    for each in (
        PICA3,
        PICA,
        PICA_PLAIN,
        PICA_WINIBW,
        PICA_XML,
        PICA_JSON,
        MARC,
        MARCXML,
        MARC_MNEMONIC,
        MARC_JSON,
        ALEPH,
        ALEPH_SEQ,
        CERL,
        CERL_JSON,
        CERL_RDF,
        TURTLE,
        RDFXML,
        JSONLD,
        TEI,
        EAC_CPF,
        CSV,
        XLSX,
        XLS,
        ODS,
    )
}

WRITABLE = {name: each for name, each in FORMATS.items() if each.write}

#: So many records are tried in a format that the file does not look like.
_TRIED = 50
_GERMANY = ZoneInfo("Europe/Berlin")

_EMPTY = Text("The input is empty.", "Die Eingabe ist leer.")
_NO_RECORDS = Text("The input holds no records.", "Die Eingabe enthält keine Datensätze.")
_UNRECOGNISED = Text(
    "The input is in none of the formats that can be read: {names}.",
    "Die Eingabe ist in keinem der lesbaren Formate: {names}.",
)
_NO_SUCH_FORMAT = Text(
    "There is no format “{name}”. Choose one of: {names}.",
    "Das Format „{name}“ gibt es nicht. Zur Wahl stehen: {names}.",
)
_OUT_ONLY = Text(
    "The format “{name}” can be written, but not read.",
    "Das Format „{name}“ kann geschrieben, aber nicht gelesen werden.",
)
_IN_ONLY = Text(
    "The format “{name}” can be read, but not written.",
    "Das Format „{name}“ kann gelesen, aber nicht geschrieben werden.",
)
_LOOKS_OTHER = Text(
    "The input is read as “{name}”, although it looks like “{found}”.",
    "Die Eingabe wird als „{name}“ gelesen, obwohl sie aussieht wie „{found}“.",
)
_OTHER_FORMAT = Text(
    "The input is not “{name}”; it looks like “{found}”.",
    "Die Eingabe ist nicht „{name}“; sie sieht aus wie „{found}“.",
)


def _named(name: str) -> Format:
    if name not in FORMATS:
        raise UnusableInput(_NO_SUCH_FORMAT(name=name, names=", ".join(FORMATS)))
    return FORMATS[name]


def detect(start: str) -> str | None:
    """Return the name of the format that the start of a file is in, if it is in any."""
    weights = {name: each.sign(start) for name, each in FORMATS.items()}
    best = max(weights, key=weights.__getitem__)
    return best if weights[best] else None


def _format_of(head: bytes, name: str | None) -> tuple[Format, str | None]:
    """Return the format to read the file in, and another one if the file looks like that."""
    text = sample(head)
    if not text.strip() and len(head) < BLOCK:
        raise UnusableInput(_EMPTY)
    found = detect(text)
    if found == PICA3.name:
        found = pica3_or_aleph(text, name)
    if name is None:
        check_kind(head, text, FORMATS[found].sign(text) if found else 0)
        if found is None:
            readable = (each.name for each in FORMATS.values() if each.read)
            raise UnusableInput(_UNRECOGNISED(names=", ".join(readable)))
        return FORMATS[found], None
    wanted = _named(name)
    # Any XML is guessed to be MARCXML.
    both_xml = found == MARCXML.name and wanted is PICA_XML
    is_other = found and FORMATS[found].read is not wanted.read and not both_xml
    return wanted, found if is_other else None


def _despite_looks(
    items: Iterator[Item], name: str, found: str, options: ReadOptions
) -> Iterator[Item]:
    """Yield what the named format can read. If that is nothing, say what the file looks like."""
    try:
        first = list(islice(items, _TRIED))
    except UnusableInput:
        if name in TABLE_FORMATS:
            raise
        raise UnusableInput(_OTHER_FORMAT(name=name, found=found)) from None
    if first and name not in TABLE_FORMATS and all(isinstance(one, SetAside) for one in first):
        raise UnusableInput(_OTHER_FORMAT(name=name, found=found))
    options.notify(_LOOKS_OTHER(name=name, found=found))
    yield from chain(first, items)


def format_of(stream: BinaryIO, format_name: str | None = None) -> Format:
    """Return the format in which `read` would take the file."""
    return _format_of(uncompressed(stream)[0], format_name)[0]


def read(
    stream: BinaryIO, format_name: str | None = None, *, options: ReadOptions | None = None
) -> Iterator[Item]:
    """Yield the items of a file, which may be gzipped. Iterating raises `UnusableInput` only."""
    head, stream = uncompressed(stream)
    options = options or ReadOptions()
    if format_name and options.format_is_certain:
        chosen, other = _named(format_name), None
    else:
        chosen, other = _format_of(head, format_name)
    if chosen.read is None:
        raise UnusableInput(_OUT_ONLY(name=chosen.name))
    is_empty = True

    def wanted(number: int) -> bool:
        nonlocal is_empty
        is_empty = False
        return options.wanted(number)

    lazily = options.lazily and not other
    items = chosen.read(stream, options=replace(options, wanted=wanted, lazily=lazily))
    if other:
        items = _despite_looks(items, chosen.name, other, options)
    for count, item in enumerate(items, 1):
        is_empty = False
        if chosen.reads_in_parts or wanted(count):
            yield _read_as(chosen.name, item)
    if is_empty:
        raise UnusableInput(_NO_RECORDS)


def _read_as(name: str, item: Item) -> Item:
    """Note in an item's record the format that it came in."""
    if isinstance(item, Unparsed):
        parse = item.parse
        return replace(item, parse=lambda: _read_as(name, parse()))
    if isinstance(item, Read):
        record = Record(item.record.fields, item.record.notation, item.record.id, name)
        return Read(item.position, record, item.dropped, item.doubts)
    return item


def parse_text(text: str, *, options: ReadOptions | None = None) -> list[Item]:
    """Return the items of pasted text, in whatever format it is."""
    return list(read(pasted(text), options=options))


def pasted(text: str) -> BinaryIO:
    """Wrap pasted text as a UTF-8 stream for a reader."""
    # The text is decoded already, whatever encoding its XML declaration names.
    text = re.sub(r"\A[\s\ufeff]*<\?xml[^>]*\?>", "", text)
    return io.BytesIO(text.encode("utf-8", "surrogatepass"))


def is_from_table(record: Record) -> bool:
    """Return whether the record was just made from a list, and so has no stamps and no source."""
    return record.read_as in (*TABLE_FORMATS, TEI.name, EAC_CPF.name)


def is_summary(record: Record) -> bool:
    """Return whether the record came in a format that would thin out a stored version."""
    return record.read_as in FORMATS and FORMATS[record.read_as].is_summary


def write(records: Iterable[Record], format_name: str, output: Output) -> Iterator[bytes]:
    """Yield the file, piece by piece. `output` is complete once the last piece has been taken."""
    chosen = _named(format_name)
    # Only an installation's catalogue has one.
    source = getattr(output.catalogue, "source", Source())
    if chosen.write is None:
        raise UnusableInput(_IN_ONLY(name=chosen.name))
    if chosen in (MARC, MARCXML, MARC_MNEMONIC, MARC_JSON):
        now = datetime.now(_GERMANY)
        records = (
            as_entered(r, source, UNKNOWN_AGENCY, now) if is_from_table(r) else r for r in records
        )
    # The source may have been set after a record was made.
    if any(source):
        records = (with_source(record, source) for record in records)
    if not chosen.knows_name_types:
        records = (in_gnd_terms(record, output.catalogue.codes) for record in records)
    return chosen.write(records, output)
