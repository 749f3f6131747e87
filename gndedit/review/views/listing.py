"""The queue and the dashboard."""

from django.db.models import Exists, OuterRef
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from gndedit.accounts.access import editors_only
from gndedit.records.models import Comment, Flag, Reason
from gndedit.records.paging import number
from gndedit.review import counts, session
from gndedit.review.queue import AGES, Selection
from gndedit.rules import RULES

PAGE = 50
_NAMING = ("heading", "gnd", "idn")
_SHOWN = (
    *("reason", "level", "tag", "message", "note", "outcome", "raised_at", "raised_by__username"),
    *(f"record__{name}" for name in (*_NAMING, "type", "level", "state", "dates")),
    *(f"other__{name}" for name in _NAMING),
)


def _listed(ids: list[int]) -> list[Flag]:
    """Load the flags with just what the queue shows of them."""
    flags = Flag.objects.filter(pk__among=ids).select_related("record", "other", "raised_by")
    commented = flags.annotate(has_comments=Exists(Comment.objects.filter(flag=OuterRef("pk"))))
    return list(commented.only(*_SHOWN).order_by("pk"))


@editors_only
def queue(request: HttpRequest) -> HttpResponse:
    selection, after = Selection(request.GET), number(request.GET.get("after"))
    ids = selection.ids(after=after, limit=PAGE + 1)
    flags = _listed(ids[:PAGE])
    is_work_list = selection.chosen.get("reason") == Reason.IMPORTED
    context = {
        "selection": selection,
        "rows": [(flag, selection.address("review-item", flag.pk)) for flag in flags],
        "has_names": any(flag.reason == Reason.NAME for flag in flags),
        "work_list": RULES.get(selection.chosen.get("rule", "")) if is_work_list else None,
        "first": selection.address() if after else "",
        "next": selection.address(after=ids[PAGE - 1]) if len(ids) > PAGE else "",
        "last": session.last_decision(request),
    }
    return render(request, "review/queue.html", context)


@editors_only
def work_lists(request: HttpRequest) -> HttpResponse:
    """List the rules that have findings on imported records."""
    return render(request, "review/work_lists.html", {"imported": counts.by_rule(Reason.IMPORTED)})


@editors_only
def dashboard(request: HttpRequest) -> HttpResponse:
    rows, statuses = counts.by_reason_and_age(), counts.by_status()
    context = {
        "statuses": statuses,
        "most_of_a_status": max(1, *(bar.size for _, bar in statuses)),
        "ages": AGES.values(),
        "rows": rows,
        "longest": max(1, *(bar.size for _, bars in rows for bar in bars)),
        "saved": counts.by_rule(Reason.FINDING),
        "imported": counts.by_rule(Reason.IMPORTED),
    }
    return render(request, "review/dashboard.html", context)
