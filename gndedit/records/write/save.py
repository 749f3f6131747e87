"""The write path: the only code that changes a record."""

from collections.abc import Sequence
from datetime import datetime

from django.db import transaction
from django.utils import timezone

from gndedit import rules
from gndedit.accounts.models import User
from gndedit.gnd.dates import STAMP_TAGS
from gndedit.gnd.order import with_fields_of
from gndedit.gnd.record import Record
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.flags import duplicates, identities, proposals
from gndedit.records.flags import findings as flags
from gndedit.records.models import Action, Flag, Reason, State, StoredRecord
from gndedit.records.storage import rows
from gndedit.records.storage.serialization import record_to_json
from gndedit.records.work import tracking
from gndedit.records.write import numbers, permissions, protected_names, redirects, stamps
from gndedit.records.write.changes import (
    Change,
    RedirectOrDeleted,
    Refused,
    Saved,
    StaleVersion,
    Versions,
)
from gndedit.records.write.permissions import SYSTEM, Actor
from gndedit.records.write.policy import POLICIES
from gndedit.records.write.preparing import prepared, replaced, with_new_keys
from gndedit.records.write.writing import INDEXED, Writing, write

__all__ = [
    "SYSTEM",
    "Change",
    "RedirectOrDeleted",
    "Refused",
    "Saved",
    "StaleVersion",
    "reserve_id",
    "save",
    "save_all",
    "with_new_keys",
]


def save(change: Change, *, by: Actor, comment: str = "") -> Saved:
    """Save an edit of one record, as `save_all` does."""
    return save_all([change], by=by, comment=comment)[0]


@transaction.atomic
def save_all(
    changes: Sequence[Change], *, by: Actor, action: Action = Action.EDIT, comment: str = ""
) -> list[Saved]:
    """Write rows, history, index, flags and status of all records, or nothing.

    `by` is a user, or `SYSTEM` for work that no permission limits. Outside a request, None means
    `SYSTEM` too. An import is stored as it came, whatever the rules find.
    Raise `PermissionDenied`, `StaleVersion` or `Refused`.
    """
    by = permissions.acting_user(by)
    if by:
        permissions.require_role(changes, by, action)
    versions = _locked_versions(changes)
    redirects.require_open(versions, action)
    changes = redirects.past_redirects(changes, versions, action)
    proposed: dict[int, Record] = {}
    if by:
        changes, proposed = permissions.within_level(changes, versions, by, action)
    now = timezone.now()
    steps = [_prepare(change, versions, action, now) for change in changes]
    results = [step.saved if isinstance(step, Writing) else step for step in steps]
    writings = [step for step in steps if isinstance(step, Writing)]
    changed = [step.saved for step in writings]
    _guard(writings, by, action)
    write(writings, by, action, comment)
    # Checked after writing, so that records saved together see each other.
    catalogue = _catalogue_for(changes, results)
    for change, result in zip(changes, results, strict=True):
        if result.changed:
            result.findings = _check(change, result, catalogue, action)
    for at, record in proposed.items():
        results[at].proposal = _propose(record, results[at], by, action, comment)
    _flag(changed, by, action)
    tracking.track(changed, by, action, catalogue)
    return results


def reserve_id() -> int:
    """Return an id for a new record that others link to. Save it in the same transaction."""
    return StoredRecord.objects.create(notation=Record().notation).pk


def _locked_versions(changes: Sequence[Change]) -> Versions:
    present = [change.locked for change in changes if change.locked]
    if ids := [change.record.id for change in changes if change.record.id and not change.locked]:
        present += StoredRecord.objects.select_for_update().order_by("pk").filter(pk__among=ids)
    records = {
        (change.record.id, change.version): old.record
        for change in changes
        if (old := change.forecast and change.forecast.replaced)
    }
    unread = [stored for stored in present if (stored.pk, stored.version) not in records]
    for stored, record in zip(unread, rows.load_records(unread), strict=True):
        records[stored.pk, stored.version] = record
    return {stored.pk: (stored, records[stored.pk, stored.version]) for stored in present}


