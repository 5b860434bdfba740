"""Rerank the candidates of a word by their forms in a corpus, with a conditional logit model.

Given `salku`, a corpus that has `salun` and lacks `salkun` puts `sal{kØ}u /n` before `salku /n`.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from operator import mul
from typing import NamedTuple

import numpy as np

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, part_of_speech
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.protocols import Inflector, Search
from lexguess.parameters import fitted
from lexguess.ranking import frequencies
from lexguess.ranking.frequencies import EXPLAINED, MISSING, UNEXPLAINED, Integers, log_counts
from lexguess.reading.corpus_index import CorpusIndex

_SAMPLE_SIZE = 300  # Entries of each part of speech: every use of a corpus waits for their tables.
_UNUSED_VARIANT = 3  # Few words use every variant of a cell, so one more gets e⁻³ of its share.
_BEAM = 8.0  # A candidate this far behind cannot lead, and is not worth lookups in the guesser.
_DECISIVE_PROBABILITY, _DECISIVE_FORMS = 0.95, 3  # Policy: when `ask` may do without a question.


@dataclass(eq=False)
class Corpus:
    """A corpus as one project sees it."""

    index: CorpusIndex
    search: Search
    inflector: Inflector
    lexicon: Lexemes

    def entries_with(self, form: str) -> set[Entry]:
        """Return the entries that have a form, in their core table or not."""
        with suppress(LexguessError):
            return {reading.entry for reading in self.search.readings(form)}
        return set()

    @cached_property
    def shares(self) -> dict[tuple[str, str], float]:
        """The log share of each part of speech and core cell, estimated on the lexicon's words."""
        cells: dict[tuple[str, str], int] = {}
        forms: dict[tuple[int, str], int] = {}
        rows: list[tuple[int, int, int, float]] = []
        sizes: dict[str, int] = {}
        for number, entry in enumerate(stratified_sample(self.lexicon)):
            table, kind = self.inflector.table(entry), part_of_speech(entry.entry_class)
            counts = self.index.counts({form for _, form in table})
            sizes[kind] = max(sizes.get(kind, 1), len(table))
            commonest_variants = dict(sorted(table, key=lambda cell: counts.get(cell.form, 0)))
            for tags, form in commonest_variants.items() if counts else ():
                cell = cells.setdefault((kind, tags), len(cells))
                same = forms.setdefault((number, form), len(forms))
                rows.append((number, cell, same, counts.get(form, math.nan)))
        if not rows:
            return {}
        words, numbers, same_forms, found = map(np.array, zip(*rows, strict=True))
        sample = frequencies.Sample(words, numbers, same_forms, log_counts(found, self.index.least))
        prior = np.array([prior_share(sizes[kind]) for kind, _ in cells])
        return dict(zip(cells, frequencies.estimate_shares(sample, prior).tolist(), strict=True))


def stratified_sample(lexicon: Lexemes) -> list[Entry]:
    """Return some hundreds of entries of each part of speech, evenly spaced."""
    by_kind = defaultdict(list)
    for text in lexicon.entries:
        by_kind[part_of_speech(text)].append(text)
    samples = (texts[:: math.ceil(len(texts) / _SAMPLE_SIZE)] for texts in by_kind.values())
    return [Entry.parse(text) for texts in samples for text in texts]


def prior_share(cells: int) -> float:
    """Return the log share of a cell of which nothing is known but the size of its table."""
    return -1 - math.log(cells)


def attested(corpus: Corpus, entry: Entry) -> list[str]:
    """Return the core forms of an entry that the corpus holds, commonest first."""
    counts = corpus.index.counts(dict.fromkeys(form for _, form in corpus.inflector.table(entry)))
    return sorted(counts, key=lambda form: -counts[form])


def is_decisive(corpus: Corpus, entry: Entry, probability: float) -> bool:
    """Tell whether a candidate that has this probability, given the corpus, needs no question."""
    needed = min(_DECISIVE_FORMS, len({form for _, form in corpus.inflector.table(entry)}))
    return probability >= _DECISIVE_PROBABILITY and len(attested(corpus, entry)) >= needed


class Observation(NamedTuple):
    """What a corpus shows of an entry's core table."""

    attested: frozenset[str]
    bins: tuple[Integers, Integers, Integers]
    """The state, count and share of each form, as an index to `frequencies.log_likelihoods`."""

    def support(self) -> float:
        """Return the log-likelihood ratio of the counts, with the entry and without it."""
        return float(frequencies.support(frequencies.log_likelihoods()[self.bins].sum(axis=0)))


