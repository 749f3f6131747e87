"""What all formats share: positions, problems, losses, and the shape of readers and writers."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import BinaryIO, Literal, Protocol

from gndedit.formats.detection import Sign, no_sign
from gndedit.gnd.catalogue import Catalogue, FileCatalogue, as_target, link_label
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.record import Record

NormalForm = Literal["NFC", "NFD"]
_REFUSED = Text("Record {name} not written: {cause}", "Datensatz {name} nicht geschrieben: {cause}")


class UnusableInput(GndeditError):
    """Signals that the file as a whole cannot be read."""


class BrokenRecord(GndeditError):
    """Signals that one record cannot be read or written; the others can."""


@dataclass(frozen=True, slots=True)
class Position:
    """Where a record, or its fault, stands in a file. Records and lines count from 1."""

    number: int
    line: int | None = None
    byte: int | None = None

    def describe(self) -> Text:
        """Name the place for a message, such as `record 3, line 40`."""
        if self.line is not None:
            place = Text("record {number}, line {line}", "Datensatz {number}, Zeile {line}")
        elif self.byte is not None:
            place = Text("record {number}, byte {byte}", "Datensatz {number}, Byte {byte}")
        else:
            place = Text("record {number}", "Datensatz {number}")
        return place(number=self.number, line=self.line, byte=self.byte)


@dataclass(frozen=True, slots=True)
class Read:
    """Holds a record that was read, with its place in the file."""

    position: Position
    record: Record
    #: What the file had and the record does not, to be reported.
    dropped: tuple[Text, ...] = ()
    #: What was read one way and might be meant another, to be reported with the record's place.
    doubts: tuple[Text, ...] = ()


@dataclass(frozen=True, slots=True)
class SetAside:
    """A broken record, with its bytes so that it can be mended and read again."""

    position: Position
    cause: Text
    #: Its GND number or IDN, if one could be made out.
    identifier: str = ""
    raw: bytes = b""


@dataclass(frozen=True, slots=True)
class Skipped:
    """A sound record that is no authority record, or a table's row that says nothing new."""

    position: Position
    kind: Literal["title", "classification", "holdings", "other", "held"]


Item = Read | SetAside | Skipped


@dataclass(frozen=True, slots=True)
class Unparsed(Skipped):
    """A record that is cut out of its file and waits to be parsed; see `ReadOptions.lazily`."""

    #: All that its reading depends on.
    data: bytes
    #: Its first number, found without parsing.
    number: str
    parse: Callable[[], Item]


DROPPED = Text("Dropped: {what} ({count}×)", "Nicht übernommen: {what} ({count}×)")
LOST = Text(
    "No place in {format}: {what} ({count}×)", "In {format} nicht darstellbar: {what} ({count}×)"
)
SKIPPED = {
    "title": Text("Title records skipped: {count}", "Titelsätze übersprungen: {count}"),
    "classification": Text(
        "Classification records skipped: {count}", "Klassifikationssätze übersprungen: {count}"
    ),
    "holdings": Text("Holdings records skipped: {count}", "Bestandssätze übersprungen: {count}"),
    "other": Text("Other records skipped: {count}", "Andere Datensätze übersprungen: {count}"),
    "held": Text(
        "Rows whose record is here already: {count}",
        "Zeilen, deren Datensatz schon vorhanden ist: {count}",
    ),
}


@dataclass(frozen=True)
class TableChoices:
    """Holds what the user says about a table. All that is left out is guessed."""

    #: Its name, or its number from 1.
    sheet: str = ""
    #: The header's line, or 0 if there is no header.
    header_row: int | None = None
    #: The meaning of every column by position, as a key of `COLUMNS`; empty leaves one out.
    columns: tuple[str, ...] = ()
    #: The meaning of single columns, each named by its header, letter or number.
    assigned: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True)
