"""Adds the records of a file to the store, or updates the ones it has."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

from django.db import transaction

from gndedit.accounts.models import User
from gndedit.gnd.catalogue import as_target
from gndedit.gnd.dates import stamp_time
from gndedit.gnd.merge import Conflict, merge, with_keys_from
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Field, Record
from gndedit.records.catalogue import records_named
from gndedit.records.flags import raise_conflict
from gndedit.records.ids import ids_of
from gndedit.records.models import Action, StoredRecord
from gndedit.records.numbers import taken
from gndedit.records.rows import load_records
from gndedit.records.serialization import fingerprint, record_from_json
from gndedit.records.writing import Change, save_all, with_new_keys

# Small enough that a cataloguer's save never waits long for the write lock.
BATCH = 200
_CONFLICT = Text(
    "An update and a colleague both changed field {tag}. Our version was kept.",
    "Feld {tag} wurde hier und in der Aktualisierung geändert. Unsere Fassung blieb erhalten.",
)


class Outcome(StrEnum):
    NEW = "new"
    UPDATED = "updated"
    UNCHANGED = "unchanged"
    OLDER = "older"
    #: Updated, but for fields that were also changed here.
    CONFLICT = "conflict"
    SET_ASIDE = "set_aside"


@dataclass(frozen=True)
class Result:
    """What an import did with one record, or would do."""

    #: As it came.
    record: Record
    outcome: Outcome
    #: Why it was set aside, or which fields are in conflict.
    cause: Text | None = None
    #: None if it was set aside, or is new in a dry run.
    stored: StoredRecord | None = None

    @property
    def heading(self) -> str:
        own = field_label(Field("", link=as_target(self.record).link))
        return own or str(self.stored or self.record.gnd_number or self.record.idn)


def import_records(
    records: Iterable[Record],
    *,
    by: User | None = None,
    dry_run: bool = False,
    set_aside: Callable[[Record, Text], None] = lambda record, cause: None,
) -> Counter[Outcome]:
    """Imports any number of records, a transaction for each batch."""
    outcomes: Counter[Outcome] = Counter()
    for batch in batches(records):
        for result in import_batch(batch, by=by, dry_run=dry_run):
            outcomes[result.outcome] += 1
            if result.outcome is Outcome.SET_ASIDE and result.cause:
                set_aside(result.record, result.cause)
    return outcomes


@transaction.atomic
def import_batch(
    records: Sequence[Record], *, by: User | None = None, dry_run: bool = False
) -> list[Result]:
    """A result for each record, in their order. Give it about `BATCH` records at a time.

    Call it inside a transaction of your own to store your progress together with the records.
    """
    results = []
    for record in records:
        causes: list[Text] = []
        (outcome,) = _import_batch([record], by, dry_run, lambda _, c, to=causes: to.append(c))
        results.append(Result(record, outcome, next(iter(causes), None)))
    return results


def _ids(record: Record) -> list[str]:
    """A record without any id is known by its content, so that it is not added twice."""
    return ids_of(as_target(record).link) or [_content_id(record)]


def _content_id(record: Record) -> str:
    return f"(content){fingerprint([(field.tag, field.subfields) for field in record.fields])}"


def batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    """A second version of a record starts a new batch, and so finds the first in the store."""
    batch: list[Record] = []
    seen: set[str] = set()
    for record in records:
        ids = _ids(record)
        if len(batch) == BATCH or not seen.isdisjoint(ids):
            yield batch
            batch, seen = [], set()
        batch.append(record)
        seen.update(ids)
    if batch:
        yield batch


def _matches(record: Record, named: dict[str, StoredRecord]) -> list[StoredRecord]:
    """The stored versions of a record. Other catalogues' ids count where the GND's are silent."""
    found = [named[name] for name in _ids(record) if name in named]
    gnd, idn = record.gnd_number, record.idn
    if sure := [one for one in found if one.gnd == gnd or one.idn == idn]:
        return list(dict.fromkeys(sure))
    return [one for one in found if not (one.gnd and gnd) and not (one.idn and idn)][:1]


def _import_batch(
    batch: list[Record], by: User | None, dry_run: bool, set_aside: Callable[[Record, Text], None]
) -> Iterator[Outcome]:
    named = records_named(name for record in batch for name in _ids(record))
    present = list(StoredRecord.objects.filter(pk__in=[one.pk for one in named.values()]))
    held = {one.pk: (one, ours) for one, ours in zip(present, load_records(present), strict=True)}
    changes: list[Change] = []
    conflicts: list[tuple[StoredRecord, Conflict]] = []
    later: list[Record] = []
    for theirs in batch:
        known = _matches(theirs, named)
        if len(known) > 1:
            set_aside(theirs, taken(theirs.idn, known[1]))
            yield Outcome.SET_ASIDE
            continue
        if not known:
            alias = "" if ids_of(as_target(theirs).link) else _content_id(theirs)
            changes.append(Change(theirs, alias=alias))
            yield Outcome.NEW
            continue
        if known[0].pk not in held:
            # An earlier record of this batch named it by another id.
            later.append(theirs)
            continue
        stored, ours = held.pop(known[0].pk)
        base = record_from_json(stored.imported) if stored.imported else ours
        theirs = replace(with_keys_from(base, theirs), id=stored.pk)
        if theirs == base:
            yield Outcome.UNCHANGED
        elif _is_older(theirs, base):
            yield Outcome.OLDER
        else:
            theirs = with_new_keys(theirs, stored.version + 1)
            merged, clashes = merge(base, ours, theirs)
            changes.append(Change(merged, stored.version, theirs if stored.imported else None))
            conflicts += [(stored, clash) for clash in clashes]
            yield Outcome.UPDATED
    if not dry_run:
        save_all(changes, by=by, action=Action.IMPORT)
        for stored, conflict in conflicts:
            field = conflict.ours or conflict.theirs
            if field and field.tag != "002":
                raise_conflict(stored, field, _CONFLICT(tag=field.tag))
    if later:
        yield from _import_batch(later, by, dry_run, set_aside)


def _is_older(theirs: Record, base: Record) -> bool:
    new, old = stamp_time(theirs.first("002")), stamp_time(base.first("002"))
    return bool(new and old and new < old)
