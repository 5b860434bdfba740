"""Show the turns of `ask`, to a person or to a program."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass

import click

from lexguess import limits
from lexguess.cli.output import first_few, note, percent, print_json, print_table
from lexguess.grammar.entries import Form, by_cell
from lexguess.grammar.exceptions import LACKING
from lexguess.grammar.symbols import frame
from lexguess.guessing.dialogue import Dialogue
from lexguess.guessing.guesser import Guess
from lexguess.guessing.model_words import WordTable
from lexguess.operations.asking import Desk, shown_cells
from lexguess.results import candidate_fields

_SHOWN = 5
_LEAST_NONE = 0.01


@dataclass
class Shown:
    """What a turn shows besides the candidates and the question."""

    message: str | None = None
    parts: Sequence[Sequence[Form]] = ()
    forms: Sequence[Form] = ()
    table: WordTable | None = None
    is_repeat: bool = False
    is_help: bool = False


@dataclass
class Screen:
    """Standard output. With `names_words`, each line of JSON says which word it is about."""

    desk: Desk
    as_json: bool
    names_words: bool

    def turn(self, dialogue: Dialogue, shown: Shown) -> None:
        """Show where a dialogue stands, and its question."""
        (self._print_json if self.as_json else self._print)(dialogue, shown)

    def _print_json(self, dialogue: Dialogue, shown: Shown) -> None:
        question = dialogue.question
        turn: dict[str, object] = {
            "candidates": list(map(candidate_fields, self.desk.current(dialogue.turn.candidates))),
            "question": question and _form_fields(question),
            "message": shown.message,
            "none": round(dialogue.turn.none, 6),
        }
        if shown.parts:
            turn["parts"] = [list(map(_form_fields, forms)) for forms in shown.parts]
        if shown.forms:
            turn["forms"] = list(map(_form_fields, shown.forms))
        elif table := shown.table or (dialogue.shows_table and dialogue.table):
            turn |= {"lemma": table.lemma, "forms": list(map(_form_fields, table.forms))}
        print_json(self._named(dialogue.word) | turn)

    def _named(self, word: str) -> dict[str, object]:
        return {"word": word} if self.names_words else {}

    def _print(self, dialogue: Dialogue, shown: Shown) -> None:
        guesses = self.desk.current(dialogue.turn.candidates)
        if shown.parts:
            self._print_parts(guesses, shown.parts)
        elif shown.forms:
            rows = [(f"{n:2}", f.form, self._name(f)) for n, f in enumerate(shown.forms, 1)]
            print_table([], rows, indent="  ")
            click.echo("Choose the first right form with :form N. Those above it count as wrong.")
        elif shown.table or (
            not shown.is_repeat and (dialogue.shows_table or (dialogue.answers and not guesses))
        ):
            self._print_table(dialogue)
        elif not shown.is_repeat:
            self._print_candidates(guesses, dialogue.turn.none)
        if shown.message:
            click.secho(shown.message, fg=None if shown.is_help else "yellow")
        if question := dialogue.question:
            form, name = click.style(question.form, bold=True), self._name(question)
            form = form.join(frame(question.tags, self.desk.tag_names))
            if name and dialogue.hangs_on_tags:
                click.echo(f"Is {form} right as {click.style(name, bold=True)}? [y/n/?]")
            else:
                click.echo(f"Is {form} right{f' ({name})' * bool(name)}? [y/n/?]")

    def _print_table(self, dialogue: Dialogue) -> None:
        said, table = dialogue.said, by_cell(dialogue.table.forms)
        rows = []
        for number, tags in enumerate(shown_cells(dialogue), 1):
            forms = [Form(tags, form) for form in table.get(tags, ())]
            is_given = tags in said.cells or any(
                {f, f._replace(tags="")} & {*said.right} for f in forms
            )
            is_denied = any({f, f._replace(tags="")} & {*said.wrong} for f in forms)
            mark = "given" if is_given else "wrong" * is_denied
            name = self.desk.cell_names.name(tags)
            rows.append((f"{number:2}", ", ".join(table.get(tags, LACKING)), name, mark))
        print_table([], rows, indent="  ")

    def _print_candidates(self, guesses: Sequence[Guess], none: float) -> None:
        label = self.desk.grammar.entry_label
        rows = [
            (str(n), percent((1 - none) * g.probability), g.lemma, label(g.entry), self._remark(g))
            for n, g in enumerate(guesses[:_SHOWN], 1)
        ]
        if none >= _LEAST_NONE:
            rows.append(("", percent(none), "", "none of these", ""))
        print_table([], rows, indent="  ")
        if more := guesses[_SHOWN:]:
            click.secho(f"     and {len(more)} less likely", dim=True)

    def _remark(self, guess: Guess) -> str:
        if guess.attested:
            return "in the lexicon; " * guess.known + _evidence(guess)
        if guess.known:
            return "in the lexicon"
        exemplar = self.desk.guesser.exemplar(guess.entry)
        return f"like {exemplar}" if exemplar else ""

    def _print_parts(self, guesses: Sequence[Guess], parts: Sequence[Sequence[Form]]) -> None:
        rows = []
        for number, (guess, forms) in enumerate(zip(guesses, parts, strict=False), 1):
            cells = by_cell(Form(self._name(form), form.form) for form in forms)
            for place, (name, spellings) in enumerate(cells.items()):
                head = ("", "") if place else (str(number), guess.lemma)
                rows.append((*head, first_few(spellings, _SHOWN), name))
        print_table([], rows, indent="  ")
        click.echo("Choose a candidate with :pick N.")

    def _name(self, form: Form) -> str:
        return self.desk.cell_names.name(form.tags)

    def begin(self, word: str, remark: str = "") -> None:
        """Show which word the next turns are about."""
        if not self.as_json:
            click.echo(f"{click.style(word, bold=True)}  {remark}".rstrip())

    def refuse(self, word: str, problem: str) -> None:
        """Say why a word cannot be taken up."""
        note(problem)
        if self.as_json:
            self.end(word[: limits.WORD_LENGTH], None, "")

    def end(self, word: str, result: Guess | None, remark: str, known: bool = False) -> None:
        """Show what became of a word, which the lexicon may have `known` before."""
        if self.as_json:
            ending = {"result": result and str(result.entry)} | ({"known": True} if known else {})
            print_json(self._named(word) | ending)
            if remark and not result:
                note(remark)
        elif result:
            entry = click.style(self.desk.grammar.entry_label(result.entry), fg="green", bold=True)
            if result.attested:
                click.echo(f"  {_evidence(result)}")
            click.echo(f"{entry}  ({result.lemma})  {remark}".rstrip() + "\n")
        else:
            click.echo(f"{remark}\n")
        sys.stdout.flush()


def _evidence(guess: Guess) -> str:
    return f"seen as {first_few(guess.attested, _SHOWN, ' ')}"


def _form_fields(form: Form) -> dict[str, str]:
    return {"form": form.form, "tags": form.tags}
