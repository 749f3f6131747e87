"""Stored records as the protocol's items: their identifiers, sets and order."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import Q, QuerySet
from django.utils import timezone

from gndedit.dnb.oai import DNB_IDENTIFIER, OWN_IDENTIFIER, WHOLE_GND
from gndedit.i18n import translatable
from gndedit.jobs.locks import wait_for_writers
from gndedit.records.models import Status, StoredRecord, Withdrawal, Work
from gndedit.records.paging import Place, number

#: The states of an item whose making or import was undone, without and with a GND number.
WITHDRAWN, ONLY_IN_GND = "withdrawn", "only-in-gnd"
SIGNED_OFF = "signed-off"
#: The DNB's names where it has one, so that a harvester of the GND needs no other settings.
_TYPES = {
    "p": ("person", translatable("Persons")),
    "b": ("koerperschaft", translatable("Corporate bodies")),
    "f": ("kongress", translatable("Conferences")),
    "g": ("geografikum", translatable("Places")),
    "s": ("sachbegriff", translatable("Subject headings")),
    "u": ("werk", translatable("Works")),
    "n": ("name", translatable("Undifferentiated names")),
}
SET_OF_TYPE = {letter: f"{WHOLE_GND}:{name}" for letter, (name, _) in _TYPES.items()}
SETS = {
    WHOLE_GND: translatable("All records"),
    **{SET_OF_TYPE[letter]: label for letter, (_, label) in _TYPES.items()},
    SIGNED_OFF: translatable("Work done here that is signed off"),
}
_TYPE_OF_SET = {name: letter for letter, name in SET_OF_TYPE.items()}
# No save is still running this long after it set its time.
_LONGEST_SAVE = timedelta(minutes=10)


class Item(NamedTuple):
    """A stored record, or what stays of a withdrawn one."""

    changed_at: datetime
    pk: int
    type: str
    state: str
    notation: str = ""
    idn: str | None = None


@dataclass(frozen=True)
class Listing:
    """What a harvester asked for, and how far it has got."""

    prefix: str
    subset: str = ""
    after: Place | None = None
    #: The first moment that is too late.
    before: datetime | None = None


def identifier(pk: int) -> str:
    """Name a record for good: neither its GND number nor an admin's ISIL changes this."""
    return f"{_own_start()}{pk}"


def _own_start() -> str:
    return f"{OWN_IDENTIFIER}{settings.GNDEDIT_ISIL}/"


def find(name: str) -> Item | None:
    """Find a record by our identifier, or by the DNB's."""
    sources: list[QuerySet[Any]] = []
    if name.startswith(_own_start()):
        pk = number(name.removeprefix(_own_start()))
        sources = [StoredRecord.objects.filter(pk=pk), Withdrawal.objects.filter(pk=pk)]
    elif name.startswith(DNB_IDENTIFIER):
        idn = name.removeprefix(DNB_IDENTIFIER)
        # A GND number without a hyphen is an IDN too.
        sources = [StoredRecord.objects.filter(idn=idn), StoredRecord.objects.filter(gnd=idn)]
    return next((item for rows in sources for item in _as_items(rows)), None)


def _as_items(rows: QuerySet[Any]) -> list[Item]:
    if rows.model is StoredRecord:
        return [Item(*row) for row in rows.values_list(*Item._fields)]
    return [
        Item(one.changed_at, one.pk, one.type, ONLY_IN_GND if one.was_numbered else WITHDRAWN)
        for one in rows
    ]


def signed_off() -> QuerySet[Work]:
    """Return the work in that set. One that was merged or deleted stays, to tell of its end."""
    past = Q(status__in=(Status.SIGNED_OFF, Status.DELIVERED, Status.IN_GND))
    return Work.all_rows.filter(past | Q(status="", sign_off__isnull=False))


def earliest() -> datetime:
    return next((one.changed_at for one in _first(Listing(""), 1)), timezone.now())


def page(listing: Listing, size: int) -> tuple[list[Item], Place | None]:
    """Return the next items by time of change, and the place reached if more follow.

    A record that is edited meanwhile moves to the end, so it comes, or comes again.
    """
    now, found = timezone.now(), _first(listing, size + 1)
    if len(found) <= size or found[-1].changed_at > now - _LONGEST_SAVE:
        # A save sets its time before it commits, so it could turn up behind the place reached.
        wait_for_writers()
        found = _first(listing, size + 1)
    if len(found) <= size:
        return found, None
    # Later saves are not waited for, so the place may not pass `now`.
    found = [one for one in found[:size] if one.changed_at <= now] or found[:size]
    return found, Place(found[-1].changed_at, found[-1].pk)


def _first(listing: Listing, count: int) -> list[Item]:
    sources: list[QuerySet[Any]] = [StoredRecord.objects.all(), Withdrawal.objects.all()]
    if listing.subset == SIGNED_OFF:
        sources = [StoredRecord.objects.filter(pk__in=signed_off().values("pk"))]
    found: list[Item] = []
    for rows in sources:
        if listing.subset in _TYPE_OF_SET:
            rows = rows.filter(type=_TYPE_OF_SET[listing.subset])
        if listing.before:
            rows = rows.filter(changed_at__lt=listing.before)
        if listing.after:
            rows = listing.after.past(rows)
        found += _as_items(rows.order_by("changed_at", "pk")[:count])
    return sorted(found, key=lambda one: (one.changed_at, one.pk))[:count]
