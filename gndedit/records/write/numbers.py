"""A GND number or IDN names one record only, and only an editor enters one."""

from collections.abc import Sequence

from gndedit.accounts.models import User
from gndedit.gnd.check_digits import is_valid_gnd_number
from gndedit.gnd.identifiers import bare_number
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.order import with_field, with_only
from gndedit.gnd.record import Field, Record
from gndedit.i18n import translatable
from gndedit.records.models import StoredRecord
from gndedit.records.storage.lookups import rows_among
from gndedit.rules import Finding, Level

TAGS = ("035", "797")

_TAKEN = translatable("The number {number} already belongs to another record: {name}.")
_EDITORS_ONLY = translatable(
    "Only an editor can enter, change or remove a record’s GND number or IDN."
)
INVALID_NUMBER = translatable("“{number}” is not a GND number: its length or check digit is wrong.")
_NUMBERED = translatable("The record already has the GND number {number}.")


def with_gnd_number(stored: StoredRecord, record: Record, typed: str) -> Record:
    """Return the record with this GND number, which may be an address or have a prefix."""
    if not stored.takes_number:
        raise GndeditError(_NUMBERED(number=record.gnd_number))
    number = bare_number(typed)
    if "-" in typed.strip()[-2:]:
        number = f"{number[:-1]}-{number[-1:]}"
    if not is_valid_gnd_number(number):
        raise GndeditError(INVALID_NUMBER(number=typed.strip()[:40]))
    if record.idn == record.gnd_number != number:
        record = record.with_fields(field for field in record.fields if field.tag != "797")
    record = with_only(record, Field("035", (("a", "gnd"), ("0", number))))
    # PICA links by IDN alone. A number without a hyphen is the record's IDN as well.
    if "-" not in number and not record.idn:
        record = with_field(record, Field("797", (("0", number),)))
    return record


def check_numbers(record: Record, before: Record, by: User | None) -> Finding | None:
    """Return an error if the edit changes a number without the right to, or to an invalid one."""
    number = record.gnd_number
    for tag, new, old in (("035", number, before.gnd_number), ("797", record.idn, before.idn)):
        if new == old:
            continue
        at = next((at for at, _ in record.positions(tag)), None)
        if by and not by.is_editor:
            return Finding("number-reserved", Level.ERROR, _EDITORS_ONLY, tag, at)
        if tag == "035" and number and not is_valid_gnd_number(number):
            return Finding(
                "number-invalid", Level.ERROR, INVALID_NUMBER(number=number), tag, at, "0"
            )
    return None


def taken(number: str, owner: StoredRecord) -> Text:
    """Say that the number belongs to another record."""
    return _TAKEN(number=number, name=str(owner))


def first_clash(entries: Sequence[tuple[StoredRecord, Record]]) -> tuple[Record, Finding] | None:
    """Find the first of the records about to be written that has another's number."""
    ids = rows_among(StoredRecord, "gnd", [one.gnd for one, _ in entries if one.gnd], "pk")
    ids += rows_among(StoredRecord, "idn", [one.idn for one, _ in entries if one.idn], "pk")
    holders = StoredRecord.objects.filter(pk__among=[pk for (pk,) in ids]) if ids else ()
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
