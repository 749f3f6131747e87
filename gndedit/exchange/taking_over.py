"""Looks for a record at the DNB, and takes the chosen one over into the store."""

from django.conf import settings
from django.db import transaction

from gndedit.accounts.models import User
from gndedit.dnb import sru
from gndedit.exchange.importing import import_batch
from gndedit.gnd.check_digits import is_valid_gnd_number
from gndedit.gnd.messages import GndeditError, Text
from gndedit.records.index import summarise
from gndedit.records.models import Action, State, StoredRecord
from gndedit.records.purging.guard import Guard
from gndedit.records.writing import Change, save_all
from gndedit.search.numbers import survivor

_GONE = Text(
    "The DNB has no record with the number “{number}”.",
    "Die DNB hat keinen Datensatz mit der Nummer „{number}“.",
)


def found_at_dnb(query: str, types: str = "", limit: int = 20) -> list[StoredRecord]:
    """The hits for words or a GND number, as unsaved rows to list. Raises `DnbError`."""
    address = settings.GNDEDIT_DNB_SRU
    number = query.strip().rstrip("/").rpartition("/")[2].rpartition(")")[2].upper()
    # Some years pass for a number, check digit and all.
    if len(number) > 4 and is_valid_gnd_number(number):
        records = list(filter(None, [sru.fetch(address, number)]))
    else:
        records = sru.search(address, query, types, limit)
    hits = [StoredRecord() for _ in records]
    for hit, record in zip(hits, records, strict=True):
        summarise(hit, record)
    usable = (hit for hit in hits if hit.gnd and hit.state == State.ACTIVE)
    return [hit for hit in usable if not types or hit.type in types]


def take_over(number: str, by: User) -> StoredRecord:
    """The record with this GND number. One that the store has already stays as it is.

    Any cataloguer may do this, since only the number is theirs and the content is the DNB's.
    """
    if stored := StoredRecord.objects.filter(gnd=number).first():
        return survivor(stored)
    record = sru.fetch(settings.GNDEDIT_DNB_SRU, number)
    if not record:
        raise GndeditError(_GONE(number=number[:40]))
    with transaction.atomic():
        # The store may know it by another of its numbers.
        if known := import_batch([record], dry_run=True)[0].stored:
            return survivor(known)
        change = Change(Guard().cleaned(record), fetched=True)
        return save_all([change], by=by, action=Action.IMPORT, comment="DNB (SRU)")[0].stored
