"""What `import gndedit` offers: reading, writing, checking and fixing records without a store."""

import os
import warnings
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from gndedit import rules as rule_book
from gndedit.formats import registry
from gndedit.formats.base import (
    DROPPED,
    LOST,
    SKIPPED,
    NormalForm,
    Output,
    Position,
    Read,
    ReadOptions,
    SetAside,
)
from gndedit.formats.pica3 import parse_line, parse_record
from gndedit.gnd.catalogue import Catalogue, FileCatalogue
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.order import with_field
from gndedit.gnd.record import Field, Record
from gndedit.rules import Finding, Level
from gndedit.site.part_files import output_file

__all__ = [
    "DataWarning",
    "Field",
    "FileCatalogue",
    "Finding",
    "GndeditError",
    "Level",
    "Record",
    "UnreadableRecord",
    "check",
    "fix",
    "parse_line",
    "parse_record",
    "read",
    "with_field",
    "write",
]

File = str | os.PathLike[str] | BinaryIO

_IN_FILE = Text("{file}: {what}", "{file}: {what}")
_DOUBT = Text("{place}, please check: {cause}", "{place}, bitte prüfen: {cause}")
_SET_ASIDE = Text("{place} set aside: {cause}", "{place} abgewiesen: {cause}")
_NO_SUCH_RULE = Text("There is no rule “{name}”.", "Die Regel „{name}“ gibt es nicht.")


class DataWarning(UserWarning):
    """Something in a file did not reach the records, or something in the records no file."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


class UnreadableRecord(DataWarning):
    """A broken record. `item` has its position, the cause, its number if any, and its bytes."""

    item: SetAside


OnProblem = Callable[[DataWarning], object]


class Reporter:
    """Hands what is left out to `on_problem`, or else to `warnings`, with the file's name."""

    def __init__(self, file: File | None, on_problem: OnProblem | None) -> None:
        is_path = isinstance(file, str | os.PathLike)
        self._name = file if is_path else getattr(file, "name", None)
        # Past our method and the function of the API, to the line of the program.
        self._report = on_problem or partial(warnings.warn, stacklevel=3)

    def note(self, text: Text) -> None:
        self._report(DataWarning(self._located(text)))

    def set_aside(self, item: SetAside) -> None:
        text = _SET_ASIDE(place=item.position.describe(), cause=item.cause)
        problem = UnreadableRecord(self._located(text))
        problem.item = item
        self._report(problem)

    def doubt(self, position: Position, text: Text) -> None:
        self.note(_DOUBT(place=position.describe(), cause=text))

    def totals(self, skipped: Counter[str], dropped: Counter[Text]) -> None:
        texts = [SKIPPED[kind](count=count) for kind, count in skipped.items()]
        texts += [DROPPED(what=what, count=count) for what, count in dropped.items()]
        for text in texts:
            self._report(DataWarning(self._located(text)))

    def _located(self, text: Text) -> Text:
        return _IN_FILE(file=self._name, what=text) if self._name else text


def read(
    file: File, format: str | None = None, *, on_problem: OnProblem | None = None
) -> Iterator[Record]:
    """Yield the records of a file, which may be gzipped. Its format is detected if left out.

    Whatever is not yielded goes to `on_problem`, by default as a Python warning. A file that
    cannot be read at all, or no further, raises `GndeditError`.
    """
    report = Reporter(file, on_problem)
    skipped, dropped = Counter[str](), Counter[Text]()
    opened = Path(file).open("rb") if isinstance(file, str | os.PathLike) else nullcontext(file)  # noqa: SIM115
    with opened as stream:
        for item in registry.read(stream, format, options=ReadOptions(notify=report.note)):
            if isinstance(item, Read):
                dropped.update(item.dropped)
                for doubt in item.doubts:
                    report.doubt(item.position, doubt)
                yield item.record
            elif isinstance(item, SetAside):
                report.set_aside(item)
            else:
                skipped[item.kind] += 1
    report.totals(skipped, dropped)


def write(
    records: Iterable[Record] | Record,
    file: File,
    format: str,
    *,
    normal_form: NormalForm | None = None,
    catalogue: Catalogue | None = None,
    on_problem: OnProblem | None = None,
) -> int:
    """Write records in a format, and return how many were written.

    What has no place in the format goes to `on_problem`, by default as a Python warning. A file
    that is given by its path is replaced only after that, so an exception leaves it as it was.
    """
    report = Reporter(file, on_problem)
    output = Output(catalogue or FileCatalogue(), normal_form)
    remaining = map(_a_record, [records] if isinstance(records, Record) else records)
    # Unusable input must fail before a writer has put out the start of its file.
    pieces = registry.write(chain(list(islice(remaining, 1)), remaining), format, output)
    with _destination(file) as stream:
        stream.writelines(pieces)
        for refusal in output.refusals():
            report.note(refusal)
        for what, count in output.losses.most_common():
            report.note(LOST(format=format, what=what, count=count))
    return output.written


def check(record: Record, catalogue: Catalogue | None = None) -> list[Finding]:
    """List what the rules find. Only with a catalogue do they see the records that it links to."""
    return rule_book.check(_a_record(record), catalogue or FileCatalogue())


def fix(
    record: Record, catalogue: Catalogue | None = None, *, rules: Collection[str] | str = ()
) -> Record:
    """Return the record with the fixes that need no judgement, or with those of the given rules."""
    names = [rules] if isinstance(rules, str) else rules
    for name in names:
        if name not in rule_book.RULES:
            raise GndeditError(_NO_SUCH_RULE(name=name))
    return rule_book.fixed(_a_record(record), catalogue or FileCatalogue(), names)


def _a_record(value: Record) -> Record:
    if not isinstance(value, Record):
        raise TypeError(f"Expected a Record, as gndedit.read yields, not {type(value).__name__}.")
    return value


def _destination(file: File) -> AbstractContextManager[BinaryIO]:
    return output_file(Path(file)) if isinstance(file, str | os.PathLike) else nullcontext(file)
