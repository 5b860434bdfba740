"""What a corpus says for and against the candidates of a word."""

import math
from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property

import numpy as np

from lexguess.faults import LexguessError
from lexguess.fst.inflector import Inflector
from lexguess.fst.lookup import TaggedGuesser
from lexguess.grammar.entries import Entry, Form, part_of_speech
from lexguess.grammar.lexemes import Lexemes
from lexguess.ranking import frequencies
from lexguess.ranking.frequencies import Floats, Sample, level_codes, levels_of, share_codes
from lexguess.reading.corpus_index import CorpusIndex, fold

Cell = tuple[str, str]
"""A part of speech and the tags of one of its forms."""

_SAMPLE = 300
_PRIOR, _LEMMA, _FIT, _OUTDONE = 0.55, 1.6, 1.8, 1.7
"""How much each term of `weigh` counts. Fitted on Finnish, German and Swedish together."""
_FAR = 4.0
"""Beyond this distance from the first candidate, a weight counts only as much as `_PRIOR`."""
_HOPELESS = 8.0
_DECISIVE = 0.95
_FEWEST = 3


class Corpus:
    """A corpus as one project sees it."""

    def __init__(
        self,
        index: CorpusIndex,
        tagged: TaggedGuesser,
        inflector: Inflector,
        lexicon: Lexemes,
        source: str,
    ) -> None:
        self._tagged = tagged
        self.index = index
        self.inflector = inflector
        self.lexicon = lexicon
        self.source = source

    def givers(self, form: str) -> set[Entry]:
        """Return the entries that have a form, in their core table or not."""
        with suppress(LexguessError):
            return {reading.entry for reading in self._tagged.readings(form)}
        return set()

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
    found = _evidence(corpus, weights, taken)
    if not any(seen for _, seen in found.values()):
        return dict(weights)
    by_lemma = defaultdict(list)
    for entry in weights:
        by_lemma[tuple(corpus.inflector.lemmas(entry))].append(entry)
    weighed, first = {}, min(weights.values())
    for entries in by_lemma.values():
        best = max(found[entry][0] for entry in entries)
        size = max(len(found[entry][1]) for entry in entries) or 1
        for entry in entries:
            weighed[entry] = (
                _PRIOR * weights[entry]
                + (1 - _PRIOR) * min(weights[entry] - first, _FAR)
                # Two lemmas can both be real, so a sure one gains little by being surer.
                - _LEMMA * math.asinh(best / 4)
                # The forms of one word come and go together, so the mean of their fits counts.
                + _FIT * (best - found[entry][0]) / size
            )
    givers = cache(corpus.givers)
    lightest = math.inf
    for entry in sorted(weighed, key=weighed.__getitem__):
        # A participle is no adjective: another entry gives all its forms, and several more.
        seen, is_near = found[entry][1], weighed[entry] < lightest + _HOPELESS
        wider = {other: forms for other, (_, forms) in found.items() if len(forms - seen) > 1}
        for form in seen.difference(words):
            wider = {
                other: forms
                for other, forms in wider.items()
                if form in forms or (is_near and other in givers(form))
            }
        more = max((len(forms - seen) for forms in wider.values()), default=1)
        weighed[entry] += _OUTDONE * math.log(more)
        lightest = min(lightest, weighed[entry])
    return weighed


def support_of(corpus: Corpus, entry: Entry) -> float:
    """Return the log of how much likelier an entry's being real makes the counts of its forms."""
    return _evidence(corpus, [entry], ())[entry][0]


def _evidence(
    corpus: Corpus, entries: Iterable[Entry], taken: Container[str]
) -> dict[Entry, tuple[float, frozenset[str]]]:
    """Return each entry's support, and those of its core forms that the corpus has."""
    tables = {entry: corpus.inflector.table(entry) for entry in entries}
    counts = corpus.index.counts({form for table in tables.values() for _, form in table})
    if not counts:
        return dict.fromkeys(tables, (0.0, frozenset()))
    curves = [_curve(corpus, entry, table, counts, taken) for entry, table in tables.items()]
    supports = frequencies.support(np.array(curves)).tolist()
    return {
        entry: (support, frozenset(form for _, form in table if form in counts))
        for (entry, table), support in zip(tables.items(), supports, strict=True)
    }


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


def is_decisive(corpus: Corpus, entry: Entry, probability: float) -> bool:
    """Tell whether a candidate that has this probability, given the corpus, needs no question."""
    if probability < _DECISIVE:
        return False
    forms = {form for _, form in corpus.inflector.table(entry)}
    return len(attested(corpus, entry)) >= min(_FEWEST, len(forms))
