"""The log-likelihood ratio of `ranking/frequencies.py`, vectorised over millions of entries.

It uses every cell that a corpus shows, where `ranking/evidence.py` has only the core table.
"""

from collections import Counter

import numpy as np

from lexguess.grammar.entries import Entry
from lexguess.harvesting.candidates import COUNTED, Candidates
from lexguess.harvesting.ragged_arrays import Mask, group_sizes, group_starts, offsets
from lexguess.harvesting.readings import Readings, Rows, key_of
from lexguess.ranking import frequencies
from lexguess.ranking.evidence import Corpus, prior_share, stratified_sample
from lexguess.ranking.frequencies import MISSING, RAREST, Floats, Integers, share_bins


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
        self.prior = np.full(len(self.tag_names), prior_share(len(self.tag_names) or 1) - 2)
        self.prior[self.tags[self.is_core]] = [prior_share(core[c]) for c in cells if c in core]


def _numbered(names: list[str]) -> tuple[list[str], Integers]:
    different, numbers = np.unique(np.array(names, dtype=object), return_inverse=True)
    return different.tolist(), numbers.astype(np.int32)


def _estimate_shares(rows: Rows, cells: Cells, log_counts: Floats) -> Floats:
    """Return the share of each tag string, from the readings of entries that are real."""
    starts, tags = group_starts(rows["key"]), cells.tags[rows["cell"]]
    entries = np.cumsum(starts) - 1
    forms = np.cumsum(group_starts(rows["key"], rows["word"])) - 1
    is_fitted = np.zeros(len(cells.tag_names), dtype=bool)
    is_fitted[tags] = is_fitted[cells.tags[cells.is_core]] = True
    has = np.zeros((len(cells.class_names), len(is_fitted)), dtype=bool)
    has[cells.classes, cells.tags] = True
    is_missing = has[cells.classes[rows["cell"][starts]]]
    # A form that none of many words has must be rare; fitting thousands of such would be slow.
    prior = np.where(is_fitted, cells.prior, cells.prior - np.log1p(is_missing.sum(axis=0)))
    is_missing[entries, tags] = False
    lacking, lacked = np.nonzero(is_missing & is_fitted)
    sample = frequencies.Sample(
        np.concatenate([entries, lacking]),
        np.concatenate([tags, lacked]),
        np.concatenate([forms, len(rows) + np.arange(len(lacked))]),
        np.concatenate([log_counts[rows["word"]], np.full(len(lacked), np.nan)]),
    )
    return np.maximum(frequencies.estimate_shares(sample, prior), RAREST)


class SupportModel:
    """The frequency model of one corpus, with the shares that the lexicon's words have in it."""

    def __init__(self, readings: Readings, corpus: Corpus) -> None:
        sample = stratified_sample(corpus.lexicon)
        self.cells = cells = Cells(readings, corpus, sample)
        log_counts = frequencies.log_counts(readings.counts, corpus.index.least)
        rows = readings.of_keys(np.array([key_of(str(entry)) for entry in sample], dtype=np.int64))
        self._shares = shares = _estimate_shares(rows, cells, log_counts)
        self._count_bins = frequencies.count_bins(log_counts)
        # The bin COUNTED finds zeros.
        padding = (0, COUNTED + 1 - len(frequencies.SHARES))
        table = np.pad(frequencies.log_likelihoods(), [(0, 0), (0, 0), padding, (0, 0)])
        self._present, self._missing = table[:MISSING], table[MISSING, 0]
        self._all_missing = np.zeros((len(cells.class_names), len(frequencies.RATES)))
        np.add.at(self._all_missing, cells.classes, self._missing[share_bins(shares)[cells.tags]])
        self._bin_mass = np.pad(np.exp(frequencies.SHARES, dtype=np.float32), padding)
        self._class_mass = np.bincount(cells.classes, np.exp(shares)[cells.tags]).astype(np.float32)
        known = Counter(text.rpartition(" ")[2] for text in corpus.lexicon.entries)
        sizes = np.array([known[name] + 1 for name in cells.class_names], np.float32)
        self.class_weights = np.log((max(known.values(), default=0) + 1) / sizes)
        """Minus the log of each class's add-one count in the lexicon, relative to the commonest."""

    def candidates(self, rows: Rows) -> Candidates:
        """Return the entries in these rows that have two words or more."""
        starts, new_word = group_starts(rows["key"]), group_starts(rows["key"], rows["word"])
        entries = np.cumsum(starts) - 1
        is_kept = (np.bincount(entries, new_word) > 1)[entries]
        rows, new_word, starts, entries = (x[is_kept] for x in (rows, new_word, starts, entries))
        tags = self.cells.tags[rows["cell"]]
        word_shares, cell_shares = np.full((2, len(rows)), COUNTED, dtype=np.uint8)
        word_mass = np.bincount(np.cumsum(new_word) - 1, np.exp(self._shares)[tags])
        word_shares[new_word] = share_bins(np.log(word_mass))
        _, new_cell = np.unique(entries * len(self._shares) + tags, return_index=True)
        cell_shares[new_cell] = share_bins(self._shares)[tags[new_cell]]
        heads, firsts = rows[starts], np.flatnonzero(starts)
        return Candidates(
            self.cells.classes[heads["cell"]],
            heads["text"].copy(),
            np.minimum.reduceat(rows["weight"], firsts),
            firsts,
            group_sizes(starts).astype(np.int32),
            rows["word"].copy(),
            word_shares,
            cell_shares,
        )

    def support(self, found: Candidates, entries: Integers, rows: Integers, free: Mask) -> Floats:
        """Return the log-likelihood ratio of some entries, if only the `free` rows are theirs."""
        counts = self._count_bins[found.words[rows]]
        change = self._present[free.view(np.uint8), counts, found.word_shares[rows]]
        change -= self._missing[found.cell_shares[rows]]
        filled = np.add.reduceat(change, offsets(found.sizes[entries]))
        return frequencies.support(self._all_missing[found.classes[entries]] + filled)

    def mass(self, found: Candidates, entries: Integers, rows: Integers, free: Mask) -> Floats:
        """Return the part of a word's tokens that the cells of the `free` rows usually have."""
        parts = self._bin_mass[found.word_shares[rows]] * free
        seen = np.add.reduceat(parts, offsets(found.sizes[entries]))
        return np.asarray(np.minimum(seen / self._class_mass[found.classes[entries]], 1))
