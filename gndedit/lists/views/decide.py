"""The decide page: one row with its candidates. Each action answers with the next row's card."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.dateparse import parse_datetime
from django.utils.timezone import is_aware
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_POST

from gndedit.accounts.access import signed_in
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import say, translatable
from gndedit.lists import deciding
from gndedit.lists.cards import candidate_cards, said
from gndedit.lists.forms import CellsForm
from gndedit.lists.models import Decision, Part, PersonList, Row
from gndedit.lists.next_step import next_step
from gndedit.lists.reading import layout_of
from gndedit.lists.tasks import start_matching
from gndedit.lists.views.access import list_for, row_of
from gndedit.lists.views.overview import bar_context, part_in, with_part
from gndedit.records.models import StoredRecord
from gndedit.records.paging import number

_TO_DECIDE = (Part.SURE, Part.DOUBTFUL, Part.NEW, Part.FAILED)
#: By part: how its rows are decided in one step.
_TOGETHER = {
    Part.SURE.value: deciding.accept_sure,
    Part.NEW.value: deciding.accept_new,
    Part.DOUBTFUL.value: deciding.skip_unchecked,
}
_GROUP_SHOWN = 5
_MOVED_ON = translatable(
    "Nothing was decided, because this row has changed since the page was loaded. This is its "
    "present state."
)
_NO_CHOICE = translatable("Nothing was decided, because that choice does not exist.")


def _neighbour(person_list: PersonList, part: str, position: int, *, back: bool = False) -> int:
    """Return the number of the nearest row in a part, or else of all that are to decide, or 0."""
    return person_list.nearest([part] if part else _TO_DECIDE, position, back=back)


def _next_open(person_list: PersonList, part: str, after: int) -> Row | None:
    """Return the next row to decide, going round to those that were passed over."""
    found = _neighbour(person_list, part, after)
    if not found and after and part != Part.DONE:
        found = _neighbour(person_list, part, 0)
    return row_of(person_list, found) if found else None


def show(
    request: HttpRequest,
    person_list: PersonList,
    row: Row | None,
    *,
    status: int = 200,
    decided: Row | None = None,
    **more: Any,
) -> HttpResponse:
    """Answer with a row's card, or with the card that says that no row is left.

    `decided` is the row that the user has decided in this request, as a step of its own.
    """
    part = part_in(request)
    address = row.get_absolute_url() if row else reverse("list_decide", args=[person_list.pk])
    is_fragment = bool(request.htmx)  # type: ignore[attr-defined]
    if request.method == "POST" and not is_fragment and status == 200:
        if "notice" in more:
            messages.info(request, more["notice"])
        return redirect(with_part(address, part))
    context = {
        "list": person_list,
        "part": part,
        "in_part": with_part("", part),
        "address": with_part(address, part),
        "last": _last_step(request, person_list, decided),
        **(_row_context(person_list, row, part) if row else {}),
        **({} if row and is_fragment else bar_context(person_list)),
        **more,
    }
    if not row:
        context |= next_step(person_list, is_done=not context["open"])
    template = "lists/_card.html" if is_fragment else "lists/decide.html"
    return render(request, template, context, status=status)


def _last_step(
    request: HttpRequest, person_list: PersonList, decided: Row | None
) -> dict[str, Any]:
    if decided:
        return {"step": decided.step, "count": 1, "row": decided}
    if not (step := deciding.last_step(person_list, signed_in(request))):
        return {}
    count = step.rows.count()
    return {"step": step, "count": count, "row": step.rows.first() if count == 1 else None}


def _cells_context(person_list: PersonList, row: Row) -> dict[str, Any]:
    """Return what `lists/_cells.html` needs: the row's cells, each with its problems."""
    problems = [one | {"text": said(one["text"])} for one in row.problems]
    layout = layout_of(person_list)
    labels = CellsForm.labels(row, layout)
    keys, originals = layout.keys, row.original_cells or row.cells
    cells = [
        {
            "label": label,
            "text": text,
            "is_read": at < len(keys) and bool(keys[at]),
            "original": originals[at] if at < len(originals) and originals[at] != text else None,
            "problems": [one for one in problems if one["column"] == at],
        }
        for at, (label, text) in enumerate(zip(labels, row.cells, strict=False))
    ]
    loose = [one for one in problems if one["column"] not in range(len(cells))]
    shown = [cell for cell in cells if cell["text"] or cell["problems"] or cell["original"]]
    return {"cells": shown, "problems": loose, "can_correct": not row.is_made}


def _group(person_list: PersonList, row: Row) -> tuple[list[Row], int]:
    """Return the first other rows that seem to be the same person, and how many more there are."""
    others = person_list.rows.filter(position__range=row.group_positions).exclude(pk=row.pk)
    group = list(others.order_by("position")[:_GROUP_SHOWN])
    return group, others.count() - len(group) if len(group) == _GROUP_SHOWN else 0


def _row_context(person_list: PersonList, row: Row, part: str) -> dict[str, Any]:
    candidates = list(row.candidates)
    if row.target and row.target.pk not in [one["id"] for one in candidates]:
        # It was found by hand, or made from the row.
        candidates.append({"id": row.target.pk, "gnd": "", "score": 0, "reasons": []})
    group, group_more = _group(person_list, row) if row.group else ([], 0)
    decided = (one for one in group if one.decision in (Decision.RECORD, Decision.NEW))
    around = {
        name: reverse("list_row", args=[person_list.pk, found])
        for name, back in (("earlier", True), ("later", False))
        if (found := _neighbour(person_list, part, row.position, back=back))
    }
    return {
        "row": row,
        "cards": candidate_cards(row, candidates),
        "notes": [said(note) for note in row.notes],
        "group": group,
        "group_more": group_more,
        "model_row": next((one for one in decided if one.same_as_id != row.pk), None),
        **around,
        **_cells_context(person_list, row),
    }


