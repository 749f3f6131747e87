"""The functions by which programs of 0.1.0 guessed a table's columns. `moved.tsv` leads here.

New code uses `open_table`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import BinaryIO

from gndedit.formats.tables import TABLE_FORMATS
from gndedit.formats.tables.guess.headers import KNOWN, read_header
from gndedit.formats.tables.guess.meanings import guess_columns
from gndedit.formats.tables.table import open_table
from gndedit.gnd.codes import shipped_codes

_EXAMPLES = 60


@dataclass(frozen=True)
class TableHead:
    """Holds a table's headers, its first rows, and the key of each column's meaning."""

    headers: list[str]
    examples: list[list[str]]
    mapping: list[str]


def table_layout(stream: BinaryIO, format_name: str) -> TableHead | None:
    """Return the head of a table, or None if the format is not that of a table."""
    if format_name not in TABLE_FORMATS:
        return None
    table = open_table(stream)
    examples = [row.cells for row in islice(table.body, _EXAMPLES)]
    return TableHead(table.layout.headers, examples, table.layout.keys)


def guess_mapping(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Return the key of each column's meaning, which is empty for a column that is left out."""
    return [column.key for column in guess_columns(headers, rows, shipped_codes(), {})]


def recognised(header: str) -> str:
    """Return the key of the meaning that a header surely has, or an empty string."""
    found = read_header(header)
    return found.key if found.trust >= KNOWN else ""
