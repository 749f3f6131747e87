"""`gndedit check`."""

import json
import sys
from collections import Counter

import click

from gndedit import rules
from gndedit.cli import streams
from gndedit.cli.console import FLAWED, echo_err, help_text, translate
from gndedit.cli.file_index import indexed
from gndedit.cli.table_options import table_options
from gndedit.formats.base import Read, TableChoices
from gndedit.gnd.messages import Text
from gndedit.rules.finding import LEVEL_NAMES

_SUMMARY = Text(
    "Records: {records}, errors: {error}, warnings: {warning}, hints: {hint}",
    "Datensätze: {records}, Fehler: {error}, Warnungen: {warning}, Hinweise: {hint}",
)


@click.command(help=help_text("List what the rules find in FILE.", "FILE nach den Regeln prüfen."))
@click.argument("file", type=streams.input_path)
@streams.from_option
@table_options
@streams.output_option
@streams.json_option
def check(file: str, source: str | None, path: str, as_json: bool, table: TableChoices) -> None:
    streams.protect_input(file, path)
    reading = streams.FileInput(source, table=table)
    levels: Counter[str] = Counter(dict.fromkeys(rules.Level, 0))
    records = 0
    with indexed(file, source, table) as (stream, catalogue), streams.destination(path) as out:
        for item in reading.items(file, stream):
            records += 1
            for finding in rules.check(item.record, catalogue):
                levels[finding.level] += 1
                out.write(f"{_line(item, finding, as_json)}\n".encode("utf-8", "replace"))
    echo_err(_SUMMARY(records=records, **levels))
    if reading.set_aside or levels[rules.Level.ERROR]:
        sys.exit(FLAWED)


def _line(item: Read, finding: rules.Finding, as_json: bool) -> str:
    record = item.record.gnd_number or item.record.idn or str(item.position.number)
    message = translate(finding.message)
    if as_json:
        facts = {"record": record, "tag": finding.tag, "rule": finding.rule, "level": finding.level}
        return json.dumps({**facts, "message": message}, ensure_ascii=False)
    level = translate(LEVEL_NAMES[finding.level])
    return f"{record}  {finding.tag}  {level}  {finding.rule}: {message}"
