"""The preview of an answer, and after its confirmation the report."""

import re
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Count, Max
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.deliveries.answers import applying, previewing
from gndedit.deliveries.models import EFFECTIVE, Answer, Delivery, Effect, Item, Line, Meaning
from gndedit.deliveries.views.delivery import merge_address
from gndedit.gnd.dates import life_dates, period_text
from gndedit.gnd.messages import Text
from gndedit.gnd.names import field_label
from gndedit.i18n import reported
from gndedit.records.models import StoredRecord
from gndedit.records.paging import number, page_of
from gndedit.repeats.receipts import forget, once

_SHOWN = 50
_MOST_TRACED = 1000
_COLOURS = {
    Effect.DOUBT: "warning",
    Effect.FAULT: "error",
    Effect.EXISTS: "warning",
    Effect.REFUSED: "error",
    Effect.NOTHING: "",
}
_READ_AS: dict[str, Meaning] = {
    Effect.NUMBERED: Meaning.ACCEPTED,
    Effect.ACCEPTED: Meaning.ACCEPTED,
    Effect.REFUSED: Meaning.REFUSED,
    Effect.EXISTS: Meaning.EXISTS,
}


@editors_only
def answer_page(request: HttpRequest, pk: int) -> HttpResponse:
    answer = get_object_or_404(Answer.objects.select_related("job", "user"), pk=pk)
    context: dict[str, Any] = {"answer": answer, "job": answer.job}
    if answer.is_read and not (answer.job and answer.job.is_active):
        counts = dict(answer.lines.values_list("effect").annotate(Count("pk")).order_by())
        present = [effect for effect in Effect if effect in counts]
        shown = next((e for e in present if e == request.GET.get("show")), next(iter(present), ""))
        later = answer.lines.filter(effect=shown, pk__gt=number(request.GET.get("after")))
        lines, after = page_of(
            later.select_related("record", "record__work").order_by("pk"), _SHOWN
        )
        candidates = StoredRecord.objects.in_bulk({pk for one in lines for pk in one.candidates})
        context |= {
            "is_ready": True,
            "fault": Text(**answer.fault) if answer.fault else None,
            "tallies": [(one, counts[one], _COLOURS.get(one, "good")) for one in present],
            "deliveries": _deliveries(answer),
            "is_single": sum(counts.values()) == 1,
            "shown": shown,
            "lines": [_shown(line, candidates) for line in lines],
            "next": after,
            "pending": applying.pending(answer).count(),
            # Such a line has a cause only if its record went out in no delivery.
            "undelivered": applying.pending(answer)
            .filter(effect=Effect.NUMBERED, cause__isnull=False)
            .count(),
            "doubts": counts.get(Effect.DOUBT, 0),
        }
    return render(request, "deliveries/answer.html", context)


def _deliveries(answer: Answer) -> list[Delivery]:
    """List the deliveries in which the answer's first records had last gone out."""
    records = answer.lines.exclude(record=None).values_list("record", flat=True)[:_MOST_TRACED]
    items = Item.objects.filter(record__among=list(records), delivery__made_at__lte=answer.made_at)
    last = items.values("record").annotate(last=Max("delivery__number"))
    numbers = {one["last"] for one in last} - {None}
    return list(Delivery.objects.filter(number__in=numbers).order_by("number"))


def _shown(line: Line, candidates: dict[int, StoredRecord]) -> dict[str, Any]:
    incoming = line.incoming if line.candidates else None
    facts = [period_text(life_dates(incoming))] if incoming else []
    facts += map(field_label, incoming.all("550", "551")[:4]) if incoming else ()
    is_due = line.effect == Effect.EXISTS and line.is_applied
    return {
        "line": line,
        "facts": ", ".join(filter(None, facts)),
        "candidates": [candidates[pk] for pk in line.candidates if pk in candidates],
        "meanings": [
            one
            for one in previewing.meanings_for(line)
            if line.effect == Effect.DOUBT
            or (line.effect in EFFECTIVE and one != _READ_AS.get(line.effect))
        ],
        "is_named": not re.fullmatch(r"(\(.*\)|#)?\d+", line.label),
        "can_be_left": line.effect in EFFECTIVE and not line.is_applied,
        "merge": merge_address(line.record, line.gnd) if is_due else "",
    }


@require_POST
@editors_only
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    """Take a choice, which a button sends as the line's id, a colon and the choice."""
    answer = get_object_or_404(Answer, pk=pk)
    which, _colon, choice = request.POST.get("choice", "").partition(":")
    if line := answer.lines.filter(pk=number(which)).first():
        with reported(request):
            previewing.decide(line, choice)
    query = {"show": request.POST.get("show", ""), "after": number(request.POST.get("after"))}
    return redirect(reverse("answer", args=[pk], query=query, fragment=f"line-{number(which)}"))


@require_POST
@editors_only
@once
def apply(request: HttpRequest, pk: int) -> HttpResponse:
    answer = get_object_or_404(Answer, pk=pk)
    with reported(request):
        applying.confirm(pk, by=signed_in(request), seen=number(request.POST.get("seen")))
    return redirect(answer)


@require_POST
@editors_only
@transaction.atomic
def discard(request: HttpRequest, pk: int) -> HttpResponse:
    """Remove an answer of which nothing was applied."""
    answer = Answer.objects.select_for_update().filter(pk=pk).first()
    if answer and answer.confirmed_at:
        messages.error(request, _("This answer has been applied, so it stays."))
        return redirect(answer)
    if answer:
        forget(answer.get_absolute_url())
        previewing.discard(answer)
    return redirect("deliveries")
