"""An incoming record in the terms of a stored version, whatever format either came in.

The stored version is written in the incoming format and read back. Only what differs from that
reading is a change; what does not survive the trip is something that the format cannot hold.
"""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gndedit.formats.base import Output, Read, UnusableInput
from gndedit.formats.registry import FORMATS, write
from gndedit.gnd.catalogue import Catalogue
from gndedit.gnd.names import field_label, is_name_part
from gndedit.gnd.pairing import pairing, same_facts
from gndedit.gnd.record import DATES, Field, Link, NameDetails, Record

# These hold the same, without a limit on a record's size or the cost of a workbook.
_STAND_INS = {"marc": "marcxml", "xlsx": "csv"}


class RoundTrip(NamedTuple):
    """A stored field, and how the incoming format gives it. None stands for no such field."""

    stored: Field | None
    seen: Field | None


def format_name(incoming: Record) -> str:
    """Name the format whose limits an incoming record has."""
    name = incoming.read_as or incoming.notation.value
    return _STAND_INS.get(name, name)


def as_read(record: Record) -> list[RoundTrip]:
    """Do as `round_trips` for a stored record that is just what was read from that format."""
    return [RoundTrip(field, _unmarked(field)) for field in record.fields]


def is_as_read(record: Record, incoming: Record) -> bool:
    """Say whether a version that is to be stored has just the incoming fields."""
    chosen = FORMATS.get(format_name(incoming))
    # What the formats of large files have read, they write and read again without a change.
    return (
        bool(chosen and chosen.reads_in_parts)
        and record.notation is incoming.notation
        and (record is incoming or tuple(map(_unmarked, record.fields)) == incoming.fields)
    )


def _unmarked(field: Field) -> Field:
    """Take off the mark that an update gives a new name."""
    if not field.details.automated:
        return field
    return replace(field, details=replace(field.details, automated=False))


def round_trips(record: Record, incoming: Record, catalogue: Catalogue) -> list[RoundTrip]:
    """Pair each field of a stored record with what the incoming format makes of it."""
    seen = _through(record, format_name(incoming), catalogue).fields
    origin = pairing(record.fields, seen)
    kept = {stored: seen[at] for at, stored in origin.items()}
    return [
        *(RoundTrip(field, kept.get(at)) for at, field in enumerate(record.fields)),
        *(RoundTrip(None, field) for at, field in enumerate(seen) if at not in origin),
    ]


def align_fields(
    incoming: Sequence[Field], known: Sequence[RoundTrip], *, guess: bool
) -> list[Field | None]:
    """Match incoming fields to stored ones and copy their keys. A derived field becomes None."""
    visible = [(one.stored, one.seen) for one in known if one.seen]
    likes = pairing([seen for _, seen in visible], incoming, guess=guess)
    return [
        _restated(field, *visible[likes[at]]) if at in likes else field
        for at, field in enumerate(incoming)
    ]


def _through(record: Record, name: str, catalogue: Catalogue) -> Record:
    """Write the record in a format and read it back. Return it unchanged if that fails."""
    try:
        data = b"".join(write([record], name, Output(catalogue)))
        reader = FORMATS[name].read
        item = reader and next(reader(io.BytesIO(data)), None)
    except UnusableInput:
        return record
    return item.record if isinstance(item, Read) else record


def _restated(theirs: Field, stored: Field | None, seen: Field) -> Field | None:
    if stored is None:
        return None if same_facts(theirs, seen) else theirs
    if theirs == seen or _went_as_text(stored, theirs):
        return stored
    details = _details(stored.details, seen.details, theirs.details)
    link = _link(stored.link, seen.link, theirs.link)
    if same_facts(theirs, seen):
        reordered = theirs.subfields != seen.subfields == stored.subfields
        subfields = theirs.subfields if reordered else stored.subfields
    else:
        held = {code for code, _ in (*seen.subfields, *theirs.subfields)}
        merged = list(theirs.subfields)
        # Where the format moved the values to other subfields, they are not lost.
        told = " ".join(value for _, value in seen.subfields)
        for at, (code, value) in enumerate(stored.subfields):
            if code not in held and (code == "T" or value not in told):
                merged.insert(at, (code, value))
        subfields = tuple(merged)
    if (subfields, link) == (stored.subfields, stored.link):
        return replace(stored, details=details)
    return replace(theirs, subfields=subfields, link=link, details=details, key=stored.key)


def _went_as_text(stored: Field, theirs: Field) -> bool:
    """Recognise a link to a record of ours, of which only the target's name has come back."""
    link = stored.link
    if theirs.link or not link or not link.local or link.gnd or link.idn:
        return False
    rest = [pair for pair in theirs.subfields if not is_name_part(pair[0]) and pair[0] != DATES]
    return field_label(theirs) == field_label(stored) and sorted(rest) == sorted(stored.subfields)


def _details(stored: NameDetails, seen: NameDetails, theirs: NameDetails) -> NameDetails:
    """Apply their changes to a name's details. A name that was protected stays so."""
    if theirs == seen:
        return stored
    changed = {
        name: getattr(theirs, name)
        for name in NameDetails.__slots__
        if getattr(theirs, name) != getattr(seen, name)
    }
    details = replace(stored, **changed)
    return replace(details, protected=True, automated=False) if stored.protected else details


def _link(stored: Link | None, seen: Link | None, theirs: Link | None) -> Link | None:
    """Return their link, with what we know of the same target and their format leaves out."""
    if theirs == seen:
        return stored
    if not (stored and seen and theirs):
        return theirs
    numbers = ((seen.idn, theirs.idn), (seen.gnd, theirs.gnd))
    if any(old and new and old != new for old, new in numbers):
        return theirs
    changed = {
        name: getattr(theirs, name)
        for name in Link.__slots__
        if getattr(theirs, name) and getattr(theirs, name) != getattr(seen, name)
    }
    return replace(stored, **changed)
