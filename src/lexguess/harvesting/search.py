"""The whole harvest: candidates, their greedy set cover, reranking, and then the scores."""

import numpy as np

from lexguess.harvesting import set_cover
from lexguess.harvesting.decoding import EntryDecoder
from lexguess.harvesting.doubts import Scored, score
from lexguess.harvesting.priors import OwnPriors
from lexguess.harvesting.reranking import Reranker
from lexguess.harvesting.support import SupportModel
from lexguess.ranking.evidence import Corpus
from lexguess.workers import Meter

_FIRST_PASS, _SURE_WORDS, _SURE = 6000, 4, 0.6
"""The priors are learned from at most so many entries, with so many words and such a score."""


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


def learn_priors(reranker: Reranker, corpus: Corpus, decoder: EntryDecoder, meter: Meter) -> None:
    """Give a reranker the priors of its own surest entries."""
    first = score(reranker.sample(_FIRST_PASS, _SURE_WORDS, meter), corpus, decoder)
    sure = (x for x, p in zip(first.winners, first.scores, strict=True) if p >= _SURE)
    reranker.priors = OwnPriors([(winner.lemma, winner.kind) for winner in sure], decoder.weights)


def find_entries(corpus: Corpus, decoder: EntryDecoder, meter: Meter) -> Scored:
    """Return all the new entries with their scores. A learned grammar takes two passes."""
    reranker = cover_corpus(corpus, decoder, meter)
    if decoder.is_learned:
        learn_priors(reranker, corpus, decoder, meter)
    return score(reranker.winners(meter), corpus, decoder)
