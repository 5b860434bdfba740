"""Harvest for a sitting: what a harvest would now give, and which words to ask about."""

import math
import random
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from heapq import nlargest

import numpy as np

from lexguess.grammar.exceptions import is_listed
from lexguess.harvesting import leads
from lexguess.harvesting.calibration import Calibration
from lexguess.harvesting.doubts import Scored
from lexguess.harvesting.gaps import Table, find_gaps
from lexguess.harvesting.leads import Lead
from lexguess.harvesting.readings import is_analyzed
from lexguess.harvesting.sampling import START, SampledIndex, all_words
from lexguess.harvesting.search import find_entries
from lexguess.harvesting.shapes import Shape
from lexguess.operations.corpora import seen_by
from lexguess.operations.entries import TAUGHT
from lexguess.operations.harvesting import looked_up, usual_min_score
from lexguess.operations.workspace import Workspace
from lexguess.ranking.evidence import Corpus, stratified_sample
from lexguess.ranking.frequencies import Floats
from lexguess.reading.corpus_index import CorpusIndex
from lexguess.workers import Meter, unmetered

# These trade the time of a survey against what it tells. They are chosen, not fitted.
SAMPLE_TYPES, _MODEL_WORDS = 25_000, 100
_HEAD = 1000
"""The commonest words are looked at, though they are not in the sample."""
_AUDITS, _LEAST_AUDITED = 1500, 0.5
_KNOWN_CHECKED = 3000
_MOST_MOVED = 0.1
"""A corpus is not sampled if a larger share of the forms begin unlike the rest of their tables."""


@dataclass(frozen=True)
class Survey:
    """A harvest of a corpus or of a sample of it, cut down to what a sitting needs."""

    scores: Floats
    features: Floats
    entries: list[str]
    scale: float
    """How many times as many words the corpus has as the sample."""
    coverage: float
    leads: list[Lead]
    audits: list[Lead]
    """Entries in a random order."""


def survey(
    workspace: Workspace,
    whole: CorpusIndex,
    calibration: Calibration,
    seed: int,
    most_types: int = 0,
    meter: Meter = unmetered,
) -> Survey:
    """Harvest about `most_types` words of a corpus, or all of them."""
    corpus = seen_by(workspace, whole)
    is_large = 0 < 1.5 * most_types < whole.types
    sample = _sample(corpus, most_types / whole.types, seed) if is_large else None
    corpus = seen_by(workspace, sample or whole)
    with looked_up(workspace, corpus, meter) as decoder:
        found = find_entries(corpus, decoder, meter)
    scale = sample.scale if sample else 1.0
    scores, least = calibration.scores(found.scores, found.features), usual_min_score(workspace)
    accepted = {
        form
        for winner, score in zip(found.winners, scores, strict=True)
        if score >= least
        for form in (*winner.forms, *winner.table.shape.forms(winner.lemma.lower()))
    }
    coverage, common = _coverage(workspace, whole, sample, accepted)
    # A word that stands in for a form is better asked about with that form's table.
    stand_ins = {gap.stand_in for gaps in found.gaps for gap in gaps.missing}
    strange = {word: n for word, n in found.unexplained.items() if word not in stand_ins}
    common = {word: n for word, n in common.items() if _is_among(word, strange, sample)}
    listed = [
        *leads.doubtful_leads(found, scores.tolist(), least, scale),
        *leads.unexplained_leads(strange, scale),
        *leads.common_leads(common, whole.tokens, len(scores) * scale + 1),
        *_exceptions(corpus, sample, found),
    ]
    likely = np.flatnonzero(np.maximum(scores, found.scores) >= _LEAST_AUDITED).tolist()
    drawn = random.Random(seed).sample(likely, min(len(likely), _AUDITS))
    reason = "It is drawn at random from the harvest, to measure its precision."
    audits = [leads.entry_lead(found, n, "audit", "", 0.0, reason) for n in drawn]
    entries = [str(winner.entry) for winner in found.winners]
    return Survey(found.scores, found.features, entries, scale, coverage, listed, audits)


