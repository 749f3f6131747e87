"""Shares the blocks of a long command among processes, and keeps their order.

Each process goes through the whole input and takes every n-th block. It prepares a few blocks ahead
and finishes each when its turn comes, so only one process at a time writes to the store.
"""

import gc
import multiprocessing
import os
import pickle
import signal
import traceback
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager, suppress
from functools import partial
from itertools import cycle
from typing import Any, NamedTuple, TypeVar

import django
from django.apps import apps
from django.utils import translation

from gndedit.gnd.messages import GndeditError
from gndedit.i18n import translatable
from gndedit.jobs.outages import outage_of

# Each takes up to 170 MB, and a command shall stay under 500.
_MOST_PROCESSES = 2
_LARGE_BYTES = 10_000_000
_MOST_AHEAD = 3
# More than the blocks in hand consist of, so that only what is left behind counts.
_OBJECTS_BETWEEN_COLLECTIONS = 400_000
_STOP_SECONDS = 10
_NICE = 10
_LOST = translatable("A helper process ended unexpectedly. Try again with --processes 1.")

Done = TypeVar("Done")


class Shard(NamedTuple):
    """The blocks whose number, counted from 0, leaves the remainder `own`."""

    own: int = 0
    of: int = 1

    def has(self, block: int) -> bool:
        return block % self.of == self.own


Blocks = Generator[Callable[[], Done], None, None]
#: A picklable generator that prepares each block of a shard and yields a callable to finish it.
Work = Callable[[Shard], Blocks[Done]]


def process_count(chosen: int | None, *, is_large: bool) -> int:
    """Return the number that the user chose, or else the one that suits the input."""
    return chosen or (min(os.cpu_count() or 1, _MOST_PROCESSES) if is_large else 1)


def is_large_file(name: str, size: int) -> bool:
    """Say whether more processes save more time on a file than it takes to start them."""
    return size > _LARGE_BYTES // (10 if name.endswith(".gz") else 1)


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """Look for cycles seldom. Records hold none, and looking would take a fifth of the time."""
    before = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, *before[1:])
    try:
        yield
    finally:
        gc.set_threshold(*before)


def run_ordered(work: Work[Done], processes: int) -> Iterator[Done]:
    """Yield the result of each block, in order. With one process, all happens in this one.

    If this process has started Django, the others do so too.
    """
    if processes == 1:
        with seldom_collecting(), closing(work(Shard())) as blocks:
            for finish in blocks:
                yield finish()
        return
    # Spawned, as on Windows: a forked process would inherit the connection to the store.
    context = multiprocessing.get_context("spawn")
    # Unpickled only once Django is up, since the work may refer to models.
    packed = pickle.dumps(work)
    language = translation.get_language() if apps.ready else None
    pipes, helpers = [], []
    try:
        for own in range(processes):
            ours, theirs = context.Pipe()
            helper = context.Process(
                target=_help,
                args=(partial(_unpacked, packed, language), Shard(own, processes), theirs),
                daemon=True,
            )
            helper.start()
            theirs.close()
            pipes.append(ours)
            helpers.append(helper)
        for pipe in cycle(pipes):
            try:
                pipe.send(None)
                answer = pipe.recv()
            except (EOFError, OSError):
                raise GndeditError(_LOST) from None
            if isinstance(answer, BaseException):
                raise answer
            if answer is None:
                return
            yield answer
    finally:
        for pipe in pipes:
            pipe.close()
        for helper in helpers:
            helper.join(_STOP_SECONDS)
            helper.terminate()


def _unpacked(packed: bytes, language: str | None, shard: Shard) -> Blocks[Any]:
    if language:
        django.setup()
        translation.activate(language)
    yield from pickle.loads(packed)(shard)


def _help(work: Work[Any], shard: Shard, pipe: Any) -> None:
    # Ctrl+C is for the first process, which then closes the pipe. So does its death.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A server on the same machine goes first.
    if hasattr(os, "nice"):
        os.nice(_NICE)
    answers = _answers(work, shard, pipe.recv, pipe.poll)
    with seldom_collecting(), suppress(EOFError, OSError):
        for answer in answers:
            pipe.send(answer)


def _answers(
    work: Work[Any], shard: Shard, await_turn: Callable[[], None], is_turn: Callable[[], bool]
) -> Iterator[Any]:
    """Yield an answer for each turn: a block's result, and at last None or an error."""
    blocks = _until_error(work, shard)
    ready: deque[Callable[[], Any]] = deque()
    while True:
        # Time that another process spends waiting for the disk is used for further blocks.
        while not ready or (len(ready) < _MOST_AHEAD and not is_turn()):
            if (finish := next(blocks, None)) is None:
                break
            ready.append(finish)
        await_turn()
        # Held until the answer is sent, since freeing a block would lengthen the turn.
        finish = ready.popleft() if ready else None
        try:
            answer = finish() if finish else None
        # Also the interruption of a job, which is no `Exception`.
        except BaseException as error:
            answer = _for_the_pipe(error)
        yield answer
        del finish
        if answer is None or isinstance(answer, BaseException):
            return


def _until_error(work: Work[Any], shard: Shard) -> Blocks[Any]:
    """Yield the blocks. An error becomes the result of one more, so that it keeps its place."""
    try:
        yield from work(shard)
    except Exception as error:
        yield partial(_for_the_pipe, error)


def _for_the_pipe(error: BaseException) -> BaseException:
    error.add_note("".join(traceback.format_exception(error)))
    # What tells an outage from a fault does not survive the pipe.
    return GndeditError(outage.value) if (outage := outage_of(error)) else error
