"""Works out what an incoming record changes in the stored one."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from gndedit.codes.current import current_codes, last_installation
from gndedit.exchange.imports import cerl_merge, returning
from gndedit.exchange.imports.results import ImportOutcome, ImportResult, Step
from gndedit.exchange.imports.update import align_with_stored, updated
from gndedit.formats.registry import is_from_table, is_summary
from gndedit.gnd.catalogue import FileCatalogue
from gndedit.gnd.check_digits import is_valid_gnd_number
from gndedit.gnd.dates import stamp_time
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.records.models import Action, RemovedName, State, StoredRecord, Work
from gndedit.records.storage.lookups import rows_among
from gndedit.records.storage.rows import load_records
from gndedit.records.storage.serialization import record_from_json
from gndedit.records.write.numbers import with_gnd_number
from gndedit.records.write.save import Change

CONFLICT_NOTE = translatable(
    "An update and a colleague both changed field {tag}. Our version was kept."
)
_ENDED = translatable(
    "An update redirected or deleted this record. The edits made here are still in it."
)
_ENDED_HERE = translatable(
    "The record was merged or deleted here. Undo that first if it is to be updated."
)
_OWN_DELIVERY = translatable("This is the record as we delivered it, and no answer of the GND.")


class HeldRecords:
    """The stored records that a batch names, with all that updating them needs."""

    def __init__(self, present: Sequence[StoredRecord]) -> None:
        pairs = zip(present, load_records(present), strict=True)
        self.waiting = {one.pk: (one, ours) for one, ours in pairs}
        works = Work.all_rows.filter(pk__among=self.waiting) if present else ()
        self._work = {work.pk: work for work in works}
        self._removed: dict[int, set[str]] = defaultdict(set)
        edited = [one.pk for one in present if one.edited_at]
        for pk, mark in rows_among(RemovedName, "record", edited, "record", "fingerprint"):
            self._removed[pk].add(mark)
        # It resolves no link, so that versions are compared as they are stored.
        self._catalogue = FileCatalogue(codes=current_codes())
        self._catalogue.isil = last_installation().local_isil

    def has_work(self, pk: int) -> bool:
        return pk in self._work

    def update(self, pk: int, incoming: Record) -> Step:
        """Work out the update of a waiting record, which then waits no more."""
        stored, ours = self.waiting.pop(pk)
        base = record_from_json(stored.imported, pk) if stored.imported else ours
        incoming, work = returning.without_own_id(incoming, pk), self._work.get(pk)
        if work:
            work.record = stored
        if returning.is_own_delivery(work, base, incoming) and incoming != base:
            return Step(ImportResult(incoming, ImportOutcome.UNCHANGED, _OWN_DELIVERY, stored))
        if numbers_ours(incoming, stored) and (is_from_table(incoming) or is_summary(incoming)):
            if stored.state == State.ACTIVE and is_valid_gnd_number(incoming.gnd_number):
                numbered = with_gnd_number(stored, ours, incoming.gnd_number)
                result = ImportResult(incoming, ImportOutcome.UPDATED, stored=stored)
                return Step(result, Change(numbered, stored.version, base))
            return Step(ImportResult(incoming, ImportOutcome.UNCHANGED, stored=stored))
        base = returning.base_for(work, base, incoming)
        step = self._update(stored, base, ours, incoming)
        # The new fields would end up on the stub, where nobody finds them.
        if (
            step.change
            and ours.is_redirect_or_deleted
            and not (base.is_redirect_or_deleted or incoming.is_redirect_or_deleted)
        ):
            return Step(ImportResult(incoming, ImportOutcome.SET_ASIDE, _ENDED_HERE))
        return step

    def _update(self, stored: StoredRecord, base: Record, ours: Record, incoming: Record) -> Step:
        pk = stored.pk
        result = ImportResult(incoming, ImportOutcome.UNCHANGED, stored=stored)
        if incoming == base:
            return Step(result)
        if cerl_merge.only_adds(incoming, base):
            enriched = cerl_merge.with_additions(ours, incoming, self._removed[pk], self._catalogue)
            if enriched == ours:
                return Step(result)
            change = Change(enriched, stored.version, base)
            return Step(replace(result, outcome=ImportOutcome.UPDATED), change)
        if _is_older(incoming, base):
            return Step(replace(result, outcome=ImportOutcome.OLDER))
        if echo := self._echo(stored, ours, incoming):
            return Step(replace(result, outcome=echo))
        theirs = align_with_stored(base, ours, incoming, self._catalogue, stored.read_as)
        if theirs == base:
            return Step(result)
        if (gnd_part := cerl_merge.without_cerls_part(base, incoming)) is not base:
            base, theirs = gnd_part, align_with_stored(gnd_part, ours, incoming, self._catalogue)
        update = updated(base, ours, theirs, removed=self._removed[pk], version=stored.version + 1)
        differs = stored.imported or update.imported != update.merged
        change = Change(update.merged, stored.version, update.imported if differs else None)
        notice = (
            _ENDED
            if stored.edited_at and theirs.is_redirect_or_deleted > base.is_redirect_or_deleted
            else None
        )
        tags = ", ".join(dict.fromkeys(one.field.tag for one in update.conflicts))
        cause = notice or (CONFLICT_NOTE(tag=tags) if tags else None)
        outcome = ImportOutcome.CONFLICT if cause else ImportOutcome.UPDATED
        return Step(
            ImportResult(incoming, outcome, cause, stored), change, update.conflicts, notice
        )

    def _echo(self, stored: StoredRecord, ours: Record, theirs: Record) -> ImportOutcome | None:
        """Recognise our own export, which bears the stamp of an edit made here.

        Taken for the source's version, it would hand that edit over to the next real update.
        """
        moment, edited = _changed(theirs), _changed(ours)
        if not (stored.edited_at and moment and edited) or moment > edited:
            return None
        if theirs.gnd_number not in ("", ours.gnd_number) or theirs.idn not in ("", ours.idn):
            return None
        if moment == edited and align_with_stored(ours, ours, theirs, self._catalogue) == ours:
            return ImportOutcome.UNCHANGED
        edits = stored.revisions.exclude(action=Action.IMPORT).values_list("content", flat=True)
        stamps = (_changed(record_from_json(content)) for content in edits if content)
        return ImportOutcome.OLDER if moment < edited and moment in stamps else None


def numbers_ours(record: Record, stored: StoredRecord) -> bool:
    return bool(record.gnd_number and not stored.gnd and not stored.idn)


def _changed(record: Record) -> datetime | None:
    return stamp_time(record.first("002"))


def _is_older(theirs: Record, base: Record) -> bool:
    new, old = _changed(theirs), _changed(base)
    return bool(new and old and new < old)