def _sample(corpus: Corpus, share: float, seed: int) -> SampledIndex | None:
    """Return a sample with some of the lexicon's words, unless it would tear the tables apart."""
    lower, forms, moved = corpus.index.spelling.lower, set(), 0
    models = [entry for entry in stratified_sample(corpus.lexicon) if not is_listed(entry)]
    for entry in models[:: len(models) // _MODEL_WORDS + 1]:
        own = [lower(form) for _, form in corpus.inflector.table(entry) if " " not in form]
        forms.update(own)
        if len(own) > 1 and min(map(len, own)) > START + 2:
            moved += len(own) - Counter(form[:START] for form in own).most_common(1)[0][1]
    return (
        None if moved > _MOST_MOVED * len(forms) else SampledIndex(corpus.index, share, seed, forms)
    )


def _coverage(
    workspace: Workspace, whole: CorpusIndex, sample: SampledIndex | None, accepted: Collection[str]
) -> tuple[float, dict[str, float]]:
    """Return the share of the tokens that are known or accepted, and the commonest unknown words.

    A sample stands for the other words of its own band of frequency.
    """
    analyzer, head = workspace.grammar.analyzer, whole.commonest(_HEAD)
    common = {x.word: x.tokens for x in head if not is_analyzed(analyzer, x, whole.has_capitals)}
    known = {x.word: x.tokens for x in head if x.word not in common}
    tokens, tried, hit = (defaultdict[int, float](float) for _ in range(3))
    for count, types in [*whole.spectrum(), *((count, -1) for count in known.values())]:
        tokens[int(math.log(count))] += count * types
    for word in all_words(sample or whole):
        if word.word not in known and (not sample or sample.has(word.word)):
            tried[band := int(math.log(word.tokens))] += word.tokens
            if word.word in accepted or is_analyzed(analyzer, word, whole.has_capitals):
                hit[band] += word.tokens
    covered = sum(known.values()) + sum(tokens[band] * hit[band] / tried[band] for band in tried)
    return min(covered / whole.tokens, 1.0), common


def _is_among(word: str, unexplained: Collection[str], sample: SampledIndex | None) -> bool:
    """Outside the sample, only a very short word is taken to be unexplained."""
    return word in unexplained if not sample or sample.has(word) else len(word) <= START


def _exceptions(corpus: Corpus, sample: SampledIndex | None, found: Scored) -> list[Lead]:
    """Look for gaps in the commonest words of the lexicon."""
    index, lexicon, inflector = corpus.index, corpus.lexicon, corpus.inflector
    counts = index.counts([x for x in lexicon.lemmas if not sample or sample.has(x)])
    places = (n for n, lemma in enumerate(lexicon.lemmas) if lemma in counts)
    commonest = nlargest(_KNOWN_CHECKED, places, key=lambda n: counts[lexicon.lemmas[n]])
    # A correction replaces all the entries of its lemma, so homonyms are left alone.
    alone = (lexicon[n] for n in commonest if len(lexicon.with_lemma(lexicon.lemmas[n])) == 1)
    lexemes = [x for x in alone if not (is_listed(x.entry) or x.origin.file == TAUGHT)]
    tables = []
    for lexeme in lexemes:
        shape = Shape.of(lexeme.lemma, inflector.table(lexeme.entry))
        stem, seen = shape.stem(lexeme.lemma), index.counts(shape.forms(lexeme.lemma))
        own = [sum(seen.get(stem + ending, 0.0) for ending in slot) for slot in shape.slots]
        tables.append(Table(lexeme.lemma, shape, own))
    gaps = find_gaps(tables, found.unexplained, index.least)
    return list(leads.exception_leads([x.entry for x in lexemes], tables, gaps))
