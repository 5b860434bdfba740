"""The whole harvest, from a corpus to its new entries."""

from dataclasses import replace

import numpy as np

from lexguess.harvesting import competition
from lexguess.harvesting.claims import Cells, Scales, fit_shares
from lexguess.harvesting.readings import Readings, key_of
from lexguess.harvesting.reports import Harvested, harvested
from lexguess.harvesting.rivals import Finding, Referee
from lexguess.harvesting.scores import scores
from lexguess.harvesting.spelling import Speller
from lexguess.ranking.evidence import Corpus, spread_sample
from lexguess.ranking.frequencies import levels_of
from lexguess.workers import Meter


def scales_of(readings: Readings, corpus: Corpus) -> Scales:
    """Learn from the lexicon's own words how common each form is in this corpus."""
    sample = spread_sample(corpus.lexicon)
    cells = Cells(readings, corpus, sample)
    levels = levels_of(readings.counts, corpus.index.least)
    rows = readings.of_keys(np.array([key_of(str(entry)) for entry in sample], dtype=np.int64))
    return Scales(cells, fit_shares(rows, cells, levels), levels, corpus)


def find_winners(corpus: Corpus, speller: Speller, meter: Meter) -> list[Finding]:
    """Return the new entries that explain some words better than any other does."""
    readings = speller.readings
    scales = scales_of(readings, corpus)
    claims = competition.contenders(readings, scales, meter)
    winners = competition.choose_winners(claims, scales, readings.known, meter)
    owners = competition.word_owners(claims, winners, readings.known)
    contests = competition.find_contests(claims, scales, owners)
    # Few claims are left in any contest, and the findings need the others' memory.
    left, entries = np.unique(contests.entries, return_inverse=True)
    claims, contests = claims.only(left), replace(contests, entries=entries)
    findings = Referee(claims, contests, owners, speller, corpus).findings(meter)
    return [found for found in findings if found.entry not in corpus.lexicon]


def find_entries(
    corpus: Corpus, speller: Speller, min_score: float, meter: Meter
) -> list[Harvested]:
    """Return the new entries that reach a score."""
    winners = find_winners(corpus, speller, meter)
    return [
        harvested(found.entry, found.lemma, score, found.forms)
        for found, score in zip(winners, scores(winners, corpus), strict=True)
        if score >= min_score
    ]
