"""Share work between all the cores. Transducers do not pickle, so the workers are forked."""

import os
import signal
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from multiprocessing.connection import Connection, Pipe, wait
from typing import Any, Generic, NoReturn, TypeVar, cast

from lexguess.faults import LexguessError
from lexguess.machine import cores

Item = TypeVar("Item")
Result = TypeVar("Result")

_NICENESS = 3
_STOPPED = "a worker process was stopped. Is the memory full?"

Meter = Callable[[str, int, int], None]
"""Is told the name of a long job, how much of it is done and how much there is, or 0."""


def unmetered(job: str, done: int, total: int) -> None:
    """Show no progress."""


def in_parallel(
    work: Callable[[Item], Result], items: Sequence[Item], meter: Meter, job: str
) -> Iterator[Result]:
    """Yield the result for each item, in order. Only the items and results must pickle."""
    meter(job, 0, len(items))
    with closing(Pool(work, min(cores(), len(items)))) as pool:
        for done, result in enumerate(pool.map(items), 1):
            meter(job, done, len(items))
            yield result


class Pool(Generic[Item, Result]):
    """Forked processes that do `work` on one item each at a time. The results come in order.

    For each worker, `backlog` results may wait for an earlier, slower one. That bounds the memory.
    With a size of 1, or if the system refuses to fork, this process does the work itself.
    """

    def __init__(self, work: Callable[[Item], Result], size: int, backlog: int = 2) -> None:
        self._work, self._backlog = work, backlog * size
        self._pids: list[int] = []
        self._idle: list[Connection] = []
        self._busy: dict[Connection, int] = {}
        self._done: dict[int, tuple[Result, Exception | None]] = {}
        self._sent = self._given = 0
        lifeline, self._lifeline = Pipe(duplex=False)
        with lifeline, suppress(OSError):
            for _ in range(size if size > 1 else 0):
                here, there = Pipe()
                if not (pid := os.fork()):
                    self._lifeline.close()
                    _serve(work, there, lifeline)
                there.close()
                self._pids.append(pid)
                self._idle.append(here)

    def map(self, items: Iterable[Item]) -> Iterator[Result]:
        """Yield the result for each item."""
        for item in items:
            yield from self.submit(item)
        yield from self.drain()

    def submit(self, item: Item) -> list[Result]:
        """Give an item to the next free worker, and return the results whose turn has come."""
        if not self._pids:
            return [self._work(item)]
        results: list[Result] = []
        while not self._idle or len(self._done) > self._backlog:
            results += self._collect()
        worker = self._idle.pop()
        with suppress(OSError):  # A dead worker is noticed when its result is read.
            worker.send(item)
        self._busy[worker] = self._sent
        self._sent += 1
        return results

    def drain(self) -> Iterator[Result]:
        """Yield the results of all the items still on their way."""
        while self._busy:
            yield from self._collect()

    def close(self) -> None:
        """End the workers, even in the middle of an item."""
        for pid in self._pids:
            _end(pid)

    def _collect(self) -> Iterator[Result]:
        for worker in cast(list[Connection], wait(self._busy)):
            try:
                outcome = worker.recv()
            except (EOFError, OSError):
                raise LexguessError(_STOPPED) from None
            self._done[self._busy.pop(worker)] = outcome
            self._idle.append(worker)
        while self._given in self._done:
            result, error = self._done.pop(self._given)
            self._given += 1
            if error:
                raise error
            yield result


class Background(Generic[Result]):
    """One job in a forked process, which gives way to this one and ends with it."""

    def __init__(self, work: Callable[[], Result]) -> None:
        def politely(_: None) -> Result:
            os.nice(_NICENESS)
            return work()

        lifeline, self._lifeline = Pipe(duplex=False)
        self._here, there = Pipe()
        with lifeline, there:
            if not (pid := os.fork()):
                self._lifeline.close()
                # Whoever reads this program's output must not wait for the worker to end.
                os.dup2(os.open(os.devnull, os.O_RDWR), 1)
                _serve(politely, there, lifeline)
        self._pid: int | None = pid
        self._here.send(None)

    def is_done(self, seconds: float | None = 0) -> bool:
        """Tell whether `result` would return at once, after waiting so long. None has no limit."""
        return self._here.poll(seconds)

    def result(self) -> Result:
        """Wait for the job, and return its result or raise its error."""
        try:
            result, error = self._here.recv()
        except (EOFError, OSError):
            raise LexguessError(_STOPPED) from None
        finally:
            self.close()
        if error:
            raise error
        return cast(Result, result)

    def close(self) -> None:
        """End the job, wherever it is."""
        if self._pid:
            _end(self._pid)
            self._pid = None
        self._here.close()
        self._lifeline.close()


def _end(pid: int) -> None:
    with suppress(OSError):
        os.kill(pid, signal.SIGKILL)
        os.waitpid(pid, 0)


def _serve(work: Callable[[Any], Any], connection: Connection, lifeline: Connection) -> NoReturn:
    """Work until the parent ends this process, or dies. Ctrl-C is the parent's to handle."""

    def follow_parent() -> None:
        lifeline.poll(None)
        os._exit(1)

    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        threading.Thread(target=follow_parent).start()
        while True:
            item = connection.recv()
            try:
                connection.send((work(item), None))
            except Exception as error:
                error.add_note(f"In a worker process:\n{traceback.format_exc()}")
                connection.send((None, error))
    finally:
        os._exit(1)
