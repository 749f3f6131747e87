"""The write path: the only code that changes a record."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from gndedit import rules
from gndedit.accounts.models import User
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.record import Record
from gndedit.records import endings, flags, handwork, index, levels, numbers, pairs, proposals, rows
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.forecasts import Forecast
from gndedit.records.inserting import insert_instances, insert_rows
from gndedit.records.models import Action, Flag, Reason, RemovedName, Revision, StoredRecord
from gndedit.records.serialization import record_to_json

#: What anyone may do. On a record of a better level it becomes a proposal.
_CATALOGUING = (Action.EDIT, Action.RESTORE)
#: Stored with the errors that they have, like an import.
_UNCHECKED = (Action.RESTORE, Action.REOPEN, Action.UNBATCH, Action.PURGE)
#: Nobody has looked at the single names, so none counts as entered or removed by hand.
_WHOLESALE = (*endings.ACTIONS, Action.BATCH, Action.UNBATCH, Action.PURGE)


class StaleVersion(GndeditError):
    """Someone saved the record after the version that a change was made on."""

    def __init__(self, stored: StoredRecord) -> None:
        text = Text("{name} was changed in the meantime.", "{name} wurde inzwischen geändert.")
        super().__init__(text(name=str(stored)))
        self.stored = stored


class Refused(GndeditError):
    """The change brings errors that the record did not have."""

    def __init__(self, record: Record, findings: list[rules.Finding]) -> None:
        super().__init__(findings[0].message)
        #: With stamps and keys: the record to which the findings' positions refer.
        self.record = record
        self.findings = findings


@dataclass(frozen=True)
class Change:
    #: The record as it shall be. One without an id is new.
    record: Record
    #: The version on which the change was made.
    version: int = 0
    #: For an import that was merged with work done here: the record as it came.
    imported: Record | None = None
    #: For an imported record without any id: the name by which the next import will know it.
    alias: str = ""
    #: An editor enters the GND number, which no one may type as a field.
    numbering: bool = False
    #: We fetched the record from the DNB by its number, so a cataloguer may import it.
    fetched: bool = False
    #: It brings back an earlier state, so the names in it were not entered by hand.
    takes_back: bool = False
    #: For a record that is imported as new: its check, made before the transaction.
    forecast: Forecast | None = None


@dataclass
class Saved:
    stored: StoredRecord
    record: Record
    #: The version before; empty for a new record.
    before: Record
    changed: bool
    findings: list[rules.Finding] = field(default_factory=list)
    #: Set if the change waits for an editor instead, and the record is as it was.
    proposal: Flag | None = None


def save(change: Change, *, by: User | None, comment: str = "") -> Saved:
    return save_all([change], by=by, comment=comment)[0]


@transaction.atomic
def save_all(
    changes: Sequence[Change], *, by: User | None, action: Action = Action.EDIT, comment: str = ""
) -> list[Saved]:
    """Writes rows, history, index and flags of all records, or nothing.

    `by` is None on the command line. An import is stored as it came, whatever the rules find.
    """
    importing = action == Action.IMPORT
    verbatim = action in endings.ACTIONS
    for_editors = verbatim or (importing and not all(change.fetched for change in changes))
    if by and not (by.is_editor if for_editors else by.is_active):
        raise PermissionDenied
    known = StoredRecord.objects.select_for_update().order_by("pk")
    present = list(known.filter(pk__in=[c.record.id for c in changes if c.record.id]))
    versions = {
        stored.pk: (stored, record)
        for stored, record in zip(present, rows.load_records(present), strict=True)
    }
    proposed: dict[int, Record] = {}
    if by and not importing:
        changes, proposed = _within_level(changes, versions, by, action)
    results = [_prepare(change, versions, action) for change in changes]
    changed = [result for result in results if result.changed]
    if not importing:
        for result in changed:
            if objection := numbers.objection(result.record, result.before, by):
                raise Refused(result.record, [objection])
            if objection := endings.objection(result.record, result.before, action):
                raise Refused(result.record, [objection])
    if clash := numbers.first_clash([(result.stored, result.record) for result in changed]):
        raise Refused(clash[0], [clash[1]])
    _write(changed, by, action, comment)

    # Checked after writing, so that records saved together see each other.
    catalogue = StoreCatalogue(result.record for result in changed)
    is_typed = not (importing or verbatim) and action not in _UNCHECKED
    numbered = {change.record.id for change in changes if change.numbering}
    foreseen = {r.record.id: c.forecast for c, r in zip(changes, results, strict=True) if importing}
    for result in changed:
        record, before = result.record, result.before
        if (forecast := foreseen.get(record.id)) and forecast.holds(catalogue):
            result.findings = forecast.findings
            continue
        # The stamps are ours, not something that the user typed.
        given = (*handwork.STAMP_TAGS, *(numbers.TAGS if record.id in numbered else ()))
        typed_on = handwork.with_fields_of(record, before, given) if is_typed else None
        result.findings = rules.check(record, catalogue, typed_on)
        if typed_on and (errors := rules.blocking(result.findings, record, before, catalogue)):
            raise Refused(record, errors)
    for at, record in proposed.items():
        results[at].proposal = _propose(record, results[at], by, action, comment)
    flags.follow_findings(
        [(result.record, result.findings) for result in changed],
        reason=Reason.IMPORTED if importing else Reason.FINDING,
        by=by,
        first_imports={r.stored.pk for r in changed if importing and r.stored.version == 1},
    )
    paired = [r for r in changed if not importing or r.stored.version > 1]
    pairs.follow_pairs([(result.record, result.findings) for result in paired], by=by)
    return results


def reserve_id() -> int:
    """For new records that link to each other. Save each under its id in the same transaction."""
    return StoredRecord.objects.create(notation=Record().notation).pk


def with_new_keys(record: Record, version: int) -> Record:
    """Gives a key to each field that first appears in this version."""
    return record.with_fields(
        one if one.key else one.with_key(f"{version}-{at}") for at, one in enumerate(record.fields)
    )


def _within_level(
    changes: Sequence[Change],
    versions: dict[int, tuple[StoredRecord, Record]],
    by: User,
    action: Action,
) -> tuple[list[Change], dict[int, Record]]:
    """The changes as this user may make them, and by position those that become proposals."""
    if action not in _CATALOGUING and not by.is_editor:
        raise PermissionDenied
    if action == Action.PURGE:
        # A person's right to have it removed does not depend on the record's level.
        if not by.is_admin:
            raise PermissionDenied
        return list(changes), {}
    allowed, proposed = [], {}
    for at, change in enumerate(changes):
        record = change.record
        stored, before = versions[record.id] if record.id else (StoredRecord(), Record())
        if not before.fields:
            record = levels.as_new(record, by)
        elif record != before and stored.version == change.version:
            if action != Action.REOPEN and (objection := levels.raising(record, before, by)):
                raise Refused(record, [objection])
            if action in _CATALOGUING and not change.numbering:
                if not levels.may_change(by, before.level):
                    proposed[at], record = proposals.keyed(record), before
            elif by.is_editor and not levels.may_decide(by, before.level):
                raise Refused(record, [levels.locked(record, str(stored))])
        allowed.append(replace(change, record=record))
    return allowed, proposed


def _propose(record: Record, saved: Saved, by: User | None, action: Action, comment: str) -> Flag:
    if action == Action.EDIT and (errors := proposals.objections(record, saved.before, by)):
        raise Refused(record, errors)
    note = "" if action == Action.RESTORE else comment
    return proposals.propose(saved.stored, record, saved.before, by, note)


def _prepare(
    change: Change, versions: dict[int, tuple[StoredRecord, Record]], action: Action
) -> Saved:
    record = change.record
    stored, before = versions[record.id] if record.id else (StoredRecord(), Record())
    if stored.version != change.version:
        raise StaleVersion(stored)
    # A purge may change no more than the source's spelling of a field.
    if record.id and record == before and not change.imported and action != Action.PURGE:
        return Saved(stored, before, before, changed=False)

    stored.version += 1
    stored.changed_at = timezone.now()
    if action == Action.IMPORT:
        stored.imported = record_to_json(change.imported) if change.imported else None
    else:
        stored.edited_at = stored.changed_at
        stored.imported = stored.imported or record_to_json(before)
        if not change.takes_back and action not in _WHOLESALE:
            record = handwork.with_names_protected(record, before)
        record = handwork.stamped(record, new=not before.fields)
    record = with_new_keys(record, stored.version)
    stored.alias = stored.alias or change.alias
    stored.notation = record.notation
    index.summarise(stored, record)
    return Saved(stored, record, before, changed=True)


def _write(results: list[Saved], by: User | None, action: Action, comment: str) -> None:
    updated = [result for result in results if result.stored.pk]
    for result in updated:
        stored = result.stored
        stored.save()
        stored.revisions.filter(version=stored.version - 1).update(
            content=record_to_json(result.before)
        )
    if ids := [result.stored.pk for result in updated]:
        rows.remove_rows(ids)
        index.remove_entries(ids)
    insert_instances([r.stored for r in results if not r.stored.pk])
    for result in results:
        result.record = replace(result.record, id=result.stored.pk)
    rows.add_rows(result.record for result in results)
    index.add_entries([(result.stored, result.record) for result in results])
    made = [(result.stored.pk, result.stored.version) for result in results]
    insert_rows(
        Revision,
        ("record_id", "version"),
        made,
        action=action,
        user_id=by and by.pk,
        comment=comment,
    )
    if action not in (Action.IMPORT, *_WHOLESALE):
        RemovedName.objects.bulk_create(
            RemovedName(record=result.stored, fingerprint=mark)
            for result in updated
            for mark in handwork.removed_names(result.record, result.before)
        )
