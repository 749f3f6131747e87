"""The item page, its decisions, and taking the last one back."""

from urllib.parse import urlsplit

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.codes.wording import say
from gndedit.gnd.fields import tags_with
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.order import fields_in_order
from gndedit.gnd.record import Notation, Record, is_carried
from gndedit.gnd.schema import Role
from gndedit.records.flags import open_flags
from gndedit.records.models import Flag, Outcome, Reason
from gndedit.records.paging import number
from gndedit.records.writing import Change
from gndedit.review import deciding, trail
from gndedit.review.items import Item, item_of, names_beside
from gndedit.review.queue import Selection, for_lists
from gndedit.rules import RULES

_UNSHOWN = tags_with(Role.SYSTEM, Role.ADMINISTRATIVE)
_MOST_NAMES = 500
_NOT_OPEN = Text("This decision is not open here.", "Diese Entscheidung ist hier nicht möglich.")
_NO_COMMENT = Text(
    "Say in the comment why the item goes back.",
    "Schreiben Sie in den Kommentar, warum der Vorgang zurückgeht.",
)
_NO_CHOICE = Text(
    "Choose a version of each field that was changed twice.",
    "Wählen Sie für jedes doppelt geänderte Feld eine Fassung.",
)


@never_cache
@editors_only
def item(request: HttpRequest, pk: int) -> HttpResponse:
    selection = Selection(request.GET)
    flag = open_flags().select_related("record", "raised_by").filter(pk=pk).first()
    if not flag:
        messages.info(request, say(deciding.DECIDED))
        return redirect(selection.address_after(pk))
    data = request.POST
    keep = [name.removeprefix("side-") for name, side in data.items() if side == "present"]
    found = item_of(flag, signed_in(request), keep)
    if request.method != "POST":
        return _page(request, found, selection)
    try:
        outcome = _decide(request, found)
    except GndeditError as error:
        messages.error(request, _("Not decided: %(cause)s") % {"cause": say(error.text)})
        return _page(request, item_of(flag, signed_in(request)), selection, status=422)
    if flag.reason == Reason.PROPOSAL and outcome == Outcome.FIXED:
        return redirect(_edit_address(flag, selection))
    return redirect(selection.address_after(pk))


def _decide(request: HttpRequest, item: Item) -> Outcome:
    data, flag = request.POST, item.flag
    deciding.require_version(flag.record, number(data.get("version")))
    outcome, record = _chosen(request, item)
    answer = data.get("answer", "").strip()
    if outcome == Outcome.RETURNED and not answer:
        raise GndeditError(_NO_COMMENT)
    comment = ""
    if flag.reason == Reason.PROPOSAL and outcome in (Outcome.ACCEPTED, Outcome.FIXED):
        if any(f"side-{one.field.key}" not in data for one in item.conflicts):
            raise GndeditError(_NO_CHOICE)
        comment = _("Proposal by %(name)s") % {"name": flag.raised_by}
    changes = [Change(record, flag.record.version)]
    decision = deciding.decide(
        [flag], outcome, changes, by=signed_in(request), answer=answer, comment=comment
    )
    trail.remember(request, decision, str(flag.record))
    return outcome


def _chosen(request: HttpRequest, item: Item) -> tuple[Outcome, Record]:
    for at, repair in enumerate(item.repairs):
        if request.POST.get("repair") == str(at):
            return Outcome.FIXED, repair.record
    for outcome, record in item.results.items():
        if request.POST.get("outcome") == outcome:
            return outcome, record
    raise GndeditError(item.obstacle or _NOT_OPEN)


def _page(
    request: HttpRequest, item: Item, selection: Selection, status: int = 200
) -> HttpResponse:
    flag, marked = item.flag, item.marked
    context = {
        "item": item,
        "flag": flag,
        "stored": flag.record,
        "rule": RULES.get(flag.rule),
        "fields": [
            (one, one.key in marked)
            for one in fields_in_order(item.record, Notation.PICA3)
            if one.key in marked or not (one.tag in _UNSHOWN or is_carried(one.tag))
        ],
        "names": names_beside(flag) if flag.reason == Reason.NAME and item.results else [],
        "selection": selection,
        "edit": _edit_address(flag, selection),
        "next": selection.address_after(flag.pk),
        "last": trail.last_decision(request),
    }
    return render(request, "review/item.html", context, status=status)


def _edit_address(flag: Flag, selection: Selection) -> str:
    way = urlsplit(selection.address(item=flag.pk)).query
    return reverse("edit", args=[flag.record_id], query={"field": flag.field_key, "review": way})


@require_POST
@editors_only
def judge_names(request: HttpRequest) -> HttpResponse:
    selection, ids = Selection(request.GET), map(number, request.POST.getlist("flag")[:_MOST_NAMES])
    flags = list(for_lists(open_flags().filter(pk__in=list(ids), reason=Reason.NAME)))
    if not flags:
        messages.info(request, _("Tick the names first."))
        return redirect(selection.address())
    confirm = "reject" not in request.POST
    try:
        decision = deciding.judge_names(flags, confirm=confirm, by=signed_in(request))
    except GndeditError as error:
        messages.error(request, _("Not decided: %(cause)s") % {"cause": say(error.text)})
        return redirect(selection.address())
    trail.remember(request, decision, _("Automated names: %(count)s") % {"count": len(flags)})
    at = number(request.POST.get("item"))
    return redirect(selection.address_after(at) if at else selection.address())


@require_POST
@editors_only
def undo(request: HttpRequest) -> HttpResponse:
    selection = Selection(request.GET)
    if not (last := trail.last_decision(request)):
        messages.info(request, _("There is no decision to take back."))
        return redirect(selection.address())
    trail.forget(request)
    try:
        deciding.take_back(last["decision"], by=signed_in(request))
    except GndeditError as error:
        messages.error(request, _("Not taken back: %(cause)s") % {"cause": say(error.text)})
        return redirect(selection.address())
    messages.success(request, _("The decision is taken back."))
    flags = last["decision"]["flags"]
    return redirect(
        selection.address("review-item", *flags) if len(flags) == 1 else selection.address()
    )
