"""One word's turns in `ask`: read the answers, and show each turn to a person or a program."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

import click

from lexguess import limits
from lexguess.building.asking import Desk
from lexguess.cli.output import note, print_json, print_table
from lexguess.faults import LexguessError, did_you_mean
from lexguess.grammar.entries import Form
from lexguess.grammar.tag_names import name_tags
from lexguess.guessing.dialogue import Answer, Dialogue
from lexguess.guessing.guesser import Guess
from lexguess.reading.text import stream_text
from lexguess.results import candidate

HELP = """\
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
_SHOWN = 5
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
        for piece in stream_text(sys.stdin.buffer, "standard input", encoding):
            *lines, rest = (rest[:_LONGEST_LINE] + piece).split("\n")
            yield from map(str.strip, lines)
        if rest := rest.removesuffix("\x1a").strip():
            yield rest


@dataclass
class Shown:
    """What a turn shows besides the candidates and the question."""

    message: str | None = None
    parts: Sequence[Sequence[Form]] = ()
    forms: Sequence[Form] = ()
    is_repeat: bool = False


class Conversation:
    """Holds dialogues over standard input and output."""

    def __init__(self, desk: Desk, lines: Lines, as_json: bool, names_words: bool) -> None:
        self._desk = desk
        self._lines = lines
        self._as_json = as_json
        self._names_words = names_words
        self._listed: Sequence[Form] = ()

    def hold(self, dialogue: Dialogue, can_go_back: bool) -> Ending:
        """Take turns until the word is settled or left."""
        shown, self._listed = Shown(), ()
        while not dialogue.result:
            if not dialogue.question and not shown.message:
                shown.message = "No question is left. Give a form, or use :parts, :pick or :skip."
            (self._print_json if self._as_json else self._print)(dialogue, shown)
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
            return Shown(HELP, is_repeat=True)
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

    def _print_json(self, dialogue: Dialogue, shown: Shown) -> None:
        question = dialogue.question
        turn: dict[str, object] = {
            "candidates": list(map(_fields, self._desk.current(dialogue.turn.candidates))),
            "question": question and _form_fields(question),
            "message": shown.message,
        }
        if shown.parts:
            turn["parts"] = [list(map(_form_fields, forms)) for forms in shown.parts]
        if shown.forms:
            turn["forms"] = list(map(_form_fields, shown.forms))
        print_json(self._named(dialogue.word) | turn)

    def _named(self, word: str) -> dict[str, object]:
        return {"word": word} if self._names_words else {}

    def _print(self, dialogue: Dialogue, shown: Shown) -> None:
        guesses = self._desk.current(dialogue.turn.candidates)
        if shown.parts:
            self._print_parts(guesses, shown.parts)
        elif shown.forms:
            rows = [(f"{n:2}", f.form, self._name(f)) for n, f in enumerate(shown.forms, 1)]
            print_table([], rows, indent="  ")
            click.echo("Choose the first right form with :form N. Those above it count as wrong.")
        elif not shown.is_repeat:
            self._print_candidates(guesses)
        if shown.message:
            click.secho(shown.message, fg="yellow" if shown.message != HELP else None)
        if question := dialogue.question:
            form, name = click.style(question.form, bold=True), self._name(question)
            if name and dialogue.hangs_on_tags:
                click.echo(f"Is {form} right as {click.style(name, bold=True)}? [y/n/?]")
            else:
                click.echo(f"Is {form} right{f' ({name})' * bool(name)}? [y/n/?]")

    def _print_candidates(self, guesses: Sequence[Guess]) -> None:
        rows = [
            (str(n), _percent(g.probability), g.lemma, str(g.entry), self._remark(g))
            for n, g in enumerate(guesses[:_SHOWN], 1)
        ]
        print_table([], rows, indent="  ")
        if more := guesses[_SHOWN:]:
            click.secho(f"     and {len(more)} less likely", dim=True)

    def _remark(self, guess: Guess) -> str:
        if guess.attested:
            return "in the lexicon; " * guess.known + _evidence(guess)
        if guess.known:
            return "in the lexicon"
        exemplar = self._desk.guesser.exemplar(guess.entry)
        return f"like {exemplar}" if exemplar else ""

    def _print_parts(self, guesses: Sequence[Guess], parts: Sequence[Sequence[Form]]) -> None:
        rows = []
        for number, (guess, forms) in enumerate(zip(guesses, parts, strict=False), 1):
            cells: dict[str, list[str]] = {}
            for form in forms:
                cells.setdefault(self._name(form), []).append(form.form)
            for place, (name, spellings) in enumerate(cells.items()):
                head = ("", "") if place else (str(number), guess.lemma)
                rows.append((*head, _some(spellings, ", "), name))
        print_table([], rows, indent="  ")
        click.echo("Choose a candidate with :pick N.")

    def _name(self, form: Form) -> str:
        return ", ".join(name_tags(form.tags, self._desk.grammar.settings.tag_names))

    def begin(self, word: str, remark: str = "") -> None:
        """Show which word the next turns are about."""
        if not self._as_json:
            click.echo(f"{click.style(word, bold=True)}  {remark}".rstrip())

    def refuse(self, word: str, problem: str) -> None:
        """Say why a word cannot be taken up."""
        note(problem)
        if self._as_json:
            self.end(word[: limits.WORD_LENGTH], None, "")

    def end(self, word: str, result: Guess | None, remark: str) -> None:
        """Show what became of a word."""
        if self._as_json:
            print_json(self._named(word) | {"result": result and str(result.entry)})
            if remark and not result:
                note(remark)
        elif result:
            entry = click.style(str(result.entry), fg="green", bold=True)
            if result.attested:
                click.echo(f"  {_evidence(result)}")
            click.echo(f"{entry}  ({result.lemma})  {remark}".rstrip() + "\n")
        else:
            click.echo(f"{remark}\n")
        sys.stdout.flush()


def _index(command: str, number: str, count: int) -> int:
    number = number.strip()
    if not (number.isdecimal() and len(number) < 9 and 1 <= int(number) <= count):
        raise LexguessError(f"{command} needs a number from 1 to {count}.")
    return int(number) - 1


def _evidence(guess: Guess) -> str:
    return f"seen as {_some(guess.attested, ' ')}"


def _some(forms: Sequence[str], between: str) -> str:
    more = len(forms) - _SHOWN
    return between.join(forms[:_SHOWN]) + f" and {more} more" * (more > 0)


def _percent(probability: float) -> str:
    if 0.995 <= probability < 1:
        return ">99%"
    return " <1%" if probability < 0.005 else f"{probability:4.0%}"


def _form_fields(form: Form) -> dict[str, str]:
    return {"form": form.form, "tags": form.tags}


def _fields(guess: Guess) -> dict[str, object]:
    c = candidate(guess)
    return {"entry": c.entry, "lemma": c.lemma, "weight": round(c.weight, 6), "known": c.known}