def decide_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the first row that is to decide."""
    person_list = list_for(request, pk)
    return show(request, person_list, _next_open(person_list, part_in(request), 0))


def row_page(request: HttpRequest, pk: int, row: int) -> HttpResponse:
    """Show one row, whether it is decided or not."""
    person_list = list_for(request, pk)
    return show(request, person_list, row_of(person_list, row))


@require_POST
def decide(request: HttpRequest, pk: int, row: int) -> HttpResponse:
    """Decide a row and show the next. A row that someone has decided meanwhile is left alone."""
    kind, _, value = request.POST.get("choice", "").partition(":")
    state = request.POST.get("state")
    try:
        # Before the transaction, since the DNB may have to be asked.
        record = _chosen_record(request, pk, row, kind, value)
        with transaction.atomic():
            person_list = list_for(request, pk, lock=True)
            present = row_of(person_list, row)
            if is_current := present.state == state:
                _apply(request, present, kind, value, record)
            elif not _is_decided_so(present, kind, record):
                raise GndeditError(_MOVED_ON)
    except GndeditError as error:
        person_list = list_for(request, pk)
        present = row_of(person_list, row)
        return show(request, person_list, present, status=409, error=say(error.text))
    following = _next_open(person_list, part_in(request), present.position)
    decided = present if is_current and present.state != state else None
    return show(request, person_list, following, decided=decided)


def _chosen_record(
    request: HttpRequest, pk: int, row: int, kind: str, value: str
) -> StoredRecord | None:
    if kind == "record":
        return StoredRecord.objects.defer("imported").filter(pk=number(value)).first()
    if kind != "gnd":
        return None
    seen = row_of(list_for(request, pk), row)
    if seen.state == request.POST.get("state"):
        return deciding.record_from_dnb(seen, value, by=signed_in(request))
    return StoredRecord.objects.filter(gnd=value).first()


def _apply(
    request: HttpRequest, row: Row, kind: str, value: str, record: StoredRecord | None
) -> None:
    user = signed_in(request)
    if record:
        deciding.decide(row, Decision.RECORD, by=user, record=record)
    elif kind in (Decision.NEW, Decision.SKIP):
        deciding.decide(row, Decision(kind), by=user)
    elif kind == "like" and (other := row.person_list.rows.filter(pk=number(value)).first()):
        deciding.decide_like(row, other, by=user)
    else:
        raise GndeditError(_NO_CHOICE)


def _is_decided_so(row: Row, kind: str, record: StoredRecord | None) -> bool:
    """Tell whether the request is a repeat, or agrees with what a colleague did."""
    return row.target == record if record else bool(kind) and row.decision == kind


@require_POST
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    """Take back one step of the user's, and show its row."""
    with transaction.atomic():
        person_list = list_for(request, pk, lock=True)
        steps = person_list.steps.filter(user=signed_in(request))
        step = steps.filter(pk=number(request.POST.get("step"))).first()
        undone = deciding.undo(step) if step else None
    if not undone:
        notice = gettext("That was undone already.")
    elif undone.count:
        notice = ngettext("%d decision is undone.", "%d decisions are undone.", undone.count)
        notice %= undone.count
    elif not undone.kept:
        notice = gettext("Nothing was undone, because someone has decided anew since.")
    else:
        notice = ""
    if undone and undone.kept:
        kept = gettext("Rows that stay decided, because their records were made: %d")
        notice = f"{notice} {kept % undone.kept}".strip()
    if "table" in request.POST:
        messages.info(request, notice)
        return redirect(with_part(person_list.get_absolute_url(), part_in(request)))
    if undone and undone.first:
        return show(request, person_list, row_of(person_list, undone.first.number), notice=notice)
    return show(request, person_list, _next_open(person_list, part_in(request), 0), notice=notice)


@require_POST
def accept(request: HttpRequest, pk: int) -> HttpResponse:
    """Decide in one step the rows of a part that the user has looked at."""
    user, part = signed_in(request), part_in(request)
    try:
        seen_at = parse_datetime(request.POST.get("seen_at", ""))
    except ValueError:
        seen_at = None
    with transaction.atomic():
        person_list = list_for(request, pk, lock=True)
        is_valid = seen_at and is_aware(seen_at) and part in _TOGETHER
        count = (
            _TOGETHER[part](person_list, by=user, seen_at=seen_at) if seen_at and is_valid else 0
        )
        may_match = part == Part.SURE and not person_list.is_busy
        if lost := may_match and deciding.reopen_lost_matches(person_list):
            start_matching(person_list, by=user, only_unfinished=True)
    if not count and not lost:
        messages.info(request, gettext("No row was decided, because none was left to accept."))
    elif count and part == Part.SURE:
        text = ngettext("%d sure match is accepted.", "%d sure matches are accepted.", count)
        messages.success(request, text % count)
    elif part == Part.DOUBTFUL:
        text = ngettext("%d row is left out.", "%d rows are left out.", count)
        messages.success(request, text % count)
    elif count:
        text = ngettext("%d row is a new person.", "%d rows are new persons.", count)
        messages.success(request, text % count)
    if lost:
        text = ngettext(
            "%d row is matched again, because its record is gone.",
            "%d rows are matched again, because their records are gone.",
            lost,
        )
        messages.info(request, text % lost)
        return redirect(person_list)
    if part == Part.SURE and person_list.rows.filter(part=part).exists():
        messages.info(request, gettext("These sure matches are still open."))
        return redirect(with_part(person_list.get_absolute_url(), part))
    return redirect("list_decide", pk)