def observe(
    corpus: Corpus, entries: Iterable[Entry], is_taken: Callable[[str], bool] | None = None
) -> Iterator[Observation]:
    """Yield the observation of each entry. A form that `is_taken` belongs to another word."""
    tables = {entry: corpus.inflector.table(entry) for entry in entries}
    counts = corpus.index.counts({form for table in tables.values() for _, form in table})
    states = {form: EXPLAINED if is_taken and is_taken(form) else UNEXPLAINED for form in counts}
    known_shares, least = corpus.shares if counts else {}, corpus.index.least
    for entry, table in tables.items():
        kind, prior = part_of_speech(entry.entry_class), prior_share(len(table) or 1)
        filled = {tags for tags, form in table if form in counts}
        shares: dict[str, float] = defaultdict(float)
        for tags, form in table:
            discount = _UNUSED_VARIANT * (tags in filled and form not in counts)
            shares[form] += math.exp(known_shares.get((kind, tags), prior) - discount)
        bins = (
            np.array([states.get(form, MISSING) for form in shares], dtype=int),
            frequencies.count_bins(log_counts(np.array([counts.get(f, 1) for f in shares]), least)),
            frequencies.share_bins(np.log(list(shares.values()))),
        )
        yield Observation(frozenset(counts.keys() & shares), bins)


class Features(NamedTuple):
    """What the conditional logit knows of a candidate. `parameters.toml` explains each."""

    prior: float
    clipped_prior: float
    lemma_support: float
    support_gap: float
    has_lemma: float
    outdone: float = 0.0
    subsumed: float = 0.0

    def weight(self) -> float:
        """Return minus the log of the candidate's probability, up to a constant."""
        return -math.fsum(map(mul, self, _COEFFICIENTS))


_COEFFICIENTS = Features(**fitted("evidence"))


def weigh(
    corpus: Corpus,
    weights: Mapping[Entry, float],
    words: Sequence[str] = (),
    is_taken: Callable[[str], bool] | None = None,
) -> dict[Entry, float]:
    """Return the weights of the candidates of `words` given the corpus, from those without it."""
    observed = dict(zip(weights, observe(corpus, weights, is_taken), strict=True))
    if not any(one.attested for one in observed.values()):
        return dict(weights)
    supports = {entry: one.support() for entry, one in observed.items()}
    found = features(corpus, weights, words, observed, supports)
    return {entry: own.weight() for entry, own in found.items()}


def features(
    corpus: Corpus,
    weights: Mapping[Entry, float],
    words: Sequence[str],
    observed: Mapping[Entry, Observation],
    supports: Mapping[Entry, float],
) -> dict[Entry, Features]:
    """Return the features of the candidates of `words`."""
    by_lemma = defaultdict(list)
    for entry in weights:
        by_lemma[tuple(corpus.inflector.lemmas(entry))].append(entry)
    found, first = {}, min(weights.values())
    counts = corpus.index.counts({lemma for lemmas in by_lemma for lemma in lemmas})
    for lemmas, entries in by_lemma.items():
        best = max(supports[entry] for entry in entries)
        size = max(len(observed[entry].attested) for entry in entries) or 1
        for entry in entries:
            found[entry] = Features(
                prior=first - weights[entry],
                clipped_prior=max(first - weights[entry], -4),
                # Two lemmas can both be real, so a sure one gains little by being surer.
                lemma_support=math.asinh(best / 4),
                # The forms of one word are correlated, so their mean counts and not their sum.
                support_gap=(best - supports[entry]) / size,
                has_lemma=any(lemma in counts for lemma in lemmas),
            )
    leading = min(own.weight() for own in found.values())
    near = [entry for entry in found if found[entry].weight() < leading + _BEAM]
    for entry in found:
        # A class that is merely near the right one shows no form of its own, or one by chance.
        seen, better = observed[entry].attested, (e for e in near if supports[e] > supports[entry])
        rivals = (observed[e].attested for e in better if len(seen - observed[e].attested) < 2)
        further = max((len(forms - seen) for forms in rivals), default=0)
        found[entry] = found[entry]._replace(outdone=math.log1p(further))
    entries_with, lightest = cache(corpus.entries_with), math.inf
    for entry in sorted(found, key=lambda entry: found[entry].weight()):
        # A participle is no adjective: another entry gives all its forms, and several more.
        seen, is_near = observed[entry].attested, found[entry].weight() < lightest + _BEAM
        wider = {e: one.attested for e, one in observed.items() if len(one.attested - seen) > 1}
        for form in seen.difference(words):
            wider = {
                other: forms
                for other, forms in wider.items()
                if form in forms or (is_near and other in entries_with(form))
            }
        more = max((len(forms - seen) for forms in wider.values()), default=1)
        found[entry] = found[entry]._replace(subsumed=math.log(more))
        lightest = min(lightest, found[entry].weight())
    return found
