"""Files that are written under another name, and take their place only when they are whole."""

import os
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

_ENDING = ".gndedit.part"


@contextmanager
def replacing(path: Path, mode: int = 0o666) -> Iterator[BinaryIO]:
    """Write a file that takes the place of `path` at the end, unless something fails."""
    target = path.resolve()
    _remove_abandoned(target.parent)
    part = target.with_name(f"{target.name}.{secrets.token_hex(4)}{_ENDING}")
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    try:
        handle = os.open(part, flags, mode)
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from error
    try:
        with os.fdopen(handle, "wb") as stream:
            # Where the file system has no locks, nobody can take this file for abandoned either.
            with suppress(OSError):
                _lock(stream)
            yield stream
            stream.flush()
            os.fsync(handle)
            if sys.platform == "win32":
                # Windows renames no open file. Elsewhere the lock must last until the renaming.
                stream.close()
            part.replace(target)
    finally:
        part.unlink(missing_ok=True)


@contextmanager
def output_file(path: Path) -> Iterator[BinaryIO]:
    """Open a user's output. A file is replaced once all is written, and keeps its permissions."""
    if not path.exists():
        with replacing(path) as stream:
            yield stream
    elif path.is_file():
        mode = stat.S_IMODE(path.stat().st_mode)
        with replacing(path, 0o600) as stream:
            yield stream
        path.chmod(mode)
    else:
        with path.open("wb") as device:
            yield device


def _remove_abandoned(folder: Path) -> None:
    """Remove what killed commands have left. A lock ends with its process."""
    for part in folder.glob(f"*{_ENDING}"):
        # An empty one may be so new that it is not locked yet.
        with suppress(OSError):
            if part.is_file() and part.stat().st_size:
                with part.open("r+b") as stream:
                    _lock(stream)
                part.unlink()


def _lock(stream: BinaryIO) -> None:
    """Raise `OSError` if the file is being written. Windows removes no open file anyway."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
