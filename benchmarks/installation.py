"""A store, and the real commands on it as processes."""

import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

_CHECKOUT = str(Path(__file__).resolve().parents[1])


@dataclass(frozen=True)
class Installation:
    home: Path
    database_url: str = ""

    @property
    def environment(self) -> dict[str, str]:
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("GNDEDIT_")}
        return inherited | {
            "GNDEDIT_HOME": str(self.home),
            "GNDEDIT_LANGUAGE": "en",
            "GNDEDIT_DNB_OAI": "off",
            "GNDEDIT_DNB_SRU": "off",
            "DATABASE_URL": self.database_url,
            "DJANGO_SETTINGS_MODULE": "benchmarks.settings",
            "PYTHONPATH": _CHECKOUT,
        }

    def facts(self, password: str = "") -> dict[str, Any]:
        """With a password, it also sets up the users and names the records to work on."""
        command = [sys.executable, "-m", "benchmarks.facts"]
        text = subprocess.check_output(command, env=self.environment, input=password, text=True)
        return dict(json.loads(text))

    def copy_from(self, home: Path) -> None:
        """Through SQLite, since the other's worker may still be closing its files."""
        self.home.mkdir()
        source, copy = (sqlite3.connect(one / "gndedit.sqlite3") for one in (home, self.home))
        with closing(source), closing(copy):
            source.backup(copy)

    @contextmanager
    def serving(self) -> Iterator[int]:
        """The port of `gndedit serve` on loopback."""
        with running(gndedit("serve", "--port", "0"), self.environment) as server:
            found = server.stdout and re.search(rb":(\d+)/", server.stdout.readline())
            if not found:
                raise RuntimeError("The server did not start.")
            yield int(found[1])


def gndedit(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "gndedit", *map(str, arguments)]


@contextmanager
def running(
    command: list[str], environment: dict[str, str] | None = None, **options: Any
) -> Iterator["subprocess.Popen[bytes]"]:
    process = subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, **options)
    try:
        yield process
    finally:
        if process.poll() is None:
            process.send_signal(signal.SIGTERM)
        if process.stdout:
            process.stdout.close()
        process.wait()
