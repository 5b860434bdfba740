"""The score of a harvested entry, where "its class is missing" and "it is no word" compete with it.

In a grammar that people wrote, a class is seldom missing. The score is then P(the entry | its list)
× P(its lemma is a word), less the chance of a missing class, which the project's own rate of
exceptions gives and the table's gaps raise. In a learned grammar anything may be wrong, and one
logistic regression weighs all the evidence.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from lexguess.grammar.entries import part_of_speech
from lexguess.harvesting import scores
from lexguess.harvesting.decoding import EntryDecoder
from lexguess.harvesting.gaps import Gaps, Table, find_gaps
from lexguess.harvesting.readings import Readings
from lexguess.harvesting.reranking import Winner
from lexguess.parameters import fitted
from lexguess.ranking.evidence import Corpus
from lexguess.ranking.frequencies import Floats
from lexguess.reading.corpus_index import CorpusIndex

_MOST_UNEXPLAINED = 300_000  # Bounds the memory. A rarer word stands in for nothing.
_LIKELY = 0.5
"""An entry explains its words if it is so likely, with its gaps left out of account."""
_GROUP_END, _PSEUDO_ENTRIES = 3, 3.0
_SHORTEST_STEM, _HIGH_ODDS, _HIGHEST_ODDS = 2, 3.0, 8.0


class Features(NamedTuple):
    """What the logistic regression knows of an entry. `parameters.toml` explains each."""

    intercept: float
    word_odds: float
    high_odds: float
    log_probability: float
    log_rivals: float
    has_two_words: float
    log_count: float
    has_lemma: float
    has_head: float
    log_length: float
    inflection_weight: float
    pattern_weight: float
    short_stem: float
    shared: float
    is_defective: float
    inflected_lemma: float
    surprise: float
    lemma_surprise: float
    stand_in: float
    replaced: float
    strays: float
    group_odds: float
    group_doubt: float
    group_surprise: float
    group_strays: float


class Scored(NamedTuple):
    """A harvest before any speaker's answers have calibrated it."""

    winners: Sequence[Winner]
    scores: Floats
    features: Floats
    """A row of `Features` for each winner."""
    gaps: Sequence[Gaps]
    unexplained: dict[str, float]
    """The counts of the commonest words that neither the lexicon nor a likely winner gives."""


def logistic(odds: Floats) -> Floats:
    """Return the probabilities that have these log odds."""
    return np.asarray(0.5 + 0.5 * np.tanh(odds / 2))


def score(winners: Sequence[Winner], corpus: Corpus, decoder: EntryDecoder) -> Scored:
    """Return the probability that each winner is a word, and has the right entry."""
    plain = list(scores.features(winners, corpus))
    odds = np.array(scores.word_odds(plain))
    trusting = np.array([winner.probability for winner in winners]) * logistic(odds)
    likely = [x for x, p in zip(winners, logistic(odds), strict=True) if p >= _LIKELY]
    unexplained = _unexplained(decoder.readings, likely)
    gaps = find_gaps([winner.table for winner in winners], unexplained, corpus.index.least)
    rows = _features(winners, plain, odds.tolist(), gaps, corpus, decoder)
    features = np.fromiter(chain.from_iterable(rows), np.float32).reshape(-1, len(Features._fields))
    if decoder.is_learned:
        found = logistic(features @ np.array(Features(**fitted("harvest_doubts"))))
    else:
        # A form's surprise is the log of the likelihood ratio for its being spelt otherwise.
        columns = [Features._fields.index(name) for name in ("surprise", "stand_in")]
        against = features[:, columns].min(axis=1)
        found = trusting / (1 + decoder.guesser.novelty * np.expm1(against))
    return Scored(winners, found, features, gaps, unexplained)


def _unexplained(readings: Readings, winners: Sequence[Winner]) -> dict[str, float]:
    unknown = np.flatnonzero(~readings.known)
    commonest = unknown[np.argsort(-readings.counts[unknown], kind="stable")[:_MOST_UNEXPLAINED]]
    commonest.sort()
    counts = readings.counts[commonest].tolist()
    words = dict(zip(map(readings.word, commonest.tolist()), counts, strict=True))
    for winner in winners:
        for form in (*winner.forms, *winner.table.shape.forms(winner.lemma.lower())):
            words.pop(form, None)
    return words


