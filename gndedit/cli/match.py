"""`gndedit match`."""

import io
import json
import sys
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from typing import NamedTuple

import click

from gndedit.cli import streams
from gndedit.cli.console import FLAWED, echo_err, help_text, language, result, translate
from gndedit.cli.progress import Progress
from gndedit.cli.table_options import table_options
from gndedit.dnb.candidates import CandidateLookup
from gndedit.dnb.service import DnbError
from gndedit.formats import registry
from gndedit.formats.base import Read, SetAside, TableChoices, UnusableInput
from gndedit.formats.registers import eac_reader, tei_reader
from gndedit.formats.tables import TABLE_FORMATS
from gndedit.formats.tables.returning import statuses
from gndedit.formats.tables.returning.answers import Answer, table_with_answers, tei_with_answers
from gndedit.formats.tables.table import open_table
from gndedit.formats.unreadable import UnreadableKind
from gndedit.gnd.messages import GndeditError, Text
from gndedit.gnd.names import field_label
from gndedit.gnd.record import Record
from gndedit.matching.reasons import MatchReason
from gndedit.matching.score import is_comparable
from gndedit.matching.verdict import Candidate, Claim, Outcome, Verdict
from gndedit.site.database.store import open_store

# After so many rows in a row have failed, the DNB is left alone.
_MOST_FAILURES = 3
_REGISTERS = {"tei": tei_reader.persons, "eac-cpf": eac_reader.persons}

_VERDICTS = {
    Verdict.MATCH: Text("match", "sicher"),
    Verdict.DOUBT: Text("doubt", "unsicher"),
    Verdict.NONE: Text("none", "keiner"),
}
_AGAINST = Text("against: {reason}", "dagegen: {reason}")
_NO_PERSON = Text("This record describes no person.", "Dieser Datensatz beschreibt keine Person.")
_DNB_OFF = Text(
    "--dnb cannot be used, since GNDEDIT_DNB_SRU is switched off.",
    "--dnb ist nicht möglich, da GNDEDIT_DNB_SRU abgeschaltet ist.",
)
_NOT_LOOKED_UP = Text(
    "The row was not looked up at the DNB. {cause}",
    "Die Zeile wurde nicht bei der DNB gesucht. {cause}",
)
_SUMMARY = Text(
    "Rows: {rows}, match: {match}, doubt: {doubt}, none: {none}",
    "Zeilen: {rows}, sicher: {match}, unsicher: {doubt}, kein Treffer: {none}",
)
_FLAWED = Text(
    "Rows that were not fully read or not looked up: {count}",
    "Zeilen, die nicht ganz gelesen oder nicht gesucht wurden: {count}",
)
_STATUSES = {Verdict.DOUBT: statuses.DOUBTFUL, Verdict.NONE: statuses.NOT_FOUND}
_NO_COLUMNS = Text(
    "-o needs a table or a TEI file, and {file} is neither.",
    "-o braucht eine Tabelle oder eine TEI-Datei; {file} ist keines von beiden.",
)
_OTHER_ENDING = Text(
    "The list comes back as {format}, so the file cannot be called {file}.",
    "Die Liste kommt als {format} zurück; die Datei kann daher nicht {file} heißen.",
)
_ONE_OUTPUT = Text(
    "--json and -o - cannot both write to standard output.",
    "--json und -o - können nicht beide auf die Standardausgabe schreiben.",
)
#: By a file's ending, what programs expect in it.
_ENDINGS = {"tsv": "csv", "xml": "tei", **{name: name for name in TABLE_FORMATS}}


class ListedRow(NamedTuple):
    """Holds a data row of a table, or a person of any other file."""

    number: int
    name: str
    #: None if the row names nobody.
    record: Record | None
    claimed: str = ""
    problems: tuple[Text, ...] = ()
    #: Whether something of it could not be read, or looked up.
    is_flawed: bool = False
    #: Where a table's row begins.
    line: int = 0


