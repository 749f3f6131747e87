"""Fixes that rewrite one field."""

from collections.abc import Iterable

from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record, Subfield
from gndedit.rules.case import Entry, Part
from gndedit.rules.finding import Fix


def rewrite(
    entry: Entry, subfields: Iterable[Subfield], label: Text, *, unattended: bool = False
) -> Fix:
    """Gives a field other subfields, if it still has the ones that were checked."""
    old, new = entry.field, tuple(subfields)

    def apply(record: Record) -> Record:
        for position, field in record.positions(old.tag):
            is_same = field.key == old.key if old.key else position == entry.position
            if is_same and field.subfields == old.subfields:
                return record.replacing(position, field.with_subfields(new))
        return record

    return Fix(label, apply, unattended)


def replace_part(
    part: Part, subfields: Iterable[Subfield], label: Text, *, unattended: bool = False
) -> Fix:
    """Puts other subfields, or none, in the place of one."""
    old = part.entry.field.subfields
    new = (*old[: part.at], *subfields, *old[part.at + 1 :])
    return rewrite(part.entry, new, label, unattended=unattended)


def set_value(part: Part, value: str, label: Text, *, unattended: bool = False) -> Fix:
    """Changes a subfield's value. An empty value removes the subfield."""
    return replace_part(part, [(part.code, value)] if value else [], label, unattended=unattended)
