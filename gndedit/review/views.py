from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.records.flags import clear_flags, raise_flag
from gndedit.records.models import Flag, StoredRecord
from gndedit.review import queue

_PAGE = 50


class NoteForm(forms.Form):
    note = forms.CharField()


@editors_only
def flagged(request: HttpRequest) -> HttpResponse:
    pages = {}
    for name, flags in (("waiting", queue.waiting()), ("imported", queue.imported_findings())):
        shown = flags.select_related("record", "raised_by").defer("record__imported").order_by("pk")
        pages[name] = Paginator(shown, _PAGE).get_page(request.GET.get(name))
    return render(request, "review/queue.html", pages)


@require_POST
def flag(request: HttpRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(StoredRecord, pk=pk)
    form = NoteForm(request.POST)
    if form.is_valid():
        raise_flag(stored, form.cleaned_data["note"], by=signed_in(request))
        messages.success(request, _("The record is flagged for review."))
    else:
        messages.error(request, _("Say in the note what an editor should look at."))
    return redirect(stored)


@require_POST
@editors_only
def clear(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Flag, pk=pk)
    stored = found.record
    if found.awaits_confirmation:
        messages.info(request, _("Confirm or reject the name that the update added."))
        return redirect(stored)
    answer = request.POST.get("answer", "").strip()
    clear_flags(Flag.objects.filter(pk=pk), by=signed_in(request), answer=answer)
    messages.success(request, _("The flag on %(name)s is cleared.") % {"name": stored})
    if "stay" in request.POST:
        return redirect(stored)
    return redirect(reverse("review", query=request.GET))
