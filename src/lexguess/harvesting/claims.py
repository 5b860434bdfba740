"""The entries that might be real, each with the words that it claims and its support from them."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from lexguess.grammar.entries import Entry
from lexguess.harvesting.readings import Readings, Rows
from lexguess.harvesting.runs import Flags, offsets, rows_of, run_sizes, run_starts
from lexguess.ranking import frequencies
from lexguess.ranking.evidence import Corpus, even_share
from lexguess.ranking.frequencies import RAREST, Floats, Integers, Sample, level_codes, share_codes

_NOTHING = 255
"""In place of a share: an earlier row of the entry has counted this word, or this cell."""


@dataclass(frozen=True)
class Claims:
    """Entries with their readings. The rows of each are together, in the order of the words."""

    classes: Integers
    texts: Integers
    """With the entry's first word, this finds its text."""
    weights: Floats
    """What the tables give the entry."""
    firsts: Integers
    sizes: Integers

    words: Integers
    word_shares: Integers
    """The share of the word, from all the cells that it fills."""
    cell_shares: Integers

    def __len__(self) -> int:
        return len(self.sizes)

    def rows(self, entries: Integers) -> Integers:
        """Return the rows of some entries."""
        return rows_of(self.firsts[entries], self.sizes[entries])

    def is_new_word(self, rows: Integers | slice) -> Flags:
        """Tell which rows are the first of their word in their entry."""
        return np.asarray(self.word_shares[rows] != _NOTHING)

    def words_of(self, entry: int) -> Integers:
        """Return an entry's words, each once."""
        rows = slice(self.firsts[entry], self.firsts[entry] + self.sizes[entry])
        return self.words[rows][self.is_new_word(rows)]

    def only(self, entries: Integers) -> "Claims":
        """Return the claims of some entries."""
        rows, sizes = self.rows(entries), self.sizes[entries]
        return Claims(
            self.classes[entries],
            self.texts[entries],
            self.weights[entries],
            offsets(sizes),
            sizes,
            self.words[rows],
            self.word_shares[rows],
            self.cell_shares[rows],
        )

    @classmethod
    def joined(cls, parts: Iterable["Claims"]) -> "Claims":
        """Put claims one after another, without ever holding them twice."""
        buffers = {field.name: bytearray() for field in fields(cls) if field.name != "firsts"}
        kinds = {}
        for part in parts:
            for name, buffer in buffers.items():
                buffer += getattr(part, name).tobytes()
                kinds[name] = getattr(part, name).dtype
        columns: dict[str, Any] = {
            name: np.frombuffer(buffers[name], kinds[name]) for name in kinds
        }
        return cls(firsts=offsets(columns["sizes"]), **columns)


class Cells:
    """The cells of all the classes, numbered, with the tags that they share between them."""

    def __init__(self, readings: Readings, corpus: Corpus, examples: list[Entry]) -> None:
        """`examples` show the core cells, which may be missing from a whole corpus."""
        tables = {entry.entry_class: corpus.inflector.table(entry) for entry in examples}
        core = {(name, tags): len(table) for name, table in tables.items() for tags, _ in table}
        cells = list(dict.fromkeys([*readings.cells, *core]))
        self.class_names, self.classes = _numbered([name for name, _ in cells])
        self.tag_names, self.tags = _numbered([tags for _, tags in cells])
        self.is_core = np.array([cell in core for cell in cells], dtype=bool)
        self.prior = np.full(len(self.tag_names), even_share(len(self.tag_names) or 1) - 2)
        self.prior[self.tags[self.is_core]] = [even_share(core[c]) for c in cells if c in core]


def _numbered(names: list[str]) -> tuple[list[str], Integers]:
    numbers = {name: number for number, name in enumerate(sorted(set(names)))}
    return list(numbers), np.array([numbers[name] for name in names], dtype=np.int32)


