"""Works out the steps of an import before the write lock is taken, and in any process.

That is done for new records and for those that nobody has worked on here, which in a dump are
nearly all. `import_batch` takes a step only if the store is still as the step found it.
"""

from collections.abc import Sequence
from dataclasses import replace

from gndedit.codes.current import installation
from gndedit.exchange.imports import returning
from gndedit.exchange.imports.batch import Foreseen, new_step, own_ids, stored_versions
from gndedit.exchange.imports.cross_format import format_name, is_as_read
from gndedit.exchange.imports.held import HeldRecords
from gndedit.exchange.imports.results import ImportOutcome, Step
from gndedit.formats.registry import is_from_table, is_summary
from gndedit.gnd.record import Record
from gndedit.records.catalogue import StoreCatalogue, records_named
from gndedit.records.models import StoredRecord
from gndedit.records.write.origins import UNKNOWN, Origin
from gndedit.records.write.precheck import precheck_all


def precheck_batch(
    records: Sequence[Record], digests: Sequence[int | None] = (), *, dry_run: bool = False
) -> Foreseen:
    """Work out what can be foreseen. Call it outside the transaction of `import_batch`.

    `digests` has one for each record: that of its bytes in the file, if they may be remembered.
    A `dry_run` needs the outcomes only, and no rows or findings.
    """
    settings = installation()
    ids = [own_ids(record) for record in records]
    named = records_named((name for own in ids for name in own), StoredRecord.objects.all())
    present = HeldRecords([one for one in {*named.values()} if not (one.imported or one.edited_at)])
    steps: dict[int, Step] = {}
    befores: list[Record | None] = []
    first_ids: set[str] = set()
    for record, own, digest in zip(records, ids, digests or [None] * len(ids), strict=True):
        if own[0] not in first_ids and (found := _step(record, own, named, present)):
            first_ids.add(own[0])
            step, before = found
            # Such a record is compared with our deliveries each time that it comes.
            _add_origin(step, before, record, None if returning.own_id(record) else digest)
            steps[id(record)] = step
            befores.append(before)
    if not dry_run:
        _add_forecasts(list(steps.values()), befores)
    return Foreseen(records, settings, dict(zip(map(id, records), ids, strict=True)), steps)


def _step(
    record: Record, own: list[str], named: dict[str, StoredRecord], present: HeldRecords
) -> tuple[Step, Record | None] | None:
    """Return a record's step and its stored version, or None if it cannot be foreseen."""
    if named.keys().isdisjoint(own):
        # A row of a table gets the time of its storing as a stamp.
        return None if is_from_table(record) else (new_step(record, own[0]), None)
    pk, *others = [one.pk for one in stored_versions(record, own, named)] or [0]
    if pk not in present.waiting or others or present.has_work(pk) or is_summary(record):
        return None
    stored, ours = present.waiting[pk]
    step = present.update(pk, record)
    step.version = stored.version
    return step, ours


def _add_origin(step: Step, before: Record | None, record: Record, digest: int | None) -> None:
    result, change = step.result, step.change
    if before and result.stored and result.outcome is ImportOutcome.UNCHANGED:
        step.origin = _news(result.stored, _origin(before, record, digest))
    if change and not change.imported:
        step.change = replace(change, origin=_origin(change.record, result.record, digest))


def _add_forecasts(steps: list[Step], befores: list[Record | None]) -> None:
    pairs = zip(steps, befores, strict=True)
    changing = [(step, step.change, before) for step, before in pairs if step.change]
    versions = [(change.record, before, change.version + 1) for _, change, before in changing]
    forecasts = precheck_all(versions, StoreCatalogue(record for record, _, _ in versions))
    for (step, change, _), forecast in zip(changing, forecasts, strict=True):
        step.change = replace(change, forecast=forecast)


def _origin(record: Record, incoming: Record, digest: int | None) -> Origin:
    return Origin(format_name(incoming) if is_as_read(record, incoming) else None, digest)


def _news(stored: StoredRecord, origin: Origin) -> Origin:
    """Add to what is known of an unchanged record. Return an empty origin if nothing is new."""
    both = Origin(origin.read_as or stored.read_as, origin.digest or stored.digest)
    return UNKNOWN if both == (stored.read_as, stored.digest) else both
