"""How likely the winner of a contest is to be a word of the language, and to inflect so."""

import math
from collections.abc import Iterator, Sequence
from heapq import nlargest
from operator import mul
from statistics import median
from typing import NamedTuple

from lexguess.harvesting.rivals import Finding
from lexguess.ranking.evidence import Corpus


class Signs(NamedTuple):
    """What tells a word from a coincidence, a typing error or a scrap of another language."""

    constant: float
    support: float
    forms: float
    fullness: float
    has_lemma: float
    has_last_part: float
    oddness: float
    """How much odder its inflection is than that of the corpus's surest entries."""
    strangeness: float
    """How much stranger each letter of its lemma is than theirs."""
    misspelling: float
    """How much commoner a lemma is that differs from it by a letter."""


_WEIGHTS = Signs(0.48, 1.3, 0.38, 0.26, 0.72, 1.11, -0.44, -0.52, -0.13)
"""A logistic regression on Finnish: `python -m benchmarks.harvest weights`."""

_MODELS = 30_000


def scores(findings: Sequence[Finding], corpus: Corpus) -> list[float]:
    """Return the probability that each finding is a word, and has the right entry."""
    return [
        found.share * (0.5 + 0.5 * math.tanh(sum(map(mul, own, _WEIGHTS)) / 2))
        for found, own in zip(findings, signs(findings, corpus), strict=True)
    ]


def signs(findings: Sequence[Finding], corpus: Corpus) -> Iterator[Signs]:
    """Yield the signs of each finding. Weights differ by language, so they are relative."""
    if not findings:
        return
    surest = nlargest(max(len(findings) // 4, 20), findings, key=lambda found: found.support)
    usual_oddness = median(min(found.oddness, 10) for found in surest)
    usual_letter = median(map(_letter_weight, surest))
    neighbours = _Neighbours(findings, corpus)
    for found in findings:
        commoner = neighbours.count(found) / max(found.lemma_count, found.most)
        yield Signs(
            1,
            math.asinh(found.support / 4),
            math.log(len(found.forms) - 1),
            math.log(found.fullness),
            found.lemma.lower() in found.forms,
            found.has_last_part,
            min(found.oddness, 10) - usual_oddness,
            _letter_weight(found) - usual_letter,
            # Short words are a letter from one another by chance.
            min(math.log(max(commoner, 1)), 6) * min(len(found.lemma) / 10, 1),
        )


def _letter_weight(found: Finding) -> float:
    return found.lemma_weight / (len(found.lemma) + 1)


class _Neighbours:
    """The commonest lemmas, by what is left of each without one letter."""

    def __init__(self, findings: Sequence[Finding], corpus: Corpus) -> None:
        counts = corpus.index.counts(corpus.lexicon.lemmas)
        classes = (text.rpartition(" ")[2] for text in corpus.lexicon.entries)
        known = zip(corpus.lexicon.lemmas, classes, strict=True)
        models = [(counts.get(lemma, 0.0), lemma, name) for lemma, name in known]
        models += [(x.lemma_count, x.lemma, x.entry.entry_class) for x in findings]
        self._counts = {
            (name, rest): count
            for count, lemma, name in reversed(nlargest(_MODELS, models))
            for rest in _near(lemma)
        }

    def count(self, found: Finding) -> float:
        """Return the count of the commonest lemma of its class that is within a letter of it."""
        name = found.entry.entry_class
        return max(self._counts.get((name, rest), 0.0) for rest in _near(found.lemma))


def _near(lemma: str) -> Iterator[str]:
    lemma = lemma.lower()
    return (lemma[:cut] + lemma[cut + 1 :] for cut in range(len(lemma) + 1))
