"""Keeps the store up to date with the DNB. Each page is stored together with the place reached."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta

from django.conf import settings
from django.db.models import Q
from django.utils import timezone

from gndedit.dnb import sru
from gndedit.dnb.oai import WHOLE_GND, Place, Repository
from gndedit.exchange.blocks import Block
from gndedit.exchange.exports.select import last_id
from gndedit.exchange.imports.batch import ImportOutcome, ImportResult, held
from gndedit.exchange.imports.returning import recognise
from gndedit.exchange.imports.runner import Checkpoint, ImportRunner, StoredBlock, bulk_pragmas
from gndedit.exchange.models import SyncState
from gndedit.formats.base import Item, Position, Read, SetAside
from gndedit.gnd.messages import GndeditError
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.jobs.parallel import seldom_collecting
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import State, StoredRecord
from gndedit.records.storage.rows import load_record
from gndedit.records.write.permissions import SYSTEM

#: More records than this are not asked for one by one.
MOST_SINGLY = 5000
# Covers a difference between the clocks. What comes twice changes nothing.
_OVERLAP = timedelta(minutes=10)
_LONGEST_CHAIN = 5

_NEEDS_DATE = translatable(
    "More than {most} records have never been synchronised. "
    "Give --since with the date of the dump that they came from."
)
_FUTURE = translatable("The date lies in the future.")
_NEEDS_SRU = translatable(
    "Not asked for: it has no IDN, and GNDEDIT_DNB_SRU, which would find it, is switched off."
)

Report = ImportResult | SetAside


class _PageCheckpoint(Checkpoint):
    """Stores the place reached with a page's last step. A page that is cut off comes again."""

    def __init__(self, state: SyncState, size: int) -> None:
        self._state, self._size = state, size

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with super().transaction():
            caught_up = self._state.last_record >= last_id()
            yield
            # What this step added is up to date, and need not be asked for singly.
            if caught_up:
                self._state.last_record = last_id()
            if self.items == self._size:
                self._state.save()

    def advance(self, step: StoredBlock) -> None:
        self.items = step.block.last


def sync(
    repository: Repository, *, since: datetime | None = None, take_all: str = ""
) -> Iterator[Report]:
    """Yield a report on each record once it is stored. `take_all` names a set to take whole."""
    now = timezone.now().replace(microsecond=0)
    state = SyncState.objects.filter(scope=take_all).first() or SyncState(scope=take_all, since=now)
    if since:
        if since > now:
            raise GndeditError(_FUTURE)
        state.since, state.until, state.token, state.last_record = since, None, "", last_id()
        state.save()
    yield from _newcomers(repository, state)
    start = state.since if since or state.token else state.since - _OVERLAP
    pages = repository.changes(Place(start, state.until, state.token), now, take_all or WHOLE_GND)
    with bulk_pragmas(), seldom_collecting():
        for items, place in pages:
            state.since, state.until, state.token = place.since, place.until, place.token
            yield from _store(repository, items, state)


def _newcomers(repository: Repository, state: SyncState) -> Iterator[Report]:
    """Ask singly for the records stored since the last sync, since they may be of any age."""
    last = last_id()
    numbered = StoredRecord.objects.filter(Q(idn__isnull=False) | Q(gnd__isnull=False))
    waiting = numbered.filter(pk__gt=state.last_record, state=State.ACTIVE).order_by("pk")
    numbers = list(waiting.values_list("pk", "idn", "gnd")[: MOST_SINGLY + 1])
    if len(numbers) > MOST_SINGLY:
        raise GndeditError(_NEEDS_DATE(most=MOST_SINGLY))
    for pk, idn, gnd in numbers:
        items: list[Item] = []
        number = idn or gnd or ""
        # OAI-PMH knows only IDNs. A GND number without a hyphen is one as well.
        if idn or "-" not in number:
            items = repository.record(number)
        elif not settings.GNDEDIT_DNB_SRU:
            stored = StoredRecord.objects.get(pk=pk)
            yield ImportResult(load_record(stored), ImportOutcome.SET_ASIDE, _NEEDS_SRU)
        elif record := sru.numbered(settings.GNDEDIT_DNB_SRU, number):
            items = [Read(Position(1), record)]
        state.last_record = pk
        yield from _store(repository, items, state)
    state.last_record = max(state.last_record, last)


def _store(repository: Repository, items: list[Item], state: SyncState) -> list[Report]:
    records = _records(items)
    ours = _ours(records)
    if state.scope:
        records = [record for record in records if not record.is_deletion or record in ours]
    else:
        records = ours
    # Fetched first, since no request may wait inside the transaction.
    successors = _successors(repository, ours)
    page: list[Item] = [
        Read(Position(at), record) for at, record in enumerate([*records, *_records(successors)], 1)
    ]
    runner = ImportRunner(_PageCheckpoint(state, len(page)), by=SYSTEM)
    results = runner.import_block(Block(page)).results
    broken = [item for item in (*items, *successors) if isinstance(item, SetAside)]
    return [*results, *broken]


def _ours(records: list[Record]) -> list[Record]:
    """Select what the store has, and what may have been made here and only now gets its number."""
    known = set(map(id, held(records)))
    found = recognise({at: one for at, one in enumerate(records) if id(one) not in known})
    known |= {id(records[at]) for at, one in found.items() if one.sure or one.possible}
    return [record for record in records if id(record) in known]


def _successors(repository: Repository, records: list[Record]) -> list[Item]:
    """Fetch the records that ours were merged into, as far as the store lacks them."""
    found: list[Item] = []
    asked: set[str] = set()
    catalogue = StoreCatalogue()
    for _ in range(_LONGEST_CHAIN):
        links = [field.link for one in records if one.is_redirect for field in one.all("682")]
        numbers = {link.idn for link in links if link and link.idn and not catalogue.resolve(link)}
        items = [item for idn in sorted(numbers - asked) for item in repository.record(idn)]
        asked |= numbers
        found += items
        records = _records(items)
    return found


def _records(items: list[Item]) -> list[Record]:
    return [item.record for item in items if isinstance(item, Read)]
