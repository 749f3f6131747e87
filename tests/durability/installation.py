"""A home and a database with real processes of their own, forked from a warm one."""

import multiprocessing
import os
import re
import secrets
import shutil
import signal
import sqlite3
import sys
import threading
import time
from contextlib import closing, contextmanager
from pathlib import Path

SERVER = os.environ.get("TEST_POSTGRESQL", "")
PATIENCE = 120
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(["tests.durability.warm"])


def wait_for(condition):
    end = time.monotonic() + PATIENCE
    while not (found := condition()):
        assert time.monotonic() < end, "waited in vain"
        time.sleep(0.02)
    return found


def _begin(environment, log, function, arguments, answer):
    from tests.durability import warm

    with log.open("a") as file:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(file.fileno(), stream.fileno())
    warm.settle_in(environment)
    answer.send(function(*arguments))


def _in_store(function, *arguments):
    from gndedit.site.database.store import open_store

    open_store("en")
    return function(*arguments)


def _command(words, first):
    from gndedit.cli.main import main

    if first:
        first()
    main(words)


class Process:
    def __init__(self, installation, function, *arguments):
        self._log = installation.folder / f"{secrets.token_hex(4)}.log"
        self._log.touch()
        self.answer, theirs = _FORKS.Pipe(duplex=False)
        begin = (installation.environment, self._log, function, arguments, theirs)
        self.process = _FORKS.Process(target=_begin, args=begin)
        self.process.start()
        theirs.close()
        installation.processes.append(self)

    @property
    def output(self):
        return self._log.read_text("utf-8")

    @property
    def has_ended(self):
        return not self.process.is_alive()

    def status(self):
        self.process.join(PATIENCE)
        return self.process.exitcode

    def address(self):
        def announced():
            assert not self.has_ended, self.output
            return re.search(r"runs at (http://127.0.0.1:\d+)/", self.output)

        return wait_for(announced)[1]

    def kill(self):
        self.process.kill()
        self.process.join()


class Installation:
    def __init__(self, folder, *, postgresql=bool(SERVER), copy_of=None):
        self.folder, self.home, self.processes = Path(folder), Path(folder) / "home", []
        self.database = f"gndedit_{secrets.token_hex(6)}" if postgresql else ""
        self.url = f"{SERVER.rpartition('/')[0]}/{self.database}" if postgresql else ""
        self.environment = {"GNDEDIT_HOME": str(self.home), "DATABASE_URL": self.url}
        self.folder.mkdir(parents=True, exist_ok=True)
        if copy_of:
            shutil.copytree(copy_of.home, self.home)
        if postgresql:
            template = copy_of.database if copy_of else "template0"
            _administer(f"CREATE DATABASE {self.database} TEMPLATE {template}")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.processes:
            process.kill()
        if self.database:
            _administer(f"DROP DATABASE {self.database} WITH (FORCE)")
        shutil.rmtree(self.folder)

    def start(self, *words, first=None):
        """Starts `gndedit` with these words. `first` is called in its process beforehand."""
        return Process(self, _command, [str(word) for word in words], first)

    def run(self, *words, status=0, first=None):
        process = self.start(*words, first=first)
        assert process.status() == status, process.output
        return process.output

    def call(self, function, *arguments, opened=True):
        """What the function returns in a process of this installation."""
        process = Process(self, *([_in_store] if opened else []), function, *arguments)
        try:
            assert process.answer.poll(PATIENCE), process.output
            return process.answer.recv()
        except EOFError:
            raise AssertionError(process.output) from None
        finally:
            process.status()

    @contextmanager
    def connected(self):
        if self.url:
            import psycopg

            connection = psycopg.connect(self.url, autocommit=True)
        else:
            file = self.home / "gndedit.sqlite3"
            connection = sqlite3.connect(file, PATIENCE, isolation_level=None)
        with closing(connection):
            yield connection

    def sql(self, statement):
        with self.connected() as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def has_work(self):
        return bool(self.sql("SELECT 1 FROM jobs_job WHERE state IN ('waiting', 'running')"))


def _administer(statement):
    import psycopg

    with psycopg.connect(SERVER, autocommit=True) as connection:
        connection.execute(statement)


def watch_writes(tally, fatal=0, delay=0.0):
    """Counts writing statements and commits in a file. From the `fatal` one, `delay` seconds
    remain until the process is killed."""
    from django.db.backends.base.base import BaseDatabaseWrapper
    from django.db.backends.utils import CursorWrapper

    from gndedit.records.storage import bulk

    def die():
        os.kill(os.getpid(), signal.SIGKILL)

    def count():
        with tally.open("ab", buffering=0) as file:
            file.write(b".")
            if file.tell() == fatal:
                threading.Timer(delay, die).start() if delay else die()

    def watched(method):
        def watching(self, sql="COMMIT", *arguments):
            # Polls and heartbeats come as often as time allows, and would blur the count.
            if re.match(r'\s*(INSERT|DELETE|COMMIT|UPDATE (?!"jobs_job" SET "lease_until"))', sql):
                count()
            return method(self) if sql == "COMMIT" else method(self, sql, *arguments)

        return watching

    insert = bulk._insert_on_sqlite

    # These inserts do not pass through Django's cursor.
    def inserting(model, columns, rows, *ending):
        if rows:
            count()
        return insert(model, columns, rows, *ending)

    bulk._insert_on_sqlite = inserting
    CursorWrapper._execute = watched(CursorWrapper._execute)
    CursorWrapper._executemany = watched(CursorWrapper._executemany)
    BaseDatabaseWrapper._commit = watched(BaseDatabaseWrapper._commit)
