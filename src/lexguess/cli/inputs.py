"""The project and the words that a command is given."""

import io
import select
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import Any, BinaryIO, cast

import click

from lexguess.cli.output import note
from lexguess.diagnosis.letters import strange_letter
from lexguess.faults import Origin
from lexguess.project import Project
from lexguess.reading.orthography import Orthography
from lexguess.reading.text import STANDARD_INPUT as STANDARD_INPUT
from lexguess.reading.words import read_words


def current_project() -> Project:
    """Return the project that `-C` names, or the one that the current folder belongs to."""
    return Project(click.get_current_context().obj, progress=note)


def given_words(
    arguments: Sequence[str], encoding: str | None, before_waiting: Callable[[], None] | None = None
) -> Iterator[tuple[Origin, str]]:
    """Yield the arguments or, where there are none, the lines of standard input.

    `before_waiting` is called when a read may block, so that two pipes do not wait for each other.
    """
    if arguments and list(arguments) != ["-"]:
        return ((Origin(), argument) for argument in arguments if argument.strip())
    if sys.stdin.isatty():
        note("Type one per line, and Ctrl-D to end.")
    stream = cast(BinaryIO, io.BufferedReader(_Input(before_waiting or sys.stdout.flush)))
    return read_words(stream, STANDARD_INPUT, encoding)


class _Input(io.RawIOBase):
    def __init__(self, before_waiting: Callable[[], None]) -> None:
        self._before_waiting = before_waiting

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        is_ready = False
        with suppress(OSError, ValueError):
            is_ready = not sys.stdin.isatty() and bool(select.select([sys.stdin], [], [], 0)[0])
        if not is_ready:
            self._before_waiting()
        return int(sys.stdin.buffer.readinto1(buffer))  # type: ignore[union-attr]


def note_strange_letter(word: str, spelling: Orthography, zero: str) -> None:
    """Say so if a word can have no result because of a character that the grammar lacks."""
    if problem := strange_letter(word, spelling, [zero]):
        note(problem)
