"""Errors that only typed text can have, and that the rules therefore do not know."""

from collections.abc import Iterator

from gndedit.editor.plain_lines import fault_of
from gndedit.editor.sheet import Sheet
from gndedit.gnd.fields import tags_with
from gndedit.gnd.merge import by_key, differences
from gndedit.gnd.messages import Text
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Field, Record
from gndedit.gnd.schema import Role
from gndedit.rules import Finding, Fix, Level

_SYSTEM_TAGS = tags_with(Role.SYSTEM)
_SET_BY_SYSTEM = Text(
    "Field {tag} is set by the GND's system and cannot be edited.",
    "Feld {tag} wird vom System der GND gesetzt und lässt sich nicht bearbeiten.",
)
_TAKE_BACK = Text("Take the change back", "Änderung zurücknehmen")


def typing_errors(sheet: Sheet) -> list[Finding]:
    unreadable = [
        Finding("line-unreadable", Level.ERROR, fault, "", position)
        for position, field in enumerate(sheet.record.fields)
        if (fault := fault_of(field))
    ]
    # A new record may be the copy of one that has its numbers already.
    return [*unreadable, *(_changed_system_fields(sheet) if sheet.stored.pk else ())]


def _changed_system_fields(sheet: Sheet) -> Iterator[Finding]:
    saved, now = (one.with_fields(one.all(*_SYSTEM_TAGS)) for one in (sheet.saved, sheet.record))
    for change in differences(saved, now):
        tag, key = change.field.tag, change.field.key
        position = list(by_key(sheet.record)).index(key) if change.after else None
        fix = _taking_back(key, change.before)
        yield Finding(
            "field-not-entered", Level.ERROR, _SET_BY_SYSTEM(tag=tag), tag, position, fixes=(fix,)
        )


def _taking_back(key: str, before: Field | None) -> Fix:
    def apply(record: Record) -> Record:
        if before and key not in by_key(record):
            return with_field(record, before)
        return record.with_fields(
            filter(None, (before if f.key == key else f for f in record.fields))
        )

    return Fix(_TAKE_BACK, apply)
