"""A stand-in for the DNB on loopback. Import the fixture `dnb` where a test needs it."""

import re
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from gndedit.formats.base import Output
from gndedit.formats.pica3 import parse_record
from gndedit.formats.registry import write
from gndedit.gnd.names import field_label


class Dnb:
    def __init__(self, address):
        self.sru, self.oai = f"{address}/sru", f"{address}/oai"
        #: The parameters of each request.
        self.requests = []
        #: Answers that come first: bytes, an HTTP status, a function to run, or None for the usual.
        self.script = []
        self.page_size, self.most_in_window = 50, 100_000
        self.tokens = {}
        self._records = {}

    def hold(self, record, changed="2024-01-01T12:00:00Z"):
        """Adds or replaces a record, which may be PICA3 text."""
        record = parse_record(record) if isinstance(record, str) else record
        self._records[record.idn] = (changed, record)

    def answer(self, path, asked):
        self.requests.append(asked)
        scripted = self.script.pop(0) if self.script else None
        if scripted is not None:
            return scripted() if callable(scripted) else scripted
        return self._search(asked) if path == "/sru" else self._harvest(asked)

    def _search(self, asked):
        query = asked["query"]
        words, types = re.findall(r'woe="([^"]*)"', query), re.findall(r"bbg=T(\w)", query)
        numbers = re.findall(r"nid=([\w-]+)", query)

        def matches(record):
            text = " ".join(map(field_label, record.fields)).casefold()
            return (
                all(word.casefold() in text for word in words)
                and record.type in (types or record.type)
                and set(numbers) <= {record.gnd_number, *record.values("039", "0")}
            )

        hits = [record for _, record in self._records.values() if matches(record)]
        shown = "".join(
            f"<record><recordData>{_marc(record)}</recordData></record>"
            for record in hits[: int(asked["maximumRecords"])]
        )
        return sru_answer(
            f"<numberOfRecords>{len(hits)}</numberOfRecords><records>{shown}</records>"
        )

    def _harvest(self, asked):
        if asked["verb"] == "GetRecord":
            found = self._records.get(asked["identifier"].rpartition("/")[2])
            if not found:
                return oai_error("idDoesNotExist")
            return oai_answer(f"<GetRecord>{_entry(*found)}</GetRecord>")
        if "resumptionToken" in asked:
            if len(asked) != 2 or asked["resumptionToken"] not in self.tokens:
                return oai_error("badResumptionToken")
            hits = self.tokens[asked["resumptionToken"]]
        else:
            hits = [r for r in self._records.values() if asked["from"] <= r[0] <= asked["until"]]
            if len(hits) > self.most_in_window:
                return 413
            if not hits:
                return oai_error("noRecordsMatch")
        token = ""
        if rest := hits[self.page_size :]:
            token = f"{len(self.requests)}_{len(rest)}"
            self.tokens[token] = rest
        page = "".join(_entry(*hit) for hit in hits[: self.page_size])
        return oai_answer(
            f"<ListRecords>{page}<resumptionToken>{token}</resumptionToken></ListRecords>"
        )


def sru_answer(body):
    root = "searchRetrieveResponse"
    return f'<{root} xmlns="http://www.loc.gov/zing/srw/">{body}</{root}>'.encode()


def oai_answer(body):
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{body}</OAI-PMH>'.encode()


def oai_error(code):
    return oai_answer(f'<error code="{code}"/>')


def _marc(record):
    text = b"".join(write([record], "marcxml", Output())).decode()
    text = re.search("<record.*</record>", text, re.S)[0]
    return text.replace("<record", '<record xmlns="http://www.loc.gov/MARC21/slim"', 1)


def _entry(changed, record):
    header = f"<identifier>oai:dnb.de/authorities/{record.idn}</identifier>"
    header += f"<datestamp>{changed}</datestamp>"
    return f"<record><header>{header}</header><metadata>{_marc(record)}</metadata></record>"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url = urlsplit(self.path)
        answer = self.server.dnb.answer(url.path, dict(parse_qsl(url.query)))
        if answer is None:
            return
        status, body = (answer, b"<html>No</html>") if isinstance(answer, int) else (200, answer)
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *args):
        pass


@pytest.fixture
def dnb(settings, monkeypatch):
    """The running stand-in, at which both settings point."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.dnb = Dnb(f"http://127.0.0.1:{server.server_port}")
        settings.GNDEDIT_DNB_SRU, settings.GNDEDIT_DNB_OAI = server.dnb.sru, server.dnb.oai
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server.dnb
        server.shutdown()


def person(idn, name, changed="01-01-24", more=""):
    """A small record in PICA3."""
    stamp = f"002 1250:{changed}$t10:00:00.000"
    return f"{stamp}\n005 Tp1\n035 gnd/{idn}\n100 {name}\n{more}797 {idn}\n"
