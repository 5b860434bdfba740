"""Read a phrase as a head that inflects, and later words that never change: *ajoi karille*."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice
from math import log
from typing import NamedTuple

from lexguess.grammar.phrases import phrase_entry
from lexguess.grammar.protocols import Inflector, Reading
from lexguess.guessing.known_words import KnownWords
from lexguess.paradigms.substrings import fixed_tail
from lexguess.parameters import fitted
from lexguess.ranking.model import Model

_SEARCHED, _MODELS = 50_000, 200
_WHOLE, _FIRST, _INNER = 0.5, 0.4, 0.1
"""The prior counts of a phrase's inflecting at its end, in its first word, and in another."""
_SAME_WORD = 8.0
"""A known phrase counts so many times if it has the same first word, or the same last."""


class _Known(NamedTuple):
    words: list[str]
    head: int
    """How many of the words belong to the head."""


class Heads:
    """Judges where a phrase's head ends, by the phrases of the lexicon."""

    def __init__(self, inflector: Inflector, lexicon: KnownWords, model: Model) -> None:
        self._inflector, self._lexicon, self._model = inflector, lexicon, model

    @cached_property
    def _known(self) -> list[_Known]:
        found = []
        phrases = (word for word in self._lexicon.sample(_SEARCHED) if " " in word[0])
        for lemma, entry in islice(phrases, _MODELS):
            if len(forms := {form for _, form in self._inflector.table(entry)}) > 1:
                head = lemma.removesuffix(fixed_tail(lemma, forms))
                found.append(_Known(lemma.split(" "), head.count(" ") + 1))
        return found

    def odds(self, words: list[str], head: int) -> float:
        """Return the odds of a head of so many words, against a phrase that inflects at its end."""
        cut, whole = _FIRST if head == 1 else _INNER, _WHOLE
        for known in self._known:
            is_alike = known.words[0] == words[0] or known.words[-1] == words[-1]
            count = _SAME_WORD if is_alike else 1
            whole += count * (known.head == len(known.words))
            cut += count * (known.head == head < len(known.words))
        return cut / whole

    def readings(self, phrase: str, read: Callable[[str], list[Reading]]) -> Iterator[Reading]:
        """Yield what `read` makes of each possible head, with the tail put back."""
        words, weigh = phrase.split(" "), self._model.lemma_weight
        for size in range(1, len(words)) if all(words) else ():
            head = " ".join(words[:size])
            # The ranking will see only the head, so the tail's letters are weighed here.
            extra = fitted("ranking")["scale"] * (weigh(phrase) - weigh(head))
            extra -= log(self.odds(words, size))
            for entry, tags, weight in read(head):
                yield Reading(phrase_entry(entry, phrase[len(head) :]), tags, weight + extra)
