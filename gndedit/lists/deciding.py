"""Decisions on rows, and their undo. Callers hold the list's lock. No stored record changes."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db.models import F, Q, QuerySet

from gndedit.accounts.models import User
from gndedit.exchange.dnb.lookup import fetch_from_dnb, take_over
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import translatable
from gndedit.lists.models import Decision, Part, PersonList, Row, RowVerdict, Step
from gndedit.records.models import State, StoredRecord
from gndedit.records.storage.serialization import record_from_json
from gndedit.search.numbers import survivor

#: So many of the DNB's records are taken over in one step, since it holds up other saves.
MOST_TAKEN_OVER = 500
PERSON_TYPES = "pn"
_UNDECIDED = {
    "decision": "",
    "record_id": None,
    "same_as_id": None,
    "step_id": None,
    "facts_settled": False,
}
#: Only a candidate that is not stored here carries its content.
_AT_THE_DNB = Q(proposed=None, candidates__0__has_key="content")
_MADE = translatable("A record was made from row {number}, so its decision stays.")
_DELETED = translatable("{name} is deleted or merged away, so it cannot be chosen.")
_NO_PERSON = translatable("{name} is not the record of a person.")
_NO_NAME = translatable("Row {number} cannot be read. Correct it first, or leave it out.")
_UNDECIDED_MODEL = translatable("Row {number} has neither a record nor a new person.")


@dataclass(frozen=True)
class Undone:
    count: int
    first: Row | None
    #: The rows that stay decided, since their records were made.
    kept: int


def decide(
    row: Row,
    decision: Decision,
    *,
    by: User,
    record: StoredRecord | None = None,
    same_as: Row | None = None,
) -> None:
    """Decide one row as a step of its own, or raise `GndeditError`."""
    if row.is_made:
        raise GndeditError(_MADE(number=row.number))
    if decision == Decision.NEW and not row.content:
        raise GndeditError(_NO_NAME(number=row.number))
    record = record and _living_person(record)
    if (decision, record, same_as) == (row.decision, row.target, row.same_as):
        return
    # Rows that follow this one as a new person have lost what they followed.
    followers = list(row.repeats.all()) if row.decision == Decision.NEW else []
    before = {
        str(one.pk): {name: getattr(one, name) for name in _UNDECIDED}
        for one in (row, *followers)
        if one.decision
    }
    step = Step.objects.create(person_list_id=row.person_list_id, user=by, before=before)
    if followers:
        row.repeats.update(**_UNDECIDED | {"step_id": step.pk})
    row.decision, row.record, row.same_as, row.step = decision, record, same_as, step
    row.facts_settled, row.made_version, row.held, row.target = False, None, False, record
    row.save(update_fields=[*_UNDECIDED, "made_version", "held"])


def reopen(row: Row) -> None:
    """Take away a new person's decision, also from the person's later rows."""
    row.repeats.update(**_UNDECIDED)
    Row.objects.filter(pk=row.pk).update(**_UNDECIDED, held=False)


def decide_like(row: Row, other: Row, *, by: User) -> None:
    """Say that a row is the same person as another, so that both get one record."""
    first = other.same_as or other
    if other.target:
        decide(row, Decision.RECORD, by=by, record=other.target)
    elif other.decision != Decision.NEW:
        raise GndeditError(_UNDECIDED_MODEL(number=other.number))
    elif first != row:
        decide(row, Decision.NEW, by=by, same_as=first)


def _living_person(record: StoredRecord) -> StoredRecord:
    living = survivor(record)
    if living.state != State.ACTIVE:
        raise GndeditError(_DELETED(name=str(record)))
    if living.type not in PERSON_TYPES:
        raise GndeditError(_NO_PERSON(name=str(living)))
    return living


def record_from_dnb(row: Row, number: str, *, by: User) -> StoredRecord:
    """Take a chosen record of the DNB into the store. It is fetched unless it is a candidate."""
    for candidate in row.candidates:
        if candidate["gnd"] == number and candidate.get("content"):
            return take_over(record_from_json(candidate["content"]), by).stored
    return fetch_from_dnb(number, by)


def accept_sure(person_list: PersonList, *, by: User, seen_at: datetime) -> int:
    """Accept the matches that were sure when the user looked, and return how many."""
    rows = routine_rows(person_list, Part.SURE).filter(matched_at__lte=seen_at)
    for row in rows.filter(_AT_THE_DNB).order_by("position")[:MOST_TAKEN_OVER]:
        try:
            stored = record_from_dnb(row, row.candidates[0]["gnd"], by=by)
        except GndeditError:
            # It stays open, and its own page says why.
            continue
        Row.objects.filter(pk=row.pk).update(proposed=stored)
    for row in rows.filter(proposed__state=State.REDIRECT).select_related("proposed"):
        Row.objects.filter(pk=row.pk).update(proposed=row.proposed and survivor(row.proposed))
    living = rows.filter(proposed__state=State.ACTIVE)
    return _decide_all(person_list, living, by, decision=Decision.RECORD, record=F("proposed"))


def reopen_lost_matches(person_list: PersonList) -> int:
    """Let the sure rows whose record was deleted or removed wait for matching, and count them."""
    sure = person_list.rows.filter(part=Part.SURE)
    lost = sure.exclude(proposed__state=State.ACTIVE).exclude(pk__in=sure.filter(_AT_THE_DNB))
    return lost.update(verdict=RowVerdict.WAITING, proposed=None, candidates=[])


def routine_rows(person_list: PersonList, part: str) -> QuerySet[Row]:
    """Select the rows of a part that one step decides together."""
    rows = person_list.rows.filter(part=part)
    return rows if part == Part.SURE else rows.filter(is_routine=True)


def accept_new(person_list: PersonList, *, by: User, seen_at: datetime) -> int:
    """Take for new persons the rows that were not found and need no look, and count them."""
    rows = routine_rows(person_list, Part.NEW).filter(matched_at__lte=seen_at)
    return _decide_all(person_list, rows, by, decision=Decision.NEW)


def skip_unchecked(person_list: PersonList, *, by: User, seen_at: datetime) -> int:
    """Leave out the rows that have a number, but no record or other candidate, and count them."""
    rows = routine_rows(person_list, Part.DOUBTFUL).filter(matched_at__lte=seen_at)
    return _decide_all(person_list, rows, by, decision=Decision.SKIP)


def _decide_all(person_list: PersonList, rows: QuerySet[Row], by: User, **values: Any) -> int:
    step = person_list.steps.create(user=by)
    if not (count := rows.update(step=step, **values)):
        step.delete()
    return count


def last_step(person_list: PersonList, user: User) -> Step | None:
    """Return the step that the user's next undo takes back."""
    return person_list.steps.filter(user=user).order_by("-pk").first()


def undo(step: Step) -> Undone:
    """Put back the rows of a step, except those that were decided anew or made into records."""
    rows = step.rows.exclude(decision=Decision.NEW, record__isnull=False)
    first, count = rows.order_by("position").first(), rows.count()
    earlier = {
        row.pk: step.before[str(row.pk)] for row in rows.filter(pk__among=map(int, step.before))
    }
    Row.objects.filter(same_as__in=rows.values("pk")).update(**_UNDECIDED)
    rows.update(**_UNDECIDED)
    # A row comes back before those that follow it.
    for pk, values in sorted(earlier.items(), key=lambda pair: bool(pair[1]["same_as_id"])):
        followed = Row.objects.filter(pk=values["same_as_id"] or 0, decision=Decision.NEW)
        if not values["same_as_id"] or followed.filter(record=None).exists():
            known = Step.objects.filter(pk=values["step_id"] or 0).first()
            Row.objects.filter(pk=pk).update(**values | {"step_id": known and known.pk})
    kept = step.rows.update(step=None)
    step.delete()
    return Undone(count, first, kept)
