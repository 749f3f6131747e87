"""What the service calls a record: its GND number, or else `local:` and its id."""

from gndedit.formats.tables.numbers import number_in
from gndedit.gnd.check_digits import is_valid_gnd_number
from gndedit.gnd.record import Record
from gndedit.records import paging
from gndedit.records.models import StoredRecord
from gndedit.search.numbers import record_for_gnd_number, survivor

LOCAL = "local:"


def id_of(record: Record | StoredRecord) -> str:
    number = record.gnd_number if isinstance(record, Record) else record.gnd
    return number or f"{LOCAL}{record.id}"


def is_id(text: str) -> bool:
    """Tell whether the text is a local id, or a GND number that is bare or in an address."""
    return bool(_local(text) or _number(text))


def record_for(text: str) -> StoredRecord | None:
    """Find the record with this id, also after it has got a number or was merged."""
    if pk := _local(text):
        stored = StoredRecord.objects.defer("imported").filter(pk=pk).first()
        return survivor(stored) if stored else None
    if number := _number(text):
        return record_for_gnd_number(number)
    # An imported number may have a wrong check digit, and is the record's id all the same.
    stored = StoredRecord.objects.defer("imported").filter(gnd=text).first()
    return survivor(stored) if stored else None


def _local(text: str) -> int:
    return paging.number(text.removeprefix(LOCAL)) if text.startswith(LOCAL) else 0


def _number(text: str) -> str:
    number = number_in("gnd", text)
    return number if number and is_valid_gnd_number(number) else ""
