"""Rates by the wall clock, start-up included, and the peak memory of a command's processes."""

import html
import re
import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryFile
from threading import Event, Thread
from typing import Any

from benchmarks import repository
from benchmarks.browser import Failed, Program
from benchmarks.installation import Installation, gndedit, running
from benchmarks.turns import serial_shares

_PYMARC = "import sys, pymarc; pymarc.map_xml(lambda record: None, sys.argv[1])"
_SAMPLE_SECONDS = 0.25
_OUTCOME = re.compile(r"(?:^| )(\d+) ([a-z ]+)(?:,|$)")
_RESUMPTION = re.compile(r"<resumptionToken[^>]*>([^<]+)</")
_EARLY_PAGES = 20

Figures = dict[str, Any]


def imported(store: Installation, file: Path, options: list[str]) -> Figures:
    store.home.mkdir(exist_ok=True)
    log = store.home / "turns.jsonl"
    log.unlink(missing_ok=True)
    command = [sys.executable, "-m", "benchmarks.turns", str(log), "import", str(file), *options]
    figures = _imported(store, command, "new")
    (share, of_processor), after = serial_shares(log, time.time()), store.call("facts:size")
    return figures | {
        "bytes_a_record": round(after["bytes"] / after["records"]),
        "store_bytes": after["bytes"],
        "serial_share": round(share, 3),
        "serial_processor_share": round(of_processor, 3),
    }


def unchanged(store: Installation, file: Path, options: list[str]) -> Figures:
    return _imported(store, gndedit("import", file, *options), "unchanged")


def updated(store: Installation, file: Path, before: Figures, options: list[str]) -> Figures:
    """The growth is that of a store in which all records are updated as these were."""
    figures = _imported(store, gndedit("import", file, *options), "updated", "in conflict")
    added = store.call("facts:size")["bytes"] - before["bytes"]
    share = min(1, figures["records"] / before["records"])
    return figures | {"growth": round(1 + added / (share * before["bytes"]), 2)}


def uploaded(store: Installation, file: Path) -> Figures:
    """The jobs of an upload that updates every record: the import, and its preview."""
    upload = store.call("uploading:receive", file=str(file))

    def job(confirmed: bool) -> Figures:
        began = time.perf_counter()
        with _memory_of(store.process_id) as samples:
            outcomes = store.call("uploading:run", upload=upload, confirmed=confirmed)
        figures = _figures(0, time.perf_counter() - began, samples)
        return _with_rate(figures, _count_of(outcomes, "updated", "conflict"))

    return {"preview": job(confirmed=False)} | job(confirmed=True)


def synced(store: Installation, file: Path) -> Figures:
    """`gndedit sync` from a service that answers at once, and has a change to every record."""
    command = gndedit("sync", "--since", date.today() - timedelta(days=2))
    with repository.serving(file) as address:
        return _imported(store, command, "updated", "in conflict", GNDEDIT_DNB_OAI=address)


def _imported(store: Installation, command: list[str], *expected: str, **settings: str) -> Figures:
    with TemporaryFile("w+", encoding="utf-8") as errors:
        try:
            figures = _timed(command, store.environment | settings, stderr=errors)
        finally:
            errors.seek(0)
            sys.stderr.write(said := errors.read())
    outcomes = {name: int(count) for count, name in _OUTCOME.findall(said.splitlines()[-1])}
    return _with_rate(figures, _count_of(outcomes, *expected))


def _count_of(outcomes: dict[str, int], *expected: str) -> int:
    """Fails if any record had another outcome, since the rate would be that of other work."""
    count = sum(outcomes.get(name, 0) for name in expected)
    if count != sum(outcomes.values()):
        raise RuntimeError(f"Not every record was {expected[0]}: {outcomes}")
    return count


