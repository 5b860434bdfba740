"""The project and the words that a command is given."""

import io
import sys
from collections.abc import Callable, Container, Iterator, Sequence
from typing import Any, BinaryIO, cast

import click

from lexguess.cli.output import note
from lexguess.faults import LexguessError, Origin
from lexguess.grammar.settings import zero_problem
from lexguess.project import Project
from lexguess.reading.words import case_variants, describe_letter, letters, read_words


def current_project() -> Project:
    """Return the project that `-C` names, or the one that the current folder belongs to."""
    return Project(click.get_current_context().obj, progress=note)


def given_words(arguments: Sequence[str], encoding: str | None) -> Iterator[tuple[Origin, str]]:
    """Yield the arguments or, where there are none, the lines of standard input."""
    if arguments and list(arguments) != ["-"]:
        return ((Origin(), argument) for argument in arguments if argument.strip())
    if sys.stdin.isatty():
        note("Type one per line, and Ctrl-D to end.")
    stream = cast(BinaryIO, io.BufferedReader(_PromptInput()))
    return read_words(stream, "standard input", encoding)


class _PromptInput(io.RawIOBase):
    """Standard input that sends the answers so far before it reads on, as two pipes need."""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        sys.stdout.flush()
        return int(sys.stdin.buffer.readinto1(buffer))  # type: ignore[union-attr]


def answer_each(
    arguments: Sequence[str], encoding: str | None, answer: Callable[[str], None]
) -> None:
    """Answer each word. One that is refused gets a message, and makes the exit status 1."""
    refused = False
    for origin, word in given_words(arguments, encoding):
        try:
            answer(word)
        except LexguessError as error:
            refused = True
            for fault in error.faults:
                note(str(fault if fault.file else origin.error(fault.message)))
    if refused:
        click.get_current_context().exit(1)


def note_strange_letter(word: str, alphabet: Container[str], zero: str) -> None:
    """Say so if a word can have no result because of a character that the grammar lacks."""
    strange = [
        [letter for letter in letters(variant) if letter not in alphabet or letter == zero]
        for variant in case_variants(word)
    ]
    if zero in strange[0]:
        note(zero_problem(word, zero))
    elif all(strange):
        note(f'"{word}": the grammar has no character {describe_letter(min(strange, key=len)[0])}.')
