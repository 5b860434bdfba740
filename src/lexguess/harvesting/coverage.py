"""How much of a corpus the analyzer knows."""

import heapq
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from lexguess.faults import LexguessError
from lexguess.grammar.protocols import Analyzer
from lexguess.guessing.guesser import Guesser
from lexguess.harvesting.readings import is_known
from lexguess.ranking.evidence import Corpus
from lexguess.reading.corpus_index import WordType
from lexguess.workers import Meter, in_parallel

_BLOCK = 20_000


@dataclass(frozen=True, slots=True)
class UnknownWord:
    """A word that the analyzer lacks, with its best guess if it has one."""

    word: str
    count: int
    entry: str | None
    lemma: str | None


@dataclass(frozen=True, slots=True)
class Coverage:
    """The size of a corpus, and the part that the analyzer knows. Letter case makes no new type."""

    tokens: int
    types: int
    known_tokens: int
    known_types: int
    unknown: tuple[UnknownWord, ...]
    """The commonest of the others, commonest first."""


def measure_coverage(
    corpus: Corpus, analyzer: Analyzer, guesser: Guesser, top: int, meter: Meter
) -> Coverage:
    """Analyze every type, and guess the `top` commonest unknown ones, or all of them for 0."""
    index = corpus.index

    def commonest(words: Iterable[WordType]) -> list[WordType]:
        return heapq.nlargest(top or index.types, words, key=lambda word: word.tokens)

    def analyze(start: str) -> tuple[float, int, list[WordType]]:
        words = index.block(start, _BLOCK)
        others = [word for word in words if not is_known(analyzer, word, index.has_capitals)]
        return sum(word.tokens for word in others), len(others), commonest(others)

    def guess(word: WordType) -> UnknownWord:
        spelling = word.usual(analyzer.alphabet())
        with suppress(LexguessError):
            for best in guesser.guess([spelling], top=1, corpus=corpus):
                return UnknownWord(spelling, round(word.tokens), str(best.entry), best.lemma)
        return UnknownWord(spelling, round(word.tokens), None, None)

    analyzer.alphabet()  # Load it once, before the workers are forked.
    parts = list(in_parallel(analyze, index.block_starts(_BLOCK), meter, "Analyzing the words"))
    return Coverage(
        round(index.tokens),
        index.types,
        round(index.tokens - sum(tokens for tokens, _, _ in parts)),
        index.types - sum(types for _, types, _ in parts),
        tuple(map(guess, commonest(word for _, _, words in parts for word in words))),
    )
