"""Changes that wait for an editor, because the record's level is better than their author's."""

import secrets
from collections.abc import Collection
from dataclasses import replace

from django.db.models import QuerySet

from gndedit import rules
from gndedit.accounts.models import User
from gndedit.gnd.dates import STAMP_TAGS
from gndedit.gnd.merge import Conflict, by_key, differences, merge, moves
from gndedit.gnd.messages import in_both_languages
from gndedit.gnd.order import with_field, with_keyed_field
from gndedit.gnd.pairing import is_single, same_facts
from gndedit.gnd.record import Field, Record
from gndedit.i18n import translatable
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.flags.findings import WAITING_AGAIN, close, fingerprint_of
from gndedit.records.models import UNAPPLIED, Flag, Outcome, Reason, StoredRecord
from gndedit.records.storage.rows import load_version
from gndedit.records.storage.serialization import (
    field_from_json,
    field_to_json,
    record_from_json,
    record_to_json,
)
from gndedit.records.write import numbers
from gndedit.records.write.changes import Saved

_CHANGES = translatable("Change to {tags}")
_ORDER = translatable("Another order of the fields")


def objections(record: Record, before: Record, by: User | None) -> list[rules.Finding]:
    """List the errors that would stop the save, so that they stop the proposal too."""
    if objection := numbers.check_numbers(record, before, by):
        return [objection]
    catalogue = StoreCatalogue([record])
    return rules.blocking(rules.check(record, catalogue, before), record, before, catalogue)


def new_findings(record: Record, before: Record) -> list[rules.Finding]:
    """List the findings that the proposed record has, and the one before it has not."""
    catalogue = StoreCatalogue([record])
    known = {fingerprint_of(one, before) for one in rules.check(before, catalogue)}
    found = rules.check(record, catalogue, before)
    return [one for one in found if fingerprint_of(one, record) not in known]


def keyed(record: Record) -> Record:
    """Give new fields keys that no later version will, or a merge would take two for one."""
    return record.with_fields(
        one if one.key else replace(one, key=f"p{secrets.token_hex(6)}") for one in record.fields
    )


def propose(
    stored: StoredRecord, record: Record, before: Record, by: User | None, note: str
) -> Flag:
    """Store a change as a proposal for the editors."""
    old, new = by_key(before), by_key(record)
    both = old | new
    tags = {both[key].tag for key in both if old.get(key) != new.get(key)}
    listed = ", ".join(sorted(tags - set(STAMP_TAGS)))
    return Flag.objects.create(
        record=stored,
        reason=Reason.PROPOSAL,
        note=note,
        message=in_both_languages(_CHANGES(tags=listed) if listed else _ORDER),
        proposal={"version": stored.version, "record": record_to_json(record)},
        raised_by=by,
    )


def revisable(user: User) -> QuerySet[Flag]:
    """Select the user's proposals that have not reached their record."""
    return Flag.objects.filter(raised_by=user, reason=Reason.PROPOSAL, outcome__in=UNAPPLIED)


def supersede(pk: int, saved: Saved, *, by: User) -> None:
    """Let a save that began with a proposal take its place, and keep its comments."""
    flags = revisable(by).filter(pk=pk, record=saved.stored)
    if not (old := flags.select_for_update().first()):
        return
    if new := saved.proposal:
        content = (new.proposal or {}) | {"edition": old.edition + 1}
        flags.update(proposal=content, message=new.message, **WAITING_AGAIN)
        new.delete()
        saved.proposal = Flag.objects.get(pk=pk)
    elif saved.changed:
        close(flags, Outcome.OBSOLETE, by=by)


def sides(flag: Flag) -> tuple[Record, Record]:
    """Return the version on which the proposal was made, and the record as proposed."""
    proposal = flag.proposal or {}
    base = load_version(flag.record, proposal["version"])
    return base, record_from_json(proposal["record"], flag.record_id)


def applied_to(flag: Flag, other: Record) -> Record | None:
    """Make the proposed changes to another record of the same person.

    Return None unless it has each field that is changed or removed, and room for those added.
    """
    base, proposed = sides(flag)
    if moves(base, proposed):
        return None
    fields: dict[int, Field | None] = dict(enumerate(other.fields))
    untouched = dict(enumerate(other.fields))
    for one in differences(base, proposed):
        if one.field.tag in STAMP_TAGS or not one.before:
            continue
        at = next((at for at, field in untouched.items() if same_facts(field, one.before)), None)
        if at is None:
            return None
        key = untouched.pop(at).key
        fields[at] = one.after and one.after.with_key(key)
    record = other.with_fields(filter(None, fields.values()))
    for field in _additions(flag, base, proposed):
        if not _has(record, field):
            if is_single(field.tag) and record.all(field.tag):
                return None
            record = with_field(record, field)
    return keyed(record)


def _additions(flag: Flag, base: Record, proposed: Record) -> list[Field]:
    """List the fields that the proposal adds, with those that a merge has made needless."""
    added = [one.field for one in differences(base, proposed) if not one.before]
    added += map(field_from_json, (flag.proposal or {}).get("needless", ()))
    return [field.with_key("") for field in added if field.tag not in STAMP_TAGS]


def _has(record: Record, field: Field) -> bool:
    return any(same_facts(field, present) for present in record.fields)


def move(flags: QuerySet[Flag], target: Saved) -> list[int]:
    """Make proposals that fit the saved record its own, and return their ids."""
    moved = []
    for flag in flags.filter(reason=Reason.PROPOSAL, cleared_at=None):
        if record := applied_to(flag, target.record):
            content = {"version": target.stored.version, "record": record_to_json(record)}
            # They count again if the merge is undone.
            needless = (one for one in _additions(flag, *sides(flag)) if _has(target.record, one))
            content["needless"] = list(map(field_to_json, needless))
            flag.record, flag.proposal = target.stored, content | {"edition": flag.edition + 1}
            flag.save(update_fields=["record", "proposal"])
            moved.append(flag.pk)
    return moved


def merged(
    flag: Flag, present: Record, keep: Collection[str] = ()
) -> tuple[Record, list[Conflict]]:
    """Merge the proposal into the present record. A conflict's `ours` is the proposed field.

    It wins, unless the conflict's key is in `keep`.
    """
    record, conflicts = merge(*sides(flag), present)
    for conflict in conflicts:
        if conflict.field.key in keep:
            record = with_keyed_field(record, conflict.field.key, conflict.theirs)
    return record, conflicts
