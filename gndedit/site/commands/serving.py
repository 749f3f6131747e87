"""`gndedit serve`."""

import socket

import click
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from waitress.server import create_server

from gndedit.gnd.messages import GndeditError, Text
from gndedit.site.commands.console import language, result, say, tell, words
from gndedit.site.store import open_store

_EVERY_ADDRESS = ("0.0.0.0", "::")
_NO_PORT = Text(
    "Cannot listen on {host}:{port}: {cause}. Choose another with --port or --host.",
    "{host}:{port} lässt sich nicht öffnen: {cause}. Wählen Sie mit --port oder --host anders.",
)
_DEMO = Text("Demo records added: {count}", "Demosätze hinzugefügt: {count}")
_DATA = Text("Data: {folder}", "Daten: {folder}")
_RUNNING = Text(
    "gndedit runs at {url} (Ctrl+C stops it)", "gndedit läuft unter {url} (Strg+C beendet)"
)
_SETUP = Text(
    "Create the first admin with this one-time link:\n  {url}",
    "Legen Sie mit diesem einmaligen Link den ersten Admin an:\n  {url}",
)


@click.command(help=words("Run the editor.", "Den Editor starten."))
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option("--demo", is_flag=True, help=words("Add the demo records.", "Demosätze hinzufügen."))
def serve(host: str, port: int, demo: bool) -> None:
    # First of all, so that a second start does not end the first one's set-up link.
    listener = _listen(host, port)
    open_store(language())
    from gndedit.accounts.setup import new_setup_path
    from gndedit.exchange.demo import load_demo

    if demo and (count := load_demo()):
        tell(_DEMO(count=count))
    name = socket.gethostname() if host in _EVERY_ADDRESS else host
    name = f"[{name}]" if ":" in name else name
    settings.ALLOWED_HOSTS.append(name)
    server = create_server(get_wsgi_application(), sockets=[listener], threads=8, ident="gndedit")
    address = f"http://{name}:{listener.getsockname()[1]}"
    tell(_DATA(folder=settings.GNDEDIT_HOME))
    result(say(_RUNNING(url=f"{address}/")))
    if path := new_setup_path():
        result(say(_SETUP(url=address + path)))
    server.run()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        raise GndeditError(_NO_PORT(host=host, port=port, cause=error.strerror)) from error
