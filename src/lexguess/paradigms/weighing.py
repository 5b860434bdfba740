"""Weigh what a word's known stems propose, and how each proposal looks, into chances."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import exp, log
from operator import mul, sub

from lexguess.paradigms.rewriting import Chances, Rewriter, Rewritten
from lexguess.paradigms.shapes import Shapes

WEIGHTS = {
    "agreement": 0.38,
    "keenest voter": 0.63,
    "strongest objection": 0.24,
    "same as a known stem": 0.37,
    "ending": 0.3,
    "beginning": 0.23,
    "length": -0.2,
    "unseen runs of 3": -0.42,
    "runs of 4 that no other word has": -0.38,
    "none: doubt": 0.46,
    "none: least doubt": 0.63,
    "none": 2.3,
}
"""What each kind of evidence counts for: from a logistic regression on Wiktionary tables."""

_MOST_VOTERS = 6
_MOST_CANDIDATES = 5
_LEAST_SUPPORT = 0.005


@dataclass(frozen=True, slots=True)
class Ballot:
    """A known stem, what its rewriter makes of it, and how often that rewriter is right."""

    stem: str
    rewriter: Rewriter
    result: Rewritten
    trust: float

    def objection(self, candidate: str) -> float:
        """Return a log chance that ranks even the candidates that this stem does not propose."""
        unseen = 0.1 * (self.result.doubt + 0.01) * (1.02 - self.trust)
        usual = self.rewriter.usual_size(self.stem, candidate)
        return log(self.result.chances.get(candidate, 0.0) + unseen * usual)


def gather_evidence(
    ballots: Sequence[Ballot], shapes: Shapes, row: int, zone: int
) -> dict[str, list[float]]:
    """Return the measures of `WEIGHTS` for each candidate, and under "" for none of them."""
    ballots = sorted(ballots, key=lambda b: -b.trust * max(b.result.chances.values()))
    del ballots[_MOST_VOTERS:]
    # The voters are forms of one word and far from independent, so the best nearly decides.
    odds = [(ballot.trust / (1.02 - ballot.trust)) ** 3 for ballot in ballots]
    shares = [own / sum(odds) for own in odds]
    evidence: dict[str, list[float]] = {}
    first: list[int] = []
    for candidate in _candidates(ballots):
        chances = [ballot.result.chances.get(candidate, 0.0) for ballot in ballots]
        sizes = [len(candidate), *shapes.strange_runs(candidate, row, zone)]
        first = first or sizes
        evidence[candidate] = [
            sum(map(mul, shares, [log(chance + 0.01) for chance in chances])),
            max(chances),
            min([ballot.objection(candidate) for ballot in ballots]),
            any(ballot.stem == candidate for ballot in ballots),
            *shapes.edges(candidate, zone),
            *map(sub, sizes, first),
            *(0, 0, 0),
        ]
    doubts = [ballot.result.doubt for ballot in ballots]
    unseen = sum([log(0.1 * (doubt + 0.2)) for doubt in doubts]) / len(doubts) ** 0.5
    evidence[""] = [*[0] * (len(WEIGHTS) - 3), unseen, log(min(doubts) + 0.01), 1]
    return evidence


def weigh(evidence: Mapping[str, Sequence[float]]) -> Chances:
    """Return each candidate's chance. What is missing from 1 is the chance of none of them."""
    scores = {stem: sum(map(mul, found, WEIGHTS.values())) for stem, found in evidence.items()}
    best = max(scores.values())
    total = sum([exp(score - best) for score in scores.values()])
    return {stem: exp(score - best) / total for stem, score in scores.items() if stem}


def _candidates(ballots: Sequence[Ballot]) -> list[str]:
    support: Chances = defaultdict(float)
    for ballot in ballots:
        for candidate, chance in ballot.result.chances.items():
            support[candidate] += chance * ballot.trust
    best, *rest = sorted(support, key=lambda candidate: (-support[candidate], candidate))
    return [best, *(c for c in rest[: _MOST_CANDIDATES - 1] if support[c] > _LEAST_SUPPORT)]
