"""What a corpus says for and against the candidates of a word."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from lexguess.fst.inflector import Inflector
from lexguess.grammar.entries import Entry, Form, part_of_speech
from lexguess.grammar.lexemes import Lexemes
from lexguess.guessing import frequencies
from lexguess.guessing.frequencies import Floats, Sample, level_codes, levels_of, share_codes
from lexguess.reading.corpus_index import CorpusIndex, fold

if TYPE_CHECKING:
    from lexguess.guessing.guesser import Guess

Cell = tuple[str, str]
"""A part of speech and the tags of one of its forms."""

_SAMPLE = 300
_TRUST = 0.6
"""The forms of one word come and go together, so each counts for less than a new observation."""
_DECISIVE = 0.95
_FEWEST = 3


class Corpus:
    """A corpus as one project sees it."""

    def __init__(
        self, index: CorpusIndex, inflector: Inflector, lexicon: Lexemes, source: str
    ) -> None:
        self.index = index
        self.inflector = inflector
        self.lexicon = lexicon
        self.source = source

    @cached_property
    def shares(self) -> dict[Cell, float]:
        """How common each core form is in this corpus, as the lexicon's own words show it."""
        cells: dict[Cell, int] = {}
        forms: dict[tuple[int, str], int] = {}
        rows: list[tuple[int, int, int, float]] = []
        sizes: dict[str, int] = {}
        for number, entry in enumerate(spread_sample(self.lexicon)):
            table, kind = self.inflector.table(entry), part_of_speech(entry.entry_class)
            counts = self.index.counts({form for _, form in table})
            sizes[kind] = max(sizes.get(kind, 1), len(table))
            for tags, form in _commonest_variants(table, counts) if counts else ():
                cell = cells.setdefault((kind, tags), len(cells))
                same = forms.setdefault((number, form), len(forms))
                rows.append((number, cell, same, counts.get(form, math.nan)))
        if not rows:
            return {}
        words, numbers, same_forms, found = map(np.array, zip(*rows, strict=True))
        sample = Sample(words, numbers, same_forms, levels_of(found, self.index.least))
        prior = np.array([even_share(sizes[kind]) for kind, _ in cells])
        return dict(zip(cells, frequencies.fit_shares(sample, prior).tolist(), strict=True))


def spread_sample(lexicon: Lexemes) -> list[Entry]:
    """Return some hundreds of entries of each part of speech."""
    by_kind = defaultdict(list)
    for text in lexicon.entries:
        by_kind[part_of_speech(text)].append(text)
    return [
        Entry.parse(text)
        for texts in by_kind.values()
        for text in texts[:: math.ceil(len(texts) / _SAMPLE)]
    ]


def _commonest_variants(table: Iterable[Form], counts: Mapping[str, float]) -> Iterable[Form]:
    ordered = sorted(table, key=lambda cell: counts.get(cell.form, 0))
    return {cell.tags: cell for cell in ordered}.values()


def even_share(cells: int) -> float:
    """Return the share of a cell of which nothing is known but the size of its table."""
    return -1 - math.log(cells)


def attested(corpus: Corpus, entry: Entry) -> list[str]:
    """Return the core forms of an entry that the corpus holds, commonest first."""
    counts = corpus.index.counts(dict.fromkeys(form for _, form in corpus.inflector.table(entry)))
    return sorted(counts, key=lambda form: -counts[form])


def weigh(
    corpus: Corpus,
    weights: Mapping[Entry, float],
    words: Sequence[str] = (),
    taken: Container[str] = (),
) -> dict[Entry, float]:
    """Return the weights of one word's candidates, with what the corpus says of each added.

    A weight is minus a logarithm, and only their differences mean anything. The folded forms in
    `taken` belong to other words, and are no evidence.
    """
    found = supports(corpus, weights, taken)
    return {e: weights[e] - _TRUST * s for e, s in zip(weights, found, strict=True)}


def supports(corpus: Corpus, entries: Iterable[Entry], taken: Container[str] = ()) -> list[float]:
    """Return the log of how much likelier each entry's being real makes the counts of its forms."""
    tables = {entry: corpus.inflector.table(entry) for entry in entries}
    counts = corpus.index.counts({form for table in tables.values() for _, form in table})
    if not counts:
        return [0.0] * len(tables)
    curves = [_curve(corpus, entry, table, counts, taken) for entry, table in tables.items()]
    return list(frequencies.support(np.array(curves)).tolist())


def _curve(
    corpus: Corpus,
    entry: Entry,
    table: Sequence[Form],
    counts: Mapping[str, float],
    taken: Container[str],
) -> Floats:
    kind, even = part_of_speech(entry.entry_class), even_share(len(table) or 1)
    filled = {tags for tags, form in table if form in counts}
    parts: dict[str, float] = defaultdict(float)
    for tags, form in table:
        # Few words use every variant of a cell.
        is_spare = tags in filled and form not in counts
        parts[form] += math.exp(corpus.shares.get((kind, tags), even) - 3 * is_spare)
    shares = share_codes(np.log(list(parts.values()) or [1.0]))[: len(parts)]
    is_seen = np.array([form in counts for form in parts], dtype=bool)
    seen = [form for form in parts if form in counts]
    levels = level_codes(levels_of(np.array([counts[form] for form in seen]), corpus.index.least))
    is_free = np.array([fold(form) not in taken for form in seen], dtype=int)
    curves = frequencies.curves()
    present = curves.present[is_free, levels, shares[is_seen]].sum(axis=0)
    return np.asarray(present + curves.missing[shares[~is_seen]].sum(axis=0))


def is_decisive(corpus: Corpus, guesses: Sequence["Guess"]) -> bool:
    """Tell whether the first of some guesses, weighed by this corpus, needs no question."""
    if not guesses or guesses[0].probability < _DECISIVE:
        return False
    entry = guesses[0].entry
    forms = {form for _, form in corpus.inflector.table(entry)}
    return len(attested(corpus, entry)) >= min(_FEWEST, len(forms))
