"""The probability that a harvested lemma is a word, by logistic regression.

It tells a word from a coincidence, a typing error such as *irroittaa* beside the commoner
*irrottaa*, or a scrap of another language.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from heapq import nlargest
from operator import mul
from statistics import median
from typing import NamedTuple

from lexguess.harvesting.reranking import Winner
from lexguess.parameters import fitted
from lexguess.ranking.evidence import Corpus

_NEIGHBOURS = 30_000  # Bounds the memory of their index. Only common words are often misspelt.


class Features(NamedTuple):
    """What the logistic regression knows of an entry. `parameters.toml` explains each."""

    intercept: float
    support: float
    log_words: float
    log_mass: float
    has_lemma: float
    has_head: float
    inflection_weight: float
    letter_weight: float
    commoner_neighbour: float


def word_odds(rows: Iterable[Features]) -> list[float]:
    """Return the log odds that the lemma is a word, for the features of each winner."""
    coefficients = Features(**fitted("harvest_score"))
    return [sum(map(mul, own, coefficients)) for own in rows]


def features(winners: Sequence[Winner], corpus: Corpus) -> Iterator[Features]:
    """Yield the features of each winner. Ranking weights differ by language, so are centred."""
    if not winners:
        return
    surest = nlargest(max(len(winners) // 4, 20), winners, key=lambda winner: winner.support)
    usual_inflection = median(min(winner.features.inflection_weight, 10) for winner in surest)
    usual_letter = median(map(_letter_weight, surest))
    index, key = _deletion_index(winners, corpus), corpus.index.spelling.key
    for winner in winners:
        name, lemma = winner.entry.entry_class, winner.lemma
        neighbour = max(index.get((name, rest), 0.0) for rest in _deletions(lemma))
        ratio = neighbour / max(winner.lemma_count, winner.top_count)
        yield Features(
            intercept=1,
            support=math.asinh(winner.support / 4),
            log_words=math.log(len(winner.forms) - 1),
            log_mass=winner.features.log_mass,
            has_lemma=key(lemma) in map(key, winner.forms),
            has_head=winner.features.has_head,
            inflection_weight=min(winner.features.inflection_weight, 10) - usual_inflection,
            letter_weight=_letter_weight(winner) - usual_letter,
            # Short words are a letter from one another by chance.
            commoner_neighbour=min(math.log(max(ratio, 1)), 6) * min(len(lemma) / 10, 1),
        )


def _letter_weight(winner: Winner) -> float:
    return winner.features.lemma_weight / (len(winner.lemma) + 1)


def _deletion_index(winners: Sequence[Winner], corpus: Corpus) -> dict[tuple[str, str], float]:
    """Return the highest lemma count by class and deletion: a symmetric-delete spelling index."""
    counts = corpus.index.counts(corpus.lexicon.lemmas)
    known = zip(corpus.lexicon.lemmas, corpus.lexicon.entries, strict=True)
    lemmas = [(counts.get(lemma, 0.0), lemma, text.rpartition(" ")[2]) for lemma, text in known]
    lemmas += [(x.lemma_count, x.lemma, x.entry.entry_class) for x in winners]
    rarest_first = reversed(nlargest(_NEIGHBOURS, lemmas))
    return {(name, rest): n for n, lemma, name in rarest_first for rest in _deletions(lemma)}


def _deletions(lemma: str) -> Iterator[str]:
    lemma = lemma.lower()
    return (lemma[:cut] + lemma[cut + 1 :] for cut in range(len(lemma) + 1))
