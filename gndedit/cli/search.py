"""`gndedit search`."""

import json

import click

from gndedit.cli.console import echo_err, help_text, language, result, translate
from gndedit.cli.streams import json_option
from gndedit.gnd.catalogue import link_label
from gndedit.gnd.messages import Text
from gndedit.site.database.store import open_store

_ALSO = Text("also {name}", "auch {name}")
_NEAR = {
    "slip": Text("[one letter off]", "[ein Buchstabe abweichend]"),
    "sound": Text("[sounds alike]", "[klingt ähnlich]"),
}
_ENDED = {
    "redirect": Text("[merged]", "[zusammengeführt]"),
    "deleted": Text("[deleted]", "[gelöscht]"),
}
_MERGED_INTO = Text("[merged into {name}, {number}]", "[zusammengeführt mit {name}, {number}]")
_NO_HITS = Text("No record found.", "Kein Datensatz gefunden.")


def _joined(query: tuple[str, ...]) -> str:
    """Join the arguments, and replace bytes that were not in the console's encoding."""
    return " ".join(query).encode("utf-8", "replace").decode()


def as_query(arguments: tuple[str, ...]) -> str:
    """Return the arguments as one query. A filter that cannot be read ends the command."""
    from gndedit.search.query import read_query

    text = _joined(arguments)
    if problems := read_query(text).problems:
        raise click.UsageError(" ".join(problems))
    return text


@click.command(
    help=help_text("Find records by name or number.", "Datensätze nach Name oder Nummer suchen.")
)
@click.argument("query", nargs=-1, required=True)
@json_option
@click.option(
    "--limit",
    type=click.IntRange(1),
    default=50,
    show_default=True,
    help=help_text("At most this many hits.", "Höchstens so viele Treffer."),
)
def search(query: tuple[str, ...], as_json: bool, limit: int) -> None:
    open_store(language())
    from gndedit.records.catalogue import stored_target
    from gndedit.search import engine
    from gndedit.search.numbers import survivor

    hits = engine.search(as_query(query), limit=limit)
    for hit in hits:
        stored = hit.record
        ended = _ENDED.get(stored.state)
        if stored.state == "redirect":
            # The chain of redirects may end at a record that is not here.
            last = stored_target(survivor(stored))
            link = last.redirected_to or last.link
            if link.local != stored.pk:
                ended = _MERGED_INTO(
                    name=link_label(link), number=link.gnd or link.idn or link.local
                )
        if as_json:
            facts = {"id": stored.pk, "gnd": stored.gnd, "heading": stored.heading}
            facts |= {"state": stored.state} if ended else {}
            result(json.dumps(facts | ({"near": hit.near} if hit.near else {}), ensure_ascii=False))
        else:
            also = hit.variant and translate(_ALSO(name=hit.variant))
            near = hit.near and translate(_NEAR[hit.near])
            state = translate(ended) if ended else ""
            parts = (stored.heading, stored.dates, stored.description, also, state, near)
            columns = f"{stored.pk:>8}  {stored.gnd or '':<11}  T{stored.type}"
            result(f"{columns}  {' · '.join(filter(None, parts))}")
    if not hits:
        echo_err(_NO_HITS)
