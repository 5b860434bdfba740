"""The entries of given lemmas, which compete for the words of a corpus."""

import math
from collections import Counter
from collections.abc import Container, Sequence
from contextlib import suppress

from lexguess.faults import LexguessError
from lexguess.guessing.guesser import Guess, Guesser
from lexguess.harvesting.novelty import Novelty
from lexguess.harvesting.reports import Harvested
from lexguess.ranking.evidence import Corpus, attested, weigh
from lexguess.reading.corpus_index import fold
from lexguess.workers import Meter, in_parallel

_CANDIDATES = 20
_CHUNK = 500


class _Taken:
    """The forms that a known entry or another lemma gives."""

    def __init__(self, givers: Counter[str], own: Sequence[str]) -> None:
        self._givers, self._own = givers, set(map(fold, own))

    def __contains__(self, form: object) -> bool:
        return isinstance(form, str) and self._givers[form] > (form in self._own)


def rank_lemmas(
    corpus: Corpus, guesser: Guesser, lemmas: Sequence[str], meter: Meter
) -> dict[str, Harvested | None]:
    """Return the best entry of each lemma that has a candidate, or None where it is known."""
    chunks = [lemmas[first : first + _CHUNK] for first in range(0, len(lemmas), _CHUNK)]
    novelty = Novelty(corpus.lexicon, corpus.inflector)
    _ = corpus.shares  # Fit them once, before the workers are forked.

    def first_choices(chunk: Sequence[str]) -> list[tuple[str, list[Guess], Harvested]]:
        found = ((lemma, _candidates(guesser, lemma)) for lemma in chunk)
        return [
            (x, guesses, _best(corpus, guesses, (), novelty)) for x, guesses in found if guesses
        ]

    parts = list(in_parallel(first_choices, chunks, meter, "Guessing the lemmas"))
    new = [[row for row in part if not row[1][0].known] for part in parts]
    givers = Counter(
        form for part in new for _, _, best in part for form in set(map(fold, best.forms))
    )
    for lexeme in corpus.lexicon:
        givers.update({fold(form) for _, form in corpus.inflector.table(lexeme.entry)})

    def last_choices(number: int) -> dict[str, Harvested]:
        return {
            lemma: _best(corpus, guesses, _Taken(givers, first.forms), novelty)
            for lemma, guesses, first in new[number]
        }

    ranked: dict[str, Harvested | None] = {row[0]: None for part in parts for row in part}
    for found in in_parallel(last_choices, range(len(new)), meter, "Weighing the entries"):
        ranked.update(found)
    return ranked


def _candidates(guesser: Guesser, lemma: str) -> list[Guess]:
    with suppress(LexguessError):
        return guesser.guess([lemma], lemma=True, top=_CANDIDATES)
    return []


def _best(
    corpus: Corpus, guesses: Sequence[Guess], taken: Container[str], novelty: Novelty
) -> Harvested:
    weights = weigh(corpus, {g.entry: -math.log(g.probability) for g in guesses}, taken=taken)
    best = min(guesses, key=lambda guess: weights[guess.entry])
    score = 1 / sum(math.exp(weights[best.entry] - weight) for weight in weights.values())
    forms = attested(corpus, best.entry)
    score *= 1 - novelty.chance(corpus.inflector.table(best.entry), forms)
    return Harvested(str(best.entry), best.lemma, score, tuple(forms))
