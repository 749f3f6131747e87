"""An editor's way through the queue: the last decision, and the detour through the edit page."""

from typing import Any

from django.http import HttpRequest, QueryDict

from gndedit.accounts.access import signed_in
from gndedit.records.flags import settle
from gndedit.records.models import Flag, Outcome, Reason
from gndedit.records.paging import number
from gndedit.records.writing import Saved
from gndedit.review.deciding import Decision
from gndedit.review.queue import Selection

LAST = "last_decision"


def remember(request: HttpRequest, decision: Decision, name: str) -> None:
    request.session[LAST] = {"decision": decision, "name": name}


def last_decision(request: HttpRequest) -> dict[str, Any] | None:
    last = request.session.get(LAST)
    return last and last | {"outcome": Outcome(last["decision"]["outcome"]).label}


def forget(request: HttpRequest) -> None:
    request.session.pop(LAST, None)


def after_edit(request: HttpRequest, saved: Saved) -> str | None:
    """Where a save leads that began at an item: on to the next, or back if it still waits."""
    way, user = QueryDict(request.POST.get("review", "")), signed_in(request)
    if not (pk := number(way.get("item"))) or not user.is_editor:
        return None
    selection, flags = Selection(way), Flag.objects.filter(pk=pk, record=saved.stored)
    if saved.changed:
        # A finding is fixed only when its rule says so.
        settle(flags.filter(reason__in=(Reason.NOTE, Reason.CONFLICT)), Outcome.FIXED, by=user)
    if flags.filter(cleared_at=None).exists():
        return selection.address("review-item", pk)
    # A proposal was decided before its edit, and that decision stays the last.
    if saved.changed and not flags.filter(reason=Reason.PROPOSAL).exists():
        fixed = flags.filter(outcome=Outcome.FIXED, cleared_by=user).values_list("pk", flat=True)
        versions = [(saved.stored.pk, saved.stored.version)]
        decision = Decision(flags=list(fixed), outcome=Outcome.FIXED, versions=versions)
        remember(request, decision, str(saved.stored))
    return selection.address_after(pk)
