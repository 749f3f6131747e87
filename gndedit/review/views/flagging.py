"""Raising and clearing a flag on the record page."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.records.flags import raise_flag, settle
from gndedit.records.models import Flag, Outcome, Reason, StoredRecord
from gndedit.review import trail
from gndedit.review.deciding import Decision


class NoteForm(forms.Form):
    note = forms.CharField()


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
    if found.reason in (Reason.NAME, Reason.PROPOSAL, Reason.DUPLICATE):
        return redirect("review-item", pk)
    # To clear a conflict is to turn down the update's version.
    outcome = Outcome.REJECTED if found.versions else Outcome.ACCEPTED
    if settle(Flag.objects.filter(pk=pk), outcome, by=signed_in(request)):
        trail.remember(request, Decision(flags=[pk], outcome=outcome, versions=[]), str(stored))
    messages.success(request, _("The flag on %(name)s is cleared.") % {"name": stored})
    return redirect(stored)
