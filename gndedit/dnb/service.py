"""One request to a service of the DNB, and the records in its answer."""

import base64
import io
import re
import time
from collections.abc import Mapping
from http.client import HTTPException, HTTPResponse
from urllib.error import HTTPError
from urllib.parse import quote, unquote, urlencode, urlsplit
from urllib.request import Request, urlopen

from lxml import etree

from gndedit.formats.base import Item, ReadOptions, UnusableInput
from gndedit.formats.registry import read
from gndedit.formats.xml_input import Element, local_name
from gndedit.gnd.messages import GndeditError, Text

SCHEMA = "MARC21-xml"
#: A hundred of the largest records are a fraction of this.
LARGEST_ANSWER = 32 * 2**20
_BUSY = (429, 500, 502, 503, 504)

_OFF = Text("Access to the DNB is switched off.", "Der Zugriff auf die DNB ist abgeschaltet.")
_BAD_ADDRESS = Text(
    "“{address}” is not an http or https address.",
    "„{address}“ ist keine http- oder https-Adresse.",
)
_UNREACHABLE = Text(
    "The DNB cannot be reached. Check the network connection, or try again later.",
    "Die DNB ist nicht erreichbar. Prüfen Sie die Netzverbindung oder versuchen Sie es später.",
)
_TOO_SLOW = Text("The DNB did not answer in time.", "Die DNB hat nicht rechtzeitig geantwortet.")
_STATUS = Text(
    "The DNB answered with HTTP status {status}.", "Die DNB antwortete mit HTTP-Status {status}."
)
_NOT_ADMITTED = Text(
    "The service wants a valid token. Put it in the address: https://sync:TOKEN@host/oai/.",
    "Der Dienst verlangt ein gültiges Token. Setzen Sie es in die Adresse: "
    "https://sync:TOKEN@host/oai/.",
)
_TOO_LARGE = Text("The DNB’s answer is too large.", "Die Antwort der DNB ist zu groß.")
_UNREADABLE = Text(
    "The DNB’s answer is cut off or not what was asked for.",
    "Die Antwort der DNB ist abgeschnitten oder nicht die erwartete.",
)
REFUSED = Text("The DNB refused the request: {cause}", "Die DNB lehnte die Anfrage ab: {cause}")


class DnbError(GndeditError):
    """Any failure to get an answer."""

    def __init__(
        self, text: Text, *, code: str = "", passing: bool = False, retry_after: int = 0
    ) -> None:
        super().__init__(text)
        #: The HTTP status or the protocol's error code.
        self.code = code
        #: Whether the same request may succeed later, and after how many seconds if it was said.
        self.passing, self.retry_after = passing, retry_after


def ask(
    address: str, parameters: Mapping[str, str], root: str, timeout: float
) -> tuple[Element, bytes]:
    """Send a request, and return the answer parsed and as bytes.

    Raises `DnbError` on any failure, or if the root element is not `root`.
    """
    data = _download(_request(address, parameters), timeout)
    # Recovering leaves one ill-formed record to the reader, which sets it aside.
    parser = etree.XMLParser(resolve_entities=False, no_network=True, recover=True)
    whole = re.search(rb"</(?:[\w.-]+:)?%b\s*>" % root.encode(), data[-1000:])
    envelope = etree.fromstring(data, parser) if whole else None
    if envelope is None or local_name(envelope) != root:
        raise DnbError(_UNREADABLE, passing=True)
    return envelope, data


def items_in(answer: bytes) -> list[Item]:
    """Read the MARCXML records in an answer, or raise `DnbError`."""
    try:
        return list(
            read(io.BytesIO(answer), "marcxml", options=ReadOptions(format_is_certain=True))
        )
    except UnusableInput as error:
        raise DnbError(_UNREADABLE) from error


def _request(address: str, parameters: Mapping[str, str]) -> Request:
    """Build the request. A user and password in the address go as Basic authentication."""
    if not address:
        raise DnbError(_OFF)
    try:
        parts = urlsplit(address)
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise DnbError(_BAD_ADDRESS(address=address.rpartition("@")[2]))
    query = "&".join(filter(None, (parts.query, urlencode(parameters, quote_via=quote))))
    credentials, _, host = parts.netloc.rpartition("@")
    url = parts._replace(netloc=host, query=query).geturl()
    request = Request(url, headers={"User-Agent": "gndedit"})
    if credentials:
        # They must not follow a redirect to another server.
        basic = base64.b64encode(unquote(credentials).encode()).decode()
        request.add_unredirected_header("Authorization", f"Basic {basic}")
    return request


def _download(request: Request, timeout: float) -> bytes:
    deadline = time.monotonic() + timeout
    try:
        with urlopen(request, timeout=timeout) as response:
            return _body(response, deadline)
    except HTTPError as error:
        error.close()
        wait = error.headers.get("Retry-After", "")
        raise DnbError(
            _NOT_ADMITTED if error.code == 401 else _STATUS(status=error.code),
            code=str(error.code),
            passing=error.code in _BUSY,
            retry_after=int(wait) if wait.isdecimal() else 0,
        ) from error
    except (OSError, HTTPException, ValueError) as error:
        slow = isinstance(getattr(error, "reason", error), TimeoutError)
        raise DnbError(_TOO_SLOW if slow else _UNREACHABLE, passing=True) from error


def _body(response: HTTPResponse, deadline: float) -> bytes:
    """Read the answer until the deadline.

    The socket's time-out would never end one that trickles.
    """
    data = bytearray()
    while chunk := response.read1(2**16):
        data += chunk
        if len(data) > LARGEST_ANSWER:
            raise DnbError(_TOO_LARGE)
        if time.monotonic() > deadline:
            raise TimeoutError
    return bytes(data)