@click.command(
    help=help_text(
        "Find the persons of the list FILE in the database. Nothing is stored.",
        "Die Personen der Liste FILE im Bestand suchen. Es wird nichts gespeichert.",
    )
)
@click.argument("file", type=streams.input_path)
@streams.json_option
@click.option(
    "--dnb", is_flag=True, help=help_text("Also ask the DNB.", "Auch bei der DNB suchen.")
)
@click.option(
    "-o",
    "--output",
    "path",
    type=click.Path(dir_okay=False, allow_dash=True),
    help=help_text(
        "Write the list to this file, with the GND numbers of the matches.",
        "Die Liste mit den GND-Nummern der sicheren Treffer in diese Datei schreiben.",
    ),
)
@table_options
def match(file: str, as_json: bool, dnb: bool, path: str | None, table: TableChoices) -> None:
    with streams.opened(file) as stream:
        data = stream.read()
    if path == "-" and as_json:
        raise GndeditError(_ONE_OUTPUT)
    if path:
        _check_output(file, data, path, table)
    open_store(language())
    answers: dict[int, Answer] = {}
    verdicts: Counter[str] = Counter(dict.fromkeys(Verdict, 0))
    flawed = 0
    with streams.destination(path) if path else nullcontext() as output, Progress(0) as progress:
        for row, outcome in _matched(_rows(file, data, table), dnb):
            verdicts[outcome.verdict] += 1
            flawed += row.is_flawed
            if not sys.stdout.isatty():
                progress.show(row.number, row.number)
            if path != "-":
                result(_as_json(row, outcome) if as_json else _as_text(row, outcome))
            if output:
                answers[row.line or row.number] = _answer(row, outcome)
        if output and _format_name(data) == "tei":
            output.write(tei_with_answers(data, answers))
        elif output:
            output.write(table_with_answers(data, table, answers, translate))
    echo_err(_SUMMARY(rows=verdicts.total(), **verdicts))
    if flawed:
        echo_err(_FLAWED(count=flawed))
        sys.exit(FLAWED)


def _check_output(file: str, data: bytes, path: str, choices: TableChoices) -> None:
    """Refuse before the matching, which may take long, what could not be written after it."""
    streams.protect_input(file, path)
    if (name := _format_name(data)) in TABLE_FORMATS:
        name = open_table(data, choices).format
        name = "xlsx" if name == "xls" else name
    elif name != "tei":
        raise GndeditError(_NO_COLUMNS(file=file))
    if _ENDINGS.get(path.rpartition(".")[2].lower(), name) != name:
        raise GndeditError(_OTHER_ENDING(format=name.upper(), file=path))


def _answer(row: ListedRow, outcome: Outcome) -> Answer:
    if (verdict := outcome.verdict) is not Verdict.MATCH:
        is_doubted = outcome.claim is Claim.CONTRADICTED
        return Answer(translate(_STATUSES[verdict]), is_open=True, is_doubted=is_doubted)
    best = outcome.candidates[0]
    status = statuses.MATCH if best.gnd else statuses.MATCH_WITHOUT_NUMBER
    return Answer(translate(status), best.gnd, best.heading)


def _rows(file: str, data: bytes, choices: TableChoices) -> Iterator[ListedRow]:
    try:
        name = _format_name(data)
        if name in TABLE_FORMATS:
            yield from _table_rows(data, choices)
        elif name in _REGISTERS:
            yield from _register_rows(data, name)
        else:
            yield from _record_rows(data)
    except UnusableInput as error:
        raise UnusableInput(streams.LOCATED(file=file, cause=error.text)) from error


def _format_name(data: bytes) -> str:
    """Take for a table whatever is in no format of records, such as bare names."""
    try:
        return registry.format_of(io.BytesIO(data)).name
    except UnusableInput as error:
        if isinstance(error, UnreadableKind) or not data.strip():
            raise
        return "csv"


def _table_rows(data: bytes, choices: TableChoices) -> Iterator[ListedRow]:
    from gndedit.codes.current import current_codes

    table = open_table(data, choices, current_codes())
    if table.fault:
        raise UnusableInput(table.fault)
    for note in table.notes:
        echo_err(note)
    for row in table.rows():
        problems = tuple(one.text for one in row.problems)
        is_flawed = not row.record or any(one.unreadable for one in row.problems)
        claimed = row.gnd_number or row.idn
        yield ListedRow(row.number, row.name, row.record, claimed, problems, is_flawed, row.line)


