"""Find inflection zones: cells that share a stem, so that lauku+n predicts lauku+ssa.

This is agglomerative clustering of the cells, with a Bayes factor as the criterion.
"""

import itertools
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import exp, inf, lgamma, log
from statistics import fmean

_LEAST_REGULARITY = 0.96
_ENDING = 3
_PRIOR_WEIGHT = 4.0
_LEAST_LOG_ODDS = 2.0
_MOST_SUFFIX_SHIFT = 2
_PASSES = 2
_SIMILARITY_WEIGHT = 10.0

Row = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class ZonedCell:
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
    cells: dict[str, ZonedCell]
    stems: dict[int, str]
    endings: dict[str, Counter[str]]


@dataclass(frozen=True)
class _Prior:
    """How stems end in general, and the log odds that two cells' features lend to their union."""

    endings: Mapping[str, Mapping[str, float]]
    similarity: Mapping[str, Mapping[str, float]]


def find_zones(rows: Sequence[Row]) -> dict[str, ZonedCell]:
    """Strip each cell's constant affixes, and join cells while their stems seem the same."""
    columns: dict[str, dict[int, str]] = defaultdict(dict)
    for number, row in enumerate(rows):
        for cell, form in row.items():
            columns[cell][number] = form
    cuts = {cell: list(_segmentations(cell, columns[cell])) for cell in sorted(columns)}
    zones = [options[0] for options in cuts.values()]
    usual = _zone({}, dict(enumerate(s for zone in zones for s in zone.stems.values()))).endings
    endings = {
        context: {letter: _PRIOR_WEIGHT * n / counts.total() for letter, n in counts.items()}
        for context, counts in usual.items()
    }
    prior = _Prior(endings, _feature_similarity(cuts))
    zones = _agglomerate(zones, prior)
    for _ in range(_PASSES):
        moved = _reassign(zones, cuts, prior)
        if sorted(sorted(zone.cells) for zone in moved) == sorted(sorted(z.cells) for z in zones):
            break
        zones = _agglomerate(moved, prior)
    return {
        cell: replace(place, zone=number)
        for number, zone in enumerate(zones)
        for cell, place in zone.cells.items()
    }


def _feature_similarity(cells: Iterable[str]) -> dict[str, dict[str, float]]:
    """Return prior log odds for each two cells, from the Jaccard similarity of their features."""
    features = {cell: set(re.findall(r"[^\W_]+", cell)) or {cell} for cell in cells}
    shares = {
        cell: {kin: len(own & its) / len(own | its) for kin, its in features.items() if kin != cell}
        for cell, own in features.items()
    }
    levels = [(fmean(kin.values()) + max(kin.values())) / 2 for kin in shares.values() if kin]
    usual = fmean(levels or [0.0])
    return {
        cell: {other: _SIMILARITY_WEIGHT * (share - usual) for other, share in kin.items()}
        for cell, kin in shares.items()
    }


def _segmentations(cell: str, forms: Mapping[int, str]) -> Iterator[_Zone]:
    """Yield a cell as a zone without its affixes, and then with a little less of a suffix.

    In a few forms a stem's last letters can look like a part of the suffix.
    """
    affixes = _affixes(list(forms.values()))
    for shift in range(min(_MOST_SUFFIX_SHIFT, len(affixes.suffix)) + 1):
        place = replace(affixes, suffix=affixes.suffix[shift:])
        stems = {row: stem for row, form in forms.items() if (stem := place.stem(form))}
        yield _zone({cell: place}, stems)


def _agglomerate(apart: Sequence[_Zone], prior: _Prior) -> list[_Zone]:
    """Join the two likeliest zones for as long as any two are likely."""
    zones = dict(enumerate(apart))
    pairs = itertools.combinations(zones, 2)
    odds = {(a, b): _log_odds(zones[a], zones[b], prior) for a, b in pairs}
    odds = {pair: value for pair, value in odds.items() if value > _LEAST_LOG_ODDS}
    while odds:
        a, b = max(odds, key=odds.__getitem__)
        joined = _union([zones.pop(a), zones.pop(b)])
        odds = {pair: value for pair, value in odds.items() if a not in pair and b not in pair}
        for number, zone in zones.items():
            if (value := _log_odds(joined, zone, prior)) > _LEAST_LOG_ODDS:
                odds[a, number] = value
        zones[a] = joined
    return list(zones.values())


