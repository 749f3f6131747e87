"""Likely duplicates. A pair is a flag on the newer record; cleared, it means "not the same"."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db import transaction
from django.db.models import Q, QuerySet

from gndedit.accounts.models import User
from gndedit.gnd.messages import GndeditError, Text, in_both_languages
from gndedit.gnd.record import Record
from gndedit.i18n import translatable
from gndedit.matching.person import Person
from gndedit.matching.score import POSSIBLE, compare, is_comparable
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.flags.findings import clear_flags, open_flags
from gndedit.records.models import Flag, Reason, StoredRecord
from gndedit.records.storage.rows import load_records
from gndedit.rules import Finding, Level
from gndedit.rules.relations.duplicates import POSSIBLE_DUPLICATE

_BY_HAND = translatable("compared by hand")
_ITSELF = translatable("These are one and the same record.")


class Pair(NamedTuple):
    one: int
    other: int
    why: Text

    @property
    def ids(self) -> tuple[int, int]:
        """The newer record first."""
        return max(self.one, self.other), min(self.one, self.other)


def open_pairs() -> QuerySet[Flag]:
    return open_flags().filter(reason=Reason.DUPLICATE)


def _about(ids: Sequence[int | None]) -> QuerySet[Flag]:
    """Select the pairs of these records. A filter on reason or state would read all open pairs."""
    return Flag.objects.filter(Q(record__among=ids, other__isnull=False) | Q(other__among=ids))


def told_apart(pk: int) -> set[int]:
    """Return the ids of the records that an editor found not to be this one."""
    cleared = _about([pk]).exclude(cleared_at=None).values_list("record", "other")
    return {one for pair in cleared for one in pair} - {pk}


def raise_pairs(pairs: Sequence[Pair], *, by: User | None) -> int:
    """Flag the pairs that are neither flagged nor told apart, and return their number."""
    known = Flag.objects.filter(other__in={pair.ids[1] for pair in pairs})
    seen = set(known.values_list("record", "other"))
    flags = [
        Flag(
            record_id=pair.ids[0],
            other_id=pair.ids[1],
            reason=Reason.DUPLICATE,
            rule=POSSIBLE_DUPLICATE,
            level=Level.WARNING,
            message=in_both_languages(pair.why),
            raised_by=by,
        )
        for pair in pairs
        if pair.ids not in seen
    ]
    return len(Flag.objects.bulk_create(flags, ignore_conflicts=True))


@transaction.atomic
def tell_apart(one: StoredRecord, other: StoredRecord, *, by: User) -> None:
    """Note an editor's decision that two records are not the same person."""
    if one == other:
        raise GndeditError(_ITSELF)
    pair = Pair(one.pk, other.pk, _BY_HAND)
    raise_pairs([pair], by=by)
    clear_flags(Flag.objects.filter(record=pair.ids[0], other=pair.ids[1]), by=by)


def _why_alike(one: Record, other: Record) -> Text | None:
    if not (is_comparable(one) and is_comparable(other)):
        return None
    likeness = compare(Person(one), Person(other), StoreCatalogue())
    return likeness.why if likeness.points >= POSSIBLE else None


def flag_if_alike(one: Record, other: Record, *, by: User | None) -> None:
    if one.id and other.id and (why := _why_alike(one, other)):
        raise_pairs([Pair(one.id, other.id, why)], by=by)


def sync_duplicate_flags(
    checked: Sequence[tuple[Record, list[Finding]]], *, by: User | None
) -> None:
    """Judge the open pairs of records that were just saved anew, and flag new ones."""
    if not checked:
        return
    present = _about([record.id for record, _ in checked]).select_related("record", "other")
    for flag in present:
        if flag.other and not flag.cleared_at:
            if why := _why_alike(*load_records([flag.record, flag.other])):
                flag.message = in_both_languages(why)
                flag.save(update_fields=["message"])
            else:
                flag.delete()
    for record, findings in checked:
        ids = [
            int(one.value)
            for one in findings
            if one.rule == POSSIBLE_DUPLICATE and one.level is not Level.HINT
        ]
        if ids:
            for other in load_records(list(StoredRecord.objects.filter(pk__in=ids))):
                flag_if_alike(record, other, by=by)
