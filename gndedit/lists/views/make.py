"""The pages that make the new persons' records: what holds for all, the preview, the outcome."""

from collections import Counter
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_POST

from gndedit import rules
from gndedit.accounts.access import signed_in
from gndedit.codes.current import current_codes
from gndedit.gnd.codes import Table
from gndedit.gnd.messages import GndeditError
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Record
from gndedit.i18n import say
from gndedit.lists.cards import said
from gndedit.lists.making import by_hand, tasks
from gndedit.lists.making.common import CommonForm
from gndedit.lists.making.composing import Composer, made, settings_digest, to_make
from gndedit.lists.models import Part, PersonList, Row
from gndedit.lists.next_step import next_step
from gndedit.lists.views.access import list_for
from gndedit.records.models import State
from gndedit.records.paging import number
from gndedit.repeats.receipts import once

_PREVIEWED = 60
_CODES = ("005", "008", "011", "040")


def common_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Ask for what holds for the whole list."""
    person_list = list_for(request, pk)
    form = CommonForm(person_list, request.POST if request.method == "POST" else None)
    if form.is_valid():
        with transaction.atomic():
            if not list_for(request, pk, lock=True).is_making:
                PersonList.objects.filter(pk=pk).update(settings=form.settings)
                return redirect("list_links", pk)
        form.add_error(None, gettext("Nothing was changed, because records are being made."))
    countries = [one for one in current_codes().all(Table.COUNTRY) if not one.retired]
    context = {"list": person_list, "form": form, "countries": countries}
    return render(request, "lists/make/common.html", context, status=422 if form.is_bound else 200)


def make_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the records that the new rows would become, and what has become of earlier ones."""
    person_list, user = list_for(request, pk), signed_in(request)
    if not person_list.started_at:
        return redirect(person_list)
    # Before the rows are read, so that none is made that the page did not count.
    last_step = person_list.steps.aggregate(last=Max("pk"))["last"] or 0
    waiting = to_make(person_list)
    if not person_list.settings and waiting.exists():
        return redirect("list_common", pk)
    job = person_list.making_job
    context: dict[str, Any] = {"list": person_list, "job": job}
    if not person_list.is_making:
        later = waiting.filter(number__gt=number(request.GET.get("after"))).order_by("number")
        page, composer = list(later[: _PREVIEWED + 1]), Composer(person_list, user)
        told: set[str] = set()
        previews = [_preview(row, composer, told) for row in page[:_PREVIEWED]]
        removable = tasks.untouched(person_list, user)
        context |= {
            "previews": previews,
            "tally": _tally(previews),
            "catalogue": composer.catalogue,
            "next": page[_PREVIEWED - 1].number if len(page) > _PREVIEWED else None,
            **next_step(person_list),
            "only_held": not waiting.filter(held=False).exists(),
            "made": made(person_list).exclude(record__state=State.DELETED).count(),
            "by_hand": by_hand.needing_a_hand(person_list).count(),
            "removable": removable.count(),
            "last_record": removable.aggregate(last=Max("record"))["last"],
            "undecided": sum(n for part, n in person_list.counts().items() if part != Part.DONE),
            "digest": settings_digest(person_list),
            "last_step": last_step,
        }
    return render(request, "lists/make/preview.html", context)


def _preview(row: Row, composer: Composer, told: set[str]) -> dict[str, Any]:
    """Describe a row's record. A message that is in `told` already shrinks to its rule's title."""
    record = composer.record(row)
    findings = rules.check(record, composer.catalogue, Record())
    unseen = tasks.unseen_duplicates(row, findings)
    remarks = [
        ("error" if one["unreadable"] else "warning", said(one["text"])) for one in row.problems
    ]
    if row.claimed:
        text = gettext("The row gives the GND number %s, which the new record does not get.")
        remarks.append(("warning", text % row.claimed))
    if unseen:
        text = gettext("A similar record has come since the matching, so this row is reopened.")
        remarks.append(("error", text))
    for one in sorted(findings, key=lambda one: list(rules.Level).index(one.level)):
        message = say(one.message)
        title = say(rules.RULES[one.rule].title)
        remarks.append((one.level.value, title if message in told else message))
        told.add(message)
    codes = record.all(*_CODES)
    return {
        "row": row,
        "name": field_label(record.heading) if record.heading else str(row),
        "codes": " · ".join(value for one in codes for _, value in one.subfields),
        "fields": [one for one in record.fields if one.tag not in (*_CODES, "100")],
        "findings": findings,
        "remarks": remarks,
        "address": by_hand.edit_address(row),
    }


def _tally(previews: list[dict[str, Any]]) -> list[tuple[str, str, int]]:
    """Count the rows of each error and warning, since a frequent one is best mended for all."""
    counts = Counter(
        kind
        for preview in previews
        for kind in {(one.level, one.rule) for one in preview["findings"]}
        if kind[0] is not rules.Level.HINT
    )
    return [
        (level.value, say(rules.RULES[rule].title), count)
        for (level, rule), count in sorted(counts.items(), key=lambda one: (-one[1], one[0]))
    ]


@require_POST
@once
def start(request: HttpRequest, pk: int) -> HttpResponse:
    """Start making the records that the preview has counted."""
    person_list = list_for(request, pk, lock=True)
    try:
        tasks.start_making(
            person_list,
            by=signed_in(request),
            digest=request.POST.get("digest", ""),
            last_step=number(request.POST.get("last_step")),
            strict="strict" in request.POST,
        )
    except GndeditError as error:
        messages.error(request, say(error.text))
    return redirect("list_make", pk)


@require_POST
@once
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    """Start removing the records that nobody has touched."""
    person_list = list_for(request, pk, lock=True)
    last_record = number(request.POST.get("last_record"))
    try:
        tasks.start_unmaking(person_list, by=signed_in(request), last_record=last_record)
    except GndeditError as error:
        messages.error(request, say(error.text))
    return redirect("list_make", pk)


def next_by_hand(request: HttpRequest, pk: int) -> HttpResponse:
    """Open the next record that needs a hand in the editor, or go back to the list."""
    rows = by_hand.needing_a_hand(list_for(request, pk))
    row = rows.filter(number__gt=number(request.GET.get("after"))).order_by("number").first()
    return redirect(by_hand.edit_address(row)) if row else redirect("list_make", pk)
