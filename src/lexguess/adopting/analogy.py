"""Weigh an entry by its likeness to the grammar's own: in its stem, its flags and its relatives.

The ranking sees only a lemma's spelling and an entry's class.
"""

from math import log

from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.known_stems import Codes, Kind, KnownStems
from lexguess.adopting.notation import sides
from lexguess.grammar.entries import Entry
from lexguess.parameters import fitted

UNSEEN = 1e-5
"""The share of a class that no stem with a like ending has."""
_RARE = 1e-3
_LEMMA_ENDING = 0.5
"""How much the lemmas that end most alike count beside the ranking, which has shorter endings."""


class Analogy:
    """The weights are minus logs of probabilities."""

    def __init__(self, inflector: AdoptedInflector, known: KnownStems, codes: Codes) -> None:
        self._inflector, self._known, self._codes = inflector, known, codes

    def reading_weight(self, entry: Entry) -> float:
        """Return how unlike the words that end as its lemma does an entry inflects."""
        weight = -_LEMMA_ENDING * log(self._lemma_share(entry))
        if self._known.has_flags:
            kind = Kind(entry.entry_class, self._inflector.variant(entry).flags)
            shares = self._stem_shares(entry.entry_class, self._code(entry))
            weight -= log((shares.get(kind, 0) + UNSEEN) / (sum(shares.values()) + UNSEEN))
        return weight

    def guess_weight(self, entry: Entry, is_lemma: bool) -> float:
        """Return minus the weighted sum of the `features`. A harvest has better evidence."""
        weights = fitted("adopted_ranking")
        return -sum(weights[name] * x for name, x in self.features(entry, is_lemma).items())

    def features(self, entry: Entry, is_lemma: bool) -> dict[str, float]:
        """Return what counts among the candidates of a lemma, or else among those of a form."""
        known, code, share = self._known, self._code(entry), self._lemma_share(entry)
        if is_lemma:
            lemma, label = self._inflector.lemmas(entry)[0], self._label(entry)
            return {
                "stem_of_lemma": -known.stem_cost(code),
                "class_by_base": known.relatives.by_base(lemma, label, share),
                "class_by_derivatives": known.relatives.by_derivatives(lemma, label),
            }
        return {
            "stem_of_form": -known.stem_cost(code),
            "class_by_stem": log(sum(self._stem_shares(entry.entry_class, code).values()) + _RARE),
            "class_by_lemma": log(share),
        }

    def _code(self, entry: Entry) -> str:
        notation = self._inflector.outline.notation
        return "".join(map(self._codes.of, notation.split(notation.without_flags(sides(entry)[1]))))

    def _label(self, entry: Entry) -> tuple[str, str]:
        return entry.entry_class, self._inflector.variant(entry).tags

    def _lemma_share(self, entry: Entry) -> float:
        shares = self._known.lemma_shares(self._inflector.lemmas(entry)[0])
        return shares.get(self._label(entry), 0) + _RARE

    def _stem_shares(self, entry_class: str, code: str) -> dict[Kind, float]:
        shares = self._known.by_stem.shares(self._known.bare(code))
        return {kind: share for kind, share in shares.items() if kind.entry_class == entry_class}
