"""A record ends by a merge or a deletion, and by no other change made here."""

from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record
from gndedit.records.actions import TREATMENTS
from gndedit.records.incoming import incoming
from gndedit.records.models import Action
from gndedit.rules import Finding, Level

_NOT_TYPED = Text(
    "A redirect or deletion cannot be typed or removed as a field. An editor merges, deletes and "
    "restores on the record’s page.",
    "Umlenkung und Löschung lassen sich nicht als Feld eintragen oder entfernen. Die Redaktion "
    "führt auf der Seite des Datensatzes zusammen, löscht und stellt wieder her.",
)
_LINKED = Text(
    "The record cannot be deleted while others link to it, such as {name}. Merge it, or remove "
    "the links first.",
    "Der Datensatz kann nicht gelöscht werden, solange andere mit ihm verknüpft sind, etwa {name}. "
    "Führen Sie ihn zusammen oder entfernen Sie zuerst die Verknüpfungen.",
)


def _ending(record: Record) -> tuple[object, ...]:
    successor = record.first("682") if record.is_redirect else None
    return record.is_deletion, record.is_redirect, successor and successor.link


def objection(record: Record, before: Record, action: Action) -> Finding | None:
    if _ending(record) == _ending(before):
        return None
    at = next((at for at, _ in record.positions("010")), None)
    if not TREATMENTS[action].ends:
        return Finding("ending-reserved", Level.ERROR, _NOT_TYPED, "010", at)
    after: int | None = 0 if record.is_deletion else None
    while after is not None:
        page = incoming(before, after=after)
        if page.relations:
            message = _LINKED(name=str(page.relations[0].source))
            return Finding("still-linked", Level.ERROR, message, "010", at)
        after = page.next
    return None
