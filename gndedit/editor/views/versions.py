"""A record's history, any one of its versions, and the way back to it."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from gndedit.accounts.access import signed_in
from gndedit.editor.display.diff import SubfieldChange, subfield_changes
from gndedit.editor.display.field_line import Lines
from gndedit.editor.display.record_page import page_sections
from gndedit.editor.forms.formsets import PageForm
from gndedit.editor.views.rendering import stored_or_new
from gndedit.gnd.merge import Difference
from gndedit.gnd.messages import GndeditError
from gndedit.i18n import say
from gndedit.records import history
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.storage.rows import load_record, load_version
from gndedit.repeats.receipts import once

_VERSIONS_PER_PAGE = 20


def history_page(request: HttpRequest, pk: int) -> HttpResponse:
    stored = stored_or_new(pk)
    versions = range(stored.version, 0, -1)
    page = Paginator(versions, _VERSIONS_PER_PAGE).get_page(request.GET.get("page"))
    steps = history.history(stored, after=page[-1] - 1, until=page[0])
    context = {
        "stored": stored,
        "page": page,
        "steps": [(step.revision, _detailed(step.differences)) for step in steps],
        "lines": Lines(StoreCatalogue()),
    }
    return render(request, "editor/history.html", context)


def version_page(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    stored = stored_or_new(pk)
    revision = get_object_or_404(stored.revisions.defer("content"), version=version)
    record, present = load_version(stored, version), load_record(stored)
    lines = Lines(StoreCatalogue([record]))
    context = {
        "stored": stored,
        "revision": revision,
        "lines": lines,
        "sections": page_sections(record, lines),
        "obstacle": history.why_not_restorable(record),
        "changes": _detailed(history.changes(present, history.restored(record, present))),
    }
    return render(request, "editor/version.html", context)


@require_POST
@once
def restore(request: HttpRequest, pk: int, version: int) -> HttpResponse:
    stored, form = stored_or_new(pk), PageForm(request.POST)
    get_object_or_404(stored.revisions.defer("content"), version=version)
    seen = form.cleaned_data["version"] if form.is_valid() else 0
    try:
        saved = history.restore(stored, version, seen=seen, by=signed_in(request))
    except GndeditError as error:
        messages.error(request, _("Not restored: %(cause)s") % {"cause": say(error.text)})
        return redirect("version", pk, version)
    if saved.proposal:
        messages.info(request, _("The record is above your level. Restoring it is now proposed."))
        return redirect(stored)
    done = _("Version %(old)s is restored as version %(new)s.")
    done %= {"old": version, "new": saved.stored.version}
    messages.success(request, done if saved.changed else _("Nothing had changed."))
    return redirect(stored)


def _detailed(differences: list[Difference]) -> list[tuple[Difference, list[SubfieldChange]]]:
    return [
        (one, subfield_changes(one.before, one.after) if one.before and one.after else [])
        for one in differences
    ]
