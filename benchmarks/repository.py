"""A stand-in for the DNB's OAI-PMH service on loopback, whose changes are the records of a file."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread
from typing import Any
from urllib.parse import parse_qsl, urlsplit

PAGE = 50
# More than a page of the generated records takes.
_READ_BYTES = 1 << 19
_ENTRY = (
    b"<record><header><identifier>oai:dnb.de/authorities/%b</identifier></header><metadata>"
    b'<record xmlns="http://www.loc.gov/MARC21/slim"%b</record></metadata></record>'
)
_ANSWER = (
    b'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>%b'
    b"<resumptionToken>%b</resumptionToken></ListRecords></OAI-PMH>"
)


@contextmanager
def serving(file: Path) -> Iterator[str]:
    """Gives the address. Every period has all the records, so ask for just one."""
    with HTTPServer(("127.0.0.1", 0), partial(_Handler, file)) as server:
        Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/oai"
        finally:
            server.shutdown()


def _page(file: Path, start: int) -> bytes:
    """The token is the place in the file."""
    with file.open("rb") as stream:
        stream.seek(start)
        data = stream.read(_READ_BYTES)
    *pieces, rest = data.split(b"</record>", PAGE)
    entries = (
        _ENTRY % (one.partition(b'"001">')[2].partition(b"<")[0], one.partition(b"<record")[2])
        for one in pieces
    )
    token = b"" if rest.strip() == b"</collection>" else b"%d" % (start + len(data) - len(rest))
    return _ANSWER % (b"".join(entries), token)


class _Handler(BaseHTTPRequestHandler):
    def __init__(self, file: Path, *arguments: Any) -> None:
        self._file = file
        super().__init__(*arguments)

    def do_GET(self) -> None:
        asked = dict(parse_qsl(urlsplit(self.path).query))
        answer = _page(self._file, int(asked.get("resumptionToken", 0)))
        self.send_response(200)
        self.send_header("Content-Length", str(len(answer)))
        self.end_headers()
        self.wfile.write(answer)

    def log_message(self, *arguments: Any) -> None:
        pass
