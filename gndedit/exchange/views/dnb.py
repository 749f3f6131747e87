"""The search page's way on to the DNB."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from gndedit.accounts.access import signed_in
from gndedit.codes.wording import say
from gndedit.exchange.taking_over import found_at_dnb, take_over
from gndedit.gnd.messages import GndeditError


def is_on(request: HttpRequest) -> dict[str, bool]:
    """A context processor, since the search page lies below this app."""
    return {"dnb_is_on": bool(settings.GNDEDIT_DNB_SRU)}


def hits(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "")
    try:
        found = found_at_dnb(query)
    except GndeditError as error:
        return _failed(request, query, error)
    problem = "" if found else _("The DNB has no such record.")
    context = {"query": query, "dnb_hits": found, "dnb_problem": problem}
    return render(request, "exchange/_dnb.html", context)


@require_POST
def take(request: HttpRequest) -> HttpResponse:
    try:
        stored = take_over(request.POST.get("number", ""), signed_in(request))
    except GndeditError as error:
        return _failed(request, request.POST.get("q", ""), error)
    messages.success(request, _("The DNB’s record is now in this catalogue."))
    return HttpResponseClientRedirect(stored.get_absolute_url())


def _failed(request: HttpRequest, query: str, error: GndeditError) -> HttpResponse:
    return render(request, "exchange/_dnb.html", {"query": query, "dnb_problem": say(error.text)})
