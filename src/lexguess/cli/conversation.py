"""One word's turns in `ask`: read each answer or command, and obey it."""

import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal

import click

from lexguess import limits
from lexguess.cli.turns import Screen, Shown
from lexguess.faults import LexguessError, did_you_mean
from lexguess.grammar.entries import Form
from lexguess.guessing.answers import Answer
from lexguess.guessing.dialogue import Dialogue
from lexguess.operations.asking import Desk
from lexguess.reading.annotations import NO_ANNOTATION
from lexguess.reading.text import STANDARD_INPUT, stream_text

_HELP = """\
  y, n, ?         the form is right, it is wrong, or you do not know
  FORM            another form of the word (+FORM where it looks like an answer)
  -FORM           a form that the word does not have
  :table          show the likeliest table, with its cells numbered
  :fix CELL FORM  this cell has this form; CELL is its number, its name or its tags
  :fix CELL -     the word lacks this cell
  :uninflected    it is a word, with this one form
  :gloss TEXT     keep a meaning with the word; :note TEXT keeps a remark
  :parts          show the candidates' principal parts
  :pick N         take candidate N
  :forms          list the forms that tell the candidates apart
  :form N         form N is the first right one in that list
  :undo           take back the last answer, or the last word
  :skip           leave this word
  :reject         this is no word: never offer it again
  :quit           stop"""
_HOW_TO_FIX = "Give a right form with :fix CELL FORM, or use :table, :uninflected, :undo or :skip."
_HOW_TO_SAVE = "y saves this table. :fix CELL FORM corrects a cell."

_COMMANDS = [*re.findall(r":[a-z]+", _HELP), ":help"]
_VERDICTS = {"y": True, "n": False, "?": None, "yes": True, "no": False}
_COMPARED = 9
_LONGEST_LINE = 10 * limits.WORD_LENGTH

Ending = Literal[
    "settled", "confirmed", "uninflected", "skipped", "rejected", "passed", "back", "quit", "end"
]
"""A word is settled on a candidate, or its corrected table is confirmed. The input may `end`."""

_ENDINGS: dict[str, Ending] = {
    ":quit": "quit",
    ":skip": "skipped",
    ":reject": "rejected",
    ":uninflected": "uninflected",
}


class Lines:
    """Standard input, read no further than the dialogue has come."""

    def __init__(self, encoding: str | None, prompts: bool) -> None:
        self._is_typed = prompts and sys.stdin.isatty() and sys.stdout.isatty()
        self._echoes = prompts and not sys.stdin.isatty()
        self._lines, self._back = self._piped(encoding), list[str]()
        if self._is_typed:
            with suppress(ImportError):
                import readline  # noqa: F401 - importing it lets `input` edit the line.

    def read(self, prompt: str) -> str | None:
        """Return the next line, or None at the end of input."""
        sys.stdout.flush()
        if self._back:
            return self._back.pop()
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

    def put_back(self, line: str) -> bool:
        """Leave a piped line for the next word: a script need not answer what asks nothing."""
        if not sys.stdin.isatty():
            self._back.append(line)
        return bool(self._back)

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
        self.annotation = NO_ANNOTATION
        """The gloss and the note that the speaker has given the word."""

    def hold(self, dialogue: Dialogue, can_go_back: bool, remark: str | None = None) -> Ending:
        """Take turns until the word is settled or left. The first turn shows the `remark`."""
        shown, self._listed = Shown(remark), ()
        while not dialogue.result:
            if not shown.is_help and not (shown.is_repeat and shown.message):
                shown.message = " ".join(filter(None, [shown.message, _advice(dialogue)])) or None
            self._screen.turn(dialogue, shown)
            if (line := self._lines.read("> ")) is None:
                return "end"
            if (command := line.lower()) in _ENDINGS:
                return _ENDINGS[command]
            is_blank = not (dialogue.turn.candidates or dialogue.answers)
            if is_blank and not line.startswith(":") and self._lines.put_back(line):
                return "passed"
            if command == ":undo" and can_go_back and not dialogue.answers:
                return "back"
            is_shown = dialogue.shows_table or (shown.table and not dialogue.question)
            if command in ("y", "yes") and is_shown and dialogue.table.forms:
                return "confirmed"
            try:
                shown = self._obey(dialogue, line)
            except LexguessError as error:
                shown = Shown(str(error), is_repeat=True)
            if not shown.is_repeat:
                self._listed = ()
        return "settled"

    def _obey(self, dialogue: Dialogue, line: str) -> Shown:
        name, text = (*line.split(maxsplit=1), "", "")[:2]
        name, number, turn = name.lower(), text.lower(), dialogue.turn
        if not line.startswith(":"):
            dialogue.answer(self._answer(dialogue, line))
            if (stray := dialogue.answers[-1].stray) and not dialogue.is_corrected:
                return Shown(
                    f"{dialogue.dead_end()} It is kept; -{stray} drops it.", is_repeat=True
                )
        elif name == ":fix":
            return Shown(self._desk.fix(dialogue, text))
        elif name in (":gloss", ":note"):
            self.annotation = self.annotation._replace(**{name[1:]: text})
            return Shown(is_repeat=True)
        elif name == ":table":
            return Shown(table=dialogue.table, is_repeat=True)
        elif name in (":parts", ":pick", ":forms") and not turn.candidates:
            raise LexguessError(f"No candidate is left. {_HOW_TO_FIX}")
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
            if dialogue.is_corrected or not dialogue.turn.candidates:
                raise LexguessError(f"No question is open. {_HOW_TO_FIX}")
            if not dialogue.question:
                raise LexguessError("No question is open. Give a form, or use :pick or :skip.")
            return Answer.to(dialogue.question, _VERDICTS[key])
        if not (answer := self._desk.typed_form(line)):
            raise LexguessError("Answer y, n or ?, or give a form. :help lists the other answers.")
        if line.isdecimal() and not dialogue.could_give(line):
            raise LexguessError(f"To choose by number, write :pick {line} or :form {line}.")
        return answer


def _advice(dialogue: Dialogue) -> str:
    """Say how to go on where there is no question."""
    if dialogue.is_corrected:
        if not dialogue.table.forms:
            return _HOW_TO_FIX
        is_loose = not dialogue.said.cells
        return f"{dialogue.dead_end()} Check its cell too. " * is_loose + _HOW_TO_SAVE
    if not dialogue.turn.candidates:
        return f"{dialogue.dead_end()} {_HOW_TO_FIX}"
    if dialogue.question:
        return ""
    if dialogue.shows_table:
        return f"Has the word no other forms? {_HOW_TO_SAVE}"
    return "No question is left. Give a form, or use :parts, :pick, :fix or :skip."


def _index(command: str, number: str, count: int) -> int:
    number = number.strip()
    if not (number.isdecimal() and len(number) < 9 and 1 <= int(number) <= count):
        raise LexguessError(f"{command} needs a number from 1 to {count}.")
    return int(number) - 1
