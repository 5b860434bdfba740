"""Thin out the patterns for new words, as the tables themselves come to cover the language.

Each widening of a code's pattern and each combination that no table shows is an offer. It is worth
the words that are expected to need it, and costs the readings that it adds to every other word.
Offers are taken by their worth per reading, up to a budget that falls with the number of tables.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from lexguess.learning.alternations import Alternation
from lexguess.learning.combining import OpenPattern
from lexguess.learning.constraints import Alphabet
from lexguess.learning.inventory import Inventory
from lexguess.learning.model_words import Group, Model, Shape, narrowed
from lexguess.learning.readings import Readings

FEW_TABLES = 64
"""Up to so many tables, nothing is thinned out."""
_READINGS, _MANY_TABLES = 130, 130
"""The budget, and from how many tables on it holds. With fewer it is much larger.
The words of a Russian text get about 0.6 of the budget."""
_LEAST_ROOM = 0.25
"""The share of the budget that offers get, even if the tables' own patterns use it up."""
_COMPILING = 0.15
"""The readings that stand for the time to compile an offer."""
_DISCOUNT = 0.6
"""Absolute discounting: what n words show, n - 0.6 of as many new words will."""
_MISSED = {2: 0.7, 1: 0.45, 0: 0.1}
"""How often a second word lacks the first one's last two letters, its last, and that one's kind."""
_ODD_LETTERS = 0.02
_UNSEEN = 0.3
"""The shape of a gamma prior: if e words were expected and none came, e * 0.3 / (e + 0.3) will."""
_UNSHOWN = 0.03
"""The count of an alternation that no word of a part of speech has."""


class _Offer(NamedTuple):
    worth: float
    readings: float
    owner: int
    """The place of a model, or after those, of an open pattern."""
    choice: Group | Alternation | None
    """The model's wider group; or the pattern's alternation, or None for its plain stems."""

    @property
    def merit(self) -> float:
        return self.worth / (self.readings + _COMPILING)


def thin_out(
    inventory: Inventory, patterns: Sequence[OpenPattern], alphabet: Alphabet, readings: Readings
) -> list[OpenPattern]:
    """Narrow the models' patterns, drop unused classes, and return the open patterns that stay."""
    models = inventory.models
    budget = _READINGS * max(1, _MANY_TABLES / sum(len(m.members) for m in models)) ** 3
    room, offers = budget, []
    for place, model in enumerate(models):
        narrowest, *wider = _widenings(place, model, alphabet, readings)
        assert isinstance(narrowest.choice, Group)
        models[place] = replace(model, group=narrowest.choice)
        room -= narrowest.readings
        offers += wider
    expectation = _Expectation(inventory)
    for place, pattern in enumerate(patterns, len(models)):
        offers += _combinations(place, pattern, expectation, readings)

    room = max(room, _LEAST_ROOM * budget)
    taken: dict[int, list[Alternation | None]] = defaultdict(list)
    for offer in sorted(offers, key=lambda offer: -offer.merit):
        room -= offer.readings + _COMPILING
        if room < 0:
            break
        if isinstance(offer.choice, Group):
            models[offer.owner] = replace(models[offer.owner], group=offer.choice)
        else:
            taken[offer.owner].append(offer.choice)
    kept = [
        thinned
        for place, pattern in enumerate(patterns, len(models))
        for thinned in _with_only(pattern, taken[place])
    ]
    used = {model.entry_class for model in models} | {pattern.entry_class for pattern in kept}
    inventory.classes = {key: one for key, one in inventory.classes.items() if one in used}
    return kept


def _widenings(place: int, model: Model, alphabet: Alphabet, readings: Readings) -> list[_Offer]:
    """Return a code's patterns from the narrowest on. Each adds to the last, with less merit."""
    group, size = model.group, len(model.group.words)
    steps: dict[Shape, tuple[Group, float]] = {}
    for letters in 2, 1:
        endings = Counter(word.variables[group.main][-letters:] for word in group.words)
        missed = _MISSED[letters] * sum(count == 1 for count in endings.values()) / size
        shape = narrowed(group, alphabet, letters)
        steps[shape] = replace(group, tight=shape, loose=None), missed + _ODD_LETTERS
    steps.setdefault(group.tight, (replace(group, loose=None), _MISSED[0] / size + _ODD_LETTERS))
    if group.loose:
        steps[group.loose] = group, 0
    words = (len(model.members) or size) - _DISCOUNT
    costs = {shape: readings.of(model.entry_class, shape) for shape in steps}
    first = next(iter(steps))
    offers = [_Offer(float("inf"), costs[first], place, steps[first][0])]
    for narrow, wide in pairwise(steps):
        worth = words * max(steps[narrow][1] - steps[wide][1], 0)
        offer = _Offer(worth, max(costs[wide] - costs[narrow], 0), place, steps[wide][0])
        while offer.merit >= offers[-1].merit:
            last = offers.pop()
            offer = offer._replace(
                worth=offer.worth + last.worth, readings=offer.readings + last.readings
            )
        offers.append(offer)
    return offers


class _Expectation:
    """How many new words will have a class with an alternation, if the two are independent."""

    def __init__(self, inventory: Inventory) -> None:
        self._words: Counter[str] = Counter()
        self._with: Counter[tuple[str, object]] = Counter()
        self._seen: set[object] = set()
        for affixes, groups in inventory.groups.items():
            kind, entry_class = affixes.suffix_set.kind, inventory.classes[affixes]
            for group in groups:
                own = tuple(segment for site in group.tight.sites[1:] for segment in site)
                self._seen.add((entry_class, group.tight.sites[0], own))
                self._words[kind] += len(group.words)
                for key in {affixes.prefixes, *(own or [None])}:
                    self._with[kind, key] += len(group.words)

    def words(self, pattern: OpenPattern, alternation: Alternation | None) -> float:
        """Return the expected number among as many words as the tables. A code's own count 0."""
        own, segments = pattern.entry_class, tuple(alternation.segments if alternation else ())
        if (own, pattern.prefix, segments) in self._seen:
            return 0
        if "near" in pattern.roles:
            return _UNSEEN
        kind, total = own.suffix_set.kind, self._words[own.suffix_set.kind]
        count = min(self._with[kind, key] for key in segments or [None])
        share = max(count - _DISCOUNT, _UNSHOWN) / total
        if "recombined" in pattern.roles:
            alike = self._with[kind, frozenset(own.prefixes.items())]
            share *= max(alike - _DISCOUNT, _UNSHOWN) / total
        expected = share * (own.suffix_set.size - _DISCOUNT)
        return expected * _UNSEEN / (expected + _UNSEEN)


def _combinations(
    place: int, pattern: OpenPattern, expectation: _Expectation, readings: Readings
) -> Iterator[_Offer]:
    choices: list[Alternation | None] = [None, *pattern.alternations]
    if "extended" in pattern.roles:
        choices = [one for one in pattern.alternations if not one.count]
    for one in choices:
        if worth := expectation.words(pattern, one):
            costs = (readings.of(pattern.entry_class, x) for x in pattern.shapes_with(one))
            yield _Offer(worth, sum(costs), place, one)


def _with_only(pattern: OpenPattern, taken: Sequence[Alternation | None]) -> Iterator[OpenPattern]:
    """Yield what is left of a pattern. Without its plain stems, each edge needs its own."""
    left = replace(pattern, alternations=[one for one in pattern.alternations if one in taken])
    if None in taken:
        yield left
    else:
        for edge in filter(None, (left.initial, left.final)):
            yield replace(left, alternations=edge, must_alternate=True)
