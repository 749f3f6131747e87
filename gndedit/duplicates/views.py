from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.duplicates import choosing, deleting, finding, merging, planning, verdicts
from gndedit.duplicates.models import Deletion, Merge
from gndedit.gnd.catalogue import with_current_links
from gndedit.gnd.merge import by_key
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import reported
from gndedit.matching import score
from gndedit.matching.person import Person
from gndedit.records.flags import duplicates as flagged
from gndedit.records.flags.findings import oldest_first, open_flags
from gndedit.records.flags.proposals import applied_to
from gndedit.records.models import Reason, State, StoredRecord
from gndedit.records.paging import number, page_of
from gndedit.records.storage.rows import load_records
from gndedit.repeats.receipts import once
from gndedit.search.engine import search

_PAGE = 50
_PARTNERS = 20
_LEFT_BEHIND = (Reason.PROPOSAL, Reason.CONFLICT)


@editors_only
def pairs(request: HttpRequest) -> HttpResponse:
    """List the possible duplicates that wait for a decision."""
    after = number(request.GET.get("after", ""))
    later = oldest_first(open_flags().filter(pk__gt=after), Reason.DUPLICATE)
    shown = later.select_related("record", "other").defer("record__imported", "other__imported")
    flags, last = page_of(shown, _PAGE)
    context = {"flags": flags, "after": after, "next": last, "job": finding.latest_search()}
    return render(request, "duplicates/pairs.html", context)


@require_POST
def find(request: HttpRequest) -> HttpResponse:
    finding.start_search(by=signed_in(request))
    return redirect("duplicates")


@never_cache
def compare(request: HttpRequest, one: int, other: int) -> HttpResponse:
    """Show two records side by side to any user. With `?keep`, the first is the survivor."""
    survivor, loser = _stored(one), _stored(other)
    if "keep" not in request.GET:
        ours, theirs = load_records([survivor, loser])
        if choosing.proposed_survivor(ours, theirs) is theirs:
            survivor, loser = loser, survivor
    return _comparison(request, planning.plan(survivor, loser))


def _comparison(request: HttpRequest, planned: planning.Plan) -> HttpResponse:
    survivor, loser, catalogue = planned.survivor, planned.loser, planned.catalogue
    records = planned.ours.record, planned.theirs.record
    ours, theirs = (by_key(with_current_links(record, catalogue)) for record in records)
    obstacle = merging.obstacle(survivor, loser)
    context = {
        "survivor": survivor,
        "loser": loser,
        "catalogue": catalogue,
        "plan": planned,
        "rows": [
            (row, row.ours and ours[row.ours.key], row.theirs and theirs[row.theirs.key])
            for row in planned.rows
        ],
        "likeness": score.compare(Person(records[0]), Person(records[1]), catalogue),
        "obstacle": obstacle,
        "may_merge": signed_in(request).is_editor and not obstacle,
        "may_swap": not merging.obstacle(loser, survivor),
        "is_open": survivor != loser and survivor.state == loser.state == State.ACTIVE,
        "left_behind": [
            flag
            for flag in open_flags().filter(record=loser, reason__in=_LEFT_BEHIND).order_by("pk")
            if flag.reason == Reason.CONFLICT or not applied_to(flag, planned.merged.record)
        ],
        "told_apart": loser.pk in flagged.told_apart(survivor.pk),
    }
    return render(request, "duplicates/compare.html", context)


def _ticked(request: HttpRequest) -> planning.Keys:
    ticked = [
        value.partition(":")
        for name, values in request.POST.lists()
        if name.startswith("row-")
        for value in values
    ]
    ours, theirs = ({key for side, _, key in ticked if side == own} for own in ("ours", "theirs"))
    return ours, theirs


@require_POST
@editors_only
def check(request: HttpRequest, one: int, other: int) -> HttpResponse:
    """Show what the rules find in the record that the present ticks would make."""
    planned = planning.plan(_stored(one), _stored(other), _ticked(request))
    return render(request, "duplicates/_findings.html", {"plan": planned})


