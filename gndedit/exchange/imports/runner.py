"""The one loop of every import: the command's, an upload's, a sync's and a program's.

A block goes through three stages. It is read (`FileSource.blocks`) and checked
(`ImportRunner.prepare`) without the write lock, and by several processes at once. Then it is
stored in its turn, a step at a time, each step in one transaction with the `Checkpoint`.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from django.db import Error as DatabaseError
from django.db import connection

from gndedit.exchange.blocks import Block, FileSource, ReadReport
from gndedit.exchange.imports.batch import (
    BATCH,
    Foreseen,
    ImportOutcome,
    ImportResult,
    batches,
    import_batch,
)
from gndedit.exchange.imports.foreseeing import precheck_batch
from gndedit.exchange.imports.likely import flag_likely_stored, with_likely_stored
from gndedit.exchange.imports.seen import Seen, parsed_unless_seen, still_seen
from gndedit.exchange.imports.vacuum import Vacuum
from gndedit.exchange.models import ImportCheckpoint
from gndedit.exchange.table_form import remembered
from gndedit.formats.base import Item, Position, Read, ReadOptions, SetAside, TableChoices
from gndedit.formats.registry import is_summary
from gndedit.gnd.messages import Text
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.jobs.parallel import Blocks, Shard, run_ordered
from gndedit.jobs.write_lock import step_size, yielding_transaction
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.purging.guard import Guard
from gndedit.records.write.permissions import Actor

_NOT_UPDATED = translatable(
    "what the file says about a record that is here already, since its format holds only part "
    "of a record"
)
_BULK_PRAGMAS: dict[str, object] = {
    # A power cut may cost the last steps, with their checkpoint, but never the store.
    "synchronous": "NORMAL",
    "wal_autocheckpoint": 8000,
    "cache_size": -8000,
    "temp_store": "MEMORY",
}


@dataclass(frozen=True)
class StoredBlock:
    """A block, and a result for each of its records."""

    block: Block
    results: list[ImportResult]

    def pairs(self) -> Iterator[tuple[Item, ImportResult | None]]:
        """Yield each item with its result. One that the reader made no record of has none."""
        results = iter(self.results)
        for item in self.block.items:
            yield item, next(results) if isinstance(item, Read | Seen) else None

    def outcomes(self, after: int = 0) -> Counter[str]:
        """Count the outcomes of the items behind the first `after` of the input."""
        return Counter(
            (result.outcome if result else ImportOutcome.SET_ASIDE).value
            for number, (item, result) in enumerate(self.pairs(), self.block.after + 1)
            if number > after and (result or isinstance(item, SetAside))
        )

    def report(self) -> ReadReport:
        report = self.block.report()
        report.outcomes = self.outcomes()
        unchanged = (one for one in self.results if one.outcome is ImportOutcome.UNCHANGED)
        report.dropped.update(_NOT_UPDATED for one in unchanged if is_summary(one.record))
        report.set_aside += [
            SetAside(item.position, result.refusal, result.record.gnd_number or result.heading)
            for item, result in self.pairs()
            if result and result.refusal
        ]
        return report


class Checkpoint:
    """How far an import has come. This one forgets it; a subclass stores it with each step."""

    #: How many items of the input earlier runs have dealt with.
    items = 0

    def transaction(self) -> AbstractContextManager[None]:
        """Open the transaction of one step."""
        return yielding_transaction()

    def advance(self, step: StoredBlock) -> None:
        """Note a step, inside its transaction."""


class FileCheckpoint(Checkpoint):
    """The checkpoint of a file on disk, kept as an `ImportCheckpoint`."""

    def __init__(self, row: ImportCheckpoint) -> None:
        self._pk, self.items = row.pk, row.items
        #: What earlier runs did with their items.
        self.outcomes = Counter[str](row.outcomes)

    @classmethod
    def of(
        cls, path: Path, format_name: str | None = None, table: TableChoices | None = None
    ) -> "FileCheckpoint":
        """Return the checkpoint that an interrupted import of this file left, or a new one."""
        path = path.resolve()
        facts = path.stat()
        name = ascii((str(path), facts.st_size, facts.st_mtime_ns, format_name))
        name += ascii(table) if table and table != TableChoices() else ""
        return cls(ImportCheckpoint.objects.get_or_create(file=name)[0])

    def advance(self, step: StoredBlock) -> None:
        # Another import of the same file may be further on.
        behind = ImportCheckpoint.objects.filter(pk=self._pk, items__lt=step.block.last)
        if row := behind.first():
            outcomes = Counter(row.outcomes) + step.outcomes(after=row.items)
            behind.update(items=step.block.last, outcomes=outcomes)

    def remove(self) -> None:
        """Have the next import of the file begin at its start."""
        ImportCheckpoint.objects.filter(pk=self._pk).delete()


@dataclass(frozen=True)
class ImportRunner:
    """Stores blocks in their order, and keeps the checkpoint."""

    checkpoint: Checkpoint = field(default_factory=Checkpoint)
    by: Actor = None
    dry_run: bool = False

    def run(self, source: FileSource, processes: int = 1) -> Iterator[ReadReport]:
        """Import a file from the checkpoint on, and yield a report for each stored block.

        More than one process needs a source and a checkpoint that can be pickled, and a format
        that `reads_in_parts`. Raises `UnusableInput` after storing what precedes the fault.
        """
        return run_ordered(partial(self._work, source), processes)

    def prepare(self, block: Block) -> Callable[[], StoredBlock]:
        """Do what needs no write lock, and return the function that stores the block."""
        block, digests = parsed_unless_seen(block)
        block = with_likely_stored(block)
        foreseen = precheck_batch(block.records, digests, dry_run=self.dry_run)
        return partial(self._store, block, foreseen)

    def import_block(self, block: Block) -> StoredBlock:
        """Prepare and store a block that does not come from a file."""
        return self.prepare(block)()

    def _work(self, source: FileSource, shard: Shard) -> Blocks[ReadReport]:
        catalogue = StoreCatalogue()
        options = ReadOptions(
            catalogue, recall=remembered, repeats_removed=Guard().row_check, lazily=True
        )
        vacuum = Vacuum()

        def reported(store: Callable[[], StoredBlock]) -> ReadReport:
            report = store().report()
            # The first process does it for all, whose blocks are much like its own.
            if not (self.dry_run or shard.own):
                vacuum.updated += report.outcomes[ImportOutcome.UPDATED.value] * shard.of
            return report

        with bulk_pragmas():
            for block in source.blocks(shard, self.checkpoint.items, options):
                yield partial(reported, self.prepare(block))
                catalogue.forget()
                vacuum.run_if_due()

    def _store(self, block: Block, foreseen: Foreseen) -> StoredBlock:
        items: list[Item] = []
        results: list[ImportResult] = []
        for step in block.split(step_size(BATCH)):
            with self.checkpoint.transaction():
                stored = self._store_step(still_seen(step), foreseen)
                self.checkpoint.advance(stored)
            items += stored.block.items
            results += stored.results
        return StoredBlock(replace(block, items=items), results)

    def _store_step(self, step: Block, foreseen: Foreseen) -> StoredBlock:
        done = iter(import_batch(step.records, by=self.by, dry_run=self.dry_run, foreseen=foreseen))
        results = [
            ImportResult(Record(), ImportOutcome.UNCHANGED, stored=item.stored)
            if isinstance(item, Seen)
            else next(done)
            for item in step.items
            if isinstance(item, Read | Seen)
        ]
        stored = StoredBlock(step, results)
        flag_likely_stored(stored.pairs(), self.by)
        return stored


def import_records(
    records: Iterable[Record],
    *,
    by: Actor = None,
    dry_run: bool = False,
    set_aside: Callable[[Record, Text], None] = lambda record, cause: None,
) -> Counter[ImportOutcome]:
    """Import any number of records and count the outcomes. `set_aside` hears of each refusal."""
    runner = ImportRunner(by=by, dry_run=dry_run)
    outcomes: Counter[ImportOutcome] = Counter()
    for batch in batches(records):
        after = outcomes.total()
        items: list[Item] = [Read(Position(at), one) for at, one in enumerate(batch, after + 1)]
        for result in runner.import_block(Block(items, after)).results:
            outcomes[result.outcome] += 1
            if result.refusal:
                set_aside(result.record, result.refusal)
    return outcomes


def set_bulk_pragmas() -> dict[str, object]:
    """Tune a connection to SQLite for a long import, and return the settings that it had."""
    return _set_pragmas(_BULK_PRAGMAS)


@contextmanager
def bulk_pragmas() -> Iterator[None]:
    """Have `set_bulk_pragmas` hold for a while."""
    before = set_bulk_pragmas()
    try:
        yield
    finally:
        # A worker or a program goes on with this connection. An outage must not be hidden.
        with suppress(DatabaseError):
            _set_pragmas(before)


def _set_pragmas(values: dict[str, object]) -> dict[str, object]:
    before = {}
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with connection.cursor() as cursor:
            for name, value in values.items():
                before[name] = cursor.execute(f"PRAGMA {name}").fetchone()[0]
                cursor.execute(f"PRAGMA {name}={value}")
    return before
