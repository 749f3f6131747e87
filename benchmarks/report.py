"""The results as Markdown."""

import os
import platform
import re
import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

Results = dict[str, Any]


def hardware() -> str:
    processor, memory = platform.processor() or platform.machine(), ""
    with suppress(OSError, IndexError):
        memory = f", {int(Path('/proc/meminfo').read_text().split()[1]) / 2**20:.0f} GB of memory"
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    return (
        f"{os.cpu_count()} cores of {processor}{memory}, {platform.system()}, "
        f"Python {platform.python_version()}, SQLite {sqlite3.sqlite_version}"
    )


def markdown(results: Results) -> str:
    sizes = {int(size): parts for size, parts in results["sizes"].items()}
    sizes = dict(sorted(sizes.items()))
    head = [f"{size:,} records" for size in sizes]
    parts = list(sizes.values())
    peers: Results = next((one["peers"] for one in parts if "peers" in one), {})
    lines = [f"Store: {results['database']}. {results['hardware']}.", ""]
    lines += _table(["Throughput", "Target", *head], _throughput(parts, peers))
    lines += _table(["Peer", "Reads MARCXML"], ([name, _rate(one)] for name, one in peers.items()))
    lines += _table(["95% of answers", "Target", *head, "Growth"], _latencies(parts))
    lines += _table(["During an import", "Target", *head], _load(parts))
    return "\n".join(lines)


def _table(head: list[str], rows: Iterator[list[str]]) -> list[str]:
    body = [f"| {' | '.join(row)} |" for row in rows]
    return [f"| {' | '.join(head)} |", "|---" * len(head) + "|", *body, ""] if body else []


def _rate(figures: Results | None) -> str:
    if figures is None:
        return "not installed"
    stopped = f" (stopped after {figures['seconds']:.0f} s)" if figures["stopped"] else ""
    return f"{figures['rate']:,}/s{stopped}"


def _judged(text: str, is_met: bool) -> str:
    return text if is_met else f"**{text}, missed**"


def _throughput(parts: list[Results], peers: Results) -> Iterator[list[str]]:
    pymarc = peers.get("pymarc", {}).get("rate", 0)

    def rate(one: Results, name: str, least: float) -> str:
        return _judged(_rate(one[name]), one[name]["rate"] >= least) if name in one else "–"

    def memory(one: Results, name: str) -> str:
        peak = one.get(name, {}).get("peak_mb")
        return _judged(f"{peak} MB", peak < 500) if peak else "–"

    def size(one: Results) -> str:
        each = one.get("import", {}).get("bytes_a_record")
        return _judged(f"{each / 1000:.1f} KB", each < 5000) if each else "–"

    def times_pymarc(name: str, least: float) -> Iterator[str]:
        yield f"{least} × pymarc"
        for one in parts:
            if not (figures := one.get(name)):
                yield "–"
                continue
            times = f" = {figures['rate'] / pymarc:.2f} ×" if pymarc else ""
            sample = f" ({figures['records']:,} records)" if name != "convert" else ""
            yield _judged(_rate(figures) + times + sample, figures["rate"] >= least * pymarc)

    def at_most(name: str, key: str, most: float, spelling: str) -> Iterator[str]:
        yield spelling.format(most)
        for one in parts:
            value = one.get(name, {}).get(key)
            yield _judged(spelling.format(value), value <= most) if value else "–"

    def harvest(one: Results) -> str:
        return rate(one, "harvest", one.get("export", {}).get("rate", 0) / 2)

    def harvest_memory(one: Results) -> str:
        early, peak = (one.get("harvest", {}).get(key) for key in ("early_mb", "peak_mb"))
        return _judged(f"{early} → {peak} MB", peak <= 1.2 * early) if peak else "–"

    imports = [one.get("import", {}).get("rate", 0) for one in parts]
    yield ["First import", *times_pymarc("import", 0.6)]
    yield ["Its share for one process alone", *at_most("import", "serial_share", 0.15, "{:.0%}")]
    yield ["The same without waits", *at_most("import", "serial_processor_share", 0.15, "{:.0%}")]
    if len(imports) > 1 and all(imports):
        shares = (_judged(f"{one / imports[0]:.0%}", one / imports[0] >= 0.7) for one in imports)
        yield ["Import keeps of its rate", "70%", *shares]
    yield ["Nothing changed", *times_pymarc("unchanged", 1.5)]
    yield ["Every record changed", *times_pymarc("update", 0.3)]
    yield ["Store after that update", *at_most("update", "growth", 1.4, "{} ×")]
    yield ["The same as an upload", *times_pymarc("upload", 0.3)]
    yield ["Its preview", "", *(rate(one.get("upload", {}), "preview", 0) for one in parts)]
    yield ["The same by sync", *times_pymarc("sync", 0.3)]
    yield ["Convert to PICA+", *times_pymarc("convert", 1.5)]
    yield [
        "Export as MARCXML",
        "the import's rate",
        *map(rate, parts, ["export"] * len(parts), imports),
    ]
    yield ["Harvest by OAI-PMH", "half the export's rate", *map(harvest, parts)]
    yield ["Rows of a list matched", "30/s", *(rate(one, "list", 30) for one in parts)]
    yield ["Memory of harvest: early → peak", "a fifth more", *map(harvest_memory, parts)]
    for name in ("import", "unchanged", "update", "upload", "sync", "convert", "export"):
        yield [f"Memory of {name}", "500 MB", *(memory(one, name) for one in parts)]
    yield ["Store, a record", "5 KB", *map(size, parts)]


