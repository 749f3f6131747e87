"""`python -m benchmarks --help`."""

import json
import secrets
import tempfile
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from benchmarks import records, report, throughput
from benchmarks.browser import Browser, Program
from benchmarks.installation import CATALOGUERS, Installation
from benchmarks.latency import WARM_UP, latencies
from benchmarks.load import under_load

PARTS = (
    "import",
    "unchanged",
    "update",
    "upload",
    "sync",
    "convert",
    "export",
    "peers",
    "harvest",
    "list",
    "latency",
    "load",
)
_AT_THE_SMALLEST = ("upload", "sync", "peers")
# The import under load brings records from beyond any size, and more than it can finish.
_BEYOND, _LOAD_RECORDS_A_SECOND = 100_000_000, 2000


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
    updated: int
    rows: int
    waiting: int
    harvest_limit: float
    kinds: str

    def file(self, start: int, stop: int, changed: int = 0) -> Path:
        version = f"-changed-{changed}" if changed else ""
        path = self.work / f"records-{self.seed}-{start}-{stop}{version}.xml"
        if not path.exists():
            records.write(path, start, stop, self.seed, changed=changed)
        return path

    def measure(self, part: str) -> Any:
        if part == "import":
            if not self.start <= (held := self.store.call("facts:size")["records"]) < self.size:
                raise click.UsageError(
                    f"The store holds {held} records, so it cannot grow from {self.start} to "
                    f"{self.size}. Leave out the import, or start from an empty store."
                )
            return throughput.imported(self.store, self.file(self.start, self.size), self.options)
        if part == "convert":
            file = self.file(self.start, self.size)
            return throughput.converted(self.store, file, self.limit, self.options)
        if part == "peers":
            file = self.file(self.start, self.size)
            return throughput.peers(file, self.size - self.start, self.limit)
        if part in ("unchanged", "update", "upload", "sync"):
            return self._imported_again(part)
        if part in ("harvest", "latency", "load"):
            return self._served(part)
        self._checked(self.store.call("facts:size"))
        if part == "export":
            return throughput.exported(self.store, self.limit, self.options)
        return self.store.call("list_matching:matching_rate", rows=self.rows)

    def _checked(self, facts: dict[str, Any]) -> dict[str, Any]:
        if not self.size <= facts["records"] <= 2 * self.size + 10_000:
            raise click.UsageError(f"The store holds {facts['records']} records, not {self.size}.")
        return facts

    def _imported_again(self, part: str) -> dict[str, Any]:
        """The store says which version it holds, so that each can be run again and again."""
        stop = min(self.size, self.start + self.updated)
        # A place, and not the first, which the benchmark's users rename.
        probe = self.start + 20 - self.start % 20
        before = self._checked(self.store.call("facts:size", probe=probe))
        file = self.file(self.start, stop, before["changed"] + (part != "unchanged"))
        if part == "upload":
            return throughput.uploaded(self.store, file)
        if part == "sync":
            return throughput.synced(self.store, file)
        if part == "update":
            return throughput.updated(self.store, file, before, self.options)
        return throughput.unchanged(self.store, file, self.options)

    def _served(self, part: str) -> dict[str, Any]:
        password, waiting = secrets.token_urlsafe(), self.waiting if part == "latency" else 0
        asked = {"password": password, "waiting": waiting, "decided": self.samples + WARM_UP}
        facts = self._checked(self.store.call("facts:for_requests", **asked))
        facts["size"] = self.size
        with ExitStack() as stack:
            if waiting:
                stack.callback(self.store.call, "filling:empty")
            # The worker's memory is not the harvest's.
            options = ["--no-worker"] if part == "harvest" else []
            port, server = stack.enter_context(self.store.serving(*options))
            program = stack.enter_context(closing(Program(port, facts["token"])))

            def signed_in(user: str) -> Browser:
                return stack.enter_context(closing(Browser(port, user, password)))

            if part == "harvest":
                return throughput.harvested(program, server, self.harvest_limit)
            if part == "latency":
                return latencies(signed_in("bench"), program, facts, self.samples, self.kinds)
            start = _BEYOND + facts["records"]
            file = self.file(start, start + int(_LOAD_RECORDS_A_SECOND * self.limit))
            stack.callback(file.unlink)
            browsers = [signed_in(f"bench{at}") for at in range(self.cataloguers)]
            return under_load(self.store, browsers, facts, file, self.limit, self.options)


@click.command(context_settings={"show_default": True})
@click.option(
    "--size", "sizes", type=click.IntRange(100), multiple=True, default=[100_000, 1_000_000]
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
@click.option("--kinds", default="", help="Only the latencies whose name has this pattern.")
@click.option(
    "--updated",
    type=click.IntRange(60),
    default=100_000,
    help="The most records for unchanged, update, upload and sync.",
)
@click.option("--rows", type=click.IntRange(2), default=500, help="Of the list that is matched.")
@click.option(
    "--waiting",
    type=click.IntRange(1),
    default=20_000,
    help="In the queue, the duplicates list, sign-off and each delivery.",
)
@click.option("--harvest-seconds", default=float("inf"), help="The limit for the harvest.")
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
    kinds: str,
    updated: int,
    rows: int,
    waiting: int,
    harvest_seconds: float,
    cataloguers: int,
    processes: int | None,
    seed: int,
) -> None:
    """Measures gndedit on generated records.

    The store grows from size to size. Upload, sync and peers run at the smallest, and the load at
    the largest.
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
        store = click.get_current_context().with_resource(closing(Installation(home, database_url)))
        if "import" in parts and not home.exists() and not database_url and smaller.exists():
            store.copy_from(smaller)
        stage = Stage(
            start,
            size,
            work,
            store,
            seed,
            seconds,
            samples,
            cataloguers,
            options,
            updated,
            rows,
            waiting,
            harvest_seconds,
            kinds,
        )
        for part in PARTS:
            is_elsewhere = (part in _AT_THE_SMALLEST and start) or (
                part == "load" and size < ordered[-1]
            )
            if part not in parts or is_elsewhere:
                continue
            click.echo(f"{time.strftime('%X')} {size:,} records: {part}", err=True)
            known, figures = results["sizes"].setdefault(str(size), {}), stage.measure(part)
            if part == "latency" and kinds and part in known:
                figures["rows"] = known[part]["rows"] | figures["rows"]
            known[part] = figures
            path.write_text(json.dumps(results, indent=1, ensure_ascii=False), "utf-8")
            path.with_suffix(".md").write_text(report.markdown(results), "utf-8")
    click.echo(report.markdown(results))


if __name__ == "__main__":
    main()
