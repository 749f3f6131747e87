from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.vary import vary_on_headers

from gndedit.records.models import StoredRecord
from gndedit.search.engine import Hit, record_for_gnd_number, search

_SHOWN = 50
_RECENT = 15


@vary_on_headers("HX-Request")
def search_page(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "").strip()
    hits = search(query, limit=_SHOWN + 1) if query else _recent()
    more = len(hits) > _SHOWN
    context = {"query": query, "hits": hits[:_SHOWN], "more": more, "has_own_search": True}
    fragment = request.headers.get("HX-Request")
    return render(request, "search/_hits.html" if fragment else "search/page.html", context)


def _recent() -> list[Hit]:
    records = StoredRecord.objects.defer("imported")
    edited = records.filter(edited_at__isnull=False).order_by("-edited_at")[:_RECENT]
    newest = records.order_by("-pk")[:_RECENT]
    return [Hit(stored) for stored in dict.fromkeys([*edited, *newest])][:_RECENT]


def by_gnd_number(request: HttpRequest, number: str) -> HttpResponse:
    stored = record_for_gnd_number(number)
    if not stored:
        raise Http404
    return redirect(stored)
