"""Choose a word's stem in each zone where it has none, by a vote among its stems in the others."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from math import exp, log
from operator import mul

from lexguess.paradigms.rewriting import ANY, Rewriter
from lexguess.paradigms.zones import Place, Row

WEIGHTS = {
    "analogy": 0.52,
    "support": 1.05,
    "letters taken": -0.17,
    "ending": 0.28,
    "beginning": 0.18,
    "unseen runs of 3": -0.45,
    "unseen runs of 4": -0.4,
    "none of them": 0.55,
}
"""What each kind of evidence counts for: from a logistic regression on Wiktionary tables."""

_MOST_VOTERS = 6
_MOST_CANDIDATES = 5
_AMPLE_PAIRS = 300

Chances = dict[str, float]
Gap = tuple[int, int]
"""The number of a row, and a zone."""


class _Endings:
    """How much likelier an ending is in some words than in all."""

    def __init__(self, words: Iterable[str], size: int, overall: "_Endings | None" = None) -> None:
        self._size, self._overall = size, overall
        self._next: dict[str, Counter[str]] = defaultdict(Counter)
        self._known = {"": 0.0}
        for ending, count in Counter((word[::-1] + ANY)[:size] for word in words).items():
            for place, letter in enumerate(ending):
                self._next[ending[:place]][letter] += count

    def _chance(self, context: str, letter: str, prior: float) -> float:
        if not (counts := self._next.get(context)):
            return prior
        spare = len(counts) + 1
        return (counts[letter] + spare * prior) / (counts.total() + spare)

    def odds(self, word: str) -> float:
        """Return the log odds of the word's ending."""
        return self._odds((word[::-1] + ANY)[: self._size])

    def _odds(self, ending: str) -> float:
        if ending not in self._known:
            context, letter = ending[:-1], ending[-1]
            odds = self._odds(context)
            if self._overall and context in self._next:
                prior = self._overall._chance(context, letter, 0.03)
                odds += log(self._chance(context, letter, prior) / prior)
            self._known[ending] = odds
        return self._known[ending]


class Vote:
    """The known stems of some rows, and what can be inferred from them."""

    def __init__(self, rows: Sequence[Row], places: Mapping[str, Place]) -> None:
        self.stems: list[dict[int, str]] = []
        self._columns: dict[int, dict[int, str]] = defaultdict(dict)
        for number, row in enumerate(rows):
            seen: dict[int, list[str]] = defaultdict(list)
            for cell in sorted(row):
                if stem := places[cell].stem(row[cell]):
                    seen[places[cell].zone].append(stem)
            self.stems.append({zone: max(found, key=found.count) for zone, found in seen.items()})
            for zone, stem in self.stems[-1].items():
                self._columns[zone][number] = stem
        stems = [stem for row in self.stems for stem in row.values()]
        self._endings = _Endings(stems, 6)
        self._beginnings = _Endings((stem[::-1] for stem in stems), 3)
        forms = {form for row in rows for form in row.values()}
        self._runs = {run for form in forms for size in (3, 4) for run in _runs(form, size)}

    def settle(self, gaps: Collection[Gap], rounds: int) -> dict[Gap, Chances]:
        """Return the chances of the stems for each gap.

        Few words show any one pair of zones. So each round but the last guesses all that is
        missing, and in the next a guessed stem beside a known one is an example too.
        """
        pairs = sum(len(row) * (len(row) - 1) for row in self.stems)
        is_sparse = pairs < _AMPLE_PAIRS * len(self._columns) * (len(self._columns) - 1)
        guesses: dict[Gap, tuple[str, float]] = {}
        for _ in range(rounds - 1 if is_sparse and gaps else 0):
            missing = [
                (number, zone)
                for number, row in enumerate(self.stems)
                for zone in self._columns
                if zone not in row
            ]
            guesses = {
                gap: max(chances.items(), key=lambda item: item[1])
                for gap, chances in self._round(missing, guesses).items()
            }
        return self._round(gaps, guesses)

    def _round(
        self, gaps: Iterable[Gap], guesses: Mapping[Gap, tuple[str, float]]
    ) -> dict[Gap, Chances]:
        by_zone: dict[int, list[int]] = defaultdict(list)
        for number, zone in gaps:
            by_zone[zone].append(number)
        found = {}
        for zone, numbers in by_zone.items():
            column = self._columns.get(zone, {})
            sources = {source for number in numbers for source in self.stems[number]}
            rewriters = {
                source: Rewriter(self._examples(source, column, guesses)) for source in sources
            }
            shapes = (
                _Endings(column.values(), 6, self._endings),
                _Endings((stem[::-1] for stem in column.values()), 3, self._beginnings),
            )
            for number in numbers:
                voters = [(rewriters[source], stem) for source, stem in self.stems[number].items()]
                if evidence := self._evidence(voters, shapes):
                    found[number, zone] = _chances(evidence)
        return found

    def _examples(
        self, source: int, column: Mapping[int, str], guesses: Mapping[Gap, tuple[str, float]]
    ) -> list[tuple[str, str, float]]:
        examples = []
        for number, stem in column.items():
            if known := self.stems[number].get(source):
                examples.append((known, stem, 1.0))
            elif (guess := guesses.get((number, source))) and guess[1] > 0.25:
                examples.append((guess[0], stem, guess[1] ** 2))
        return examples

    def _evidence(
        self, voters: Sequence[tuple[Rewriter, str]], shapes: Sequence[_Endings]
    ) -> dict[str, list[float]]:
        """Return the measures of `WEIGHTS` for each candidate, and under "" for none of them."""
        votes = [(rewriter, stem, *rewriter.rewrite(stem)) for rewriter, stem in voters]
        votes = [vote for vote in votes if vote[2]]
        if not votes:
            return {}
        if len(votes) > _MOST_VOTERS:
            votes = sorted(votes, key=lambda vote: -max(vote[2].values()))[:_MOST_VOTERS]
        support: Chances = defaultdict(float)
        for _, _, chances, _ in votes:
            for candidate, chance in chances.items():
                support[candidate] += chance
        ranked = sorted(support, key=lambda candidate: (-support[candidate], candidate))
        # The voters are forms of one word, so they are far from independent.
        share = len(votes) ** -0.5
        ending, beginning = shapes
        evidence: dict[str, list[float]] = {}
        for candidate in ranked[:_MOST_CANDIDATES]:
            if evidence and support[candidate] < 0.01:
                break
            analogy = taken = 0.0
            for rewriter, stem, chances, doubt in votes:
                takes = rewriter.usual_size(stem, candidate)
                analogy += log(chances.get(candidate, 0.0) + 0.1 * takes * (doubt + 0.2))
                taken += log(takes)
            evidence[candidate] = [
                *(share * measure for measure in (analogy, support[candidate], taken)),
                ending.odds(candidate),
                beginning.odds(candidate[::-1]),
                len(_runs(candidate, 3) - self._runs),
                len(_runs(candidate, 4) - self._runs),
                0,
            ]
        unseen = sum(log(0.1 * (doubt + 0.2)) for _, _, _, doubt in votes)
        evidence[""] = [share * unseen, 0, 0, 0, 0, 0, 0, 1]
        return evidence


def _runs(word: str, size: int) -> set[str]:
    return {word[start : start + size] for start in range(len(word) - size + 1)}


def _chances(evidence: Mapping[str, Sequence[float]]) -> Chances:
    scores = {stem: sum(map(mul, found, WEIGHTS.values())) for stem, found in evidence.items()}
    best = max(scores.values())
    total = sum(exp(score - best) for score in scores.values())
    return {stem: exp(score - best) / total for stem, score in scores.items() if stem}
