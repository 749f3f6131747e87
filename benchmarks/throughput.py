"""Rates by the wall clock, start-up included, and the peak memory of a command's processes."""

import shutil
import sys
import time
from contextlib import suppress
from pathlib import Path
from threading import Event, Thread
from typing import Any

from benchmarks.installation import Installation, gndedit, running

_PYMARC = "import sys, pymarc; pymarc.map_xml(lambda record: None, sys.argv[1])"
_SAMPLE_SECONDS = 0.25

Figures = dict[str, Any]


def imported(store: Installation, file: Path, options: list[str]) -> Figures:
    before = store.facts()["records"]
    figures = _timed(gndedit("import", file, *options), store.environment)
    after = store.facts()
    return _with_rate(figures, after["records"] - before) | {
        "bytes_a_record": round(after["bytes"] / after["records"]),
        "store_bytes": after["bytes"],
    }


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
) -> Figures:
    """Counts the records in the output by their `end`, and stops after `limit` seconds."""
    count, rest, stopped, over = 0, b"", False, Event()
    samples: list[int] = []
    began = time.perf_counter()
    with running(command, environment, bufsize=0) as process:

        def watch() -> None:
            while not over.wait(_SAMPLE_SECONDS):
                samples.append(_resident(process.pid))

        Thread(target=watch, daemon=True).start()
        while not stopped and process.stdout and (data := process.stdout.read(1 << 20)):
            data = rest + data
            count += data.count(end)
            rest = data[len(data) - len(end) + 1 :]
            stopped = bool(count) and time.perf_counter() - began > limit
        status = 0 if stopped else process.wait()
        seconds = time.perf_counter() - began
        over.set()
    if status:
        raise RuntimeError(f"Exit code {status}: {' '.join(command)}")
    peak = round(max(samples, default=0) / 1e6) or None
    return {"records": count, "seconds": round(seconds, 2), "peak_mb": peak, "stopped": stopped}


def _resident(pid: int) -> int:
    """The resident bytes of a process and its descendants. 0 where there is no /proc."""
    total = 0
    with suppress(OSError, IndexError):
        total = 1024 * int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0])
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            total += sum(_resident(int(child)) for child in children.read_text().split())
    return total
