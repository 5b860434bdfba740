"""Predict a word's stem in each inflection zone by a weighted vote of its known stems."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence

from lexguess.paradigms.analogy import Chances, Rewriter
from lexguess.paradigms.phonotactics import Phonotactics
from lexguess.paradigms.vote_logit import Ballot, candidate_features, softmax_chances
from lexguess.paradigms.zones import Row, ZonedCell

_AMPLE_PAIRS = 300
_TRIALS = 100
_LEAST_GUESS = 0.25
_SETTLED = 0.97

Gap = tuple[int, int]
"""The number of a row, and a zone."""


class Vote:
    """The known stems of some rows, and what can be inferred from them."""

    def __init__(
        self, rows: Sequence[Row], places: Mapping[str, ZonedCell], vowels: Collection[str]
    ) -> None:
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
        self._phonotactics = Phonotactics(rows, self._columns, places)
        self._vowels = vowels
        self._guesses: dict[int, dict[int, tuple[str, float]]] = defaultdict(dict)

    def predict(self, gaps: Collection[Gap], rounds: int) -> dict[Gap, Chances]:
        """Return the chances of the stems for each gap.

        Few words show any one pair of zones, so this self-trains: each round but the last guesses
        all that is missing, and a guessed stem beside a known one is an example too.
        """
        pairs = sum(len(row) * (len(row) - 1) for row in self.stems)
        is_sparse = pairs < _AMPLE_PAIRS * len(self._columns) * (len(self._columns) - 1)
        wanted: dict[int, list[int]] = defaultdict(list)
        for number, zone in gaps:
            wanted[zone].append(number)
        found: dict[Gap, Chances] = {}
        for left in reversed(range(rounds if is_sparse and gaps else 1)):
            for zone, column in sorted(self._columns.items(), key=lambda item: -len(item[1])):
                guesses = self._guesses[zone]
                numbers = [
                    number
                    for number in (range(len(self.stems)) if left else wanted[zone])
                    if number not in column and guesses.get(number, ("", 0))[1] < _SETTLED
                ]
                # A handful of stems cannot make anything certain.
                most = (len(column) + 2) / (len(column) + 2.5)
                for number, ballots in self._ballots(zone, numbers).items():
                    chances = softmax_chances(self.features(ballots, number, zone))
                    guesses[number] = max(chances.items(), key=lambda item: item[1])
                    found[number, zone] = {stem: most * p for stem, p in chances.items()}
        return found

    def features(self, ballots: Sequence[Ballot], row: int, zone: int) -> dict[str, list[float]]:
        """Return the features of one gap's candidates. The fitting script records them here."""
        return candidate_features(ballots, self._phonotactics, row, zone)

    def _ballots(self, zone: int, numbers: Sequence[int]) -> dict[int, list[Ballot]]:
        """Return for each of these rows what each of its stems proposes for the zone."""
        voters: dict[int, list[tuple[int, str]]] = defaultdict(list)
        for number in numbers:
            for source, stem in self.stems[number].items():
                voters[source].append((number, stem))
        ballots: dict[int, list[Ballot]] = defaultdict(list)
        for source, stems in voters.items():
            examples = sorted(self._examples(source, zone), key=lambda example: -example[3])
            if not examples:
                continue
            rewriter = Rewriter(examples, self._vowels)
            # A source zone's reliability is its leave-one-out accuracy on the examples.
            trials = examples[:_TRIALS]
            results = rewriter.rewrite([(number, old) for number, old, _, _ in trials] + stems)
            right = sum(weight * next(results).chances.get(new, 0) for _, _, new, weight in trials)
            reliability = (right + 0.5) / (sum(weight for *_, weight in trials) + 1)
            for (number, stem), result in zip(stems, results, strict=True):
                if result.chances:
                    ballots[number].append(Ballot(stem, rewriter, result, reliability))
        return ballots

    def _examples(self, source: int, target: int) -> Iterator[tuple[int, str, str, float]]:
        """Yield the rows that have a stem in one zone, and a stem or a guess in the other."""
        olds, news = self._columns[source], self._columns[target]
        for number, new in news.items():
            if number in olds:
                yield number, olds[number], new, 1.0
            elif (guess := self._guesses[source].get(number)) and guess[1] > _LEAST_GUESS:
                yield number, guess[0], new, guess[1] ** 2
        for number, old in olds.items():
            if (guess := self._guesses[target].get(number)) and guess[1] > _LEAST_GUESS:
                yield number, old, guess[0], guess[1] ** 2
