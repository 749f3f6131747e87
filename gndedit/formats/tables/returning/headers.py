"""The headers of the four columns, and how the columns are found in a file that comes in again."""

from collections import Counter
from collections.abc import Callable, Sequence

from gndedit.formats.tables.returning.statuses import is_status
from gndedit.gnd.identifiers import GND_ADDRESS
from gndedit.gnd.messages import Text

HEADERS = (
    Text("GND number", "GND-Nummer"),
    Text("GND address", "GND-Adresse"),
    Text("Preferred name", "Bevorzugter Name"),
    Text("Status", "Status"),
)
#: Follows a header that the file has already.
_OURS = " (gndedit)"


def new_headers(present: Sequence[str], say: Callable[[Text], str]) -> list[str]:
    """Name the four columns so that no header stands twice."""
    taken, headers = {header.casefold() for header in present}, []
    for header in map(say, HEADERS):
        while header.casefold() in taken:
            header += _OURS
        headers.append(header)
    return headers


def earlier_columns(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> int | None:
    """Return where the four columns of an earlier download begin, if the table has them."""
    bare = [header.replace(_OURS, "") for header in headers]
    ours = [one.en for one in HEADERS], [one.de for one in HEADERS]
    named = (at for at in range(len(bare)) if bare[at : at + len(HEADERS)] in ours)
    if (at := next(named, None)) is not None:
        return at
    # A file without a header got none. The user may have added rows since, but no other words.
    for at, count in Counter(at for row in rows for at in answers_in(row)).most_common(1):
        statuses = [cell for row in rows for cell in row[at + 3 : at + 4] if cell]
        if not any(bare[at : at + len(HEADERS)]) and 2 * count > len(statuses):
            return at if all(map(is_status, statuses)) else None
    return None


def answers_in(row: Sequence[str]) -> list[int]:
    """Return each place after the first at which four cells begin that a download can have."""
    return [
        at
        for at in range(1, len(row) - 3)
        if is_status(row[at + 3]) and (is_ours(*row[at : at + 2]) or not any(row[at : at + 2]))
    ]


def is_ours(number: str, address: str) -> bool:
    """Tell a number that a download has written from one that was typed into its column."""
    # A spreadsheet may have dropped the zero at its start.
    written = address.removeprefix(GND_ADDRESS)
    return written != address and written.lstrip("0") == number.lstrip("'0")
