"""The page on which each distinct profession, place and institution is linked once for all rows."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib import messages
from django.core import signing
from django.core.exceptions import BadRequest
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext, gettext_lazy, pgettext_lazy

from gndedit.dnb.service import DnbError
from gndedit.exchange.dnb.lookup import look_up
from gndedit.gnd.catalogue import as_target, link_label
from gndedit.gnd.fields import FIELDS
from gndedit.gnd.limits import QUERY_CHARACTERS
from gndedit.gnd.record import Link
from gndedit.gnd.targets import link_for_number
from gndedit.i18n import say
from gndedit.lists.making import links
from gndedit.lists.making.links import Linker, Term
from gndedit.lists.views.access import list_for
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.paging import number
from gndedit.records.storage.serialization import fingerprint, link_from_json, link_to_json
from gndedit.search.link_choices import choices

_SHOWN = 80
_KINDS = {
    "550": gettext_lazy("Professions"),
    "551": gettext_lazy("Places"),
    "510": pgettext_lazy("list", "Institutions"),
}
_AS_TEXT, _LEFT_OUT = "text", "out"


class Option(NamedTuple):
    #: The link, signed together with its tag, since the store may not know a target of the DNB.
    value: str
    label: str
    number: str


def _options(tag: str, found: Iterable[Link]) -> list[Option]:
    distinct: dict[object, Link] = {}
    for link in found:
        distinct.setdefault(link.gnd or link.idn or link.local, link)
    return [
        Option(_signer(tag).sign_object(link_to_json(one)), link_label(one), one.gnd or one.idn)
        for one in distinct.values()
    ]


def _signer(tag: str) -> signing.Signer:
    return signing.Signer(salt=f"gndedit.lists.links.{tag}")


def _input_name(term: Term) -> str:
    return f"term-{fingerprint(term.tag, term.text)}"


def _known(catalogue: StoreCatalogue, tag: str, text: str) -> list[Link]:
    return [one.link for one in choices(catalogue, tag, text[:QUERY_CHARACTERS], own=None)]


def _shown(term: Term, linker: Linker, catalogue: StoreCatalogue) -> dict[str, Any]:
    target = linker.target(term.tag, term.text)
    offered = [*filter(None, [target]), *_known(catalogue, term.tag, term.text)]
    options = _options(term.tag, offered)
    unlinked = _LEFT_OUT if linker.is_left_out(term.tag, term.text) else _AS_TEXT
    return {
        "term": term,
        "kind": _KINDS[term.tag],
        "name": _input_name(term),
        "options": options,
        "chosen": options[0].value if target else unlinked,
    }


def links_page(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a page of the terms with their targets, or store the choices and go on."""
    person_list, start = list_for(request, pk), number(request.GET.get("start"))
    terms = links.terms(person_list)
    more = start + _SHOWN if len(terms) > start + _SHOWN else 0
    if request.method == "POST":
        with transaction.atomic():
            if list_for(request, pk, lock=True).is_making:
                text = gettext("Nothing was changed, because records are being made.")
                messages.error(request, text)
                return redirect("list_make", pk)
            for term in terms:
                if value := request.POST.get(_input_name(term)):
                    link = _link_in(value, term.tag)
                    links.choose(person_list, term, link, left_out=value == _LEFT_OUT)
        if more and "preview" not in request.POST:
            return redirect(f"{request.path}?start={more}")
    if request.method == "POST" or not terms:
        return redirect("list_make", pk)
    catalogue = StoreCatalogue()
    linker = Linker(person_list, catalogue)
    shown = [_shown(term, linker, catalogue) for term in terms[start : start + _SHOWN]]
    context = {
        "list": person_list,
        "terms": shown,
        "total": len(terms),
        "unlinked": sum(one["chosen"] == _AS_TEXT for one in shown),
        "more": more and len(terms) - more,
    }
    return render(request, "lists/make/links.html", context)


def _link_in(value: str, tag: str) -> Link | None:
    try:
        is_link = value not in (_AS_TEXT, _LEFT_OUT)
        return link_from_json(_signer(tag).unsign_object(value)) if is_link else None
    except signing.BadSignature as error:
        raise BadRequest("link") from error


def search_targets(request: HttpRequest, pk: int) -> HttpResponse:
    """Draw a term's choices for other words or a number, from the store or from the DNB."""
    list_for(request, pk)
    tag, query = request.GET.get("tag", ""), request.GET.get("q", "").strip()[:QUERY_CHARACTERS]
    tag, catalogue = tag if tag in links.TAGS else links.TAGS[0], StoreCatalogue()
    kind, failure, found = FIELDS[tag].names, "", []
    if query and "dnb" in request.GET and settings.GNDEDIT_DNB_SRU:
        try:
            records = (hit.content for hit in look_up(query, kind).hits)
            found = [as_target(one).link for one in records if one and one.type == kind]
        except DnbError as error:
            failure = say(error.text)
    elif query:
        found = _known(catalogue, tag, query)
        # A sound number of a target that is unknown here links by the number alone.
        if not found and (bare := link_for_number(catalogue, query)) and not bare.heading:
            found = [bare]
    options = _options(tag, found)
    one = {
        "name": request.GET.get("name", ""),
        "options": options,
        "chosen": options[0].value if options else _AS_TEXT,
        "note": failure or ("" if options else gettext("No such record. The name stays as text.")),
    }
    return render(request, "lists/make/_choice.html", {"one": one})
