"""Keep the readings of a batch of words, and make a word's objects only when it is guessed.

Objects that are made and dropped word by word stay in the processor's cache. Those of a whole
batch do not, and take several times as long.
"""

from collections.abc import Sequence
from itertools import repeat
from operator import itemgetter

import numpy as np

from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Columns, Reading

_make = tuple.__new__
"""Makes a named tuple in half the time that its class takes."""
_STEM_AND_CLASS, _TAGS = itemgetter(0, 2), itemgetter(1)


class ReadAhead:
    """The result of looking up some different words together."""

    def __init__(self, words: Sequence[str], found: Columns) -> None:
        numbers = np.array(found.words, dtype=np.int64)
        order = np.argsort(numbers, kind="stable")
        bounds = np.searchsorted(numbers[order], np.arange(len(words) + 1)).tolist()
        self._rows = dict(zip(words, map(slice, bounds, bounds[1:]), strict=True))
        rows = order.tolist()
        self._entries = list(map(found.entries.__getitem__, rows))
        self._tags = list(map(_TAGS, map(found.cells.__getitem__, rows)))
        self._weights = list(map(found.weights.__getitem__, rows))

    def readings(self, word: str) -> list[Reading]:
        """Return a word's readings, each once and at its lightest. Any other word has none."""
        if not (rows := self._rows.get(word)):
            return []
        texts, tags, weights = self._entries[rows], self._tags[rows], self._weights[rows]
        parts = map(_STEM_AND_CLASS, map(str.rpartition, texts, repeat(" ")))
        columns = zip(map(_make, repeat(Entry), parts), tags, weights, strict=True)
        found: list[Reading] = list(map(_make, repeat(Reading), columns))
        if len(set(zip(texts, tags, strict=True))) == len(found):
            return found
        lightest: dict[tuple[Entry, str], Reading] = {}
        for reading in found:
            if reading.weight <= lightest.get(reading[:2], reading).weight:
                lightest[reading[:2]] = reading
        return list(lightest.values())
