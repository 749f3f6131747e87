from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header

from gndedit.codes.wording import say
from gndedit.exchange.exporting import outgoing
from gndedit.formats.base import Output
from gndedit.formats.registry import FORMATS, write
from gndedit.records.catalogue import StoreCatalogue
from gndedit.records.models import StoredRecord


def download(request: HttpRequest, pk: int, format_name: str) -> HttpResponse:
    stored = get_object_or_404(StoredRecord, pk=pk)
    if format_name not in FORMATS:
        raise Http404
    catalogue = StoreCatalogue()
    output = Output(catalogue)
    content = b"".join(write(outgoing([stored], catalogue), format_name, output))
    if output.refused:
        messages.error(request, say(output.refused[0][1]))
        return redirect(stored)
    chosen = FORMATS[format_name]
    name = f"{stored.gnd or stored.pk}.{chosen.extension.lstrip('.')}"
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, content_type=chosen.media_type, headers=headers)
