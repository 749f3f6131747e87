"""The types of record, under the names that lobid-gnd gives them."""

from collections.abc import Collection
from typing import Any, NamedTuple

from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record
from gndedit.i18n import say, translatable
from gndedit.records.catalogue import stored_target
from gndedit.records.models import StoredRecord


class EntityType(NamedTuple):
    id: str
    label: Text
    #: The record types that it may have.
    letters: str
    broader: str = "AuthorityResource"

    def as_json(self) -> dict[str, Any]:
        return {"id": self.id, "name": say(self.label)}


ANY = EntityType("AuthorityResource", translatable("Any authority record"), "pnbfsug", "")
PERSON = EntityType("DifferentiatedPerson", translatable("Person", "type"), "p", "Person")
FAMILY = EntityType("Family", translatable("Family", "type"), "p")
#: Of those with one letter, the first is the usual type of such a record.
TYPES = {
    one.id: one
    for one in (
        PERSON,
        ANY,
        FAMILY,
        EntityType("CorporateBody", translatable("Corporate body", "type"), "b"),
        EntityType("ConferenceOrEvent", translatable("Conference or event", "type"), "f"),
        EntityType("SubjectHeading", translatable("Subject term", "type"), "s"),
        EntityType("Work", translatable("Work", "type"), "u"),
        EntityType("PlaceOrGeographicName", translatable("Place", "type"), "g"),
        EntityType("UndifferentiatedPerson", translatable("Undifferentiated name"), "n", "Person"),
        EntityType("Person", translatable("Person or undifferentiated name"), "pn"),
    )
}


def types_of(record: Record | StoredRecord) -> list[EntityType]:
    """List the record's own type, and then the broader ones."""
    if isinstance(record, Record):
        entity = record.value("008", "a")
    else:
        entity = stored_target(record).link.entity
    if record.type == "p" and entity == "pif":
        return [FAMILY, ANY]
    found = [next((one for one in TYPES.values() if one.letters == record.type), ANY)]
    while found[-1].broader:
        found.append(TYPES[found[-1].broader])
    return found


def letters_of(types: Collection[EntityType]) -> str:
    """Return the record types to search for; nothing if all will do."""
    return "" if ANY in types else "".join(sorted({at for one in types for at in one.letters}))
