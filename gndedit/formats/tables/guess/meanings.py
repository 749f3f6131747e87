"""Gives each column a meaning, judged by its header and its cells."""

from collections.abc import Mapping, Sequence
from itertools import islice

from gndedit.formats.tables.columns import DATE_KEYS
from gndedit.formats.tables.guess.by_cells import (
    any_name,
    dates_by_cells,
    identifiers_by_cells,
    names_by_cells,
    other_end_of_life,
    point_out,
    refine_names,
    whole_name_by_parts,
)
from gndedit.formats.tables.guess.by_header import take_by_header
from gndedit.formats.tables.guess.column_guess import SETTLED, UNKNOWN, Guess
from gndedit.formats.tables.guess.contents import Contents
from gndedit.formats.tables.guess.headers import HINT, KNOWN, LISTED, read_header
from gndedit.formats.tables.guess.rivals import (
    drop_numbers_of_others,
    drop_other_roles,
    settle_rivals,
)
from gndedit.formats.tables.layout import TableColumn
from gndedit.formats.tables.returning.headers import HEADERS, earlier_columns
from gndedit.formats.text_input import excerpt
from gndedit.gnd.codes import CodeLists
from gndedit.gnd.dates.points import Habit
from gndedit.gnd.messages import Text

CHOSEN = Text("Chosen by you.", "Von Ihnen gewählt.")
_OURS = Text("gndedit added it to an earlier download.", "Von gndedit beim Herunterladen angefügt.")
_EMPTY = Text("Its first cells are empty.", "Die ersten Zellen sind leer.")


def guess_columns(
    headers: Sequence[str],
    rows: Sequence[Sequence[str]],
    codes: CodeLists,
    chosen: Mapping[int, str],
    why_chosen: Text = CHOSEN,
) -> tuple[TableColumn, ...]:
    """Describe each column. `chosen` has the meanings that are settled, by position."""
    guesses = []
    # A form sends every column, and those that the user has left alone keep their reasons.
    alone = guess_columns(headers, rows, codes, {}) if chosen else ()
    for at, header in enumerate(headers):
        cells = Contents([row[at] if at < len(row) else "" for row in rows])
        guesses.append(Guess(TableColumn(at, header), read_header(header), cells))
    is_export = any(one.header[:2] == ("type", LISTED) for one in guesses)
    for at, guess in enumerate(guesses):
        take_by_header(guess, guesses[max(0, at - 2) : at], codes, is_export=is_export)
    drop_numbers_of_others(guesses)
    if (ours := earlier_columns(headers, rows)) is not None:
        _settle_earlier_download(guesses, ours)
    for at, key in chosen.items():
        guesses[at].key, guesses[at].trust = key, SETTLED
        guesses[at].reason = alone[at].reason if alone[at].key == key else why_chosen
    drop_other_roles(guesses)
    settle_rivals(guesses)
    identifiers_by_cells(guesses)
    names_by_cells(guesses)
    any_name(guesses)
    whole_name_by_parts(guesses)
    dates_by_cells(guesses)
    other_end_of_life(guesses)
    refine_names(guesses)
    point_out(guesses)
    return tuple(map(_described, guesses))


def _settle_earlier_download(guesses: list[Guess], start: int) -> None:
    number, *others = guesses[start : start + len(HEADERS)]
    beaten = [one for one in guesses if one.key == "gnd" and one is not number]
    if len(number.cells.filled) > max((len(one.cells.filled) for one in beaten), default=0):
        number.take("gnd", _OURS, KNOWN)
        for guess in beaten:
            guess.trust = HINT
    # Our preferred name is empty in the open rows, and must not displace the user's names.
    for guess in others:
        guess.key, guess.trust, guess.reason = "", SETTLED, _OURS


def sample(cell: str) -> str:
    """Shorten a cell to show it as an example."""
    return excerpt(" ".join(cell[:200].split()))


def _described(guess: Guess) -> TableColumn:
    samples = list(map(sample, islice(dict.fromkeys(guess.cells.filled), 3)))
    habits = guess.cells.habits if guess.key in DATE_KEYS else ()
    if not {Habit.DAY_FIRST, Habit.MONTH_FIRST} & set(habits) and guess.key in DATE_KEYS:
        header = guess.column.header.lower()
        if "dd/mm" in header or "tt/mm" in header or "mm/dd" in header:
            habits += (str(Habit.MONTH_FIRST if "mm/dd/" in header else Habit.DAY_FIRST),)
    reason = _EMPTY if guess.reason is UNKNOWN and not samples else guess.reason
    column = guess.column
    return TableColumn(column.index, column.header, guess.key, reason, tuple(samples), habits)
