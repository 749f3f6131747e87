"""Adds the records of a file to the store, or updates the ones it has."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from django.core.exceptions import PermissionDenied
from django.db import transaction

from gndedit.accounts.models import User
from gndedit.codes.current import installation
from gndedit.codes.models import Installation
from gndedit.exchange.imports import cerl_merge, returning
from gndedit.exchange.imports.held import CONFLICT_NOTE, HeldRecords, numbers_ours
from gndedit.exchange.imports.results import ImportOutcome, ImportResult, Step
from gndedit.formats.registry import is_from_table, is_summary
from gndedit.gnd.identifiers import record_ids
from gndedit.gnd.record import Link, Record
from gndedit.jobs.locks import advisory_lock
from gndedit.records.catalogue import records_named
from gndedit.records.flags.findings import raise_conflict, raise_notice
from gndedit.records.models import Action, StoredRecord
from gndedit.records.purging.guard import Guard
from gndedit.records.storage.ids import ids_of
from gndedit.records.storage.serialization import fingerprint
from gndedit.records.write.numbers import taken
from gndedit.records.write.origins import note_origins
from gndedit.records.write.permissions import Actor
from gndedit.records.write.save import SYSTEM, Change, save_all
from gndedit.records.write.stamps import entered

__all__ = ["BATCH", "ImportOutcome", "ImportResult", "batches", "held", "import_batch"]

# Small enough that a cataloguer's save never waits long for the write lock.
BATCH = 200
_CONTENT = "(content)"


@dataclass(frozen=True)
class Foreseen:
    """What was worked out before the transaction. Each record's `id()` leads to its part."""

    #: Held, so that no other object gets the `id()` of one.
    records: Sequence[Record] = ()
    #: The settings of that time, on which it depends which ids are local ones.
    settings: Installation | None = None
    ids: dict[int, list[str]] = field(default_factory=dict)
    steps: dict[int, Step] = field(default_factory=dict)


@transaction.atomic
def import_batch(
    records: Sequence[Record],
    *,
    by: Actor = None,
    dry_run: bool = False,
    foreseen: Foreseen | None = None,
    fetched: bool = False,
    update: bool = True,
    recognise: bool = True,
) -> list[ImportResult]:
    """Import about `BATCH` records, and return a result for each, in their order.

    Call it inside a transaction of your own to store your progress together with the records.
    `fetched` says that they are the DNB's answer to a look-up, which any cataloguer may import.
    Without `update`, a record that the store has is left alone and counts as unchanged.
    Without `recognise`, only its ids say which record of ours an incoming one is.
    """
    if isinstance(by, User) and not (by.is_editor or fetched):
        raise PermissionDenied
    # Or two imports would each take the same record for new.
    advisory_lock("import")
    settings = installation()
    if not foreseen or foreseen.settings is not settings:
        foreseen = Foreseen()
    options = _Options(by, dry_run, foreseen, fetched, update, recognise)
    parts = _batches(records, foreseen.ids)
    return [one for batch, ids in parts for one in _import(batch, ids, options)]


def alias_of(first_id: str) -> str:
    """Return the name by which the next import will know a record that has no id."""
    return first_id if first_id.startswith(_CONTENT) else ""


def held(records: Sequence[Record]) -> list[Record]:
    """Return those of the records that the store has a version of."""
    named = records_named(name for record in records for name in own_ids(record))
    return [
        record for record in records if named and stored_versions(record, own_ids(record), named)
    ]


def own_ids(record: Record) -> list[str]:
    """Return a record's ids. One without any is known by its content, so it is added once."""
    return ids_of(Link(local=record.id, other_ids=tuple(record_ids(record)))) or [
        _content_id(record)
    ]


def _content_id(record: Record) -> str:
    return f"{_CONTENT}{fingerprint([(one.tag, one.subfields) for one in record.fields])}"


def batches(records: Iterable[Record]) -> Iterator[list[Record]]:
    """Group the records. A second version starts a new batch, and so finds the first stored."""
    return (batch for batch, _ in _batches(records, {}))


def _batches(
    records: Iterable[Record], known_ids: dict[int, list[str]]
) -> Iterator[tuple[list[Record], list[list[str]]]]:
    """Yield each batch with the ids of each of its records."""
    batch: list[Record] = []
    ids: list[list[str]] = []
    seen: set[str] = set()
    for record in records:
        own = known_ids.get(id(record)) or own_ids(record)
        if len(batch) == BATCH or not seen.isdisjoint(own):
            yield batch, ids
            batch, ids, seen = [], [], set()
        batch.append(record)
        ids.append(own)
        seen.update(own)
    if batch:
        yield batch, ids


