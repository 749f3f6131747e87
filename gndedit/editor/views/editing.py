"""Opening, checking, patching and saving a sheet."""

from dataclasses import replace

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from gndedit.accounts.access import signed_in
from gndedit.codes.models import RecordTemplate
from gndedit.codes.wording import say
from gndedit.editor import drafts
from gndedit.editor.pasting import with_pasted
from gndedit.editor.patches import Outdated, Patch
from gndedit.editor.sheet import FORM, Sheet, open_sheet, read_sheet
from gndedit.editor.starters import chosen_template, copy_of, starter
from gndedit.editor.text_mode import NOTATIONS
from gndedit.editor.typing_errors import typing_errors
from gndedit.editor.views.rendering import check_context, render_sheet
from gndedit.editor.views.sheets import stored_or_new
from gndedit.gnd.merge import Conflict, merge
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Record
from gndedit.records.paging import number
from gndedit.records.rows import load_record
from gndedit.records.writing import Change, Refused, StaleVersion, save
from gndedit.review.trail import after_edit
from gndedit.rules import Finding


@never_cache
def edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    stored = stored_or_new(pk)
    if request.method == "POST":
        return _save(request, read_sheet(stored, request.POST))
    user = signed_in(request)
    own_drafts = list(drafts.drafts_for(user, stored))
    resumed = next((one for one in own_drafts if str(one.page) == request.GET.get("draft")), None)
    sheet = drafts.resume(resumed) if resumed else open_sheet(stored)
    template = None
    if not stored.pk and not resumed:
        record, template = _beginning(request, user.level)
        sheet = sheet.with_record(record)
        sheet.catalogue.expect([record])
    return render_sheet(
        request,
        replace(sheet, mode=request.session.get("mode", FORM)),
        templates=RecordTemplate.objects.all(),
        template=template,
        focus=request.GET.get("field", ""),
        drafts=[one for one in own_drafts if one != resumed],
        resumed=resumed,
    )


def _beginning(request: HttpRequest, level: int) -> tuple[Record, RecordTemplate | None]:
    if wanted := request.GET.get("copy"):
        original = stored_or_new(number(wanted))
        return copy_of(load_record(original), level), None
    template = chosen_template(request.GET.get("type", ""))
    return starter(template, level), template


@require_POST
def check(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    sheet = read_sheet(stored_or_new(pk), request.POST)
    return render(request, "editor/_checked.html", check_context(request, sheet))


@require_POST
def patch(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    """Applies the posted patches to the unsaved record, and offers the way back."""
    sheet = read_sheet(stored_or_new(pk), request.POST)
    patches = [Patch.from_token(token) for token in request.POST.getlist("patch")]
    record = sheet.record
    try:
        for one in patches:
            record = one.apply(record)
    except Outdated:
        problem = _("The field has been changed since, so nothing was done.")
        return render_sheet(request, sheet, status=409, problem=problem)
    label = request.POST.get("label") or ", ".join(one.label for one in patches)
    undo = None if "undoing" in request.POST else Patch.between(record, sheet.record, label)
    focus = patches[0].first_key if patches else request.POST.get("active", "")
    if (mode := request.POST.get("switch", "")) in (FORM, *NOTATIONS):
        # The next record opens the same way.
        request.session["mode"] = mode
        sheet = replace(sheet, mode=mode)
    return render_sheet(request, sheet.with_record(record), undo=undo, focus=focus)


@require_POST
def paste(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    sheet = read_sheet(stored_or_new(pk), request.POST)
    text, tag = request.POST.get("pasted", ""), request.POST.get("pasted_into", "")
    pasted = sheet.with_record(with_pasted(sheet.record, text, tag, sheet.catalogue))
    undo = Patch.between(pasted.record, sheet.record, _("Lines pasted"))
    added = [step.before.key for step in undo.steps if step.before]
    return render_sheet(request, pasted, undo=undo, focus=added[-1] if added else "")


def _save(request: HttpRequest, sheet: Sheet) -> HttpResponse:
    if errors := typing_errors(sheet):
        return _refuse(request, sheet, errors[0])
    try:
        # Together, or an outage between the two would have the user save a new record twice.
        with transaction.atomic():
            saved = save(Change(sheet.record, sheet.version), by=signed_in(request))
            drafts.finish(sheet, signed_in(request))
    except Refused as refused:
        return _refuse(request, sheet, refused.findings[0])
    except StaleVersion as stale:
        return _save_on_newer(request, sheet, open_sheet(stale.stored))
    if saved.proposal:
        messages.success(request, _("Your change is with the editors as a proposal."))
    else:
        messages.success(request, _("Saved.") if saved.changed else _("Nothing had changed."))
    if not sheet.stored.pk and saved.record.level != sheet.record.level:
        messages.info(request, _("A new record gets your own level."))
    address = after_edit(request, saved) or saved.stored.get_absolute_url()
    htmx = request.headers.get("HX-Request")
    return HttpResponseClientRedirect(address) if htmx else redirect(address)


def _refuse(request: HttpRequest, sheet: Sheet, error: Finding) -> HttpResponse:
    problem = _("Not saved: %(cause)s") % {"cause": say(error.message)}
    return render_sheet(request, sheet, status=422, problem=problem, refused=True)


def _save_on_newer(request: HttpRequest, sheet: Sheet, newer: Sheet) -> HttpResponse:
    """Changes to different fields merge. Where both changed one, the user decides."""
    merged, conflicts = merge(sheet.saved, sheet.record, newer.saved)
    newer = replace(newer, record=merged, page=sheet.page, mode=sheet.mode)
    if not conflicts:
        messages.info(request, _("The record was changed in the meantime. Both changes are in it."))
        return _save(request, newer)
    choices = [
        (one, Patch.between(merged, _with_theirs(merged, one), _("Their version")))
        for one in conflicts
    ]
    revision = newer.stored.revisions.select_related("user").get(version=newer.version)
    return render_sheet(request, newer, status=409, conflicts=choices, revision=revision)


def _with_theirs(merged: Record, conflict: Conflict) -> Record:
    ours, theirs = conflict.ours, conflict.theirs
    key = theirs.key if theirs else ours and ours.key
    for at, field in enumerate(merged.fields):
        if field.key == key:
            return merged.replacing(at, *filter(None, [theirs]))
    return with_field(merged, theirs) if theirs else merged
