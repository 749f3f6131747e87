"""How large any input may be. Each limit lies far above what real files bring."""

import re
from collections.abc import Sequence

from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.record import Record

MEGABYTE = 2**20

UPLOAD_MEGABYTES = 1024
#: All text of one form. Every row of the editor posts its key, and every opened row its inputs.
FORM_MEGABYTES = 20
FORM_INPUTS = 100_000
QUERY_CHARACTERS = 1000
#: No database stores the first, and UTF-8 cannot spell half a surrogate pair.
UNSTORABLE = re.compile("[\0\ud800-\udfff]")
#: Of a list that is matched. Its file is read whole.
LIST_ROWS = 100_000
LIST_MEGABYTES = 100

RECORD_FIELDS = 10_000
RECORD_CHARACTERS = 2_000_000
FIELD_CHARACTERS = 20_000
#: Of a heading or number, only so much is indexed. PostgreSQL takes 2,700 bytes.
INDEXED_CHARACTERS = 600
#: Of the search terms of one record, likewise. PostgreSQL takes a megabyte, in its own layout.
INDEXED_TERM_BYTES = 500_000
#: Of JSON and XML. The XML parser has this limit built in.
NESTING = 256

#: A file in which no record ends for so long is given up, instead of filling the memory.
STRETCH_MEGABYTES = 16
STRETCH_LINES = 200_000
#: JSON often has all its records in one line or object.
JSON_MEGABYTES = 64

#: Gzip and XLSX may unpack to so many times their size, and to a few megabytes in any case.
PACKING_RATIO = 200
FREELY_UNPACKED_MEGABYTES = 4
WORKBOOK_MEGABYTES = 200
WORKBOOK_SHEETS = 100
TABLE_COLUMNS = 200
SHEET_ROWS = 1_048_576

_MANY_FIELDS = Text(
    "The record has {count} fields; the limit is {limit}.",
    "Der Datensatz hat {count} Felder; die Grenze liegt bei {limit}.",
)
_LONG_FIELD = Text(
    "A field has {count} characters; the limit is {limit}. It begins with “{start}”.",
    "Ein Feld hat {count} Zeichen; die Grenze liegt bei {limit}. Es beginnt mit „{start}“.",
)
_LONG_RECORD = Text(
    "The record has {count} characters; the limit is {limit}.",
    "Der Datensatz hat {count} Zeichen; die Grenze liegt bei {limit}.",
)


class TooLarge(GndeditError):
    """Signals that what was typed, pasted or sent is past a limit."""


def excess(fields: Sequence[str]) -> Text | None:
    """Return the limit that a record is past, judged by its fields' unparsed texts."""
    if len(fields) > RECORD_FIELDS:
        return _MANY_FIELDS(count=len(fields), limit=RECORD_FIELDS)
    size = sum(map(len, fields))
    if size > FIELD_CHARACTERS and len(longest := max(fields, key=len)) > FIELD_CHARACTERS:
        start = "".join(letter if letter.isprintable() else " " for letter in longest[:30])
        return _LONG_FIELD(count=len(longest), limit=FIELD_CHARACTERS, start=start)
    return _LONG_RECORD(count=size, limit=RECORD_CHARACTERS) if size > RECORD_CHARACTERS else None


def check_typed(fields: Sequence[str]) -> None:
    """Raise `TooLarge` if the texts of a record's fields are past a limit."""
    if cause := excess(fields):
        raise TooLarge(cause)


def check_edited(record: Record) -> None:
    """Raise `TooLarge` if the record is past a limit."""
    check_typed(["".join([value for _, value in field.subfields]) for field in record.fields])


def is_bomb(packed: int, unpacked: int) -> bool:
    """Return whether an archive unpacks to far more bytes than a file of records would."""
    return unpacked > max(FREELY_UNPACKED_MEGABYTES * MEGABYTE, PACKING_RATIO * packed)
