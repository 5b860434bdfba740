"""Answer a stream of words on all cores, in their order and in bounded memory.

The first words are answered here, so a short input never pays for a fork. After that they go to
forked workers in batches. Whenever the input runs dry, all that has come is answered before the
next read, so a program can send one word and wait for its answer.
"""

import gc
import io
import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NoReturn, cast

import click

from lexguess.cli.inputs import STANDARD_INPUT, given_words
from lexguess.faults import LexguessError, Origin
from lexguess.machine import cores

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

_SECONDS_ALONE = 0.1
_BATCH_SECONDS = 0.1
_SMALLEST_BATCH, _LARGEST_BATCH = 16, 4096
_BATCHES_AHEAD = 4
"""For each worker, so many answered batches may wait for an earlier, slower one."""

_Batch = list[tuple[int, str]]
"""Words with their lines of standard input. An argument has the line 0."""
_Answers = tuple[str, str, bool]
"""What a batch prints to standard output and to standard error, and whether a word was refused."""


def answer_each(
    arguments: Sequence[str], encoding: str | None, answer: Callable[[str], None]
) -> None:
    """Answer each word. One that is refused gets a message, and makes the exit status 1.

    `answer` prints its result. It may run in a forked process, so it can keep nothing but caches.
    """
    crew = _Crew(answer)
    try:
        try:
            for origin, word in given_words(arguments, encoding, crew.finish):
                crew.add(origin.line, word)
        except LexguessError:
            crew.finish()
            raise
        crew.finish()
    finally:
        crew.dismiss()
    if crew.refused:
        click.get_current_context().exit(1)


class _Crew:
    """The workers, and the batches on their way. A worker holds one at a time."""

    def __init__(self, answer: Callable[[str], None]) -> None:
        self.refused = False
        self._answer = answer
        self._batch: _Batch = []
        self._size = _SMALLEST_BATCH
        self._seconds = 0.0
        self._pids: list[int] = []
        self._idle: list[Connection] = []
        self._busy: dict[Connection, int] = {}
        self._done: dict[int, _Answers] = {}
        self._sent = self._printed = 0

    def add(self, line: int, word: str) -> None:
        """Take a word."""
        self._batch.append((line, word))
        if len(self._batch) >= self._size:
            if self._seconds >= _SECONDS_ALONE and not self._pids:
                self._hire()
            if self._pids:
                self._send()
            else:
                self._answer_here()

    def finish(self) -> None:
        """Print the answers to all the words so far."""
        while self._busy:
            self._collect()
        self._answer_here()
        sys.stdout.flush()

    def dismiss(self) -> None:
        """End the workers."""
        for pid in self._pids:
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)

    def _answer_here(self) -> None:
        batch, self._batch = self._batch, []
        start = time.process_time()
        self.refused |= _answer_batch(self._answer, batch)
        seconds = time.process_time() - start
        self._seconds += seconds
        if len(batch) == self._size and seconds < _BATCH_SECONDS / 2:
            self._size = min(2 * self._size, _LARGEST_BATCH)

    def _hire(self) -> None:
        if cores() == 1:
            return
        from multiprocessing.connection import Pipe

        sys.stdout.flush()
        gc.freeze()  # Pages that the collector leaves alone stay shared.
        for _ in range(cores()):
            here, there = Pipe()
            try:
                pid = os.fork()
            except OSError:  # Fewer workers will do, or none.
                self._seconds = -float("inf")
                return
            if not pid:
                for connection in (here, *self._idle):
                    connection.close()
                _work(self._answer, there)
            there.close()
            self._pids.append(pid)
            self._idle.append(here)

    def _send(self) -> None:
        while not self._idle or len(self._done) > _BATCHES_AHEAD * len(self._pids):
            self._collect()
        worker = self._idle.pop()
        try:
            worker.send(self._batch)
        except OSError:
            raise _lost_worker() from None
        self._busy[worker], self._batch = self._sent, []
        self._sent += 1

    def _collect(self) -> None:
        """Wait for some worker's answers, and print those whose turn it is."""
        from multiprocessing.connection import wait

        for worker in cast("list[Connection]", wait(list(self._busy))):
            try:
                answers, seconds, size = worker.recv()
            except (EOFError, OSError):
                raise _lost_worker() from None
            self._done[self._busy.pop(worker)] = answers
            self._idle.append(worker)
            if size == self._size and seconds < _BATCH_SECONDS / 2:
                self._size = min(2 * self._size, _LARGEST_BATCH)
        while self._printed in self._done:
            results, messages, refused = self._done.pop(self._printed)
            self._printed += 1
            self.refused |= refused
            sys.stdout.write(results)
            sys.stderr.write(messages)


def _lost_worker() -> OSError:
    return OSError(0, "a worker process has ended. Perhaps the memory is full", STANDARD_INPUT)


def _answer_batch(answer: Callable[[str], None], batch: _Batch) -> bool:
    """Answer each word, and tell whether any was refused."""
    refused = False
    for line, word in batch:
        try:
            answer(word)
        except LexguessError as error:
            refused = True
            for fault in error.faults:
                placed = (
                    fault
                    if fault.file
                    else Origin(STANDARD_INPUT if line else "", line).error(fault.message)
                )
                sys.stderr.write(f"{placed}\n")
    return refused


def _work(answer: Callable[[str], None], connection: "Connection") -> NoReturn:
    """Answer batches until the first process closes its end, or dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        while True:
            batch = connection.recv()
            results, messages = io.StringIO(), io.StringIO()
            sys.stdout, sys.stderr = results, messages
            start = time.process_time()
            refused = _answer_batch(answer, batch)
            answers = results.getvalue(), messages.getvalue(), refused
            connection.send((answers, time.process_time() - start, len(batch)))
    except (EOFError, ConnectionError):
        os._exit(0)
    except BaseException:
        sys.stderr = sys.__stderr__
        sys.excepthook(*sys.exc_info())
        os._exit(1)
