"""The list of work that waits for sign-off, and the page on which one record is decided."""

from urllib.parse import urlsplit

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from gndedit.accounts.access import editors_only, signed_in
from gndedit.gnd.messages import GndeditError
from gndedit.gnd.order import fields_in_order
from gndedit.gnd.record import Notation, is_carried
from gndedit.i18n import say
from gndedit.records.models import SignOff, State, Status, StoredRecord, Work
from gndedit.records.paging import Place, number
from gndedit.records.work import status
from gndedit.records.work.content import NO_CONTENT
from gndedit.records.write import levels
from gndedit.records.write.changes import StaleVersion
from gndedit.repeats.receipts import once
from gndedit.review import counts
from gndedit.review.signoff.checks import Inspection, rows_of
from gndedit.review.signoff.selection import WorkSelection, with_records

PAGE = 40
_MOST_SAID = 5


def _last_decision(request: HttpRequest) -> SignOff | None:
    pk = number(request.GET.get("last"))
    return status.standing(pk, signed_in(request)) if pk else None


def _verdicts(stored: StoredRecord) -> list[SignOff]:
    return list(stored.sign_offs.select_related("user").order_by("-pk")[:_MOST_SAID])[::-1]


@never_cache
@editors_only
def listing(request: HttpRequest) -> HttpResponse:
    selection, after = WorkSelection(request.GET), Place.parse(request.GET.get("after", ""))
    # The ids come first, so that the database joins and sorts only one page of records.
    places = selection.places(after, PAGE + 1)
    found = with_records(Work.all_rows.filter(pk__among=[one.record for one in places[:PAGE]]))
    works, more = list(found.order_by("changed_at", "pk")), len(places) > PAGE
    rows = rows_of(works, signed_in(request))
    context = {
        "selection": selection,
        "rows": [
            (row, selection.address("change", row.work.pk, at=Place.of(row.work))) for row in rows
        ],
        "has_clean": any(row.is_clean for row in rows),
        "total": counts.badge(*selection.parts) if more or after else len(rows),
        "here": selection.address(after=after),
        "first": selection.address() if after else "",
        "next": selection.address(after=places[PAGE - 1]) if more else "",
        "last": _last_decision(request),
    }
    return render(request, "review/signoff/list.html", context)


@never_cache
@editors_only
def item(request: HttpRequest, pk: int) -> HttpResponse:
    """Show the work on one record, or act on what its form sent."""
    if request.method == "POST":
        return _decide(request, pk)
    return _page(request, pk, WorkSelection(request.GET))


@once
def _decide(request: HttpRequest, pk: int) -> HttpResponse:
    selection, data, user = WorkSelection(request.GET), request.POST, signed_in(request)
    act = {"sign": status.sign_off, "return": status.send_back}.get(data.get("decision", ""))
    if not act:
        return redirect(selection.item_address(pk))
    try:
        act(pk, number(data.get("version")), by=user, comment=data.get("comment", "").strip())
    except GndeditError as error:
        changed = _("The record was changed after you opened it. This is how it stands now.")
        cause = changed if isinstance(error, StaleVersion) else say(error.text)
        messages.error(request, _("Not decided: %(cause)s") % {"cause": cause})
        return _page(request, pk, selection, 422)
    work = Work.all_rows.get(pk=pk)
    place = selection.place or Place.of(work)
    return redirect(selection.address_after(place, last=work.sign_off_id))


def _page(request: HttpRequest, pk: int, selection: WorkSelection, code: int = 200) -> HttpResponse:
    user, works = signed_in(request), Work.objects.select_related("record", "author", "sign_off")
    if not (work := works.filter(pk=pk).first()):
        stored = get_object_or_404(StoredRecord, pk=pk)
        messages.info(request, _("“%(name)s” has no change to sign off.") % {"name": stored})
        return redirect(selection.address_after(selection.place))
    stored, selection.place = work.record, selection.place or Place.of(work)
    (row,) = rows_of([work], user)
    inspection = Inspection(row)
    row.found |= inspection.doubts()
    marked = {one.field.key for one in inspection.changes}
    way = urlsplit(selection.item_address(pk, change=pk)).query
    may_decide = levels.may_decide(user, stored.level)
    may_fix = may_decide and stored.state == State.ACTIVE
    context = {
        "stored": stored,
        "work": work,
        "row": row,
        "inspection": inspection,
        "is_whole": not inspection.before.fields,
        "fields": [
            (one, one.key in marked)
            for one in fields_in_order(inspection.record, Notation.PICA3)
            if one.key in marked or not (one.tag in NO_CONTENT or is_carried(one.tag))
        ],
        "said": _verdicts(stored) if work.sign_off else [],
        "may_return": may_decide and work.status in (Status.IN_PROGRESS, Status.SIGNED_OFF),
        "edit": reverse("edit", args=[pk], query={"review": way}) if may_fix else "",
        "comment": request.POST.get("comment", ""),
        "selection": selection,
        "here": selection.item_address(pk),
        "next": selection.address_after(selection.place),
        "last": _last_decision(request),
    }
    return render(request, "review/signoff/item.html", context, status=code)
