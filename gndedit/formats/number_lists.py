"""Recognises a list of ids with GND numbers or remarks, where one is expected.

Its ids of three digits look like PICA3's tags, and a short record such as `797 118540238` looks
like such a list. So the detection of formats cannot do this for every file.
"""

import io
import re
from itertools import islice

from gndedit.formats import registry
from gndedit.formats.base import UnusableInput
from gndedit.formats.tables import TABLE_FORMATS
from gndedit.formats.text_input import lines
from gndedit.formats.unreadable import UnreadableKind
from gndedit.gnd.check_digits import is_valid_gnd_number
from gndedit.gnd.identifiers import gnd_number_in

_SAMPLE = 200
#: Workbooks, gzip and XML.
_NO_LINES = (b"PK", b"\xd0\xcf", b"\x1f\x8b", b"<")
#: An id, and after a space or a sign the rest of the line.
_PLAIN_LINE = re.compile(
    r"\s*((?:\(\S+\)|#)?\d+)(?: *(?:[-=]>|[→:=|]) *| +[-–—] +| +|, +(?!.*,))([^\t]*)"
)


def number_in(cell: str) -> str:
    """Return the valid GND number that a cell holds, or an empty string."""
    found = gnd_number_in(cell.removesuffix(".0"))
    return found if is_valid_gnd_number(found) else ""


def as_table(data: bytes) -> bytes | None:
    """Return the file as `open_table` takes it, or None if it holds records.

    Raises `UnreadableKind` for a PDF and its like.
    """
    try:
        name = registry.format_of(io.BytesIO(data)).name
    except UnreadableKind:
        raise
    except UnusableInput:
        name = ""
    has_lines = not data.startswith(_NO_LINES) and b"\x1e" not in data[:10_000]
    if has_lines and (tabbed := _with_tabs(data, needs_numbers=bool(name))):
        return tabbed
    is_table = not name or name in TABLE_FORMATS or (has_lines and _has_number_column(data))
    return data if is_table else None


def _with_tabs(data: bytes, *, needs_numbers: bool) -> bytes:
    """Give tabs to a list whose ids are set off by spaces or arrows. Else return nothing."""
    text = [line.rstrip("\r\n").replace("\xa0", " ") for line in lines(io.BytesIO(data))]
    found = [_PLAIN_LINE.fullmatch(line) for line in text]
    # A semicolon may stand in a remark, but if most lines have one, it parts columns.
    plain = (one for one in found if one and ";" not in one[2])
    fitting = [one for one in plain if not needs_numbers or number_in(one[2])]
    if not fitting or 2 * len(fitting) < sum(bool(line.strip()) for line in text):
        return b""
    rows = (f"{one[1]}\t{one[2]}" if one else line for line, one in zip(text, found, strict=True))
    return "\n".join(rows).encode("utf-8", "replace")


def _has_number_column(data: bytes) -> bool:
    """Tell whether most lines have a GND number after a tab."""
    rows = [line.split("\t") for line in islice(lines(io.BytesIO(data)), _SAMPLE) if line.strip()]
    numbered = sum(any(number_in(cell.strip()) for cell in row[1:]) for row in rows)
    return 2 * numbered >= len(rows) > 0
