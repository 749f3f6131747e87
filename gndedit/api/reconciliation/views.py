from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join
from django.views.decorators.clickjacking import xframe_options_exempt
from django.views.decorators.http import require_http_methods, require_safe

from gndedit.api.access import for_machines
from gndedit.api.errors import ApiError
from gndedit.api.hits import MOST_RANKED, living_hits
from gndedit.api.reconciliation import answering, ids, requests
from gndedit.api.reconciliation.extending import extend, values_of
from gndedit.api.reconciliation.manifest import manifest
from gndedit.api.reconciliation.properties import Property, properties
from gndedit.api.reconciliation.types import TYPES, EntityType, letters_of, types_of
from gndedit.codes.current import current_codes
from gndedit.exchange.exports.select import outgoing
from gndedit.gnd.names.folding import fold
from gndedit.i18n import say, translatable
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import State

_PAGE = 10
_Term = TypeVar("_Term", EntityType, Property)
_PREVIEWED = (
    *("professionOrOccupation", "placeOfBirth", "placeOfDeath", "placeOfActivity"),
    *("biographicalOrHistoricalInformation", "definition", "variantName"),
)
_VALUES_PREVIEWED = 4
# Any page may frame the preview, which has nothing to click.
_FRAMED = "default-src 'none'; style-src 'self'; base-uri 'none'; form-action 'none'"
_NOTHING_SENT = translatable("Send a form with the field “queries” or “extend”.")


@for_machines
@require_http_methods(["GET", "HEAD", "POST"])
def service(request: HttpRequest) -> HttpResponse:
    """Answer `queries` or `extend`, or else give the manifest."""
    sent, codes = request.GET.dict() | request.POST.dict(), current_codes()
    if "queries" in sent:
        batch = requests.read_queries(str(sent["queries"]))
        return JsonResponse({key: answering.answer(one, codes) for key, one in batch.items()})
    if "extend" in sent:
        asked, columns = requests.read_extension(str(sent["extend"]), properties(codes))
        return JsonResponse(extend(asked, columns))
    if request.method == "POST":
        raise ApiError(400, "invalid-request", _NOTHING_SENT, field="queries")
    return JsonResponse(manifest(request))


@for_machines
@require_safe
def suggest_entity(request: HttpRequest) -> HttpResponse:
    """Suggest records as the search finds them, or the one with the typed id."""
    text, kind = _prefix(request), requests.type_named(request.GET.get("type", ""), "type")
    if ids.is_id(text):
        stored = ids.record_for(text)
        is_fit = stored and stored.state == State.ACTIVE and kind in types_of(stored)
        found = [stored] if stored and is_fit else []
    else:
        # One more shows that a page follows.
        count = min(_cursor(request) + _PAGE + 1, MOST_RANKED)
        asked = answering.as_query(text, letters_of([kind]))
        found = [hit.record for hit in living_hits(asked, count, lambda one: kind in types_of(one))]
    entries = [
        {**answering.entity_json(one), "notable": [types_of(one)[0].as_json()]} for one in found
    ]
    return _suggested(request, entries)


@for_machines
@require_safe
def suggest_type(request: HttpRequest) -> HttpResponse:
    return _suggested(request, [one.as_json() for one in _named(TYPES.values(), _prefix(request))])


@for_machines
@require_safe
def suggest_property(request: HttpRequest) -> HttpResponse:
    found = _named(properties(current_codes()).values(), _prefix(request))
    return _suggested(request, [one.as_json() for one in found])


@for_machines
@require_safe
def propose_properties(request: HttpRequest) -> HttpResponse:
    """List the properties by which a column of this type can be extended."""
    kind = requests.type_named(request.GET.get("type", ""), "type")
    limit = requests.count_in(request.GET.get("limit"), "limit")
    found = [
        {"id": one.id, "name": say(one.label)}
        for one in properties(current_codes()).values()
        if set(one.letters) & set(kind.letters)
    ]
    asked = {"limit": limit} if limit else {}
    return JsonResponse({"type": kind.id, **asked, "properties": found[: limit or None]})


@for_machines
@require_safe
@xframe_options_exempt
def preview(request: HttpRequest) -> HttpResponse:
    """Draw a record's card, for a frame in the client."""
    card = _card(request.GET.get("id", ""))
    page = render_to_string("api/preview.html", card)
    status = 200 if card["stored"] else 404
    return HttpResponse(page, status=status, headers={"Content-Security-Policy": _FRAMED})


@for_machines
@require_safe
def flyout_entity(request: HttpRequest) -> HttpResponse:
    """Give the same card as a piece of HTML, which is shown beside a suggestion."""
    card = _card(request.GET.get("id", ""))
    return JsonResponse({"id": card["id"], "html": render_to_string("api/_card.html", card)})


@for_machines
@require_safe
def flyout_type(request: HttpRequest) -> HttpResponse:
    return _flyout(request, TYPES)


@for_machines
@require_safe
def flyout_property(request: HttpRequest) -> HttpResponse:
    return _flyout(request, properties(current_codes()))


def view(request: HttpRequest, number: str) -> HttpResponse:
    """Redirect a browser to the page of the record with this id."""
    if not (stored := ids.record_for(number)):
        raise Http404
    return redirect(stored)


def _prefix(request: HttpRequest) -> str:
    return requests.plain(request.GET.get("prefix", ""))


def _cursor(request: HttpRequest) -> int:
    return requests.count_in(request.GET.get("cursor"), "cursor")


def _named(terms: Iterable[_Term], typed: str) -> list[_Term]:
    """Keep those with the typed text in their id or a label, those that begin with it first."""
    wanted = "".join(fold(typed))
    places = {}
    for one in terms:
        names = ("".join(fold(name)) for name in (one.id, one.label.en, one.label.de))
        if found := [name.index(wanted) for name in names if wanted in name]:
            places[one] = min(found) > 0
    return sorted(places, key=places.__getitem__)


def _suggested(request: HttpRequest, entries: Sequence[dict[str, Any]]) -> HttpResponse:
    start = _cursor(request)
    end = start + _PAGE
    more = {"cursor": end} if len(entries) > end else {}
    return JsonResponse({"result": entries[start:end], **more})


def _flyout(request: HttpRequest, terms: Mapping[str, _Term]) -> HttpResponse:
    asked = request.GET.get("id", "")
    about = terms[asked].as_json() if asked in terms else {}
    lines = format_html_join("", "<p>{}</p>", ([text] for text in about.values()))
    html = format_html('<div class="fbs-flyout-content">{}</div>', lines)
    return JsonResponse({"id": asked, "html": html})


def _card(asked: str) -> dict[str, Any]:
    asked = requests.plain(asked)[:100]
    if not (stored := ids.record_for(asked)):
        return {"id": asked, "stored": None}
    catalogue = StoreCatalogue()
    (record,) = outgoing([stored], catalogue)
    values, known = values_of(record, catalogue), properties(catalogue.codes)
    facts = [
        (known[name].label, [cell.text for cell in values[name][:_VALUES_PREVIEWED]])
        for name in _PREVIEWED
        if values.get(name)
    ]
    shown = {"own_id": ids.id_of(record), "type": types_of(record)[0], "facts": facts}
    return {"id": asked, "stored": stored, **shown}