def _prepare(change: Change, versions: Versions, action: Action, now: datetime) -> Saved | Writing:
    record = change.record
    stored, before = versions[record.id] if record.id else (StoredRecord(changed_at=now), Record())
    if stored.version != change.version:
        raise StaleVersion(stored)
    # A purge may change no more than the source's spelling of a field.
    if record.id and record == before and not change.imported and action != Action.PURGE:
        return Saved(stored, before, before, changed=False)

    last_imported = stored.imported
    stored.version += 1
    stored.changed_at = now
    if action == Action.IMPORT:
        stored.imported = record_to_json(change.imported) if change.imported else None
    else:
        stored.edited_at = stored.changed_at
        stored.imported = stored.imported or record_to_json(before)
        if POLICIES[action].by_hand and not change.takes_back:
            record = protected_names.with_names_protected(record, before)
        record = stamps.stamped(record, new=not before.fields)
    ready = change.forecast.prepared if change.forecast else prepared(record, stored.version)
    old = None
    if stored.pk:
        old = (change.forecast and change.forecast.replaced) or replaced(before)
    stored.alias = stored.alias or change.alias
    stored.notation = record.notation
    stored.read_as, stored.digest = change.origin
    same = tuple(name for name in INDEXED if getattr(stored, name) == ready.columns[name])
    vars(stored).update(ready.columns)
    saved = Saved(stored, ready.record, before, changed=True, last_imported=last_imported)
    return Writing(saved, ready, old, same)


def _guard(writings: list[Writing], by: User | None, action: Action) -> None:
    """Refuse a typed number, redirect or deletion, and a number that another record has."""
    for step in writings if action != Action.IMPORT else ():
        record, before = step.saved.record, step.saved.before
        objection = numbers.check_numbers(record, before, by) or redirects.check_redirect(
            record, before, action
        )
        if objection:
            raise Refused(record, [objection])
    renumbered = [one.saved for one in writings if not {"gnd", "idn"} <= {*one.same_columns}]
    if clash := numbers.first_clash([(result.stored, result.record) for result in renumbered]):
        raise Refused(clash[0], [clash[1]])


def _catalogue_for(changes: Sequence[Change], results: list[Saved]) -> StoreCatalogue:
    """Return a catalogue that has looked up at once what checking these records will ask."""
    forecasts = [(change.forecast, one) for change, one in zip(changes, results, strict=True)]
    catalogue = StoreCatalogue(one.record for made, one in forecasts if one.changed and not made)
    for earlier in {made.answers.catalogue for made, _ in forecasts if made}:
        catalogue.expect_as(earlier)
    return catalogue


def _check(
    change: Change, result: Saved, catalogue: StoreCatalogue, action: Action
) -> list[rules.Finding]:
    record, before = result.record, result.before
    if not POLICIES[action].typed:
        if change.forecast and change.forecast.is_current(catalogue):
            return change.forecast.findings
        return rules.check(record, catalogue)
    # The stamps are ours, not something that the user typed.
    given = (*STAMP_TAGS, *(numbers.TAGS if change.numbering else ()))
    findings = rules.check(record, catalogue, with_fields_of(record, before, given))
    if errors := rules.blocking(findings, record, before, catalogue):
        raise Refused(record, errors)
    return findings


def _propose(record: Record, saved: Saved, by: User | None, action: Action, comment: str) -> Flag:
    if action == Action.EDIT and (errors := proposals.objections(record, saved.before, by)):
        raise Refused(record, errors)
    note = "" if action == Action.RESTORE else comment
    return proposals.propose(saved.stored, record, saved.before, by, note)


def _flag(changed: list[Saved], by: User | None, action: Action) -> None:
    importing = action == Action.IMPORT
    first_imports = {r.stored.pk for r in changed if importing and r.stored.version == 1}
    checked = [(result.record, result.findings) for result in changed]
    # What a merge moves or a restored record brings back is not today's typing.
    redirecting = POLICIES[action].may_redirect
    reason = Reason.IMPORTED if importing or redirecting else Reason.FINDING
    flags.sync_flags(
        checked, reason=reason, by=by, first_imports=first_imports, redirecting=redirecting
    )
    duplicates.sync_duplicate_flags(
        [one for one in checked if one[0].id not in first_imports], by=by
    )
    # A merge saves the records that link anyway, and a removal must add no flag that quotes a name.
    if not redirecting and action != Action.PURGE:
        later = [one for one in changed if one.stored.pk not in first_imports]
        identities.recheck_identities(later, reason=reason, by=by)
    for back in (
        one.record
        for one in changed
        if one.before.is_redirect_or_deleted and one.stored.state == State.ACTIVE
    ):
        sources = redirects.flagged_for_linking_to(back)
        catalogue = StoreCatalogue(sources)
        anew = [(source, rules.check(source, catalogue)) for source in sources]
        flags.sync_flags(anew, reason=Reason.IMPORTED, by=by)
