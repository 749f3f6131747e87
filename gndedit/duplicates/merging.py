"""Merging two records, and undoing it."""

from collections.abc import Collection

from django.db import transaction
from django.db.models import Q, QuerySet

from gndedit.accounts.models import User
from gndedit.duplicates import flag_transfer, relinking, stubs
from gndedit.duplicates.models import Merge
from gndedit.duplicates.planning import Plan, checked, plan
from gndedit.duplicates.reverting import reverted
from gndedit.gnd.limits import TooLarge
from gndedit.gnd.messages import GndeditError, Text
from gndedit.i18n import translatable
from gndedit.records.backlinks import ids_leading_to
from gndedit.records.catalogue import StoreCatalogue, stored_target
from gndedit.records.flags import proposals
from gndedit.records.flags.duplicates import flag_if_alike
from gndedit.records.models import Action, Relation, State, StoredRecord
from gndedit.records.storage.ids import ids_of
from gndedit.records.storage.rows import load_record, load_records
from gndedit.records.write import levels
from gndedit.records.write.save import Change, Refused, StaleVersion, save_all

_ITSELF = translatable("A record cannot be merged with itself.")
_ENDED = translatable("{name} is already merged or deleted.")
_TYPES = translatable("A T{loser} record cannot be merged into a T{survivor} record.")
_NUMBER = translatable("The record with the GND number must remain.")
_UNSETTLED = translatable(
    "The links of an earlier merge are still being moved. See the record’s page."
)
_UNDONE = translatable("This merge is already undone.")
_LATER = translatable("{name} has been in another merge since. Undo that one first.")
_GONE = translatable("{name} has been deleted or redirected since. Restore it first.")


def merges_of(*records: StoredRecord) -> QuerySet[Merge]:
    """Return the merges in which any of the records was the survivor or the loser."""
    return Merge.objects.filter(Q(survivor__in=records) | Q(loser__in=records))


def obstacle(survivor: StoredRecord, loser: StoredRecord) -> Text | None:
    """Say why the loser cannot be merged into the survivor, or return None."""
    if survivor == loser:
        return _ITSELF
    if ended := [one for one in (survivor, loser) if one.state != State.ACTIVE]:
        return _ENDED(name=str(ended[0]))
    if survivor.type != loser.type and (survivor.type, loser.type) != ("p", "n"):
        return _TYPES(loser=loser.type, survivor=survivor.type)
    if loser.gnd and not survivor.gnd:
        return _NUMBER
    return _UNSETTLED if merges_of(survivor, loser).filter(settled=False).exists() else None


def require_mergeable(survivor: StoredRecord, loser: StoredRecord) -> None:
    """Raise unless the records can be merged, and are still at the versions given."""
    present = StoredRecord.objects.defer("imported").in_bulk([survivor.pk, loser.pk])
    if cause := obstacle(present[survivor.pk], present[loser.pk]):
        raise GndeditError(cause)
    for seen in (survivor, loser):
        if present[seen.pk].version != seen.version:
            raise StaleVersion(present[seen.pk])


def merge(
    survivor: StoredRecord,
    loser: StoredRecord,
    *,
    by: User,
    keep: tuple[Collection[str], Collection[str]] | None = None,
) -> Merge:
    """Merge the loser into the survivor, and leave a redirect in its place.

    `keep` has the keys of each record's chosen fields; without it, the proposed ones stay.

    Raises `StaleVersion` unless both records are still at the versions given, `Refused` for an
    error that neither record had, and `TooLarge` past a limit.
    """
    require_mergeable(survivor, loser)
    return carry_out(plan(survivor, loser, keep), by=by)


@transaction.atomic
def carry_out(planned: Plan, *, by: User) -> Merge:
    """Store a merge. It was planned beforehand, so that other writers wait only for the writing."""
    survivor, loser = planned.survivor, planned.loser
    record, theirs = planned.merged.record, planned.theirs.record
    list(
        StoredRecord.objects.select_for_update()
        .filter(pk__in=(survivor.pk, loser.pk))
        .order_by("pk")
    )
    require_mergeable(survivor, loser)
    if planned.excess:
        raise TooLarge(planned.excess)
    if planned.errors:
        raise Refused(record, planned.errors)
    ids = ids_leading_to(theirs) - set(ids_of(stored_target(survivor).link))
    # Checked now: a link in a locked record would stop the job and leave the merge half done.
    locked = Relation.objects.filter(target__in=ids, record__level=levels.LOCKED)
    if by.is_editor and not levels.may_decide(by, levels.LOCKED) and (link := locked.first()):
        raise Refused(theirs, [levels.locked(theirs, str(link.record))])
    changes = [
        Change(record, survivor.version),
        Change(stubs.redirect(theirs, record), loser.version),
    ]
    moved = flag_transfer.to_survivor(planned.theirs, planned.merged)
    kept, _ = save_all(changes, by=by, action=Action.MERGE)
    moved += proposals.move(loser.flags.all(), kept)
    flag_transfer.queue(planned.new, record, by=by)
    done = Merge.objects.create(
        survivor=kept.stored,
        loser_id=loser.pk,
        survivor_version=survivor.version if kept.changed else None,
        loser_version=loser.version,
        ids=sorted(ids),
        flags=moved,
        user=by,
    )
    relinking.settle(done, by=by)
    return done


@transaction.atomic
def undo(merge_id: int, *, by: User) -> Merge:
    """Undo a merge, and keep the edits that were made since."""
    done = Merge.objects.select_for_update().get(pk=merge_id)
    survivor, loser = done.survivor, done.loser
    if done.undone:
        raise GndeditError(_UNDONE)
    # A later merge left out what this one had brought, and would lose it.
    others = merges_of(survivor).filter(pk__gt=done.pk)
    if others.filter(undone=False).exists():
        raise GndeditError(_LATER(name=str(survivor)))
    if others.filter(settled=False).exists():
        raise GndeditError(_UNSETTLED)
    if survivor.state != State.ACTIVE:
        raise GndeditError(_GONE(name=str(survivor)))
    versions = ((loser, done.loser_version), (survivor, done.survivor_version))
    changes = [reverted(stored, version) for stored, version in versions if version]
    if done.flags:
        merged, back = load_record(survivor), changes[0].record
        catalogue = StoreCatalogue([merged, back])
        flag_transfer.to_loser(done.flags, checked(merged, catalogue), checked(back, catalogue))
    restored = save_all(changes, by=by, action=Action.UNMERGE)[0]
    proposals.move(survivor.flags.filter(pk__among=done.flags), restored)
    done.undone = True
    relinking.settle(done, by=by)
    relinking.relink_restored([loser, survivor], by=by)
    flag_if_alike(*load_records([loser, survivor]), by=by)
    return done
