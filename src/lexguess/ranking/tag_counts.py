"""Count how often each tag string is used, in a corpus that has no tags."""

from collections import defaultdict
from collections.abc import Callable, Container, Mapping
from contextlib import suppress
from math import ceil, log2

from lexguess.faults import LexguessError
from lexguess.grammar.protocols import Search
from lexguess.reading.corpus_index import CorpusIndex

_BLOCK, _MOST_BLOCKS = 200, 500
_EM_ROUNDS = 10
_MOST_TAGS = 500


def count_tags(
    tagged: Search,
    entries: Container[str],
    index: CorpusIndex,
    meter: Callable[[str, int, int], None],
) -> dict[str, float]:
    """Return the commonest tag strings of the corpus words that are forms of `entries`.

    The words to be guessed are rare ones, so a word counts by the logarithm of its frequency.
    Of a large corpus an even sample is read.
    """
    starts = index.block_starts(_BLOCK)
    starts = starts[:: ceil(len(starts) / _MOST_BLOCKS)]
    words: dict[tuple[str, ...], float] = defaultdict(float)
    for done, start in enumerate(starts):
        meter("Counting tags", done, len(starts))
        for word in index.block(start, _BLOCK):
            with suppress(LexguessError):  # A word with too many readings tells nothing.
                found = {r.tags for r in tagged.readings(word.word) if str(r.entry) in entries}
                if found:
                    words[tuple(sorted(found))] += log2(1 + word.tokens / index.least)
    counts = _expected_counts(words)
    commonest = sorted(counts, key=lambda tags: (-counts[tags], tags))[:_MOST_TAGS]
    return {tags: round(counts[tags]) for tags in commonest if round(counts[tags])}


def _expected_counts(words: Mapping[tuple[str, ...], float]) -> dict[str, float]:
    """Divide each ambiguous word among its tag strings, by expectation-maximisation (EM)."""
    counts: dict[str, float] = defaultdict(lambda: 1.0)
    for _ in range(_EM_ROUNDS):
        before, counts = counts, defaultdict(float)
        for choices, count in words.items():
            total = sum(before[tags] for tags in choices)
            for tags in choices:
                counts[tags] += count * before[tags] / total
    return counts
