"""Drafts, and who else has the record open."""

from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from gndedit.accounts.access import signed_in
from gndedit.editor import drafts
from gndedit.editor.sheet import read_sheet
from gndedit.editor.views.sheets import stored_or_new


@require_POST
def keep(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    stored, user = stored_or_new(pk), signed_in(request)
    if "typed" in request.POST:
        drafts.keep(read_sheet(stored, request.POST), user)
    drafts.note_presence(stored, user)
    context = {
        "others": drafts.others_at(stored, user),
        "is_outdated": stored.pk and request.POST.get("version") != str(stored.version),
    }
    return render(request, "editor/_presence.html", context)


@require_POST
def cancel(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    stored = stored_or_new(pk)
    drafts.finish(read_sheet(stored, request.POST), signed_in(request))
    return HttpResponseClientRedirect(stored.get_absolute_url() if stored.pk else "/")


def own_drafts(request: HttpRequest) -> HttpResponse:
    found = signed_in(request).drafts.defer("content").order_by("-changed_at")[:10]
    return render(request, "editor/_drafts.html", {"drafts": found})


@require_POST
def discard(request: HttpRequest, page: UUID) -> HttpResponse:
    get_object_or_404(signed_in(request).drafts, page=page).delete()
    return HttpResponse()
