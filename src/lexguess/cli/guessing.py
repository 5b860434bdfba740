"""The command that proposes entries for words."""

import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING

import click

from lexguess.cli import options
from lexguess.cli.batches import answer_each
from lexguess.cli.inputs import current_project, given_words, note_strange_letter
from lexguess.cli.output import first_few, note, percent, print_json, print_table
from lexguess.faults import LexguessError
from lexguess.guessing.guesser import Guess
from lexguess.operations.workspace import Workspace
from lexguess.project import workspace_of
from lexguess.results import candidate_fields

if TYPE_CHECKING:
    from lexguess.guessing.bulk_guesses import BulkGuesser

_TELLING, _ATTESTED, _ANALYSES = 3, 4, 3
_BULK = 512
"""From so many words on, one lookup of them all pays for loading its tables."""
_LARGE = 20_000
"""The analyzer of so many entries may take minutes to compile."""
_MOST_RIVALS = 30
"""Telling forms are sought among so many candidates, since the time grows with their square."""


@click.command()
@click.argument("words", metavar="WORD...", nargs=-1)
@click.option(
    "--top",
    metavar="N",
    type=click.IntRange(0),
    default=10,
    help="Show N candidates (10); 0 for all.",
)
@click.option("--same", is_flag=True, help="All the words are forms of one word.")
@click.option("--not", "wrong", metavar="FORM", multiple=True, help="A wrong form. Repeatable.")
@click.option("--lemma", is_flag=True, help="The word is the base form.")
@click.option("--tags", metavar="TAGS", default="", help="Tags that its analysis holds: +V+PAST.")
@options.corpus
@options.encoding
@options.json
def guess(
    words: tuple[str, ...],
    top: int,
    same: bool,
    wrong: tuple[str, ...],
    lemma: bool,
    tags: str,
    corpus: str | None,
    encoding: str | None,
    as_json: bool,
) -> None:
    """Propose the entries that could give a word, best first.

    Each comes with its probability, its lemma, a known word that inflects alike, and some forms
    that tell it from the others.

    \b
    Example:
      lexguess guess --same puramme purki
    """
    if corpus == "-" and list(words) in ([], ["-"]):
        raise click.UsageError("The words and the corpus cannot both be standard input.")
    workspace = workspace_of(current_project())
    guesser, zero = workspace.guesser, workspace.settings.zero
    spelling = guesser.spelling
    wanted = guesser.parse_tags(tags)
    excluded = [spelling.clean(form) for form in wrong]
    evidence = None
    if corpus is not None:
        from lexguess.cli.corpora import open_corpus

        evidence = open_corpus(workspace, corpus, encoding)
    spares = _spares_analyzer(workspace, as_json)
    analyze: Callable[[str], Sequence[str]] = (
        (lambda _: ()) if spares else _listed_analyses(workspace)
    )
    printer = None if as_json else _Printer(workspace, evidence is not None, analyze)

    ready: dict[str, list[Guess]] = {}

    def answer(*forms: str) -> None:
        spelt = [spelling.clean(form) for form in forms]
        guesses = ready.get(spelt[0]) or guesser.guess(
            spelt, excluded, lemma, wanted, top, evidence
        )
        if not guesses and not (printer and printer.known(spelt, guesses)):
            for form in spelt:
                if guesser.tagged.unknown_letters(form) or zero in form:
                    note_strange_letter(form, spelling, zero)
        if printer:
            printer.show(spelt, guesses)
        else:
            candidates = [
                candidate_fields(g) | ({"forms": g.attested} if evidence else {}) for g in guesses
            ]
            known = any(g.known for g in guesses) or (len(spelt) == 1 and bool(analyze(spelt[0])))
            print_json({"word": forms[0], "candidates": candidates, "known": known})

    bulk_search = cache(workspace.grammar.bulk_search)

    @cache
    def bulk_guesser() -> "BulkGuesser":
        from lexguess.guessing.bulk_guesses import BulkGuesser

        return BulkGuesser(guesser, bulk_search())

    def look_ahead(batch: list[str]) -> None:
        ready.clear()
        if len(batch) < _BULK:
            return
        spelt = []
        for word in batch:
            with suppress(LexguessError):
                spelt.append(spelling.clean(word))
        # An error is raised again when the turn of its word comes.
        with suppress(LexguessError):
            if excluded or lemma or wanted or evidence is not None:
                guesser.read_ahead(spelt, bulk_search())
            else:
                ready.update(bulk_guesser()(spelt, top))

    if not same:
        answer_each(words, encoding, answer, look_ahead)
    elif forms := [word for _, word in given_words(words, encoding)]:
        answer(*forms)