@require_POST
@editors_only
def merge(request: HttpRequest, one: int, other: int) -> HttpResponse:
    survivor = _as_seen(one, request.POST.get("survivor_version", ""))
    loser = _as_seen(other, request.POST.get("loser_version", ""))
    with reported(request):
        try:
            return _merge(request, survivor, loser)
        except GndeditError:
            # Asked only now, since the first of two requests may have ended a moment ago.
            if not Merge.objects.filter(survivor=one, loser=other, undone=False).exists():
                raise
        messages.info(request, _("These records were already merged. Nothing more was changed."))
        return redirect(survivor)
    return redirect(reverse("compare", args=[one, other], query={"keep": ""}))


def _merge(request: HttpRequest, survivor: StoredRecord, loser: StoredRecord) -> HttpResponse:
    merging.require_mergeable(survivor, loser)
    planned = planning.plan(survivor, loser, _ticked(request))
    # Enter can be quicker than the check of the last tick.
    seen = request.POST.get("seen")
    has_unseen = seen is not None and planned.new and seen != planned.digest
    if planned.excess or planned.errors or has_unseen:
        messages.warning(request, _("Nothing is merged yet. Look at the findings first."))
        # The language switch comes back to the page's address, and this one takes only a POST.
        request.path = reverse("compare", args=[survivor.pk, loser.pk])
        return _comparison(request, planned)
    merging.carry_out(planned, by=signed_in(request))
    messages.success(request, _("The records are merged."))
    return redirect(survivor)


@require_POST
@once
def tell_apart(request: HttpRequest, one: int, other: int) -> HttpResponse:
    with reported(request):
        verdicts.tell_apart(_stored(one), _stored(other), by=signed_in(request))
        noted = _("Noted: they are not the same. The pair will not come back.")
        back = reverse("compare", args=[one, other]), _("Look at the pair again")
        messages.success(request, format_html('{} <a href="{}">{}</a>', noted, *back))
    return redirect("duplicates")


@require_POST
@once
def reopen(request: HttpRequest, one: int, other: int) -> HttpResponse:
    """Undo the verdict that a pair is not the same."""
    with reported(request, _("“Not the same” is undone.")):
        verdicts.take_back(_stored(one), _stored(other), by=signed_in(request))
    return redirect("compare", one, other)


@require_POST
@once
def undo(request: HttpRequest, pk: int) -> HttpResponse:
    done = get_object_or_404(Merge, pk=pk)
    with reported(request):
        merging.undo(pk, by=signed_in(request))
        messages.success(request, _("The merge is undone. Edits made since are kept."))
    return redirect(done.survivor)


@editors_only
def partner(request: HttpRequest, pk: int) -> HttpResponse:
    """Search for a record to merge this one with."""
    stored = _stored(pk)
    query = request.GET.get("q", stored.heading).strip()
    types = "pn" if stored.type in ("p", "n") else stored.type
    hits = search(query, types=types, limit=_PARTNERS) if query else []
    others = [
        one.record for one in hits if one.record != stored and one.record.state == State.ACTIVE
    ]
    context = {"stored": stored, "query": query, "others": others}
    return render(request, "duplicates/partner.html", context)


@editors_only
def deleted(request: HttpRequest) -> HttpResponse:
    found = Deletion.objects.select_related("record").defer("record__imported").order_by("-pk")
    if before := number(request.GET.get("before", "")):
        found = found.filter(pk__lt=before)
    page, last = page_of(found, _PAGE)
    records = [one.record for one in page if one.record.state == State.DELETED]
    context = {
        "deleted": [(stored, deleting.former_name(stored)) for stored in records],
        "next": last,
    }
    return render(request, "duplicates/deleted.html", context)


@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    stored = _as_seen(pk, request.POST.get("version", ""))
    with reported(request):
        comment = request.POST.get("comment", "").strip()
        deleting.delete(stored, by=signed_in(request), comment=comment)
    return redirect(stored)


@require_POST
@once
def restore(request: HttpRequest, pk: int) -> HttpResponse:
    stored = _stored(pk)
    with reported(request):
        deleting.restore(stored, by=signed_in(request))
        messages.success(request, _("The record is restored."))
    return redirect(stored)


def _stored(pk: int) -> StoredRecord:
    return get_object_or_404(StoredRecord, pk=pk)


def _as_seen(pk: int, version: str) -> StoredRecord:
    """Load a record with the version that the page showed, so that a later one is noticed."""
    stored = _stored(pk)
    stored.version = number(version)
    return stored
