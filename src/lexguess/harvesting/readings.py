"""Every reading of every word in a corpus, on disk and hash-partitioned by entry.

There are some twenty readings to a word, too many to keep as objects. A reading is a row of
numbers, in which a hash stands for the entry. The entries' text waits beside the rows.
"""

import os
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry
from lexguess.grammar.protocols import Analyzer, LookUp
from lexguess.harvesting.ragged_arrays import Mask, group_rows, group_starts, offsets
from lexguess.ranking.bulk_weights import numbered
from lexguess.ranking.evidence import Corpus
from lexguess.ranking.frequencies import Integers
from lexguess.reading.corpus_index import WordType
from lexguess.reading.orthography import unquoted
from lexguess.reading.words import APOSTROPHES
from lexguess.workers import Meter, in_parallel

ROW = np.dtype([("key", "i8"), ("word", "i4"), ("cell", "i4"), ("text", "i4"), ("weight", "f4")])
"""`text` is the entry's place among those of its word's block."""
Rows = NDArray[np.void]
Cell = tuple[str, str]
"""An entry class and the tags of one of its forms."""

BLOCK, _BUCKETS, _SHARD_ROWS = 2000, 1024, 600_000  # These bound a worker's memory.


def key_of(entry: str) -> int:
    """Return the number of an entry's text, whatever its case. It holds within one run only."""
    return hash(entry.lower())


def is_known(analyzer: Analyzer, word: WordType, has_capitals: bool) -> bool:
    """Tell whether the lexicon has a word, with any capitals that the corpus allows."""
    return _has_any(analyzer.lexicon_analyses, analyzer, word, has_capitals)


def is_analyzed(analyzer: Analyzer, word: WordType, has_capitals: bool) -> bool:
    """Tell whether a word `is_known`, or is formed freely."""
    return _has_any(analyzer.analyze, analyzer, word, has_capitals)


def _has_any(
    analyze: Callable[[str], list[str]], analyzer: Analyzer, word: WordType, has_capitals: bool
) -> bool:
    spellings = [word.word]
    if word.word[0] in APOSTROPHES or word.word[-1] in APOSTROPHES:
        spellings += unquoted(word.word)
    if word.capitals or not has_capitals:
        spellings = list(map(analyzer.spelling().widest, spellings))
        if word.word[0] == "i":  # A name may have İ where the other words have I.
            spellings.append(f"İ{word.word[1:]}")
    with suppress(LexguessError):
        return any(map(analyze, spellings))
    return False


@dataclass(frozen=True)
class _Block:
    words: list[WordType]
    known: list[bool]
    rows: Rows
    cells: list[Cell]
    texts: bytes


def _read_block(
    look_up: LookUp, words: dict[int, WordType], spellings: Sequence[Callable[[str], str]]
) -> tuple[Rows, list[Cell], bytes]:
    spelt = {spell(word.word): n for spell in spellings for n, word in words.items()}
    found = look_up(list(spelt))
    texts, places = numbered(found.entries)
    cells, numbers = numbered(found.cells)
    rows = np.empty(len(places), dtype=ROW)
    rows["key"] = np.array(list(map(key_of, texts)), dtype=np.int64)[places]
    rows["word"] = np.array(list(spelt.values()), dtype=np.int32)[found.words]
    rows["cell"], rows["text"], rows["weight"] = numbers, places, found.weights
    rows = rows[np.lexsort((rows["weight"], rows["cell"], rows["word"], rows["key"]))]
    rows = rows[group_starts(rows["key"], rows["word"], rows["cell"])]
    return rows, cells, zlib.compress("\n".join(texts).encode(), 1)


