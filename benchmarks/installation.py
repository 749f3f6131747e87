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
from functools import cached_property
from pathlib import Path
from typing import Any

CATALOGUERS = 20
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
            # Requests are still counted, but never too many.
            "GNDEDIT_API_RATE": "1000000",
            "DATABASE_URL": self.database_url,
            "DJANGO_SETTINGS_MODULE": "benchmarks.settings",
            "PYTHONPATH": _CHECKOUT,
        }

    def call(self, function: str, **arguments: object) -> Any:
        """What a function of this package, such as "facts:size", returns in the open store."""
        asking, answers = self._in_store.stdin, self._in_store.stdout
        assert asking
        assert answers
        print(json.dumps([function, arguments]), file=asking, flush=True)
        if not (answer := answers.readline()):
            raise RuntimeError(f"{function} failed.")
        return json.loads(answer)

    @property
    def process_id(self) -> int:
        """That of the process in which `call` works."""
        return self._in_store.pid

    @cached_property
    def _in_store(self) -> "subprocess.Popen[str]":
        command, pipe = [sys.executable, "-m", "benchmarks.in_store"], subprocess.PIPE
        return subprocess.Popen(command, env=self.environment, stdin=pipe, stdout=pipe, text=True)

    def close(self) -> None:
        if "_in_store" in vars(self):
            self._in_store.communicate()

    def copy_from(self, home: Path) -> None:
        """Through SQLite, since the other's worker may still be closing its files."""
        self.home.mkdir()
        source, copy = (sqlite3.connect(one / "gndedit.sqlite3") for one in (home, self.home))
        with closing(source), closing(copy):
            source.backup(copy)

    @contextmanager
    def serving(self, *options: str) -> Iterator[tuple[int, int]]:
        """The port of `gndedit serve` on loopback, and its process id."""
        with running(gndedit("serve", "--port", "0", *options), self.environment) as server:
            found = server.stdout and re.search(rb":(\d+)/", server.stdout.readline())
            if not found:
                raise RuntimeError("The server did not start.")
            yield int(found[1]), server.pid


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
