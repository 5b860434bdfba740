"""Answer a stream of words on all cores, in their order and in bounded memory.

The first words are answered here, so a short input never pays for a fork. After that they go to
forked workers in batches. Whenever the input runs dry, all that has come is answered before the
next read, so a program can send one word and wait for its answer.
"""

import gc
import io
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, redirect_stderr, redirect_stdout
from typing import TYPE_CHECKING, NamedTuple

import click

from lexguess.cli.inputs import STANDARD_INPUT, given_words
from lexguess.faults import LexguessError, Origin
from lexguess.machine import cores

if TYPE_CHECKING:
    from lexguess.workers import Pool

_SECONDS_ALONE, _PREPARED_ALONE = 0.1, 1.0
"""The longer wait lets the workers share the tables that `prepare` loads for a large batch."""
_BATCH_SECONDS, _PREPARED_SECONDS = 0.1, 0.8
_OBJECTS_BETWEEN_COLLECTIONS = 500_000
"""A batch holds many small objects, and no cycles. Collecting more often finds nothing."""
_SMALLEST_BATCH, _LARGEST_BATCH = 16, 4096

_Batch = list[tuple[int, str]]
"""Words with their lines of standard input. An argument has the line 0."""


class _Answers(NamedTuple):
    """How a batch went, and what a worker would have printed for it."""

    size: int
    seconds: float
    refused: bool
    output: str = ""
    messages: str = ""


def answer_each(
    arguments: Sequence[str],
    encoding: str | None,
    answer: Callable[[str], None],
    prepare: Callable[[list[str]], None] | None = None,
) -> None:
    """Answer each word. One that is refused gets a message, and makes the exit status 1.

    `answer` prints its result. It may run in a forked process, so it can keep nothing but caches.
    `prepare` sees each batch first, for work that is quicker on many words at once.
    """
    with closing(_Batcher(answer, prepare)) as batcher:
        try:
            for origin, word in given_words(arguments, encoding, batcher.flush):
                batcher.add(origin.line, word)
        except LexguessError:
            batcher.flush()
            raise
        batcher.flush()
    if batcher.refused:
        click.get_current_context().exit(1)


class _Batcher:
    """Gathers words into batches, which grow until one takes about `_BATCH_SECONDS`."""

    def __init__(
        self, answer: Callable[[str], None], prepare: Callable[[list[str]], None] | None
    ) -> None:
        self.refused = False
        self._answer, self._prepare = answer, prepare
        self._batch_seconds = _PREPARED_SECONDS if prepare else _BATCH_SECONDS
        self._seconds_alone = _PREPARED_ALONE if prepare else _SECONDS_ALONE
        self._batch: _Batch = []
        self._size = _SMALLEST_BATCH
        self._seconds = 0.0
        self._pool: Pool[_Batch, _Answers] | None = None

    def add(self, line: int, word: str) -> None:
        """Take a word."""
        self._batch.append((line, word))
        if len(self._batch) < self._size:
            return
        if not self._pool and self._seconds >= self._seconds_alone:
            from lexguess.workers import Pool  # A short input is spared the import.

            sys.stdout.flush()
            gc.freeze()  # Pages that the collector leaves alone stay shared.
            gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
            self._pool = Pool(self._captured, cores(), backlog=4)
        batch, self._batch = self._batch, []
        self._print(self._pool.submit(batch) if self._pool else [self._answered(batch)])

    def flush(self) -> None:
        """Print the answers to all the words so far."""
        batch, self._batch = self._batch, []
        if self._pool:
            if len(batch) >= _SMALLEST_BATCH:  # The workers have the tables loaded for that.
                self._print(self._pool.submit(batch))
                batch = []
            self._print(self._pool.drain())
        self._print([self._answered(batch)])
        sys.stdout.flush()

    def close(self) -> None:
        """End the workers."""
        if self._pool:
            self._pool.close()

    def _print(self, answered: Iterable[_Answers]) -> None:
        for answers in answered:
            sys.stdout.write(answers.output)
            sys.stderr.write(answers.messages)
            self.refused |= answers.refused
            self._seconds += answers.seconds
            if answers.size == self._size and answers.seconds < self._batch_seconds / 2:
                self._size = min(2 * self._size, _LARGEST_BATCH)

    def _captured(self, batch: _Batch) -> _Answers:
        with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()) as messages:
            answers = self._answered(batch)
        return answers._replace(output=output.getvalue(), messages=messages.getvalue())

    def _answered(self, batch: _Batch) -> _Answers:
        start, refused = time.process_time(), False
        if self._prepare:
            self._prepare([word for _, word in batch])
        for line, word in batch:
            try:
                self._answer(word)
            except LexguessError as error:
                refused = True
                origin = Origin(STANDARD_INPUT if line else "", line)
                for fault in error.faults:
                    sys.stderr.write(f"{fault if fault.file else origin.error(fault.message)}\n")
        return _Answers(len(batch), time.process_time() - start, refused)
