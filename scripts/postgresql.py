#!/usr/bin/env python3
"""Runs a command beside a throw-away PostgreSQL server: scripts/postgresql.py pytest tests/jobs

The command finds the server's address in TEST_POSTGRESQL.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import quote

_SETTINGS = "-c listen_addresses= -c fsync=off -c synchronous_commit=off -c full_page_writes=off"


def programs():
    """The folder of the newest server. Debian keeps it off the PATH."""
    found = sorted(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3])
    )
    initdb = found[-1] if found else shutil.which("initdb")
    return Path(initdb).resolve().parent if initdb and os.name == "posix" else None


@contextmanager
def server():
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
        run("pg_ctl", "start", "-w", "-l", folder + "/log", "-o", f"-k {folder} {_SETTINGS}")
        try:
            yield f"postgresql://gndedit@{quote(folder, safe='')}/postgres"
        finally:
            run("pg_ctl", "stop", "-w", "-m", "immediate")


def call(command, **options):
    with server() as address:
        return subprocess.call(command, env={**os.environ, "TEST_POSTGRESQL": address}, **options)


if __name__ == "__main__":
    if not sys.argv[1:]:
        sys.exit(__doc__)
    sys.exit(call(sys.argv[1:]) if programs() else "No PostgreSQL server is installed.")
