"""`gndedit sync`."""

import sys
from collections import Counter
from datetime import UTC, datetime

import click
from django.conf import settings

from gndedit.cli.console import FLAWED, UNUSABLE, echo_err, help_text, language
from gndedit.cli.import_ import counted
from gndedit.dnb.oai import WHOLE_GND, Repository
from gndedit.dnb.service import DnbError
from gndedit.formats.base import SetAside
from gndedit.gnd.messages import GndeditError, Text
from gndedit.site.database.store import open_store

_OFF = Text(
    "Updates from the DNB are switched off. Set GNDEDIT_DNB_OAI to the service’s address.",
    "Die Aktualisierung von der DNB ist abgeschaltet. Tragen Sie in GNDEDIT_DNB_OAI die Adresse "
    "ein.",
)
_NOTED = Text("{name}: {cause}", "{name}: {cause}")
_STOPPED = Text(
    "{cause} The next “gndedit sync” goes on where this one stopped.",
    "{cause} Das nächste „gndedit sync“ setzt an dieser Stelle fort.",
)


@click.command(help=help_text("Fetch changes from the DNB.", "Änderungen von der DNB holen."))
@click.option(
    "--since",
    type=click.DateTime(["%Y-%m-%d", "%Y-%m-%dT%H:%M:%SZ"]),
    metavar="DATE",
    help=help_text(
        "Start at this day (YYYY-MM-DD), not where the last run stopped.",
        "An diesem Tag (JJJJ-MM-TT) beginnen, nicht am Ende des letzten Laufs.",
    ),
)
@click.option(
    "--all",
    "everything",
    is_flag=True,
    help=help_text(
        "Also add changed records that the database lacks.",
        "Auch geänderte Datensätze aufnehmen, die im Bestand fehlen.",
    ),
)
@click.option(
    "--set",
    "subset",
    default="",
    metavar="SET",
    help=help_text(
        "Like --all, for one OAI set such as authorities:person.",
        "Wie --all, für ein OAI-Set wie authorities:person.",
    ),
)
def sync(since: datetime | None, everything: bool, subset: str) -> None:
    open_store(language())
    from gndedit.exchange.dnb import sync as syncing
    from gndedit.exchange.imports.batch import ImportOutcome

    if not settings.GNDEDIT_DNB_OAI:
        raise GndeditError(_OFF)
    reports = syncing.sync(
        Repository(settings.GNDEDIT_DNB_OAI),
        since=since.replace(tzinfo=UTC) if since else None,
        take_all=subset or (WHOLE_GND if everything else ""),
    )
    outcomes: Counter[str] = Counter()
    status = 0
    try:
        for report in reports:
            outcomes[
                ImportOutcome.SET_ASIDE if isinstance(report, SetAside) else report.outcome
            ] += 1
            if report.cause:
                name = report.identifier if isinstance(report, SetAside) else report.heading
                echo_err(_NOTED(name=name or "?", cause=report.cause))
    except DnbError as error:
        echo_err(_STOPPED(cause=error.text))
        status = UNUSABLE
    echo_err(counted(outcomes))
    sys.exit(status or (FLAWED if outcomes[ImportOutcome.SET_ASIDE] else 0))
