"""`python -m benchmarks --help`."""

import json
import secrets
import tempfile
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from benchmarks import records, report, throughput
from benchmarks.browser import Browser
from benchmarks.facts import CATALOGUERS
from benchmarks.installation import Installation
from benchmarks.latency import latencies
from benchmarks.load import under_load

PARTS = ("import", "convert", "export", "peers", "latency", "load")
# The import under load brings records from beyond any size, and more than it can finish.
_BEYOND, _LOAD_RECORDS_A_SECOND = 100_000_000, 1500


@dataclass(frozen=True)
class Stage:
    """One size. Its file holds only what the next smaller size lacks."""

    start: int
    size: int
    work: Path
    store: Installation
    seed: int
    limit: float
    samples: int
    cataloguers: int
    options: list[str]

    def file(self, start: int, stop: int) -> Path:
        path = self.work / f"records-{self.seed}-{start}-{stop}.xml"
        if not path.exists():
            records.write(path, start, stop, self.seed)
        return path

    def measure(self, part: str) -> dict[str, Any]:
        if part in ("latency", "load"):
            return self._served(part)
        if part == "export":
            self._facts()
            return throughput.exported(self.store, self.limit, self.options)
        file = self.file(self.start, self.size)
        if part == "import":
            if not self.start <= (held := self.store.facts()["records"]) < self.size:
                raise click.UsageError(
                    f"The store holds {held} records, so it cannot grow from {self.start} to "
                    f"{self.size}. Leave out the import, or start from an empty store."
                )
            return throughput.imported(self.store, file, self.options)
        if part == "convert":
            return throughput.converted(self.store, file, self.limit, self.options)
        return throughput.peers(file, self.size - self.start, self.limit)

    def _facts(self, password: str = "") -> dict[str, Any]:
        facts = self.store.facts(password)
        if not self.size <= facts["records"] <= 2 * self.size + 10_000:
            raise click.UsageError(f"The store holds {facts['records']} records, not {self.size}.")
        return facts

    def _served(self, part: str) -> dict[str, Any]:
        password = secrets.token_urlsafe()
        facts = self._facts(password)
        with ExitStack() as stack:
            port = stack.enter_context(self.store.serving())

            def signed_in(user: str) -> Browser:
                browser = Browser(port, user, password)
                stack.callback(browser.close)
                return browser

            if part == "latency":
                return latencies(signed_in("bench"), facts, self.samples)
            start = _BEYOND + facts["records"]
            file = self.file(start, start + int(_LOAD_RECORDS_A_SECOND * self.limit))
            stack.callback(file.unlink)
            browsers = [signed_in(f"bench{at}") for at in range(self.cataloguers)]
            return under_load(self.store, browsers, facts, file, self.limit, self.options)


@click.command(context_settings={"show_default": True})
@click.option(
    "--size", "sizes", type=click.IntRange(60), multiple=True, default=[100_000, 1_000_000]
)
@click.option("--only", type=int, help="Measure just this one of the sizes.")
@click.option("--part", "parts", type=click.Choice(PARTS), multiple=True, default=PARTS)
@click.option("--database-url", default="", help="An empty PostgreSQL database. Else SQLite.")
@click.option(
    "--work",
    type=click.Path(file_okay=False, resolve_path=True, path_type=Path),
    default=Path(tempfile.gettempdir()) / "gndedit-benchmark",
    help="Keeps the files, stores and results, so that parts can be run again.",
)
@click.option("--seconds", default=30.0, help="The limit for convert, export, Catmandu and load.")
@click.option("--samples", type=click.IntRange(1), default=100, help="Requests for each latency.")
@click.option("--cataloguers", type=click.IntRange(1, CATALOGUERS), default=CATALOGUERS)
@click.option("--processes", type=int, help="Passed on to import, convert and export.")
@click.option("--seed", default=1)
def main(
    sizes: tuple[int, ...],
    only: int | None,
    parts: tuple[str, ...],
    database_url: str,
    work: Path,
    seconds: float,
    samples: int,
    cataloguers: int,
    processes: int | None,
    seed: int,
) -> None:
    """Measures gndedit on generated records.

    The store grows from size to size. Peers run at the smallest, and the load at the largest.
    """
    if only not in (None, *sizes):
        raise click.BadParameter(
            f"{only} is not one of the sizes. Add --size.", param_hint="--only"
        )
    database = "PostgreSQL" if database_url else "SQLite"
    work.mkdir(parents=True, exist_ok=True)
    path = work / f"results-{database.lower()}.json"
    results = json.loads(path.read_text("utf-8")) if path.exists() else {"sizes": {}}
    results |= {"database": database, "hardware": report.hardware(), "seed": seed}
    options = ["--processes", str(processes)] if processes else []
    ordered = sorted(set(sizes))
    for start, size in zip([0, *ordered], ordered, strict=False):
        if only not in (None, size):
            continue
        home = work / ("postgresql" if database_url else f"sqlite-{size}")
        smaller = work / f"sqlite-{start}"
        store = Installation(home, database_url)
        if "import" in parts and not home.exists() and not database_url and smaller.exists():
            store.copy_from(smaller)
        stage = Stage(start, size, work, store, seed, seconds, samples, cataloguers, options)
        for part in PARTS:
            is_elsewhere = (part == "peers" and start) or (part == "load" and size < ordered[-1])
            if part not in parts or is_elsewhere:
                continue
            click.echo(f"{time.strftime('%X')} {size:,} records: {part}", err=True)
            results["sizes"].setdefault(str(size), {})[part] = stage.measure(part)
            path.write_text(json.dumps(results, indent=1, ensure_ascii=False), "utf-8")
            path.with_suffix(".md").write_text(report.markdown(results), "utf-8")
    click.echo(report.markdown(results))


if __name__ == "__main__":
    main()