def _features(
    winners: Sequence[Winner],
    plain: Sequence[scores.Features],
    odds: Sequence[float],
    gaps: Sequence[Gaps],
    corpus: Corpus,
    decoder: EntryDecoder,
) -> Iterator[Features]:
    odds = [min(own, _HIGHEST_ODDS) for own in odds]
    doubts = [min(max((gap.doubt for gap in own.missing), default=0), 3) for own in gaps]
    surprises = [math.log1p(sum(gap.surprise for gap in own.missing)) for own in gaps]
    groups = _group_means(winners, [odds, doubts, surprises, [own.strays for own in gaps]])
    cells, sizes = decoder.guesser.model.tables.cells, defaultdict[str, Counter[int]](Counter)
    for name in (text.rpartition(" ")[2] for text in corpus.lexicon.entries):
        sizes[part_of_speech(name)][len(cells.get(name, ()))] += 1
    usual = {kind: counts.most_common(1)[0][0] for kind, counts in sizes.items()}
    for n, (winner, own, found) in enumerate(zip(winners, plain, gaps, strict=True)):
        name, missing = winner.entry.entry_class, found.missing
        seen = sum(map(bool, winner.table.counts))
        filled = seen / max(len(winner.table.counts), 1)
        shortfall = max((gap.shortfall for gap in missing), default=0)
        group_odds, group_doubt, group_surprise, group_strays = groups[n].tolist()
        yield Features(
            intercept=1,
            word_odds=odds[n],
            high_odds=max(odds[n] - _HIGH_ODDS, 0),
            log_probability=math.log(winner.probability),
            log_rivals=math.log(1.02 - winner.probability),
            has_two_words=len(winner.forms) == 2,
            log_count=math.log(winner.top_count / corpus.index.least),
            has_lemma=own.has_lemma,
            has_head=own.has_head,
            log_length=math.log(len(winner.lemma)),
            inflection_weight=own.inflection_weight,
            pattern_weight=min(winner.pattern_weight, 6),
            short_stem=max(5 - len(winner.table.shape.stem(winner.lemma)), 0),
            shared=max(1 - len(winner.forms) / max(seen, 1), 0),
            is_defective=len(cells.get(name, ())) < 0.75 * usual.get(part_of_speech(name), 0),
            inflected_lemma=_is_inflected(winner.table, corpus.index),
            # Many cells go missing together for good reasons, as the plural of a name does.
            surprise=max((gap.surprise for gap in missing), default=0) * filled**2,
            lemma_surprise=max((x.surprise for x in missing if x.form == winner.lemma), default=0),
            stand_in=max((gap.surprise + 0.5 for gap in missing if gap.stand_in), default=0),
            replaced=shortfall * any(gap.stand_in for gap in missing),
            strays=found.strays,
            group_odds=group_odds,
            group_doubt=group_doubt,
            group_surprise=group_surprise,
            group_strays=group_strays,
        )


def _group_means(winners: Sequence[Winner], columns: Sequence[Sequence[float]]) -> Floats:
    """Return each column's smoothed mean among the other entries of a kind that end alike."""
    values = np.array(columns, dtype=float)
    means = np.zeros_like(values) + values.sum(axis=1, keepdims=True) / max(len(winners), 1)
    for size in range(_GROUP_END + 1):
        numbers: dict[object, int] = {}
        keys = ((x.kind, x.lemma[-size:] if size else "") for x in winners)
        groups = np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=int)
        others = np.array([np.bincount(groups, own)[groups] for own in values]) - values
        means = (others + _PSEUDO_ENTRIES * means) / (
            np.bincount(groups)[groups] - 1 + _PSEUDO_ENTRIES
        )
    return np.asarray(means.T)


def _is_inflected(table: Table, index: CorpusIndex) -> bool:
    """Tell whether a lemma is a form in its own class: there is *kitap*, but no *kitaplarlar*."""
    lemma, shape = table.lemma, table.shape
    missing = (slot for slot, count in zip(shape.slots, table.counts, strict=True) if not count)
    # A single letter ends too many words to mean anything.
    endings = [x for slot in missing for x in slot if len(x) > len(shape.lemma) + 1]
    bases = [lemma[: -len(x)] + shape.lemma for x in endings if lemma[_SHORTEST_STEM:].endswith(x)]
    return bool(bases and index.counts(bases))
