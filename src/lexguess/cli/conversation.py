"""One word's turns in `ask`: read each answer or command, and obey it."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal

import click

from lexguess import limits
from lexguess.cli.turns import Screen, Shown
from lexguess.faults import LexguessError, did_you_mean
from lexguess.grammar.entries import Form
from lexguess.guessing.dialogue import Answer, Dialogue
from lexguess.operations.asking import Desk
from lexguess.reading.text import STANDARD_INPUT, stream_text

_HELP = """\
  y, n, ?    the form is right, it is wrong, or you do not know
  FORM       another form of the word (+FORM where it looks like an answer)
  -FORM      a form that the word does not have
  :parts     show the candidates' principal parts
  :pick N    take candidate N
  :forms     list the forms that tell the candidates apart
  :form N    form N is the first right one in that list
  :undo      take back the last answer, or the last word
  :skip      leave this word
  :reject    this is no word: never offer it again
  :quit      stop"""

_COMMANDS = (":parts", ":pick", ":forms", ":form", ":undo", ":skip", ":reject", ":quit", ":help")
_VERDICTS = {"y": True, "n": False, "?": None, "yes": True, "no": False}
_COMPARED = 9
_LONGEST_LINE = 10 * limits.WORD_LENGTH

Ending = Literal["settled", "skipped", "rejected", "back", "quit"]


class Lines:
    """Standard input, read no further than the dialogue has come."""

    def __init__(self, encoding: str | None, prompts: bool) -> None:
        self._is_typed = prompts and sys.stdin.isatty() and sys.stdout.isatty()
        self._echoes = prompts and not sys.stdin.isatty()
        self._lines = self._piped(encoding)
        if self._is_typed:
            with suppress(ImportError):
                import readline  # noqa: F401 - importing it lets `input` edit the line.

    def read(self, prompt: str) -> str | None:
        """Return the next line, or None at the end of input."""
        sys.stdout.flush()
        if self._is_typed:
            try:
                return input(prompt).strip()
            except (EOFError, KeyboardInterrupt) as stop:
                click.echo()
                if isinstance(stop, EOFError):
                    return None
                raise
            except UnicodeDecodeError:
                return "\ufffd"
        line = next(self._lines, None)
        if self._echoes and line is not None:
            click.echo(prompt + "".join(filter(str.isprintable, line[:80])))
        return line

    @staticmethod
    def _piped(encoding: str | None) -> Iterator[str]:
        rest = ""
        for piece in stream_text(sys.stdin.buffer, STANDARD_INPUT, encoding):
            *lines, rest = (rest[:_LONGEST_LINE] + piece).split("\n")
            yield from map(str.strip, lines)
        if rest := rest.removesuffix("\x1a").strip():
            yield rest


class Conversation:
    """Holds dialogues over standard input and output."""

    def __init__(self, desk: Desk, lines: Lines, screen: Screen) -> None:
        self._desk = desk
        self._lines = lines
        self._screen = screen
        self._listed: Sequence[Form] = ()

    def hold(self, dialogue: Dialogue, can_go_back: bool) -> Ending:
        """Take turns until the word is settled or left."""
        shown, self._listed = Shown(), ()
        while not dialogue.result:
            if not dialogue.question and not shown.message:
                shown.message = "No question is left. Give a form, or use :parts, :pick or :skip."
            self._screen.turn(dialogue, shown)
            line = self._lines.read("> ")
            command = "" if line is None else line.lower()
            if line is None or command == ":quit":
                return "quit"
            if command in (":skip", ":reject"):
                return "skipped" if command == ":skip" else "rejected"
            if command == ":undo" and can_go_back and not dialogue.answers:
                return "back"
            try:
                shown = self._obey(dialogue, line)
            except LexguessError as error:
                shown = Shown(str(error), is_repeat=True)
            if not shown.is_repeat:
                self._listed = ()
        return "settled"

    def _obey(self, dialogue: Dialogue, line: str) -> Shown:
        name, _, number = line.lower().partition(" ")
        turn = dialogue.turn
        if not line.startswith(":"):
            dialogue.answer(self._answer(dialogue, line))
        elif name == ":undo":
            dialogue.undo()
        elif name == ":pick":
            index = _index(":pick", number, len(turn.candidates))
            dialogue.answer(Answer(pick=turn.candidates[index].entry))
        elif name == ":parts":
            return Shown(parts=turn.principal_parts(_COMPARED), is_repeat=True)
        elif name == ":forms":
            self._listed = turn.telling_forms(_COMPARED)
            if not self._listed:
                raise LexguessError("No form is left that tells the candidates apart.")
            return Shown(forms=self._listed, is_repeat=True)
        elif name == ":form":
            if not self._listed:
                raise LexguessError("List the forms first, with :forms.")
            index = _index(":form", number, len(self._listed))
            dialogue.answer(Answer((self._listed[index],), tuple(self._listed[:index])))
        elif name == ":help":
            return Shown(_HELP, is_repeat=True, is_help=True)
        else:
            hint = did_you_mean(name[:20], _COMMANDS) or " :help lists them."
            raise LexguessError(f"That is no command.{hint}")
        return Shown()

    def _answer(self, dialogue: Dialogue, line: str) -> Answer:
        key = line.lower()
        if key in _VERDICTS and (len(key) == 1 or not dialogue.could_give(key)):
            if not dialogue.question:
                raise LexguessError("No question is open. Give a form, or use :pick or :skip.")
            return Answer.to(dialogue.question, _VERDICTS[key])
        is_wrong = line.startswith(("-", "\u2212", "\u2013"))
        form = self._desk.spelt(line[1:] if is_wrong or line.startswith("+") else line)
        if not form:
            raise LexguessError("Answer y, n or ?, or give a form. :help lists the other answers.")
        if line.isdecimal() and not dialogue.could_give(form):
            raise LexguessError(f"To choose by number, write :pick {line} or :form {line}.")
        return Answer(wrong=(Form("", form),)) if is_wrong else Answer((Form("", form),))


def _index(command: str, number: str, count: int) -> int:
    number = number.strip()
    if not (number.isdecimal() and len(number) < 9 and 1 <= int(number) <= count):
        raise LexguessError(f"{command} needs a number from 1 to {count}.")
    return int(number) - 1
