"""Stored records on their way out."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime, time
from itertools import islice

from django.utils import timezone

from gndedit.gnd.catalogue import with_current_links
from gndedit.gnd.record import Record
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import StoredRecord
from gndedit.records.paging import each_row
from gndedit.records.storage.rows import load_by_id
from gndedit.search.engine import matching_ids

_BATCH = 200


def all_stored() -> Iterator[StoredRecord]:
    """Yield all records, read in pages so that no read stays open for a whole export."""
    return each_row(StoredRecord.objects.only("notation"), _BATCH)


def last_id() -> int:
    return StoredRecord.objects.order_by("-pk").values_list("pk", flat=True).first() or 0


def between(after: int, last: int) -> Iterable[StoredRecord]:
    return StoredRecord.objects.only("notation").filter(pk__gt=after, pk__lte=last).order_by("pk")


def selected(query: str = "", since: date | None = None) -> Iterator[StoredRecord]:
    """Yield a search's hits or all records; with a day, those edited here on it or later."""
    if since is None:
        return _with_ids(matching_ids(query)) if query else all_stored()
    edited = StoredRecord.objects.filter(
        edited_at__gte=timezone.make_aware(datetime.combine(since, time.min))
    )
    # The ids first: sorted by id, the database would read the whole table instead of the index.
    ids = set(edited.values_list("pk", flat=True))
    return _with_ids((pk for pk in matching_ids(query) if pk in ids) if query else sorted(ids))


def _with_ids(ids: Iterable[int]) -> Iterator[StoredRecord]:
    records = StoredRecord.objects.only("notation").order_by("pk")
    remaining = iter(ids)
    while batch := list(islice(remaining, _BATCH)):
        yield from records.filter(pk__in=batch)


def outgoing(stored: Iterable[StoredRecord], catalogue: StoreCatalogue) -> Iterator[Record]:
    """Yield the records with their targets' present names. Give the writer the same `catalogue`."""
    remaining = iter(stored)
    while batch := list(islice(remaining, _BATCH)):
        yield from outgoing_by_id({one.pk: one.notation for one in batch}, catalogue)


def outgoing_by_id(notations: Mapping[int, str], catalogue: StoreCatalogue) -> Iterator[Record]:
    """Do the same for one batch, given each record's id and notation."""
    records = load_by_id(notations)
    catalogue.forget()
    catalogue.expect_links(records)
    return (with_current_links(record, catalogue) for record in records)
