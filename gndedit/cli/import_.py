"""`gndedit import`."""

import sys
from collections import Counter
from pathlib import Path

import click

from gndedit.cli import streams
from gndedit.cli.console import FLAWED, UNUSABLE, echo_err, help_text, language
from gndedit.cli.streams import processes_option
from gndedit.cli.table_options import table_options
from gndedit.formats.base import TableChoices, UnusableInput
from gndedit.gnd.messages import Text
from gndedit.site.database.store import open_store

_COUNTED = Text(
    "{new} new, {updated} updated, {unchanged} unchanged, "
    "{older} older than ours, {set_aside} set aside, {conflict} in conflict",
    "{new} neu, {updated} aktualisiert, {unchanged} unverändert, {older} veraltet, {set_aside} "
    "abgewiesen, {conflict} mit Konflikt",
)
_GOING_ON = Text(
    "{file}: going on after record {number}, where the last import stopped.",
    "{file}: Der letzte Import wird nach Datensatz {number} fortgesetzt.",
)
_DRY_RUN = Text("Dry run: nothing was stored.", "Probelauf: Nichts wurde gespeichert.")


def counted(outcomes: Counter[str]) -> Text:
    """Say how many records had each outcome of an import."""
    from gndedit.exchange.imports.batch import ImportOutcome

    return _COUNTED(**{outcome.value: outcomes[outcome] for outcome in ImportOutcome})


def import_file(
    file: str,
    source: str | None,
    *,
    dry_run: bool,
    processes: int | None,
    table: TableChoices | None = None,
) -> int:
    """Import one file, print the report and return the exit code. The store must be open."""
    from gndedit.exchange.imports.batch import ImportOutcome
    from gndedit.exchange.imports.runner import Checkpoint, FileCheckpoint, ImportRunner
    from gndedit.records.write.permissions import SYSTEM

    can_resume = file != "-" and Path(file).is_file() and not dry_run
    checkpoint = FileCheckpoint.of(Path(file), source, table) if can_resume else None
    outcomes, status = Counter[str](), 0
    if checkpoint and checkpoint.items:
        echo_err(_GOING_ON(file=file, number=checkpoint.items))
        outcomes.update(checkpoint.outcomes)
    runner = ImportRunner(checkpoint or Checkpoint(), by=SYSTEM, dry_run=dry_run)
    reading = streams.FileInput(source, table=table)
    readers = streams.readers_for(file, source, processes)
    try:
        with reading.told(file) as take:
            for report in runner.run(reading.file_source(file), readers):
                take(report)
                outcomes.update(report.outcomes)
    except UnusableInput as error:
        # What stands before a fault, such as the end of a cut-off download, is stored and counted.
        echo_err(error.text)
        status = UNUSABLE
    if checkpoint:
        checkpoint.remove()
    if outcomes.total() or not status:
        echo_err(streams.LOCATED(file=file, cause=counted(outcomes)))
    return status or (FLAWED if outcomes[ImportOutcome.SET_ASIDE] else 0)


@click.command(
    "import", help=help_text("Add or update records.", "Datensätze hinzufügen oder aktualisieren.")
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=streams.input_path)
@streams.from_option
@table_options
@click.option(
    "--dry-run",
    is_flag=True,
    help=help_text("Only say what would happen.", "Nur zeigen, was geschehen würde."),
)
@processes_option
def import_(
    files: tuple[str, ...],
    source: str | None,
    dry_run: bool,
    processes: int | None,
    table: TableChoices,
) -> None:
    open_store(language())
    statuses = [
        import_file(file, source, dry_run=dry_run, processes=processes, table=table)
        for file in files
    ]
    if dry_run:
        echo_err(_DRY_RUN)
    sys.exit(max(statuses))