def _reassign(
    zones: Sequence[_Zone], cuts: Mapping[str, Sequence[_Zone]], prior: _Prior
) -> list[_Zone]:
    """Take each cell out and put it where it fits best, now that the zones have more stems."""
    zones = list(zones)
    for cell, options in cuts.items():
        home = zones.pop(next(n for n, zone in enumerate(zones) if cell in zone.cells))
        if len(home.cells) > 1:
            rest = (cut for other in home.cells if other != cell for cut in cuts[other])
            zones.append(_union([cut for cut in rest if cut.cells.items() <= home.cells.items()]))
        hosts = list(enumerate(zones))
        moves = ((_log_odds(cut, zone, prior), n, cut) for cut in options for n, zone in hosts)
        value, host, cut = max(moves, key=lambda move: move[0], default=(-inf, 0, home))
        if value > _LEAST_LOG_ODDS:
            zones[host] = _union([zones[host], cut])
        else:
            zones.append(options[0])
    return zones


def _union(zones: Sequence[_Zone]) -> _Zone:
    cells: dict[str, ZonedCell] = {}
    stems: dict[int, str] = {}
    for zone in reversed(zones):
        cells |= zone.cells
        stems |= zone.stems
    return _zone(cells, stems)


def _affixes(forms: Sequence[str]) -> ZonedCell:
    suffix = _majority_prefix([form[::-1] for form in forms])[::-1]
    return ZonedCell(0, _majority_prefix([form.removesuffix(suffix) for form in forms]), suffix)


def _majority_prefix(forms: Sequence[str]) -> str:
    """Return the longest beginning that nearly all the forms have, short of a whole form."""
    start = ""
    while len(set(forms)) >= 5:
        size = len(start) + 1
        counts = Counter(form[:size] for form in forms if len(form) > size)
        longer, count = max(counts.items(), key=lambda item: item[1], default=("", 0))
        if count < _LEAST_REGULARITY * len(forms):
            break
        start = longer
    return start


def _zone(cells: dict[str, ZonedCell], stems: dict[int, str]) -> _Zone:
    endings: dict[str, Counter[str]] = defaultdict(Counter)
    for ending, count in Counter(stem[-_ENDING:] for stem in stems.values()).items():
        for place, letter in enumerate(ending):
            endings[ending[place + 1 :]][letter] += count
    return _Zone(cells, stems, endings)


def _log_odds(one: _Zone, other: _Zone, prior: _Prior) -> float:
    """Return the log odds that two zones are one.

    The evidence is how many words have one stem in both (beta-binomial), and how alike all their
    stems end (Dirichlet-multinomial).
    """
    both = one.stems.keys() & other.stems.keys()
    unlike = sum(one.stems[row] != other.stems[row] for row in both)
    alike = len(both) - unlike
    if unlike > min((1 - _LEAST_REGULARITY) * len(both) + 0.5, 3 + len(both) / 200):
        return -inf

    def chance(a: float, b: float) -> float:
        return _log_beta(a + alike, b + unlike) - _log_beta(a, b)

    # One zone has few exceptions. Two zones differ in nearly every word, or in some.
    odds = chance(40, 0.5) - log(0.6 * exp(chance(0.3, 10)) + 0.4 * exp(chance(2, 1)))
    odds += max(prior.similarity[cell][kin] for cell in one.cells for kin in other.cells)
    endings = 0.0
    for context in sorted(one.endings.keys() & other.endings.keys()):
        first, second = one.endings[context], other.endings[context]
        weights = prior.endings.get(context, {})
        endings -= _log_pooling_gain(_PRIOR_WEIGHT, first.total(), second.total())
        for letter, count in first.items():
            if letter in second:
                endings += _log_pooling_gain(weights.get(letter, 0.1), count, second[letter])
    # Where most words are in both zones, their endings are the same evidence over again.
    return odds + endings * (1 - len(both) / max(1, min(len(one.stems), len(other.stems))))


def _log_pooling_gain(prior: float, one: int, other: int) -> float:
    return lgamma(prior + one + other) + lgamma(prior) - lgamma(prior + one) - lgamma(prior + other)


def _log_beta(a: float, b: float) -> float:
    return lgamma(a) + lgamma(b) - lgamma(a + b)
