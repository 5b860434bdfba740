"""The entries that might be real, as a sparse matrix of entries and words in the CSR layout."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from lexguess.harvesting.ragged_arrays import Mask, batches, group_rows, offsets
from lexguess.ranking.frequencies import Floats, Integers

COUNTED = 255
"""In place of a share's bin: an earlier row of the entry has counted this word, or this cell."""
_BATCH_ROWS = 100_000  # Bounds the memory of the likelihoods, at a hundred bytes to a row.


@dataclass(frozen=True)
class Candidates:
    """Entries with a row for each reading. The rows of each are in the order of the words."""

    classes: Integers
    texts: Integers
    """With the entry's first word, this finds its text in the readings."""
    weights: Floats
    """What the tables give the entry."""
    firsts: Integers
    sizes: Integers

    words: Integers
    word_shares: Integers
    """The bin of the word's share, from all the cells that it fills."""
    cell_shares: Integers

    def __len__(self) -> int:
        return len(self.sizes)

    def rows(self, entries: Integers) -> Integers:
        """Return the rows of some entries."""
        return group_rows(self.firsts[entries], self.sizes[entries])

    def batches(self, entries: Integers) -> Iterator[tuple[slice, Integers]]:
        """Yield slices of `entries`, each with its rows."""
        for batch in batches(self.sizes[entries], _BATCH_ROWS):
            yield batch, self.rows(entries[batch])

    def is_word_start(self, rows: Integers | slice = slice(None)) -> Mask:
        """Tell which rows are the first of their word in their entry."""
        return np.asarray(self.word_shares[rows] != COUNTED)

    def count_words(self, entries: Integers, rows: Integers, mask: Mask) -> Integers:
        """Return how many words each entry has among those of its rows that the mask keeps."""
        mask = mask & self.is_word_start(rows)
        return np.add.reduceat(mask, offsets(self.sizes[entries]), dtype=np.int32)

    def words_of(self, entry: int) -> Integers:
        """Return an entry's words, each once."""
        rows = slice(self.firsts[entry], self.firsts[entry] + self.sizes[entry])
        return self.words[rows][self.is_word_start(rows)]

    def sorted(self, entries: Integers) -> Integers:
        """Order entries by first word and text. Their numbers vary by run, and may break no tie."""
        return entries[np.lexsort((self.texts[entries], self.words[self.firsts[entries]]))]

    def only(self, entries: Integers) -> "Candidates":
        """Return the matrix of some entries."""
        rows, sizes = self.rows(entries), self.sizes[entries]
        by_entry = self.classes[entries], self.texts[entries], self.weights[entries]
        by_row = self.words[rows], self.word_shares[rows], self.cell_shares[rows]
        return Candidates(*by_entry, offsets(sizes), sizes, *by_row)

    @classmethod
    def joined(cls, parts: Iterable["Candidates"]) -> "Candidates":
        """Put matrices one after another, without ever holding them twice."""
        buffers = {field.name: bytearray() for field in fields(cls) if field.name != "firsts"}
        types = {}
        for part in parts:
            for name, buffer in buffers.items():
                buffer += getattr(part, name).tobytes()
                types[name] = getattr(part, name).dtype
        columns: dict[str, Any] = {n: np.frombuffer(buffers[n], types[n]) for n in types}
        return cls(firsts=offsets(columns["sizes"]), **columns)