def _latencies(parts: list[Results]) -> Iterator[list[str]]:
    runs = [one.get("latency") for one in parts]
    if not any(runs):
        return
    yield ["B", "", *(f"{run['b_ms']} ms" if run else "–" for run in runs), ""]
    yield ["Links to the place", "", *(f"{r['links_to_place']:,}" if r else "–" for r in runs), ""]
    yield [
        "Waiting in each place",
        "",
        *(f"{r.get('waiting', 0):,}" if r else "–" for r in runs),
        "",
    ]
    for name, row in {k: v for run in runs if run for k, v in run["rows"].items()}.items():
        rows: list[Results] = [run["rows"].get(name, {}) if run else {} for run in runs]
        times = [one["p95_in_b"] for one in rows if "p95_ms" in one]
        growth = times[-1] / times[0] if len(times) > 1 else 0
        judged = _judged(f"{growth:.1f} ×", growth <= 2) if growth else "–"
        yield [name, f"{row['target']} B", *map(_latency, rows), judged]


def _latency(row: Results) -> str:
    if "p95_ms" not in row:
        return f"**failed: {row['failed']}**" if row else "–"
    text = f"{row['p95_ms']:.0f} ms = {row['p95_in_b']} B"
    return _judged(text, row["p95_in_b"] <= row["target"])


def _load(parts: list[Results]) -> Iterator[list[str]]:
    runs = [one.get("load") for one in parts]

    def cells(run: Results) -> list[str]:
        throughout = "" if run["import_ran_throughout"] else " (ended early)"
        return [
            f"{run['cataloguers']} for {run['seconds']} s, {run['saves']} saves",
            _judged(str(len(run["failures"])), not run["failures"]),
            _judged(str(run["lost_saves"]), not run["lost_saves"]),
            _judged(f"{run['save_p95_ms']} / {run['save_max_ms']} ms", run["save_max_ms"] <= 1000),
            f"{run['check_p95_ms']} ms",
            f"{run['import_rate']:,}/s{throughout}",
        ]

    labels = [
        ("Cataloguers", ""),
        ("Failed requests", "0"),
        ("Lost saves", "0"),
        ("Save: 95% / slowest", "1 s"),
        ("Live check: 95%", ""),
        ("Import meanwhile", ""),
    ]
    for at, label in enumerate(labels if any(runs) else ()):
        yield [*label, *(cells(run)[at] if run else "–" for run in runs)]
