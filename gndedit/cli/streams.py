"""Records from files and to files, with the report that all commands give."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

import click

from gndedit.cli.console import echo_err, help_text, language
from gndedit.cli.progress import Progress
from gndedit.exchange.blocks import FileSource, ReadReport
from gndedit.formats import registry
from gndedit.formats.base import (
    DROPPED,
    LOST,
    SKIPPED,
    Output,
    Read,
    ReadOptions,
    SetAside,
    TableChoices,
    UnusableInput,
)
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.record import Record
from gndedit.jobs.parallel import Shard, is_large_file, process_count
from gndedit.site.part_files import output_file

SET_ASIDE = Text("{file}: {place} set aside: {cause}", "{file}: {place} abgewiesen: {cause}")
_DOUBT = Text("{file}: {place}, please check: {cause}", "{file}: {place}, bitte prüfen: {cause}")
LOCATED = Text("{file}: {cause}", "{file}: {cause}")
_NAMED = Text("{place} ({id})", "{place} ({id})")
_SAME_FILE = Text(
    "{file} is the input. Write to another file, so that nothing is lost.",
    "{file} ist die Eingabe. Schreiben Sie in eine andere Datei, damit nichts verloren geht.",
)
_WRITTEN = Text("Records written: {count}", "Datensätze geschrieben: {count}")

input_path = click.Path(exists=True, dir_okay=False, allow_dash=True)
from_option = click.option(
    "--from",
    "source",
    type=click.Choice([name for name, one in registry.FORMATS.items() if one.read]),
    help=help_text("The input's format; detected if left out.", "Eingabeformat; sonst erkannt."),
)
to_option = click.option(
    "--to",
    "target",
    required=True,
    type=click.Choice(list(registry.WRITABLE)),
    help=help_text("The format to write.", "Das Ausgabeformat."),
)
output_option = click.option(
    "-o",
    "--output",
    "path",
    default="-",
    type=click.Path(dir_okay=False, allow_dash=True),
    help=help_text("Write to this file.", "In diese Datei schreiben."),
)
normal_form_option = click.option(
    "--normalize",
    "normal_form",
    type=click.Choice(["NFC", "NFD"], case_sensitive=False),
    help=help_text(
        "Unicode normal form. MARC and PICA+ default to NFD.",
        "Unicode-Normalform. Für MARC und PICA+ gilt sonst NFD.",
    ),
)
json_option = click.option(
    "--json", "as_json", is_flag=True, help=help_text("A JSON line each.", "Je eine JSON-Zeile.")
)
processes_option = click.option(
    "--processes",
    type=click.IntRange(1, 32),
    help=help_text(
        "How many processes share the work. Default: 2 for a large input.",
        "Wie viele Prozesse sich die Arbeit teilen. Vorgabe: 2 bei großer Eingabe.",
    ),
)


class FileInput:
    """Reads files, tells what it sets aside as it goes, and counts."""

    def __init__(
        self,
        source: str | None,
        options: ReadOptions | None = None,
        table: TableChoices | None = None,
    ) -> None:
        self.source = source
        self.table = table or TableChoices()
        self.options = options
        self.set_aside = 0

    def file_source(self, name: str) -> FileSource:
        return FileSource(partial(opened, name), self.source, self.table, echo_err)

    def items(self, name: str, stream: BinaryIO) -> Iterator[Read]:
        source = FileSource(lambda: nullcontext(stream), self.source, self.table, echo_err)
        with self.told(name) as take:
            for block in source.blocks(Shard(), options=self.options):
                take(block.report())
                yield from (item for item in block.items if isinstance(item, Read))

    def records(self, name: str) -> Iterator[Record]:
        with opened(name) as stream:
            yield from (item.record for item in self.items(name, stream))

    @contextmanager
    def told(self, name: str) -> Iterator[Callable[[ReadReport], None]]:
        """Take the reports of a file's blocks and print their sum. Name the file in a fault."""
        whole = ReadReport()
        with Progress(_size(name)) as progress:

            def take(report: ReadReport) -> None:
                for item in report.set_aside:
                    progress.clear()
                    echo_err(SET_ASIDE(file=name, place=_place(item), cause=item.cause))
                for position, heading, doubt in report.doubts:
                    progress.clear()
                    place = _NAMED(place=position.describe(), id=heading)
                    echo_err(_DOUBT(file=name, place=place, cause=doubt))
                self.set_aside += len(report.set_aside)
                whole.skipped.update(report.skipped)
                whole.dropped.update(report.dropped)
                progress.show(report.last, report.done)

            try:
                yield take
            except UnusableInput as error:
                raise UnusableInput(LOCATED(file=name, cause=error.text)) from error
        for kind, count in whole.skipped.items():
            echo_err(SKIPPED[kind](count=count))
        for what, count in whole.dropped.items():
            echo_err(DROPPED(what=what, count=count))


def _place(item: SetAside) -> Text:
    place = item.position.describe()
    return _NAMED(place=place, id=item.identifier) if item.identifier else place


def _size(name: str) -> int:
    return Path(name).stat().st_size if name != "-" and Path(name).is_file() else 0


def readers_for(name: str, source: str | None, chosen: int | None) -> int:
    """Return how many processes shall read the file. A pipe and some formats allow just one."""
    size = _size(name)
    count = process_count(chosen, is_large=is_large_file(name, size))
    if size and count > 1:
        with suppress(UnusableInput), opened(name) as stream:
            return count if registry.format_of(stream, source).reads_in_parts else 1
    return 1


@contextmanager
def opened(name: str) -> Iterator[BinaryIO]:
    if name == "-":
        yield sys.stdin.buffer
    else:
        with Path(name).open("rb") as stream:
            yield stream


def protect_input(name: str, path: str) -> None:
    """Raise `GndeditError` if the output would replace the input."""
    if "-" not in (name, path) and Path(path).is_file() and Path(path).samefile(name):
        raise GndeditError(_SAME_FILE(file=path))


@contextmanager
def destination(path: str) -> Iterator[BinaryIO]:
    """Open the output file, or standard output for `-`."""
    if path == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    else:
        with output_file(Path(path)) as stream:
            yield stream


def write_records(records: Iterable[Record], target: str, path: str, output: Output) -> None:
    # Unusable input must fail before a writer has put out the start of its file.
    remaining = iter(records)
    first = list(islice(remaining, 1))
    output.language = language()
    with destination(path) as stream:
        stream.writelines(registry.write(chain(first, remaining), target, output))
    tell_written(target, output)


def tell_written(target: str, output: Output) -> None:
    for refusal in output.refusals():
        echo_err(refusal)
    for what, count in output.losses.most_common():
        echo_err(LOST(format=target, what=what, count=count))
    echo_err(_WRITTEN(count=output.written))
