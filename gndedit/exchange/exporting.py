"""Stored records on their way out."""

from collections.abc import Iterable, Iterator
from itertools import islice

from gndedit.gnd.catalogue import with_current_links
from gndedit.gnd.record import Record
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import StoredRecord
from gndedit.records.rows import load_records

_BATCH = 200


def all_stored() -> Iterator[StoredRecord]:
    """In pages, so that no read stays open for the length of an export."""
    last = 0
    records = StoredRecord.objects.only("notation").order_by("pk")
    while page := list(records.filter(pk__gt=last)[:_BATCH]):
        yield from page
        last = page[-1].pk


def outgoing(stored: Iterable[StoredRecord], catalogue: StoreCatalogue) -> Iterator[Record]:
    """The records with the present names of their targets. `catalogue` is also the writer's."""
    remaining = iter(stored)
    while batch := list(islice(remaining, _BATCH)):
        records = load_records(batch)
        catalogue.forget()
        catalogue.expect(records)
        for record in records:
            yield with_current_links(record, catalogue)