def harvested(program: Program, server: int, limit: float) -> Figures:
    """All records by OAI-PMH, with the server's memory after the first pages and at its peak."""
    query, count, memory = {"metadataPrefix": "MARC21-xml"}, 0, []
    began = time.perf_counter()
    while query and not (count and time.perf_counter() - began > limit):
        text = program.get("/oai/", verb="ListRecords", **query).text
        if not (headers := text.count("<header")):
            raise Failed(text)
        count += headers
        memory.append(round(_resident(server) / 1e6))
        token = _RESUMPTION.search(text, max(0, len(text) - 2000))
        query = {"resumptionToken": html.unescape(token[1])} if token else {}
    seconds = round(time.perf_counter() - began, 2)
    figures = {"records": count, "seconds": seconds, "stopped": bool(query)}
    return _with_rate(figures) | {"early_mb": max(memory[:_EARLY_PAGES]), "peak_mb": max(memory)}


def converted(store: Installation, file: Path, limit: float, options: list[str]) -> Figures:
    command = gndedit("convert", file, "--to", "pica", *options)
    return _with_rate(_timed(command, store.environment, b"\x1e\n", limit))


def exported(store: Installation, limit: float, options: list[str]) -> Figures:
    command = gndedit("export", "--to", "marcxml", *options)
    return _with_rate(_timed(command, store.environment, b"</record>", limit))


def peers(file: Path, count: int, limit: float) -> Figures:
    """Each only reads the file. A peer that is not installed has None."""
    found: Figures = {
        "pymarc": _with_rate(_timed([sys.executable, "-c", _PYMARC, str(file)]), count)
    }
    found |= dict.fromkeys(["yaz-marcdump", "Catmandu"])
    if shutil.which("yaz-marcdump"):
        command = ["yaz-marcdump", "-i", "marcxml", "-o", "marc", str(file)]
        found["yaz-marcdump"] = _with_rate(_timed(command, end=b"\x1d"))
    if shutil.which("catmandu"):
        # It puts out the id of each record, by which we count.
        command = ["catmandu", "convert", "MARC", "--type", "XML", "--file", str(file)]
        command += ["to", "CSV", "--fields", "_id", "--header", "0"]
        found["Catmandu"] = _with_rate(_timed(command, end=b"\n", limit=limit))
    return found


def _with_rate(figures: Figures, count: int | None = None) -> Figures:
    count = figures["records"] if count is None else count
    return figures | {"records": count, "rate": round(count / figures["seconds"])}


def _timed(
    command: list[str],
    environment: dict[str, str] | None = None,
    end: bytes = b"\n",
    limit: float = float("inf"),
    **options: Any,
) -> Figures:
    """Counts the records in the output by their `end`, and stops after `limit` seconds."""
    count, rest, stopped = 0, b"", False
    began = time.perf_counter()
    with (
        running(command, environment, bufsize=0, **options) as process,
        _memory_of(process.pid) as samples,
    ):
        while not stopped and process.stdout and (data := process.stdout.read(1 << 20)):
            data = rest + data
            count += data.count(end)
            rest = data[len(data) - len(end) + 1 :]
            stopped = bool(count) and time.perf_counter() - began > limit
        status = 0 if stopped else process.wait()
        seconds = time.perf_counter() - began
    if status:
        raise RuntimeError(f"Exit code {status}: {' '.join(command)}")
    return _figures(count, seconds, samples, stopped)


def _figures(count: int, seconds: float, samples: list[int], stopped: bool = False) -> Figures:
    peak = round(max(samples, default=0) / 1e6) or None
    return {"records": count, "seconds": round(seconds, 2), "peak_mb": peak, "stopped": stopped}


@contextmanager
def _memory_of(pid: int) -> Iterator[list[int]]:
    """Gives a list that fills with samples of `_resident`."""
    samples: list[int] = []
    over = Event()

    def watch() -> None:
        while not over.wait(_SAMPLE_SECONDS):
            samples.append(_resident(pid))

    Thread(target=watch, daemon=True).start()
    try:
        yield samples
    finally:
        over.set()


def _resident(pid: int) -> int:
    """The resident bytes of a process and its descendants. 0 where there is no /proc."""
    total = 0
    with suppress(OSError, IndexError):
        total = 1024 * int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0])
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(_resident(int(child)) for child in children.read_text().split())
    return total
