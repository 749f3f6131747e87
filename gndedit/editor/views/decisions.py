"""The record page's small forms: conflicts, names that an update added, and the GND number."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from gndedit.accounts.access import editors_only, signed_in
from gndedit.codes.wording import reported
from gndedit.records import decisions
from gndedit.records.flags import open_flags
from gndedit.records.models import UNREVIEWED, Reason, StoredRecord
from gndedit.records.paging import number


@require_POST
@editors_only
def take_theirs(request: HttpRequest, pk: int) -> HttpResponse:
    flag = get_object_or_404(open_flags(), pk=pk, reason=Reason.CONFLICT)
    with reported(request, _("The record now has the update’s version of the field.")):
        decisions.take_theirs(flag, number(request.POST.get("version")), by=signed_in(request))
    return redirect(flag.record)


@require_POST
def judge_name(request: HttpRequest, pk: int) -> HttpResponse:
    flag = get_object_or_404(open_flags(), pk=pk, rule=UNREVIEWED)
    confirm = "reject" not in request.POST
    done = (
        _("The name is confirmed. No update will change it.")
        if confirm
        else _("The name is rejected. No update will bring it back.")
    )
    with reported(request, done):
        decisions.judge_name(
            flag, number(request.POST.get("version")), confirm=confirm, by=signed_in(request)
        )
    return redirect(flag.record)


@require_POST
@editors_only
def enter_number(request: HttpRequest, pk: int) -> HttpResponse:
    stored = get_object_or_404(StoredRecord, pk=pk)
    with reported(request, _("The GND number is entered. Links to this record now carry it.")):
        typed = request.POST.get("number", "")
        decisions.enter_gnd_number(
            stored, typed, number(request.POST.get("version")), by=signed_in(request)
        )
    return redirect(stored)