def fit_shares(rows: Rows, cells: Cells, levels: Floats) -> Floats:
    """Return the share of each tag string, from the readings of entries that are real."""
    entries = np.cumsum(run_starts(rows["key"])) - 1
    forms = np.cumsum(run_starts(rows["key"], rows["word"])) - 1
    tags = cells.tags[rows["cell"]]
    is_fitted = np.zeros(len(cells.tag_names), dtype=bool)
    is_fitted[tags] = is_fitted[cells.tags[cells.is_core]] = True
    has = np.zeros((len(cells.class_names), len(is_fitted)), dtype=bool)
    has[cells.classes, cells.tags] = True
    is_missing = has[cells.classes[rows["cell"][run_starts(rows["key"])]]]
    # A form that none of many words has must be rare; fitting thousands of such would be slow.
    prior = np.where(is_fitted, cells.prior, cells.prior - np.log1p(is_missing.sum(axis=0)))
    is_missing[entries, tags] = False
    lacking, lacked = np.nonzero(is_missing & is_fitted)
    sample = Sample(
        np.concatenate([entries, lacking]),
        np.concatenate([tags, lacked]),
        np.concatenate([forms, len(rows) + np.arange(len(lacked))]),
        np.concatenate([levels[rows["word"]], np.full(len(lacked), np.nan)]),
    )
    return np.maximum(frequencies.fit_shares(sample, prior), RAREST)


class Scales:
    """Weighs claims, for one corpus and one set of shares."""

    def __init__(self, cells: Cells, shares: Floats, levels: Floats, corpus: Corpus) -> None:
        self.cells = cells
        self.shares = shares
        self._levels = level_codes(levels)
        curves = frequencies.curves()
        # The code _NOTHING finds a curve of zeros.
        padding = (0, _NOTHING + 1 - len(curves.missing))
        self._missing = np.pad(curves.missing, [padding, (0, 0)])
        self._present = np.pad(curves.present, [(0, 0), (0, 0), padding, (0, 0)])
        self._empty = np.zeros((len(cells.class_names), len(frequencies.RATES)))
        np.add.at(self._empty, cells.classes, self._missing[share_codes(shares)[cells.tags]])
        self._parts = np.pad(np.exp(frequencies.SHARES, dtype=np.float32), padding)
        self._wholes = np.bincount(cells.classes, np.exp(shares)[cells.tags]).astype(np.float32)
        known = Counter(text.rpartition(" ")[2] for text in corpus.lexicon.entries)
        commonest = max(known.values(), default=0) + 1
        self.class_weights = np.array(
            [math.log(commonest / (known[name] + 1)) for name in cells.class_names], np.float32
        )

    def claims(self, rows: Rows) -> Claims:
        """Return the entries in these rows that have two words or more."""
        new_word = run_starts(rows["key"], rows["word"])
        starts = run_starts(rows["key"])
        entries = np.cumsum(starts) - 1
        is_kept = (np.bincount(entries, new_word) > 1)[entries]
        rows, new_word, starts, entries = (x[is_kept] for x in (rows, new_word, starts, entries))
        tags = self.cells.tags[rows["cell"]]
        word_shares = np.full(len(rows), _NOTHING, dtype=np.uint8)
        parts = np.bincount(np.cumsum(new_word) - 1, np.exp(self.shares)[tags])
        word_shares[new_word] = share_codes(np.log(parts))
        cell_shares = np.full(len(rows), _NOTHING, dtype=np.uint8)
        _, new_cell = np.unique(entries * len(self.shares) + tags, return_index=True)
        cell_shares[new_cell] = share_codes(self.shares)[tags[new_cell]]
        heads, firsts = rows[starts], np.flatnonzero(starts)
        return Claims(
            self.cells.classes[heads["cell"]],
            heads["text"].copy(),
            np.minimum.reduceat(rows["weight"], firsts),
            firsts,
            run_sizes(starts).astype(np.int32),
            rows["word"].copy(),
            word_shares,
            cell_shares,
        )

    def support(self, claims: Claims, entries: Integers, rows: Integers, is_free: Flags) -> Floats:
        """Return how well their words speak for some entries, if only the free ones are theirs."""
        return frequencies.support(self._curves(claims, entries, rows, is_free))

    def fullness(self, claims: Claims, entries: Integers, rows: Integers, is_free: Flags) -> Floats:
        """Return the shares of each entry's free words, as a part of all that its class has."""
        parts = self._parts[claims.word_shares[rows]] * is_free
        seen = np.add.reduceat(parts, offsets(claims.sizes[entries]))
        return np.asarray(np.minimum(seen / self._wholes[claims.classes[entries]], 1))

    def _curves(self, claims: Claims, entries: Integers, rows: Integers, is_free: Flags) -> Floats:
        """Return the curve of each entry: that of an empty table, with each row filled in."""
        levels = self._levels[claims.words[rows]]
        change = self._present[is_free.view(np.uint8), levels, claims.word_shares[rows]]
        change -= self._missing[claims.cell_shares[rows]]
        filled = np.add.reduceat(change, offsets(claims.sizes[entries]))
        return np.asarray(self._empty[claims.classes[entries]] + filled)
