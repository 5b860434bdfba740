"""Weigh a speller's words by a corpus."""

from heapq import nlargest
from math import log

from lexguess.grammar.protocols import Analyzer
from lexguess.reading.corpus_index import CorpusIndex

_MOST_TYPES = 300_000
_BLOCK = 50_000


def word_costs(index: CorpusIndex, analyzer: Analyzer) -> dict[str, float]:
    """Return the lexicon's spellings of the commonest words, each with a cost from 0 to below 1.

    The cost is minus the logarithm of the word's count, scaled so that an unseen word has 1.
    """
    types = (word for start in index.block_starts(_BLOCK) for word in index.block(start, _BLOCK))
    common = nlargest(_MOST_TYPES, types, key=lambda word: word.tokens)
    unseen, costs = log(common[-1].tokens / 2), {}
    span = log(common[0].tokens) - unseen
    for word in reversed(common):
        has_capital = word.capitals or not index.has_capitals
        typed = index.spelling.capitalised(word.word) if has_capital else word.word
        for spelt in analyzer.spellings(typed):
            costs[spelt] = 1 - (log(word.tokens) - unseen) / span
    return costs