def _register_rows(data: bytes, format_name: str) -> Iterator[ListedRow]:
    from gndedit.codes.current import current_codes

    for one in _REGISTERS[format_name](io.BytesIO(data), current_codes()):
        is_flawed = one.is_person and any(text not in one.doubts for text in one.problems)
        yield ListedRow(one.position.number, one.name, one.record, one.gnd, one.problems, is_flawed)


def _record_rows(data: bytes) -> Iterator[ListedRow]:
    for number, item in enumerate(registry.read(io.BytesIO(data)), 1):
        if isinstance(item, SetAside):
            yield ListedRow(number, item.identifier, None, problems=(item.cause,), is_flawed=True)
            continue
        record = item.record if isinstance(item, Read) else Record()
        name = field_label(record.heading) if record.heading else ""
        if name and (is_comparable(record) or record.type == "n"):
            # An id from another installation means nothing here.
            yield ListedRow(number, name, replace(record, id=None), record.gnd_number or record.idn)
        else:
            yield ListedRow(number, name, None, problems=(_NO_PERSON,))


def _matched(rows: Iterator[ListedRow], dnb: bool) -> Iterator[tuple[ListedRow, Outcome]]:
    """Judge each row. What could not be read or looked up is never called `none`."""
    from django.conf import settings

    from gndedit.duplicates.identifying import identify

    if dnb and not settings.GNDEDIT_DNB_SRU:
        raise GndeditError(_DNB_OFF)
    lookup = CandidateLookup(settings.GNDEDIT_DNB_SRU)
    failures: list[Text] = []
    for row in rows:
        if not row.record:
            yield row, Outcome(Verdict.DOUBT if row.is_flawed else Verdict.NONE)
            continue
        extra: list[Record] = []
        if dnb and len(failures) < _MOST_FAILURES:
            try:
                extra = lookup.candidates(row.record, row.claimed)
                failures.clear()
            except DnbError as error:
                failures.append(_NOT_LOOKED_UP(cause=error.text))
        outcome = identify(row.record, claimed=row.claimed, extra=extra)
        if row.is_flawed:
            # The cell that was not read may be the one that contradicts, or that finds the person.
            outcome = replace(outcome, verdict=Verdict.DOUBT)
        if failures:
            failed = row._replace(problems=(*row.problems, failures[-1]), is_flawed=True)
            is_match = outcome.verdict is Verdict.MATCH
            yield failed, outcome if is_match else replace(outcome, verdict=Verdict.DOUBT)
        else:
            yield row, outcome


def _worded(reason: MatchReason) -> str:
    return translate(reason.text if reason.agrees else _AGAINST(reason=reason.text))


def _as_json(row: ListedRow, outcome: Outcome) -> str:
    candidates = [
        {
            "id": one.id,
            "gnd": one.gnd or None,
            "heading": one.heading,
            "dates": one.dates,
            "score": one.score,
            "reasons": list(map(_worded, one.reasons)),
        }
        for one in outcome.candidates
    ]
    line = {"row": row.number, "name": row.name, "verdict": outcome.verdict}
    said = {"notes": outcome.notes, "problems": row.problems}
    words = {key: list(map(translate, texts)) for key, texts in said.items()}
    return json.dumps({**line, "candidates": candidates, **words}, ensure_ascii=False)


def _as_text(row: ListedRow, outcome: Outcome) -> str:
    """Return one line: the verdict, and the best candidate unless all were ruled out."""
    best = outcome.candidates[:1] if outcome.verdict is not Verdict.NONE else ()
    parts = (row.name, *map(_shown, best), *map(translate, (*outcome.notes, *row.problems)))
    rest = " ".join(" · ".join(filter(None, parts)).split())
    return f"{row.number:>6}  {translate(_VERDICTS[outcome.verdict]):<8}  {rest}"


def _shown(candidate: Candidate) -> str:
    number = candidate.gnd or f"#{candidate.id}"
    reasons = "; ".join(map(_worded, candidate.reasons))
    return f"→ {number} {candidate.heading} {candidate.dates} ({reasons})"
