"""Lists the GND numbers that have a page here, in the BEACON format."""

from collections.abc import Iterator

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase, StreamingHttpResponse
from django.utils import timezone

from gndedit.api.access import for_machines
from gndedit.api.errors import wrong_method
from gndedit.api.oai.protocol import datestamp
from gndedit.gnd.identifiers import GND_ADDRESS
from gndedit.records.models import State, StoredRecord

_AT_ONCE = 5000


@for_machines
def beacon(request: HttpRequest) -> HttpResponseBase:
    if request.method not in ("GET", "HEAD"):
        raise wrong_method(["GET"])
    site = request.build_absolute_uri("/")
    head = {
        "FORMAT": "BEACON",
        "PREFIX": GND_ADDRESS,
        "TARGET": site + "gnd/{ID}",
        "FEED": request.build_absolute_uri(request.path),
        "HOMEPAGE": site,
        "INSTITUTION": " ".join(settings.GNDEDIT_AGENCY.split()),
        "TIMESTAMP": datestamp(timezone.now()),
    }
    return StreamingHttpResponse(_lines(head), "text/plain; charset=utf-8")


def _lines(head: dict[str, str]) -> Iterator[str]:
    yield "".join(f"#{name}: {value}\n" for name, value in head.items() if value) + "\n"
    numbered = StoredRecord.objects.filter(state=State.ACTIVE).exclude(gnd=None).order_by("pk")
    after = 0
    while rows := list(numbered.filter(pk__gt=after).values_list("pk", "gnd")[:_AT_ONCE]):
        after = rows[-1][0]
        # An import stores any text as a number, and a bar or a line break would be markup here.
        yield "".join(f"{gnd}\n" for _, gnd in rows if gnd and gnd.replace("-", "").isalnum())
