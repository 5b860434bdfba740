"""The best entry of each given lemma, by the model of `ranking/evidence.py`, in two passes.

The second discounts the forms that the first gave to other lemmas: with `salu` on the list,
*salun* is no longer evidence that `salku` has gradation.
"""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from lexguess.faults import LexguessError
from lexguess.guessing.guesser import Guess, Guesser
from lexguess.harvesting.novelty import Novelty
from lexguess.harvesting.reports import Harvested
from lexguess.ranking.evidence import Corpus, attested, weigh
from lexguess.workers import Meter, in_parallel

_N_BEST = 20  # Each candidate of a lemma costs a table.
_CHUNK = 500

Sought = tuple[str, frozenset[str]]
"""A lemma, and the tags that its analysis must have."""


def rank_lemmas(
    corpus: Corpus, guesser: Guesser, lemmas: Sequence[Sought], meter: Meter
) -> dict[Sought, Harvested | None]:
    """Return the best entry of each lemma that has a candidate, or None where it is known."""
    chunks = [lemmas[first : first + _CHUNK] for first in range(0, len(lemmas), _CHUNK)]
    novelty = Novelty(corpus.lexicon, corpus.inflector)
    _ = corpus.shares  # Estimate them once, before the workers are forked.

    def best_of(guesses: list[Guess], is_taken: Callable[[str], bool] | None = None) -> Harvested:
        weights = weigh(corpus, {g.entry: -math.log(g.probability) for g in guesses}, (), is_taken)
        best = min(guesses, key=lambda guess: weights[guess.entry])
        score = 1 / sum(math.exp(weights[best.entry] - weight) for weight in weights.values())
        forms = attested(corpus, best.entry)
        score *= 1 - novelty.probability(corpus.inflector.table(best.entry), forms)
        return Harvested(str(best.entry), best.lemma, score, tuple(forms))

    def first_pass(chunk: Sequence[Sought]) -> list[tuple[Sought, list[Guess], Harvested]]:
        found = ((lemma, _candidates(guesser, *lemma)) for lemma in chunk)
        return [(lemma, guesses, best_of(guesses)) for lemma, guesses in found if guesses]

    parts = list(in_parallel(first_pass, chunks, meter, "Guessing the lemmas"))
    new = [[row for row in part if not row[1][0].known] for part in parts]
    fold = guesser.spelling.key
    owners = Counter(form for part in new for *_, best in part for form in {*map(fold, best.forms)})
    for lexeme in corpus.lexicon:
        owners.update({fold(form) for _, form in corpus.inflector.table(lexeme.entry)})

    def taken_from(first: Harvested) -> Callable[[str], bool]:
        own = set(map(fold, first.forms))
        return lambda form: owners[fold(form)] > (fold(form) in own)

    def second_pass(part: int) -> dict[Sought, Harvested]:
        return {lemma: best_of(guesses, taken_from(first)) for lemma, guesses, first in new[part]}

    ranked: dict[Sought, Harvested | None] = {row[0]: None for part in parts for row in part}
    for found in in_parallel(second_pass, range(len(new)), meter, "Weighing the entries"):
        ranked.update(found)
    return ranked


def _candidates(guesser: Guesser, lemma: str, tags: frozenset[str]) -> list[Guess]:
    with suppress(LexguessError):
        return guesser.guess([lemma], lemma=True, tags=tags, top=_N_BEST)
    return []
