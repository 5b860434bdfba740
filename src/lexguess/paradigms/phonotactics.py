"""Character n-gram models of how well a stem fits its language and its inflection zone."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from math import log

from lexguess.paradigms.zones import Row, ZonedCell

_EDGE = "\n"
_ENDING = 6
_BEGINNING = 3


class Phonotactics:
    """The 4-grams of the given forms, and how the stems of each zone begin and end."""

    def __init__(
        self,
        rows: Sequence[Row],
        columns: Mapping[int, Mapping[int, str]],
        places: Mapping[str, ZonedCell],
    ) -> None:
        stems = [stem for column in columns.values() for stem in column.values()]
        endings = _EndingModel(stems, _ENDING)
        beginnings = _EndingModel((stem[::-1] for stem in stems), _BEGINNING)
        self._edges = {
            zone: (
                _EndingModel(column.values(), _ENDING, endings),
                _EndingModel((stem[::-1] for stem in column.values()), _BEGINNING, beginnings),
            )
            for zone, column in columns.items()
        }
        self._places = {place.zone: place for _, place in sorted(places.items())}
        # For each 4-gram, the one row that has it, or None if several have.
        self._owners: dict[str, int | None] = {}
        for number, row in enumerate(rows):
            for run in {run for form in row.values() for run in _fourgrams(form)}:
                self._owners[run] = None if run in self._owners else number
        self._trigrams = {run[1:] for run in self._owners}

    def edge_log_odds(self, stem: str, zone: int) -> tuple[float, float]:
        """Return the log odds of the stem's ending and beginning, in this zone against all."""
        endings, beginnings = self._edges[zone]
        return endings.log_odds(stem), beginnings.log_odds(stem[::-1])

    def novel_ngrams(self, stem: str, row: int, zone: int) -> tuple[int, int]:
        """Count a form's unseen trigrams, and its 4-grams that only its own row has."""
        place = self._places[zone]
        unseen = own = 0
        for run in _fourgrams(place.prefix + stem + place.suffix):
            if run in self._owners:
                own += self._owners[run] == row
            else:
                unseen += run[1:] not in self._trigrams
        return unseen, own


class _EndingModel:
    """A backward n-gram model of some words, smoothed Witten–Bell style towards `overall`."""

    def __init__(
        self, words: Iterable[str], size: int, overall: "_EndingModel | None" = None
    ) -> None:
        self._size, self._overall = size, overall
        self._next: dict[str, Counter[str]] = defaultdict(Counter)
        self._known = {"": 0.0}
        for ending, count in Counter((word[::-1] + _EDGE)[:size] for word in words).items():
            for place, letter in enumerate(ending):
                self._next[ending[:place]][letter] += count

    def _chance(self, context: str, letter: str, prior: float) -> float:
        if not (counts := self._next.get(context)):
            return prior
        spare = len(counts) + 1
        return (counts[letter] + spare * prior) / (counts.total() + spare)

    def log_odds(self, word: str) -> float:
        """Return the log odds of the word's ending."""
        return self._log_odds((word[::-1] + _EDGE)[: self._size])

    def _log_odds(self, ending: str) -> float:
        if ending not in self._known:
            context, letter = ending[:-1], ending[-1]
            log_odds = self._log_odds(context)
            if self._overall and context in self._next:
                prior = self._overall._chance(context, letter, 0.03)
                log_odds += log(self._chance(context, letter, prior) / prior)
            self._known[ending] = log_odds
        return self._known[ending]


def _fourgrams(form: str) -> list[str]:
    padded = _EDGE * 3 + form + _EDGE
    return [padded[start : start + 4] for start in range(len(form) + 1)]