class Readings:
    """The readings of a corpus's words, which are numbered in alphabetical order."""

    def __init__(self, scratch: IO[bytes], types: int) -> None:
        self._scratch = scratch
        self._places: list[Integers] = []
        self._text_places: list[tuple[int, int]] = []
        self._spellings: list[str] = []
        self._texts = lru_cache(32)(self._read_texts)
        self._words = lru_cache(128)(lambda block: self._spellings[block].split("\n"))
        self.cells: dict[Cell, int] = {}
        self.size = 0
        self.counts = np.zeros(types)
        self.capitals = np.zeros(types, dtype=np.float32)
        self.known: Mask = np.zeros(types, dtype=bool)

    def add(self, block: _Block) -> None:
        """Store the next block."""
        first, rows = BLOCK * len(self._places), block.rows
        words = slice(first, first + len(block.words))
        spellings, self.counts[words], self.capitals[words] = zip(*block.words, strict=True)
        self.known[words] = block.known
        self._spellings.append("\n".join(spellings))
        numbers = [self.cells.setdefault(cell, len(self.cells)) for cell in block.cells]
        rows["cell"] = np.array(numbers, dtype=np.int32)[rows["cell"]]
        rows["word"] += first
        sizes = np.bincount(_bucket_of(rows["key"]), minlength=_BUCKETS + 1)
        self._places.append(self._scratch.tell() + offsets(sizes) * ROW.itemsize)
        self._scratch.write(rows.tobytes())
        self._text_places.append((len(block.texts), self._scratch.tell()))
        self._scratch.write(block.texts)
        self._scratch.flush()
        self.size += len(rows)

    def word(self, number: int) -> str:
        """Return a word in lower case."""
        return str(self._words(number // BLOCK)[number % BLOCK])

    def commonest_first(self, words: Integers) -> list[str]:
        """Return some words in lower case."""
        return list(map(self.word, words[np.argsort(-self.counts[words], kind="stable")].tolist()))

    def entry(self, word: int, text: int) -> Entry:
        """Return the entry of a row."""
        return Entry.parse(self._texts(word // BLOCK)[text])

    def _read_texts(self, block: int) -> list[str]:
        packed = os.pread(self._scratch.fileno(), *self._text_places[block])
        return zlib.decompress(packed).decode().split("\n")

    def shards(self) -> list[tuple[int, int]]:
        """Divide the entries into parts that fit in memory."""
        step = max(1, min(_BUCKETS, _BUCKETS * _SHARD_ROWS // (self.size + 1)))
        return [(first, min(first + step, _BUCKETS)) for first in range(0, _BUCKETS, step)]

    def shard(self, shard: tuple[int, int]) -> Rows:
        """Return all the rows of some entries: each entry's together, in the order of the words."""
        return _by_entry(self._read(places[shard[0]], places[shard[1]]) for places in self._places)

    def of_keys(self, keys: Integers) -> Rows:
        """Return all the rows of these entries, in the same form."""

        def among(rows: Rows) -> Rows:
            firsts = np.searchsorted(rows["key"], keys)
            return rows[group_rows(firsts, np.searchsorted(rows["key"], keys, "right") - firsts)]

        keys = np.unique(keys)
        return _by_entry(among(self._read(places[0], places[-1])) for places in self._places)

    def _read(self, start: Any, end: Any) -> Rows:
        return np.frombuffer(os.pread(self._scratch.fileno(), end - start, start), dtype=ROW)


def _bucket_of(keys: Integers) -> Integers:
    return np.asarray((keys >> 54) + _BUCKETS // 2)


def _by_entry(parts: Iterable[Rows]) -> Rows:
    rows = np.concatenate(list(parts))
    return rows[np.argsort(rows["key"], kind="stable")]


def read_all(
    corpus: Corpus,
    look_up: LookUp,
    analyzer: Analyzer,
    scratch: IO[bytes],
    meter: Meter,
    skips_known: bool = False,
) -> Readings:
    """Look up every word, and keep the results in the empty file `scratch`.

    Where each word costs a search, it `skips_known` words: they speak for no new entry.
    """
    index, lemmas = corpus.index, corpus.lexicon.lemmas
    with_capital = sum(lemma[:1].isupper() for lemma in lemmas) / max(len(lemmas), 1)
    # Where capitals are part of the spelling, the guesser may insist on them.
    spellings: list[Callable[[str], str]] = [str] * (with_capital < 0.95)
    spellings += [index.spelling.capitalised] * (with_capital > 0.2)

    def read(start: str) -> _Block:
        words = index.block(start, BLOCK)
        known = [is_known(analyzer, word, index.has_capitals) for word in words]
        sought = {n: word for n, word in enumerate(words) if not (skips_known and known[n])}
        return _Block(words, known, *_read_block(look_up, sought, spellings))

    analyzer.spelling()  # Load it once, before the workers are forked.
    readings = Readings(scratch, index.types)
    for block in in_parallel(read, index.block_starts(BLOCK), meter, "Looking up the words"):
        readings.add(block)
    return readings
