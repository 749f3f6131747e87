"""A GND number or IDN names one record only."""

from collections.abc import Sequence

from django.db.models import Q

from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record
from gndedit.records.models import StoredRecord
from gndedit.rules import Finding, Level

_TAKEN = Text(
    "The number {number} already belongs to another record: {name}.",
    "Die Nummer {number} gehört bereits zu einem anderen Satz: {name}.",
)


def taken(number: str, owner: StoredRecord) -> Text:
    return _TAKEN(number=number, name=str(owner))


def first_clash(entries: Sequence[tuple[StoredRecord, Record]]) -> tuple[Record, Finding] | None:
    """The first of the records about to be written that has another's number."""
    numbered = Q(gnd__in=[one.gnd for one, _ in entries]) | Q(idn__in=[o.idn for o, _ in entries])
    holders = StoredRecord.objects.filter(numbered).only("gnd", "idn", "heading")
    owners = {number: one for one in holders for number in _numbers(one)}
    for stored, record in entries:
        for tag, number in _numbers(stored):
            if (owner := owners.setdefault((tag, number), stored)) != stored:
                at = next(at for at, field in record.positions(tag) if field.get("0") == number)
                message = taken(number, owner)
                return record, Finding("number-taken", Level.ERROR, message, tag, at, "0")
    return None


def _numbers(stored: StoredRecord) -> list[tuple[str, str]]:
    return [(tag, number) for tag, number in (("035", stored.gnd), ("797", stored.idn)) if number]
