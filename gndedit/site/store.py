"""Starts Django, and creates, upgrades or restores the store. Each happens wholly or not at all."""

import os
from importlib.util import find_spec

import django
from django.conf import settings
from django.db import OperationalError, connection
from django.utils import timezone, translation

from gndedit.gnd.messages import GndeditError, Text
from gndedit.jobs.outages import Outage, outage_of
from gndedit.site.backup import Backup, private_file, save_backup
from gndedit.site.commands.console import tell
from gndedit.site.home import KEY_FILE
from gndedit.site.schema import Schema, changing_schema, migrate

_NO_DRIVER = Text(
    "PostgreSQL needs its driver. Install gndedit with the extra `postgres`.",
    "Für PostgreSQL fehlt der Treiber. Installieren Sie gndedit mit dem Zusatz `postgres`.",
)
_BACKING_UP = Text(
    "Backing up the present store to {file}", "Der bisherige Datenbestand wird gesichert: {file}"
)
_IN_USE = Text(
    "The store already holds records or users. Restore into a new one, or give --replace.",
    "Der Datenbestand enthält schon Datensätze oder Benutzer. Stellen Sie in einen neuen wieder "
    "her, oder geben Sie --replace an.",
)


def start_django(language: str) -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gndedit.site.settings")
    if "postgresql" in settings.DATABASES["default"]["ENGINE"] and not find_spec("psycopg"):
        raise GndeditError(_NO_DRIVER)
    django.setup()
    translation.activate(language)


def open_store(language: str) -> None:
    start_django(language)
    from gndedit.codes.shipping import add_shipped_codes

    if not _is_ready():
        with changing_schema():
            # Another process may have done it while we waited.
            schema = Schema()
            if not schema.is_current:
                if schema.reached:
                    _put_aside("upgrade")
                migrate()
    add_shipped_codes()


def restore_store(backup: Backup, *, replace: bool) -> int:
    """Gives the number of rows. The secret key changes once the new tables stand."""
    if connection.vendor == "sqlite":
        # Or minutes of copying from the log would lie between the commit and the new key.
        connection.cursor().execute("PRAGMA wal_autocheckpoint = 0")
    with private_file(settings.GNDEDIT_HOME / KEY_FILE) as key, changing_schema():
        key.write(backup.header.secret_key.encode())
        key.flush()
        schema = Schema()
        schema.refuse_unknown(backup.steps, backup.name)
        if _holds_work(schema):
            if not replace:
                raise GndeditError(_IN_USE)
            _put_aside("restore")
        schema.drop_tables()
        count = backup.load()
        migrate()
    connection.close()
    return count


def _is_ready() -> bool:
    try:
        return Schema().is_current
    except OperationalError as error:
        # SQLite does not wait while another process creates the file.
        if outage_of(error) is Outage.BUSY:
            return False
        raise


def _holds_work(schema: Schema) -> bool:
    models = schema.models() if schema.reached else {}
    labels = {"accounts.user", "records.storedrecord"} & set(models)
    return any(models[label]._default_manager.exists() for label in labels)


def _put_aside(occasion: str) -> None:
    folder = settings.GNDEDIT_HOME / "backups"
    folder.mkdir(exist_ok=True)
    path = folder / f"before-{occasion}-{timezone.localtime():%Y%m%d-%H%M%S-%f}.backup"
    tell(_BACKING_UP(file=path))
    save_backup(path)
