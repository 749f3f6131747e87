"""`gndedit serve`."""

import gc
import os
import socket
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from importlib import import_module
from threading import Event, Thread
from typing import Any

import click
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from waitress.server import create_server

from gndedit.cli.console import echo_err, help_text, language, result, translate
from gndedit.gnd import limits
from gndedit.gnd.messages import GndeditError, Text
from gndedit.site.database.sqlite_library import wal_reset_warning
from gndedit.site.database.store import open_store
from gndedit.site.downloads import THREADS, ImpatientChannel

_EVERY_ADDRESS = ("0.0.0.0", "::")
_RESTART_SECONDS, _STOP_SECONDS = 2, 10
_NO_PORT = Text(
    "Cannot listen on {host}:{port}: {cause}. Choose another with --port or --host.",
    "{host}:{port} lässt sich nicht öffnen: {cause}. Wählen Sie mit --port oder --host eine "
    "andere Adresse.",
)
_DEMO = Text("Demo records added: {count}", "Demosätze hinzugefügt: {count}")
_DATA = Text("Data: {folder}", "Daten: {folder}")
_RUNNING = Text(
    "gndedit runs at {url} (Ctrl+C stops it)", "gndedit läuft unter {url} (Strg+C beendet)"
)
_SETUP = Text(
    "Create the first admin with this one-time link:\n  {url}",
    "Legen Sie mit diesem einmaligen Link das erste Administrationskonto an:\n  {url}",
)
_NO_ADMIN = Text(
    "There is no admin yet. Add one with: gndedit user add NAME --role admin",
    "Es gibt noch kein Administrationskonto. Legen Sie es an mit: gndedit user add NAME --role "
    "admin",
)


@click.command(help=help_text("Run the editor.", "Den Editor starten."))
@click.option("--host", default="127.0.0.1", show_default=True)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option(
    "--demo", is_flag=True, help=help_text("Add the demo records.", "Demosätze hinzufügen.")
)
@click.option(
    "--no-worker",
    is_flag=True,
    help=help_text("Leave jobs to `gndedit worker`.", "Aufträge `gndedit worker` überlassen."),
)
def serve(host: str, port: int, demo: bool, no_worker: bool) -> None:
    # First of all, so that a second start does not end the first one's set-up link.
    listener = _listen(host, port)
    open_store(language())
    from gndedit.accounts.setup import new_setup_path
    from gndedit.exchange.demo import load_demo

    if demo and (count := load_demo()):
        echo_err(_DEMO(count=count))
    name = socket.gethostname() if host in _EVERY_ADDRESS else host
    name = f"[{name}]" if ":" in name else name
    settings.ALLOWED_HOSTS.append(name)
    # A save hands the interpreter over at each query, and holds the write lock until it is back.
    sys.setswitchinterval(0.0005)
    server = create_server(get_wsgi_application(), sockets=[listener], **_server_options())
    server.channel_class = ImpatientChannel  # type: ignore[union-attr]
    _load_ahead()
    address = f"http://{name}:{listener.getsockname()[1]}"
    path = new_setup_path()
    if connection.vendor == "sqlite" and (warning := wal_reset_warning()):
        echo_err(warning)
    echo_err(_DATA(folder=settings.GNDEDIT_HOME))
    result(translate(_RUNNING(url=f"{address}/")))
    if path:
        # What a service prints ends up in a log, which is no place for the link.
        is_service = settings.GNDEDIT_URL and not sys.stdout.isatty()
        link = _SETUP(url=(settings.GNDEDIT_URL or address) + path)
        result(translate(_NO_ADMIN if is_service else link))
    with nullcontext() if no_worker else _own_worker():
        server.run()


@contextmanager
def _own_worker() -> Iterator[None]:
    """Run a worker, and restart it if it dies. Its input ends with us, even if we are killed."""
    command = [sys.executable, "-P", "-m", "gndedit", "worker", "--until-input-ends"]
    over = Event()
    lifeline, our_end = os.pipe()

    def keep_running() -> None:
        while not over.is_set():
            subprocess.run(command, stdin=lifeline, stdout=subprocess.DEVNULL, check=False)
            over.wait(_RESTART_SECONDS)

    keeper = Thread(target=keep_running, daemon=True)
    keeper.start()
    try:
        yield
    finally:
        over.set()
        os.close(our_end)
        keeper.join(_STOP_SECONDS)


def _server_options() -> dict[str, Any]:
    # Somewhat more than an upload may have, so that most refusals come with our own advice.
    largest = 2 * limits.UPLOAD_MEGABYTES * limits.MEGABYTE
    options = {"threads": THREADS, "ident": "gndedit", "max_request_body_size": largest}
    if settings.GNDEDIT_URL:
        options["trusted_proxy"] = settings.GNDEDIT_PROXY
        options["trusted_proxy_headers"] = "x-forwarded-for x-forwarded-proto"
    return options


def _load_ahead() -> None:
    """Load what requests need, and keep the garbage collector from walking it again."""
    from gndedit.codes.current import current_tables

    import_module(settings.ROOT_URLCONF)
    current_tables()
    gc.freeze()


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except OSError as error:
        raise GndeditError(_NO_PORT(host=host, port=port, cause=error.strerror)) from error