class ReadOptions:
    """What a reader may know beyond the file. Each reader takes what concerns it."""

    catalogue: Catalogue = field(default_factory=FileCatalogue)
    #: What each column of a table holds, where the user knows better than its headers.
    columns: tuple[str, ...] = ()
    #: Is told what concerns the whole file, such as a column that is left out.
    notify: Callable[[Text], None] = lambda note: None
    #: Picks items by their number. The readers of large files pass over the others unparsed.
    wanted: Callable[[int], bool] = lambda number: True
    #: Off where MARC is read only to be written as PICA, which has no use for MARC's spellings.
    marc_spellings: bool = True
    table: TableChoices = TableChoices()
    #: Gives the meanings that a user chose before for a table with these headers.
    recall: Callable[[Sequence[str]], Sequence[str]] | None = None
    #: Says whether a row, given as record and as text, has a value that was removed on request.
    repeats_removed: Callable[[Record, str], bool] | None = None
    #: Lets the readers of large files yield `Unparsed`, for a caller who may know the bytes.
    lazily: bool = False
    #: A protocol and no user has named the format, so it is not held against the file's looks.
    format_is_certain: bool = False

    def item(
        self, position: Position, data: bytes, number: re.Pattern[bytes], parse: Callable[[], Item]
    ) -> Item:
        """Parse a record now, or leave that to the caller. `number` finds its number in `data`."""
        if self.lazily and (found := number.search(data)):
            return Unparsed(position, "held", data, found[1].decode(), parse)
        return parse()


class Reader(Protocol):
    """Reads an uncompressed file and yields an item for each record."""

    def __call__(
        self, stream: BinaryIO, *, options: ReadOptions | None = None
    ) -> Iterator[Item]: ...


@dataclass
class Output:
    """The options of one run of a writer, and its report."""

    catalogue: Catalogue = field(default_factory=FileCatalogue)
    #: None takes the format's own.
    normal_form: NormalForm | None = None
    #: Of a table's headers.
    language: str = "en"
    written: int = 0
    #: What had no place in the format, such as `001@` or `400 $T`, and how often.
    losses: Counter[Text] = field(default_factory=Counter)
    #: The records that the format cannot hold at all, each with the cause.
    refused: list[tuple[Record, Text]] = field(default_factory=list)

    def refusals(self) -> Iterator[Text]:
        """Say of each refused record, named by its heading and number, why it was not written."""
        for record, cause in self.refused:
            heading = link_label(as_target(record).link)
            number = record.gnd_number or record.idn or record.id
            name = f"{heading} ({number})" if heading and number else heading or number or "?"
            yield _REFUSED(name=name, cause=cause)

    def lose(self, what: str | Text) -> None:
        """Count one occurrence of something that has no place in the format."""
        self.losses[what if isinstance(what, Text) else Text(what, what)] += 1


@dataclass(frozen=True)
class Format:
    """Describes a file format: its names, its reader and writer, and how to recognise it."""

    name: str
    label: Text
    extension: str
    media_type: str
    #: Streams the items of an uncompressed file. Raises `UnusableInput` and nothing else.
    read: Reader | None
    #: None for a format that is only read.
    write: Callable[[Iterable[Record], Output], Iterator[bytes]] | None
    #: How a file shows that it is in this format.
    sign: Sign = no_sign
    #: Whether the writer deals with CERL's type of name. All others get it as `$4` or `$v`.
    knows_name_types: bool = False
    #: Whether its reader heeds `ReadOptions.wanted`, so that processes can share a file.
    reads_in_parts: bool = False
    #: Whether its writer yields each record by itself, between one head and one foot or none.
    writes_in_parts: bool = False
    #: Whether it holds less than a record does, so that it must never update a stored one.
    is_summary: bool = False


def normalized(text: str, form: NormalForm = "NFC") -> str:
    """Normalise one value's Unicode.

    Never pass a whole field: a leading combining mark would fuse with a subfield code.
    """
    return text if text.isascii() else unicodedata.normalize(form, text)
