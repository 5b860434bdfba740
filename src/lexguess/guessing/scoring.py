"""Score a guesser on words whose inflection is known."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from random import Random
from typing import TYPE_CHECKING, NamedTuple

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.answers import Answer
from lexguess.guessing.dialogue import Dialogue, Setting
from lexguess.guessing.guesser import Guess, Guesser
from lexguess.ranking.features import bare_stem, change
from lexguess.reading.inflection_tables import InflectionTable, tags

if TYPE_CHECKING:
    from lexguess.ranking.evidence import Corpus

TOP = 3
_CONFUSIONS = 10


@dataclass(frozen=True)
class Word:
    """A lemma with the entries that are right for it. There are none if the grammar lacks them."""

    lemma: str
    entries: tuple[Entry, ...]
    forms: tuple[str, ...] = ()
    """The forms to draw one from, if not those of the entries' core tables."""


@dataclass(frozen=True, slots=True)
class Confusion:
    """So many words lost first place in the same way as this example."""

    count: int
    given: str
    """What was guessed from: "lemma" or "form"."""
    word: str
    expected: str
    guessed: str


@dataclass(frozen=True, slots=True)
class LexiconScore:
    """How well some hidden words of an open lexicon were guessed back."""

    lexicon: str
    words: int
    lemma_first: float
    """Given the lemma and its part of speech, the first candidate has the right table."""
    form_top5: float
    """Given one form, one of the first five has."""
    seconds: float
    """The CPU time of a guess."""


class Trial(NamedTuple):
    """How the guesser did on one form of a word."""

    form: str
    place: int
    """That of the first right candidate, from 0. `TOP` stands for any later one, or none."""
    expected: tuple[Entry, str] | None = None
    guessed: tuple[Entry, str] | None = None
    questions: int = 0
    is_settled: bool = False
    """The dialogue ended on a right entry."""


def listed_words(guesser: Guesser, lexemes: Iterable[Lexeme]) -> list[Word]:
    """Gather the entries of each lemma and part of speech."""
    words: dict[tuple[str, frozenset[str]], dict[Entry, None]] = defaultdict(dict)
    for lexeme in lexemes:
        words[lexeme.lemma, hint(guesser, lexeme.entry)][lexeme.entry] = None
    return [Word(lemma, tuple(entries)) for (lemma, _), entries in words.items()]


def hint(guesser: Guesser, entry: Entry) -> frozenset[str]:
    """Return an entry's part of speech: the tag that all its core forms begin with, if any."""
    firsts = {split_tags(c)[:1] for c in guesser.model.tables.cells.get(entry.entry_class, ())}
    return frozenset(firsts.pop() if len(firsts) == 1 else ())


def table_word(guesser: Guesser, table: InflectionTable, known_tags: Collection[str]) -> Word:
    """Return a table's word, with the candidates of its lemma that have the table's forms.

    The cells are compared one by one. If their features are not the grammar's tags, it is enough
    that a candidate gives each form somewhere.
    """
    cells = frozenset(Form(tags(features), form) for features, form in table.cells if form)
    forms, inflector = sorted({form for _, form in cells}), guesser.inflector
    names = {name for name, _ in cells}
    try:
        if not all(tag in known_tags for name in names for tag in split_tags(name)):
            forms = [form for form in forms if form.count(" ") <= table.name.count(" ")]
            right = [guess.entry for guess in guesser.guess([table.name, *forms], lemma=True)]
        else:
            everything = not all(map(inflector.is_core, names))
            right = [
                guess.entry
                for guess in guesser.guess([table.name], lemma=True)
                if cells == {f for f in inflector.table(guess.entry, everything) if f.tags in names}
            ]
    except LexguessError:  # It is past some limit, so no user would get its entry either.
        right = []
    return Word(table.name, tuple(right), tuple(forms))


def scripted_questions(
    guesser: Guesser,
    word: str,
    table: Collection[Form],
    lemma: bool = False,
    tags: frozenset[str] = frozenset(),
    corpus: "Corpus | None" = None,
) -> tuple[Guess | None, int]:
    """Return the result and the number of questions, for a speaker who knows this core table."""
    dialogue = Dialogue(guesser, word, Setting(lemma, tags, corpus))
    right = frozenset(table)
    while question := dialogue.question:
        dialogue.answer(Answer.to(question, question in right))
    return dialogue.result, len(dialogue.answers)


def try_word(guesser: Guesser, word: Word, corpus: "Corpus | None") -> tuple[Trial, Trial]:
    """Guess a word from its lemma and part of speech, and from a random form without a hint.

    The choice of the form depends on the word alone, so every run makes the same.
    """
    if not word.entries:
        return Trial(word.lemma, TOP), Trial(word.lemma, TOP)
    chance = Random(word.lemma)
    entry = chance.choice(word.entries)
    forms = word.forms or [form for _, form in guesser.inflector.table(entry)] or [word.lemma]
    return (
        _trial(guesser, word, entry, word.lemma, hint(guesser, entry), corpus),
        _trial(guesser, word, entry, chance.choice(forms), None, corpus),
    )


def _trial(
    guesser: Guesser,
    word: Word,
    entry: Entry,
    form: str,
    part_of_speech: frozenset[str] | None,
    corpus: "Corpus | None",
) -> Trial:
    """Guess from a form, which is known to be the lemma if `part_of_speech` is not None."""
    table = guesser.inflector.table
    tables = [frozenset(table(right)) for right in word.entries]

    def is_right(guess: Guess | None) -> bool:
        return guess is not None and guess.lemma == word.lemma and {*table(guess.entry)} in tables

    hints = part_of_speech is not None, part_of_speech or frozenset()
    try:
        guesses = guesser.guess([form], (), *hints, TOP, corpus)
    except LexguessError:
        return Trial(form, TOP)
    try:
        result, questions = scripted_questions(guesser, form, table(entry), *hints, corpus)
    except LexguessError:  # The right answer would leave no candidate.
        result, questions = None, 0
    place = next((place for place, guess in enumerate(guesses) if is_right(guess)), TOP)
    first = (guesses[0].entry, guesses[0].lemma) if guesses else None
    return Trial(form, place, (entry, word.lemma), first, questions, is_right(result))


def confusions(trials: Sequence[Trial], given: str) -> list[Confusion]:
    """Return the commonest pairs of a right kind of entry and the kind that came first."""
    counts: Counter[object] = Counter()
    examples: dict[object, tuple[str, str, str]] = {}
    for trial in trials:
        if trial.place and trial.expected and trial.guessed:
            pair = _kind(*trial.expected), _kind(*trial.guessed)
            counts[pair] += 1
            examples.setdefault(pair, (trial.form, str(trial.expected[0]), str(trial.guessed[0])))
    return [Confusion(n, given, *examples[pair]) for pair, n in counts.most_common(_CONFUSIONS)]


def _kind(entry: Entry, lemma: str) -> tuple[str, str]:
    return entry.entry_class, change(lemma, bare_stem(lemma, entry.stem))
