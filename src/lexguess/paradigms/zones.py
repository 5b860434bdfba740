"""Group the cells that share a stem, so that a form in one of them is evidence for them all."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import exp, inf, lgamma, log

_NEARLY_ALL = 0.96
_ENDING = 3
_PRIOR_WEIGHT = 4.0
_LEAST_ODDS = 2.0

Row = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Place:
    """A cell's zone, and what its forms have around the zone's stem."""

    zone: int
    prefix: str = ""
    suffix: str = ""

    def stem(self, form: str) -> str:
        """Return the form without the affixes, or "" if it lacks them."""
        if form.startswith(self.prefix) and form.endswith(self.suffix):
            return form[len(self.prefix) : len(form) - len(self.suffix)]
        return ""


@dataclass(frozen=True)
class _Zone:
    cells: list[str]
    stems: dict[int, str]
    endings: dict[str, Counter[str]]


def find_zones(rows: Sequence[Row]) -> dict[str, Place]:
    """Strip each cell's constant affixes, and join cells while their stems seem the same."""
    columns: dict[str, dict[int, str]] = defaultdict(dict)
    for number, row in enumerate(rows):
        for cell, form in row.items():
            columns[cell][number] = form
    affixes = {cell: _affixes(list(columns[cell].values())) for cell in sorted(columns)}
    zones = {}
    for number, (cell, place) in enumerate(affixes.items()):
        stems = {row: stem for row, form in columns[cell].items() if (stem := place.stem(form))}
        zones[number] = _zone([cell], stems)
    usual = _zone([], dict(enumerate(s for z in zones.values() for s in z.stems.values()))).endings
    prior = {
        context: {letter: _PRIOR_WEIGHT * n / counts.total() for letter, n in counts.items()}
        for context, counts in usual.items()
    }
    odds = {(a, b): _odds(zones[a], zones[b], prior) for a, b in itertools.combinations(zones, 2)}
    odds = {pair: value for pair, value in odds.items() if value > _LEAST_ODDS}
    while odds:
        a, b = max(odds, key=odds.__getitem__)
        one, other = zones.pop(a), zones.pop(b)
        joined = _zone(one.cells + other.cells, other.stems | one.stems)
        odds = {pair: value for pair, value in odds.items() if a not in pair and b not in pair}
        for number, zone in zones.items():
            if (value := _odds(joined, zone, prior)) > _LEAST_ODDS:
                odds[a, number] = value
        zones[a] = joined
    return {
        cell: Place(number, affixes[cell].prefix, affixes[cell].suffix)
        for number, zone in zones.items()
        for cell in zone.cells
    }


def _affixes(forms: Sequence[str]) -> Place:
    suffix = _usual_start([form[::-1] for form in forms])[::-1]
    return Place(0, _usual_start([form.removesuffix(suffix) for form in forms]), suffix)


def _usual_start(forms: Sequence[str]) -> str:
    """Return the longest beginning that nearly all the forms have, short of a whole form."""
    start = ""
    while len(set(forms)) >= 5:
        size = len(start) + 1
        counts = Counter(form[:size] for form in forms if len(form) > size)
        longer, count = max(counts.items(), key=lambda item: item[1], default=("", 0))
        if count < _NEARLY_ALL * len(forms):
            break
        start = longer
    return start


def _zone(cells: list[str], stems: dict[int, str]) -> _Zone:
    endings: dict[str, Counter[str]] = defaultdict(Counter)
    for ending, count in Counter(stem[-_ENDING:] for stem in stems.values()).items():
        for place, letter in enumerate(ending):
            endings[ending[place + 1 :]][letter] += count
    return _Zone(cells, stems, endings)


def _odds(one: _Zone, other: _Zone, prior: Mapping[str, Mapping[str, float]]) -> float:
    """Return the log odds that two zones are one.

    The evidence is the words that have a stem in both, and how alike all their stems end.
    """
    both = one.stems.keys() & other.stems.keys()
    unlike = sum(one.stems[row] != other.stems[row] for row in both)
    alike = len(both) - unlike
    if unlike > min((1 - _NEARLY_ALL) * len(both) + 0.5, 3 + len(both) / 200):
        return -inf

    def chance(a: float, b: float) -> float:
        return _log_beta(a + alike, b + unlike) - _log_beta(a, b)

    # One zone has few exceptions. Two zones differ in nearly every word, or in some.
    odds = chance(40, 0.5) - log(0.6 * exp(chance(0.3, 10)) + 0.4 * exp(chance(2, 1)))
    endings = 0.0
    for context in sorted(one.endings.keys() & other.endings.keys()):
        first, second, weights = one.endings[context], other.endings[context], prior[context]
        endings -= _joint(_PRIOR_WEIGHT, first.total(), second.total())
        for letter, count in first.items():
            if letter in second:
                endings += _joint(weights[letter], count, second[letter])
    # Where most words are in both zones, their endings are the same evidence over again.
    return odds + endings * (1 - len(both) / max(1, min(len(one.stems), len(other.stems))))


def _joint(prior: float, one: int, other: int) -> float:
    return lgamma(prior + one + other) + lgamma(prior) - lgamma(prior + one) - lgamma(prior + other)


def _log_beta(a: float, b: float) -> float:
    return lgamma(a) + lgamma(b) - lgamma(a + b)
