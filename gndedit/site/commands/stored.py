"""The commands that work on the store. Its modules can be imported only once Django is up."""

import json
import sys

import click

from gndedit.formats.base import NormalForm, Output, UnusableInput
from gndedit.gnd.messages import Text
from gndedit.site.commands import streams
from gndedit.site.commands.console import FLAWED, UNUSABLE, language, result, tell, words
from gndedit.site.store import open_store

_IMPORTED = Text(
    "{file}: {new} new, {updated} updated, {unchanged} unchanged, "
    "{older} older than ours, {set_aside} set aside",
    "{file}: {new} neu, {updated} aktualisiert, {unchanged} unverändert, "
    "{older} älter als unsere, {set_aside} zurückgestellt",
)
_DRY_RUN = Text("Dry run: nothing was stored.", "Probelauf: Nichts wurde gespeichert.")
_NO_HITS = Text("No record found.", "Kein Satz gefunden.")


@click.command(
    "import", help=words("Add or update records.", "Sätze hinzufügen oder aktualisieren.")
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=streams.input_path)
@streams.from_option
@click.option(
    "--dry-run",
    is_flag=True,
    help=words("Only say what would happen.", "Nur zeigen, was geschehen würde."),
)
def import_(files: tuple[str, ...], source: str | None, dry_run: bool) -> None:
    open_store(language())
    from gndedit.exchange.importing import Outcome, import_records

    status = 0
    for file in files:
        reading = streams.Reading(source)
        try:
            outcomes = import_records(reading.records(file), dry_run=dry_run)
        except UnusableInput as error:
            tell(error.text)
            status = UNUSABLE
            continue
        counts = {outcome.value: outcomes[outcome] for outcome in Outcome}
        tell(_IMPORTED(file=file, set_aside=reading.set_aside, **counts))
        status = max(status, FLAWED if reading.set_aside else 0)
    if dry_run:
        tell(_DRY_RUN)
    sys.exit(status)


@click.command(
    help=words(
        "Write all records, or the hits of QUERY.", "Alle Sätze oder die Treffer zu QUERY ausgeben."
    )
)
@click.argument("query", nargs=-1)
@streams.to_option
@streams.output_option
@streams.normal_form_option
def export(query: tuple[str, ...], target: str, path: str, normal_form: NormalForm | None) -> None:
    open_store(language())
    from gndedit.exchange.exporting import all_stored, outgoing
    from gndedit.records.catalogue import StoreCatalogue
    from gndedit.search import engine

    hits = (hit.record for hit in engine.search(" ".join(query), limit=None))
    catalogue = StoreCatalogue()
    output = Output(catalogue, normal_form)
    streams.write_records(
        outgoing(hits if query else all_stored(), catalogue), target, path, output
    )
    if output.refused:
        sys.exit(FLAWED)


@click.command(help=words("Find records by name or number.", "Sätze nach Name oder Nummer suchen."))
@click.argument("query", nargs=-1, required=True)
@click.option(
    "--json", "as_json", is_flag=True, help=words("A JSON line each.", "Je eine JSON-Zeile.")
)
@click.option(
    "--limit",
    type=click.IntRange(1),
    default=50,
    show_default=True,
    help=words("At most this many hits.", "Höchstens so viele Treffer."),
)
def search(query: tuple[str, ...], as_json: bool, limit: int) -> None:
    open_store(language())
    from gndedit.search import engine

    hits = engine.search(" ".join(query), limit=limit)
    for stored in (hit.record for hit in hits):
        if as_json:
            facts = {"id": stored.pk, "gnd": stored.gnd, "heading": stored.heading}
            result(json.dumps(facts, ensure_ascii=False))
        else:
            parts = (stored.heading, stored.dates, stored.description)
            columns = f"{stored.pk:>8}  {stored.gnd or '':<11}  T{stored.type}"
            result(f"{columns}  {' · '.join(filter(None, parts))}")
    if not hits:
        tell(_NO_HITS)
