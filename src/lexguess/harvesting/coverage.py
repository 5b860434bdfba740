"""How much of a corpus the analyzer knows."""

import heapq
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass

from lexguess.faults import LexguessError
from lexguess.grammar.protocols import Analyzer
from lexguess.guessing.guesser import Guesser
from lexguess.harvesting.readings import is_analyzed
from lexguess.ranking.evidence import Corpus
from lexguess.reading.corpus_index import WordType
from lexguess.reading.loose_spelling import nfd, toml_list
from lexguess.reading.orthography import marks_in
from lexguess.reading.words import code_points
from lexguess.workers import Meter, in_parallel

_BLOCK = 20_000
_SAMPLE, _EXPLAINED = 200, 0.1
"""Marks get a hint if they explain this share of so many unknown words."""
_COMMON_MARK = 0.05
"""A mark that is needed so much less often than another matches by chance."""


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
    hint: str | None = None
    """A setting that would make many of the others known."""


def measure_coverage(
    corpus: Corpus, analyzer: Analyzer, guesser: Guesser, top: int, meter: Meter
) -> Coverage:
    """Analyze every type, and guess the `top` commonest unknown ones, or all of them for 0."""
    index = corpus.index

    def commonest(words: Iterable[WordType]) -> list[WordType]:
        return heapq.nlargest(max(top or index.types, _SAMPLE), words, key=lambda word: word.tokens)

    def analyze(start: str) -> tuple[float, int, list[WordType]]:
        words = index.block(start, _BLOCK)
        others = [word for word in words if not is_analyzed(analyzer, word, index.has_capitals)]
        return sum(word.tokens for word in others), len(others), commonest(others)

    def guess(word: WordType) -> UnknownWord:
        spelling = word.usual(index.spelling)
        with suppress(LexguessError):
            for best in guesser.guess([spelling], top=1, corpus=corpus):
                return UnknownWord(spelling, round(word.tokens), str(best.entry), best.lemma)
        return UnknownWord(spelling, round(word.tokens), None, None)

    analyzer.spelling()  # Load it once, before the workers are forked.
    parts = list(in_parallel(analyze, index.block_starts(_BLOCK), meter, "Analyzing the words"))
    unknown = commonest(word for _, _, words in parts for word in words)
    return Coverage(
        round(index.tokens),
        index.types,
        round(index.tokens - sum(tokens for tokens, _, _ in parts)),
        index.types - sum(types for _, types, _ in parts),
        tuple(map(guess, unknown[: top or None])),
        _marks_hint(unknown[:_SAMPLE], analyzer),
    )


def _marks_hint(unknown: Sequence[WordType], analyzer: Analyzer) -> str | None:
    """Name the marks that are all that many unknown words differ by from known ones, if any."""
    spelling = analyzer.spelling()
    marks = spelling.marks | marks_in("".join(word.word for word in unknown))
    if marks.issubset(spelling.loose.marks):
        return None
    loose = spelling.loose.ignoring(sorted(marks))
    needed: Counter[str] = Counter()
    pairs = []
    for word in unknown:
        with suppress(LexguessError):
            typed = word.usual(spelling)
            if spelt := next(filter(analyzer.analyze, analyzer.spellings(typed, loose)), None):
                pairs.append((typed, spelt))
                ours, theirs = Counter(nfd(spelt)), Counter(nfd(typed))
                needed.update(mark for mark in marks if ours[mark] != theirs[mark])
    if not needed or len(pairs) < _EXPLAINED * len(unknown):
        return None
    new = sorted(mark for mark in needed if needed[mark] >= _COMMON_MARK * max(needed.values()))
    setting = toml_list(dict.fromkeys([*spelling.loose.marks, *new]))
    return (
        f"{len(pairs):,} of the {len(unknown):,} commonest unknown words differ from known ones "
        f'only by {", ".join(map(code_points, new))}, as "{pairs[0][0]}" from "{pairs[0][1]}". '
        f"If texts may do so, put ignore = {setting} under [spelling] in lexguess.toml."
    )
