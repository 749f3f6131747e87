"""The view at /oai/, and the answer to each of the six verbs."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from django.conf import settings
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from gndedit.api.access import caller_of, for_machines, token_user
from gndedit.api.errors import ApiError
from gndedit.api.oai import items
from gndedit.api.oai.arguments import BAD_TOKEN, TOKEN, checked, known_format, listing_of, token_of
from gndedit.api.oai.metadata import FORMATS, MetadataFormat
from gndedit.api.oai.protocol import XSI, OaiError, datestamp, element, parent
from gndedit.codes.current import installation
from gndedit.dnb.oai import WHOLE_GND
from gndedit.i18n import say, translatable

RECORDS_A_PAGE, HEADERS_A_PAGE = 200, 2000
_OAI = "http://www.openarchives.org/OAI/2.0/"
_START = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    f'<OAI-PMH xmlns="{_OAI}" {XSI} xsi:schemaLocation="{_OAI} {_OAI}OAI-PMH.xsd">\n'
)
_NO_RECORD = translatable("No record has the identifier “{name}”.")
_NO_MATCH = translatable("No record matches these arguments.")
_NOT_WRITABLE = translatable("This record cannot be written in this format.")
_BUSY = translatable("The database is busy. Try again in a few seconds.")

Arguments = dict[str, str]
#: The children of a verb's element. Records stay bytes, as their writer gives them.
Parts = list[str | bytes]


@for_machines
@require_http_methods(["GET", "HEAD", "POST"])
def provider(request: HttpRequest) -> HttpResponse:
    # Taken first, so that a harvest from this time has all that this answer lacks.
    now, arguments = timezone.now(), {}
    installation()
    try:
        arguments = checked(request.POST if request.method == "POST" else request.GET)
        verb = arguments["verb"]
        answer = [f"<{verb}>", *_VERBS[verb](request, arguments), f"</{verb}>"]
    except OaiError as error:
        answer = [element("error", say(error.text), code=error.code)]
        if error.code == "badArgument":
            arguments = {}
    except OperationalError as error:
        raise ApiError(503, "busy", _BUSY, headers={"Retry-After": "10"}) from error
    asked = element("request", _address(request), **arguments)
    parts = [_START, element("responseDate", datestamp(now)), asked, *answer, "</OAI-PMH>\n"]
    content = b"\n".join([one if isinstance(one, bytes) else one.encode() for one in parts])
    return HttpResponse(content, content_type="text/xml; charset=utf-8")


def _address(request: HttpRequest) -> str:
    return request.build_absolute_uri(request.path)


def _identify(request: HttpRequest, arguments: Arguments) -> Parts:
    return [
        element("repositoryName", f"gndedit {installation().source.isil}".strip()),
        element("baseURL", _address(request)),
        element("protocolVersion", "2.0"),
        element("adminEmail", settings.GNDEDIT_CONTACT),
        element("earliestDatestamp", datestamp(items.earliest())),
        element("deletedRecord", "persistent"),
        element("granularity", "YYYY-MM-DDThh:mm:ssZ"),
    ]


def _formats(request: HttpRequest, arguments: Arguments) -> Parts:
    if "identifier" in arguments:
        _named(arguments["identifier"])
    return [
        parent(
            "metadataFormat",
            element("metadataPrefix", prefix),
            element("schema", one.schema),
            element("metadataNamespace", one.namespace),
        )
        for prefix, one in FORMATS.items()
    ]


def _sets(request: HttpRequest, arguments: Arguments) -> Parts:
    if TOKEN in arguments:
        raise OaiError("badResumptionToken", BAD_TOKEN)
    return [
        parent("set", element("setSpec", name), element("setName", say(label)))
        for name, label in items.SETS.items()
        if name != items.SIGNED_OFF or caller_of(request).user
    ]


def _named(name: str) -> items.Item:
    if not (stored := items.find(name)):
        raise OaiError("idDoesNotExist", _NO_RECORD(name=name))
    return stored


def _record(request: HttpRequest, arguments: Arguments) -> Parts:
    chosen = FORMATS[known_format(arguments["metadataPrefix"])]
    if not (found := _records(request, [_named(arguments["identifier"])], chosen)):
        raise OaiError("cannotDisseminateFormat", _NOT_WRITABLE)
    return found


def _list(request: HttpRequest, arguments: Arguments) -> Parts:
    listing, is_whole = listing_of(arguments), arguments["verb"] == "ListRecords"
    if listing.subset == items.SIGNED_OFF:
        token_user(request)
    write, size = (_records, RECORDS_A_PAGE) if is_whole else (_headers, HEADERS_A_PAGE)
    # A page may not be empty, even if the format can hold none of its records.
    while True:
        records, reached = items.page(listing, size)
        listing = replace(listing, after=reached)
        if (written := write(request, records, FORMATS[listing.prefix])) or not reached:
            break
    if not written:
        raise OaiError("noRecordsMatch", _NO_MATCH)
    if reached or TOKEN in arguments:
        written.append(element(TOKEN, token_of(listing) if reached else ""))
    return written


def _headers(request: HttpRequest, records: Sequence[items.Item], chosen: MetadataFormat) -> Parts:
    work = items.signed_off().filter(pk__among=[one.pk for one in records])
    signed = set(work.values_list("pk", flat=True)) if caller_of(request).user else set()
    return [
        ('<header status="deleted">' if one.state in chosen.gone else "<header>")
        + element("identifier", items.identifier(one.pk))
        + f"<datestamp>{datestamp(one.changed_at)}</datestamp>"
        + f"<setSpec>{items.SET_OF_TYPE.get(one.type, WHOLE_GND)}</setSpec>"
        + (f"<setSpec>{items.SIGNED_OFF}</setSpec>" if one.pk in signed else "")
        + "</header>"
        for one in records
    ]


def _records(request: HttpRequest, records: Sequence[items.Item], chosen: MetadataFormat) -> Parts:
    with _without_garbage_collection():
        metadata = dict(chosen.write([r for r in records if r.state not in chosen.gone], request))
    parts: Parts = []
    for one, header in zip(records, _headers(request, records, chosen), strict=True):
        if one.state in chosen.gone:
            parts += ["<record>", header, "</record>"]
        elif one.pk in metadata:
            parts += ["<record>", header, "<metadata>", metadata[one.pk], "</metadata></record>"]
    return parts


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Records hold no cycles, and looking for some would take a tenth of a page's time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


_VERBS: dict[str, Callable[[HttpRequest, Arguments], Parts]] = {
    "Identify": _identify,
    "ListMetadataFormats": _formats,
    "ListSets": _sets,
    "ListIdentifiers": _list,
    "ListRecords": _list,
    "GetRecord": _record,
}
