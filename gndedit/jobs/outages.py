"""Tells a database that is full, busy or away from a fault in the program."""

import errno
import sqlite3
from enum import Enum

from django.db import InterfaceError, OperationalError

from gndedit.gnd.messages import Text


class Outage(Enum):
    FULL = Text(
        "The disk is full, so nothing can be stored until an administrator makes room.",
        "Die Festplatte ist voll. Speichern geht erst wieder, wenn die Administration Platz "
        "schafft.",
    )
    BUSY = Text(
        "The database is locked by other work. Try again in a moment.",
        "Die Datenbank ist durch einen anderen Vorgang gesperrt. Versuchen Sie es gleich noch "
        "einmal.",
    )
    AWAY = Text(
        "The database cannot be reached. Try again in a moment.",
        "Die Datenbank ist nicht erreichbar. Versuchen Sie es gleich noch einmal.",
    )


_SQLITE = {sqlite3.SQLITE_FULL: Outage.FULL, sqlite3.SQLITE_BUSY: Outage.BUSY}
# By the beginning of the SQLSTATE. 40 is a deadlock, 57P a server that stops or starts.
_POSTGRESQL = {
    "53100": Outage.FULL,
    "55P03": Outage.BUSY,
    "40": Outage.BUSY,
    "08": Outage.AWAY,
    "57P": Outage.AWAY,
}


def outage_of(error: BaseException | None) -> Outage | None:
    """Looks at the errors behind this one too, since a failed rollback may hide the first."""
    while error:
        if isinstance(error, OSError) and error.errno == errno.ENOSPC:
            return Outage.FULL
        if found := _SQLITE.get(getattr(error, "sqlite_errorcode", 0) & 0xFF):
            return found
        if isinstance(error, OperationalError | InterfaceError):
            # The driver gives no state where no server answered.
            state = getattr(error.__cause__, "sqlstate", "")
            for beginning, outage in _POSTGRESQL.items():
                if ("08" if state is None else state).startswith(beginning):
                    return outage
        error = error.__cause__ or error.__context__
    return None