def _spares_analyzer(workspace: Workspace, as_json: bool) -> bool:
    """Tell whether to answer without an analyzer that would have to be compiled first."""
    grammar = workspace.grammar
    if not grammar.has_slow_analyzer or not (as_json or len(grammar.lexemes) > _LARGE):
        return False
    note("Until `lexguess build` is run, only the entries of the open lexicons count as known.")
    return True


def _listed_analyses(workspace: Workspace) -> Callable[[str], Sequence[str]]:
    """Only the analyzer knows the words that are written out, and are no entries."""
    if last_parts := workspace.guesser.last_parts:
        return last_parts.analyses
    if workspace.grammar.has_listed_words:
        with suppress(LexguessError):
            return workspace.grammar.analyzer.lexicon_analyses
    return lambda _: ()


class _Printer:
    """Shows candidates to people."""

    def __init__(
        self, workspace: Workspace, has_corpus: bool, analyze: Callable[[str], Sequence[str]]
    ) -> None:
        self._grammar = workspace.grammar
        self._guesser = workspace.guesser
        self._has_corpus = has_corpus
        self._analyze = analyze

    def show(self, forms: Sequence[str], guesses: Sequence[Guess]) -> None:
        """Print the candidates of a word under a line that says what the lexicon has of it."""
        remarks = [self.known(forms, guesses), "no candidates" * (not guesses)]
        remark = "; ".join(filter(None, remarks))
        sys.stdout.write(" ".join(forms) + (f": {remark}\n" if remark else "\n"))
        if not guesses:
            return
        header = ["", "lemma", "entry", "like", "telling forms", "in the corpus"]
        rows = [
            [
                percent(guess.probability),
                guess.lemma,
                self._grammar.entry_text(guess.entry),
                self._alike(guess),
                ", ".join(telling),
                first_few(guess.attested, _ATTESTED) or "none" * self._has_corpus,
            ]
            for guess, telling in zip(guesses, self._telling(guesses), strict=True)
        ]
        used = [place for place in range(len(header)) if any(row[place] for row in rows)]
        print_table([header[n] for n in used], ([row[n] for n in used] for row in rows), "  ")

    def known(self, forms: Sequence[str], guesses: Sequence[Guess]) -> str:
        """Say what the lexicon has of a word, if anything."""
        known: Sequence[str] = list(dict.fromkeys(g.lemma for g in guesses if g.known))
        if not known and len(forms) == 1:
            known = self._analyze(forms[0])
        return f"already in the lexicon, as {first_few(known, _ANALYSES)}" if known else ""

    def _alike(self, guess: Guess) -> str:
        if guess.known:
            return "(in the lexicon)"
        return guess.last_part or self._guesser.exemplar(guess.entry) or ""

    def _telling(self, guesses: Sequence[Guess]) -> list[list[str]]:
        from lexguess.guessing.questions import telling_forms

        def rarity(index: int, tags: str) -> float:
            return self._guesser.model.tag_weight(guesses[index].entry.entry_class, tags)

        tables = [self._guesser.inflector.table(guess.entry) for guess in guesses[:_MOST_RIVALS]]
        spellings = [{form for _, form in table} for table in tables]
        found = []
        for forms in telling_forms(tables, _TELLING, rarity):
            texts = [form for _, form in forms]
            # Where a rival has all these spellings, only their tags tell the two apart.
            if any(
                spelt.issuperset(texts) and not set(forms) <= set(table)
                for spelt, table in zip(spellings, tables, strict=True)
            ):
                texts[0] += f" ({forms[0].tags})"
            found.append(texts)
        return found + [[] for _ in guesses[_MOST_RIVALS:]]