def stored_versions(
    record: Record, own: list[str], named: dict[str, StoredRecord]
) -> list[StoredRecord]:
    """Find a record's stored versions. Other catalogues' ids count if no GND id disagrees."""
    if not (found := [named[name] for name in own if name in named]):
        return []
    gnd, idn = record.gnd_number, record.idn
    if sure := [one for one in found if one.gnd == gnd or one.idn == idn]:
        return list(dict.fromkeys(sure))
    return [one for one in found if not (one.gnd and gnd) and not (one.idn and idn)][:1]


@dataclass(frozen=True)
class _Options:
    """The arguments of `import_batch`."""

    by: Actor
    dry_run: bool
    foreseen: Foreseen
    fetched: bool
    update: bool
    recognise: bool


def _import(batch: list[Record], ids: list[list[str]], options: _Options) -> list[ImportResult]:
    # Locked, so that no save comes between reading a record and updating it.
    locked = StoredRecord.objects.select_for_update().order_by("pk")
    named = records_named((name for own in ids for name in own), locked)
    matches = [stored_versions(one, own, named) for one, own in zip(batch, ids, strict=True)]
    doubts = returning.add_originals(batch, matches) if options.recognise else {}
    guard = Guard()
    cleaned = [
        guard.cleaned(record, known[0].pk if known else None)
        for record, known in zip(batch, matches, strict=True)
    ]
    waiting = {one.pk: one for known in matches for one in known}
    foreseen = {
        at: _taken_up(step, matches[at])
        for at, record in enumerate(cleaned)
        if (step := options.foreseen.steps.get(id(record))) and step.result.record is record
        if _is_current(step, matches[at])
    }
    others = {one.pk for at, known in enumerate(matches) if at not in foreseen for one in known}
    present = HeldRecords([one for one in waiting.values() if one.pk in others])
    steps: list[Step] = []
    for at, (record, own, known) in enumerate(zip(cleaned, ids, matches, strict=True)):
        if len(known) > 1:
            steps.append(
                Step(ImportResult(record, ImportOutcome.SET_ASIDE, taken(record.idn, known[1])))
            )
        elif at in doubts:
            steps.append(Step(ImportResult(record, ImportOutcome.SET_ASIDE, doubts[at])))
        elif not known:
            steps.append(foreseen.get(at) or new_step(record, own[0]))
        elif (not options.update or is_summary(record)) and not numbers_ours(record, known[0]):
            steps.append(Step(ImportResult(record, ImportOutcome.UNCHANGED, stored=known[0])))
        elif waiting.pop(known[0].pk, None):
            steps.append(foreseen.get(at) or present.update(known[0].pk, record))
        else:
            # An earlier record of this batch named it by another id, and must be stored first.
            break
    if not options.dry_run:
        (_store_fetched if options.fetched else _store)(steps, options.by)
        returning.flag_taken_numbers(batch[: len(steps)], matches)
    rest = batch[len(steps) :]
    return [
        *(step.result for step in steps),
        *(_import(rest, ids[len(steps) :], options) if rest else ()),
    ]


def new_step(record: Record, first_id: str) -> Step:
    """Make the step that adds a record."""
    whole = cerl_merge.completed(record)
    if is_from_table(record):
        whole = entered(whole)
    return Step(ImportResult(record, ImportOutcome.NEW), Change(whole, alias=alias_of(first_id)))


def _is_current(step: Step, known: list[StoredRecord]) -> bool:
    """Say whether the store has just the version on which a foreseen step rests, or still none."""
    expected = [(step.result.stored.pk, step.version)] if step.result.stored else []
    return [(one.pk, one.version) for one in known] == expected


def _taken_up(step: Step, known: list[StoredRecord]) -> Step:
    """Copy a foreseen step, and spare the write path a second reading of the row."""
    change = step.change and known and replace(step.change, locked=known[0])
    return replace(step, change=change or step.change)


def _store_fetched(steps: list[Step], by: Actor) -> None:
    new = [step for step in steps if step.result.outcome is ImportOutcome.NEW]
    known = [step for step in steps if step.result.outcome is not ImportOutcome.NEW]
    for step in new:
        step.change = step.change and replace(step.change, fetched=True)
    _store(new, by, "DNB (SRU)")
    # Only an editor may sign an update. A cataloguer's has no name, like one by `sync`.
    _store(known, SYSTEM if isinstance(by, User) and not by.is_editor else by)


def _store(steps: list[Step], by: Actor, comment: str = "") -> None:
    changing = [(step, step.change) for step in steps if step.change]
    saved = save_all(
        [change for _, change in changing], by=by, action=Action.IMPORT, comment=comment
    )
    unchanged = ((step.result.stored, step.origin) for step in steps if any(step.origin))
    note_origins({stored.pk: origin for stored, origin in unchanged if stored})
    for (step, _), one in zip(changing, saved, strict=True):
        step.result = ImportResult(
            step.result.record, step.result.outcome, step.result.cause, one.stored
        )
        for conflict in step.conflicts:
            raise_conflict(one.stored, conflict, CONFLICT_NOTE(tag=conflict.field.tag))
        if step.notice:
            raise_notice(one.stored, step.notice)
