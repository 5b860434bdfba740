"""A cluster sample of a corpus: all the words that begin with some runs of three letters.

Where a language inflects at the end, a word's forms stay together. So a harvest of the sample finds
that share of the entries, with the same evidence for each, in that share of the time.
"""

import zlib
from collections.abc import Collection, Iterator
from functools import cache

from lexguess.reading.corpus_index import CorpusIndex, WordType

START = 3
_BLOCK = 20_000


def all_words(index: CorpusIndex) -> Iterator[WordType]:
    """Yield a corpus's words in alphabetical order."""
    for start in index.block_starts(_BLOCK):
        yield from index.block(start, _BLOCK)


class SampledIndex(CorpusIndex):
    """Lists about a `share` of an index's words, and the `wanted` ones. It counts them all."""

    def __init__(self, whole: CorpusIndex, share: float, seed: int, wanted: Collection[str] = ()):
        super().__init__(whole.path, whole.spelling)
        self.unfold, self._share, self._seed = whole.unfold, share, seed
        self._has_start = cache(self._is_drawn)
        runs = [(start, size) for start, size in whole.beginnings(START) if self.has(start)]
        self.scale = whole.types / max(sum(size for _, size in runs), 1)
        """How many words of the corpus each one of the sample stands for."""
        runs += {
            (whole.spelling.key(word), 1) for word in whole.counts(wanted) if not self.has(word)
        }
        self._words = [word for run in sorted(runs) for word in whole.block(*run)]
        self.types = len(self._words)

    def has(self, word: str) -> bool:
        """Tell whether a word begins as those of the sample do."""
        return self._has_start(self.spelling.key(word)[:START])

    def _is_drawn(self, start: str) -> bool:
        place = zlib.crc32(start.encode(errors="replace")) / 2**32
        return (place - self._seed * self._share) % 1 < self._share

    def block_starts(self, size: int) -> list[str]:
        return list(map(str, range(0, self.types, size)))

    def block(self, start: str, size: int) -> list[WordType]:
        return self._words[int(start) : int(start) + size]
