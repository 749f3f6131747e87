"""Records from files and to files, with the report that all commands give."""

import os
import shutil
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

import click

from gndedit.formats import registry
from gndedit.formats.base import SKIPPED, Output, Read, ReadOptions, SetAside, UnusableInput
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.record import Record
from gndedit.site.commands.console import language, say, tell, words

SET_ASIDE = Text("{file}: {place} set aside: {cause}", "{file}: {place} zurückgestellt: {cause}")
_DROPPED = Text("Dropped: {what} ({count}×)", "Verworfen: {what} ({count}×)")
_REFUSED = Text("Record {name} not written: {cause}", "Satz {name} nicht geschrieben: {cause}")
_LOST = Text("No place in {format}: {what} ({count}×)", "Kein Platz in {format}: {what} ({count}×)")
_SAME_FILE = Text(
    "{file} is the input. Write to another file, so that nothing is lost.",
    "{file} ist die Eingabe. Schreiben Sie in eine andere Datei, damit nichts verloren geht.",
)
_WRITTEN = Text("Records written: {count}", "Sätze geschrieben: {count}")

input_path = click.Path(exists=True, dir_okay=False, allow_dash=True)
from_option = click.option(
    "--from",
    "source",
    type=click.Choice([name for name, one in registry.FORMATS.items() if one.read]),
    help=words("The input's format; detected if left out.", "Eingabeformat; sonst erkannt."),
)
to_option = click.option(
    "--to",
    "target",
    required=True,
    type=click.Choice(list(registry.FORMATS)),
    help=words("The format to write.", "Das Ausgabeformat."),
)
output_option = click.option(
    "-o",
    "--output",
    "path",
    default="-",
    type=click.Path(dir_okay=False, allow_dash=True),
    help=words("Write to this file.", "In diese Datei schreiben."),
)
normal_form_option = click.option(
    "--normalize",
    "normal_form",
    type=click.Choice(["NFC", "NFD"], case_sensitive=False),
    help=words(
        "Unicode normal form. MARC and PICA+ default to NFD.",
        "Unicode-Normalform. Für MARC und PICA+ gilt sonst NFD.",
    ),
)


class Reading:
    """Reads files, tells what it sets aside as it goes, and counts."""

    def __init__(self, source: str | None, options: ReadOptions | None = None) -> None:
        self.source = source
        self.options = replace(options or ReadOptions(), notify=tell)
        self.set_aside = 0

    def items(self, name: str, stream: BinaryIO) -> Iterator[Read]:
        skipped: Counter[str] = Counter()
        dropped: Counter[str] = Counter()
        try:
            for item in registry.read(stream, self.source, options=self.options):
                if isinstance(item, Read):
                    dropped.update(map(say, item.dropped))
                    yield item
                elif isinstance(item, SetAside):
                    self._set_aside(name, item)
                else:
                    skipped[item.kind] += 1
            for kind, count in skipped.items():
                tell(SKIPPED[kind](count=count))
            for what, count in dropped.items():
                tell(_DROPPED(what=what, count=count))
        except UnusableInput as error:
            located = Text("{file}: {cause}", "{file}: {cause}")
            raise UnusableInput(located(file=name, cause=error.text)) from error

    def records(self, name: str) -> Iterator[Record]:
        with opened(name) as stream:
            yield from (item.record for item in self.items(name, stream))

    def _set_aside(self, name: str, item: SetAside) -> None:
        self.set_aside += 1
        place = item.position.describe()
        if item.identifier:
            place = Text("{place} ({id})", "{place} ({id})")(place=place, id=item.identifier)
        tell(SET_ASIDE(file=name, place=place, cause=item.cause))


@contextmanager
def opened(name: str) -> Iterator[BinaryIO]:
    if name == "-":
        yield sys.stdin.buffer
    else:
        with Path(name).open("rb") as stream:
            yield stream


def protect_input(name: str, path: str) -> None:
    if "-" not in (name, path) and Path(path).is_file() and Path(path).samefile(name):
        raise GndeditError(_SAME_FILE(file=path))


@contextmanager
def destination(path: str) -> Iterator[BinaryIO]:
    """A file is replaced only once all is written, so a failure destroys nothing."""
    if path == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    target = Path(path)
    if target.exists() and not target.is_file():
        with target.open("wb") as device:
            yield device
        return
    target = target.resolve()
    draft = target.with_name(f"{target.name}.{os.getpid()}.part")
    try:
        draft.touch()
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from error
    try:
        if target.exists():
            shutil.copymode(target, draft)
        with draft.open("wb") as stream:
            yield stream
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_records(records: Iterable[Record], target: str, path: str, output: Output) -> None:
    # Unusable input must fail before a writer has put out the start of its file.
    remaining = iter(records)
    first = list(islice(remaining, 1))
    output.language = language()
    with destination(path) as stream:
        stream.writelines(registry.write(chain(first, remaining), target, output))
    for record, cause in output.refused:
        tell(_REFUSED(name=record.gnd_number or record.idn or record.id or "", cause=cause))
    for what, count in output.losses.most_common():
        tell(_LOST(format=target, what=what, count=count))
    tell(_WRITTEN(count=output.written))
