"""Measure a project's ranking on words that its lexicon and its weights are made to lack."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress
from math import ceil
from random import Random
from typing import TypeVar

from lexguess.faults import Fault
from lexguess.guessing import scoring
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.known_words import KnownWords, pack
from lexguess.guessing.scoring import TOP, Confusion, Trial, Word
from lexguess.learning.accuracy import table_accuracy
from lexguess.operations.conversion import HeadwordFile
from lexguess.operations.corpora import load_corpus
from lexguess.operations.dictionaries import Dictionary, read_dictionary_or_tables
from lexguess.operations.workspace import Workspace
from lexguess.ranking.estimates import core_tables, estimate
from lexguess.ranking.held_out_counts import counted_rows, subtract
from lexguess.reading.frames import Table
from lexguess.reading.inflection_tables import InflectionTable
from lexguess.reading.text import file_error
from lexguess.workers import Meter, unmetered

_FOLDS = 10

T = TypeVar("T")


@dataclass(frozen=True)
class Evaluation:
    """How well the ranking does on some words. All but the counts and questions are shares of 1."""

    words: int
    lemma_first: float
    """Given the lemma and its part of speech, the first candidate is right."""
    lemma_top3: float
    form_first: float
    """Given one random form and no hint, the first candidate is right."""
    form_top3: float
    questions: float
    """How many yes-or-no questions it takes on average from that form."""
    settled: float
    """They end on a right entry."""
    lemma_questions: float
    lemma_settled: float
    tables: float | None
    """Against inflection tables: the lemma's first candidate has every cell right."""
    forms: float | None
    """Against inflection tables: the cells that it has right."""
    hidden: int
    """How many words were taken out of the lexicon or the weights for their turn."""
    confusions: tuple[Confusion, ...]
    warnings: tuple[Fault, ...]


def evaluate(
    workspace: Workspace,
    file: HeadwordFile,
    *,
    corpus: Table | None = None,
    sample: int | None = None,
    meter: Meter = unmetered,
) -> Evaluation:
    """Measure against a headword list or inflection tables, or a `sample` of so many words."""
    with workspace.layout.reporting():
        guesser = workspace.guesser
        read = read_dictionary_or_tables(workspace, file)
        tables: list[InflectionTable] = []
        if isinstance(read, Dictionary):
            words = _sampled(scoring.listed_words(guesser, read.lexemes), sample)
        else:
            tables = _sampled([t for t in read.tables if any(form for _, form in t.cells)], sample)
            words = [scoring.table_word(guesser, t, workspace.grammar.tags) for t in tables]
        if not words:
            raise file_error(str(file.path), "no table has a form in any cell.")
        evidence = None
        if corpus is not None:
            evidence = load_corpus(workspace, corpus, encoding=file.encoding, meter=meter)
        trials: list[tuple[Trial, Trial]] = []
        hidden, whole, right_cells = 0, 0.0, 0.0
        for blind, places, unknown in folds(workspace, words):
            hidden += unknown
            for place in places:
                meter("Guessing", len(trials), len(words))
                trials.append(scoring.try_word(blind, words[place], evidence))
            if some := [tables[place] for place in places if tables]:
                accuracy = table_accuracy(blind, some, evidence)
                whole += accuracy.tables * len(some)
                right_cells += accuracy.forms * _cells(some)
    lemmas, forms = [lemma for lemma, _ in trials], [form for _, form in trials]
    return Evaluation(
        len(words),
        *_places(lemmas),
        *_places(forms),
        *_dialogues(forms),
        *_dialogues(lemmas),
        # Features that are not the grammar's tags match no cell.
        whole / len(tables) if right_cells else None,
        right_cells / _cells(tables) if right_cells else None,
        hidden,
        (*scoring.confusions(lemmas, "lemma"), *scoring.confusions(forms, "form")),
        tuple(
            workspace.layout.localised(
                read.problems if isinstance(read, Dictionary) else read.warnings
            )
        ),
    )


def _sampled(items: list[T], size: int | None) -> list[T]:
    return Random(0).sample(items, size) if size and size < len(items) else items


def _cells(tables: Sequence[InflectionTable]) -> int:
    return sum(len({features for features, form in table.cells if form}) for table in tables)


def _places(trials: Sequence[Trial]) -> tuple[float, float]:
    first, top = sum(t.place == 0 for t in trials), sum(t.place < TOP for t in trials)
    return first / len(trials), top / len(trials)


def _dialogues(trials: Sequence[Trial]) -> tuple[float, float]:
    questions, settled = sum(t.questions for t in trials), sum(t.is_settled for t in trials)
    return questions / len(trials), settled / len(trials)


def folds(workspace: Workspace, words: Sequence[Word]) -> Iterator[tuple[Guesser, list[int], int]]:
    """Yield guessers, the places of the words that each lacks, and how many it had to forget.

    None forgets more than about a tenth of what the project knows.
    """
    lexicon, counts = workspace.grammar.lexemes, workspace.grammar.counts()
    rows = counted_rows(counts, ((word.lemma, word.entries) for word in words))
    seen = sorted(rows.keys() | {word.lemma for word in words} & set(lexicon.lemmas))
    if not seen:
        yield workspace.guesser, list(range(len(words))), 0
        return
    size = min(ceil(_FOLDS * len(seen) / max(sum(counts.endings.values()), 1)), _FOLDS, len(seen))
    Random(0).shuffle(seen)
    fold_of = {lemma: place % size for place, lemma in enumerate(seen)}
    cores = core_tables(workspace.grammar.inflector)
    for fold in range(size):
        gone = set(seen[fold::size])
        fewer = subtract(counts, (row for lemma in gone for row in rows.get(lemma, ())))
        kept = [lemma not in gone for lemma in lexicon.lemmas]
        entries, lemmas = (list(compress(x, kept)) for x in (lexicon.entries, lexicon.lemmas))
        smaller = KnownWords(pack(entries, lemmas))
        tables = estimate(fewer, cores, workspace.layout.is_learned)
        guesser = workspace.make_guesser(tables, smaller)
        places = [n for n, word in enumerate(words) if fold_of.get(word.lemma, 0) == fold]
        yield guesser, places, sum(words[place].lemma in gone for place in places)
