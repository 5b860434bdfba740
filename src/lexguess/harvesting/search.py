"""The whole harvest: candidates, their greedy set cover, reranking, and then the scores."""

import numpy as np

from lexguess.harvesting import set_cover
from lexguess.harvesting.decoding import EntryDecoder
from lexguess.harvesting.reports import Harvested, harvested
from lexguess.harvesting.reranking import Reranker
from lexguess.harvesting.scores import scores
from lexguess.harvesting.support import SupportModel
from lexguess.ranking.evidence import Corpus
from lexguess.workers import Meter


def cover_corpus(corpus: Corpus, decoder: EntryDecoder, meter: Meter) -> Reranker:
    """Cover the words that the analyzer lacks, and return the reranker of the n-best lists."""
    readings = decoder.readings
    model = SupportModel(readings, corpus)
    found = set_cover.supported_candidates(readings, model, meter)
    cover = set_cover.greedy_cover(found, model, readings.known, meter)
    owners = set_cover.word_owners(found, cover, readings.known)
    lists = set_cover.n_best_lists(found, model, owners)
    # Few candidates are on any list, and the winners need the others' memory.
    listed, entries = np.unique(lists.entries, return_inverse=True)
    return Reranker(found.only(listed), lists._replace(entries=entries), owners, decoder, corpus)


def find_entries(
    corpus: Corpus, decoder: EntryDecoder, min_score: float, meter: Meter
) -> list[Harvested]:
    """Return the new entries that reach a score."""
    winners = cover_corpus(corpus, decoder, meter).winners(meter)
    return [
        harvested(winner.entry, winner.lemma, score, winner.forms)
        for winner, score in zip(winners, scores(winners, corpus), strict=True)
        if score >= min_score
    ]
