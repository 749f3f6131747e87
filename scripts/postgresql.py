#!/usr/bin/env python3
"""Runs a command beside a throw-away PostgreSQL server: scripts/postgresql.py pytest tests/jobs

The command finds the server's address in TEST_POSTGRESQL. With --durable before it, the server
waits for the disk as a real one does, which a benchmark needs and a test does not.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

_HASTY = "-c fsync=off -c synchronous_commit=off -c full_page_writes=off"


def programs():
    """The folder of the newest server. Debian keeps it off the PATH."""
    found = sorted(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3])
    )
    initdb = found[-1] if found else shutil.which("initdb")
    return Path(initdb).resolve().parent if initdb and os.name == "posix" else None


@contextmanager
def server(durable=False):
    """Gives the address of a server that listens on a socket in its own folder alone."""
    with tempfile.TemporaryDirectory(prefix="gndedit-postgresql-") as folder:
        # PostgreSQL refuses to run as root.
        user = "nobody" if os.geteuid() == 0 else None
        if user:
            shutil.chown(folder, user)

        def run(program, *options):
            command = [str(programs() / program), "-D", folder + "/data", *options]
            as_user = {"user": user, "group": 65534, "extra_groups": []} if user else {}
            subprocess.run(command, cwd=folder, stdout=subprocess.DEVNULL, check=True, **as_user)

        # A real installation sorts by a language's rules, which "C" would hide from the tests.
        has_icu = b"--icu-locale" in subprocess.check_output([programs() / "initdb", "--help"])
        locale = ["--locale=C", *(["--locale-provider=icu", "--icu-locale=de"] if has_icu else [])]
        run("initdb", "--no-sync", "-U", "gndedit", "-A", "trust", "-E", "UTF8", *locale)
        settings = f"-k {folder} -c listen_addresses= {'' if durable else _HASTY}"
        run("pg_ctl", "start", "-w", "-l", folder + "/log", "-o", settings)
        try:
            yield f"postgresql://gndedit@{quote(folder, safe='')}/postgres"
        finally:
            run("pg_ctl", "stop", "-w", "-m", "immediate")


def call(command, durable=False, **options):
    with server(durable) as address:
        return subprocess.call(command, env={**os.environ, "TEST_POSTGRESQL": address}, **options)


if __name__ == "__main__":
    durable = sys.argv[1:2] == ["--durable"]
    if not (command := sys.argv[1 + durable :]):
        sys.exit(__doc__)
    sys.exit(call(command, durable) if programs() else "No PostgreSQL server is installed.")
