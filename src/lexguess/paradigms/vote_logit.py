"""A conditional logit over the stems that are proposed for a gap, and "none of them"."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import exp, log
from operator import mul, sub

from lexguess.paradigms.analogy import Chances, Rewriter, Rewritten
from lexguess.paradigms.phonotactics import Phonotactics
from lexguess.parameters import fitted

FEATURES = (
    *("mean_log_chance", "best_chance", "worst_log_chance", "is_known_stem"),
    *("ending_log_odds", "beginning_log_odds", "length", "unseen_trigrams", "own_fourgrams"),
    *("none_escape", "none_least_escape", "none_bias"),
)
_WEIGHTS = [fitted("completion_vote")[name] for name in FEATURES]

_MOST_VOTERS = 6
_MOST_CANDIDATES = 5
_LEAST_SUPPORT = 0.005


@dataclass(frozen=True, slots=True)
class Ballot:
    """A known stem, what its rewriter makes of it, and how often that rewriter is right."""

    stem: str
    rewriter: Rewriter
    result: Rewritten
    reliability: float

    def smoothed_log_chance(self, candidate: str) -> float:
        """Return a candidate's log chance, which is finite even if this stem does not offer it."""
        unseen = 0.1 * (self.result.escape + 0.01) * (1.02 - self.reliability)
        usual = self.rewriter.change_length_share(self.stem, candidate)
        return log(self.result.chances.get(candidate, 0.0) + unseen * usual)


def candidate_features(
    ballots: Sequence[Ballot], phonotactics: Phonotactics, row: int, zone: int
) -> dict[str, list[float]]:
    """Return the `FEATURES` of each candidate, and under "" those of "none of them"."""
    ballots = sorted(ballots, key=lambda b: -b.reliability * max(b.result.chances.values()))
    del ballots[_MOST_VOTERS:]
    # The voters are forms of one word and far from independent, so the best nearly decides.
    odds = [(ballot.reliability / (1.02 - ballot.reliability)) ** 3 for ballot in ballots]
    shares = [own / sum(odds) for own in odds]
    evidence: dict[str, list[float]] = {}
    first: list[int] = []
    for candidate in _candidates(ballots):
        chances = [ballot.result.chances.get(candidate, 0.0) for ballot in ballots]
        sizes = [len(candidate), *phonotactics.novel_ngrams(candidate, row, zone)]
        first = first or sizes
        evidence[candidate] = [
            sum(map(mul, shares, [log(chance + 0.01) for chance in chances])),
            max(chances),
            min([ballot.smoothed_log_chance(candidate) for ballot in ballots]),
            any(ballot.stem == candidate for ballot in ballots),
            *phonotactics.edge_log_odds(candidate, zone),
            *map(sub, sizes, first),
            *(0, 0, 0),
        ]
    escapes = [ballot.result.escape for ballot in ballots]
    unseen = sum([log(0.1 * (escape + 0.2)) for escape in escapes]) / len(escapes) ** 0.5
    evidence[""] = [*[0] * (len(FEATURES) - 3), unseen, log(min(escapes) + 0.01), 1]
    return evidence


def softmax_chances(evidence: Mapping[str, Sequence[float]]) -> Chances:
    """Return each candidate's chance. What is missing from 1 is the chance of none of them."""
    scores = {stem: sum(map(mul, found, _WEIGHTS)) for stem, found in evidence.items()}
    best = max(scores.values())
    total = sum([exp(score - best) for score in scores.values()])
    return {stem: exp(score - best) / total for stem, score in scores.items() if stem}


def _candidates(ballots: Sequence[Ballot]) -> list[str]:
    support: Chances = defaultdict(float)
    for ballot in ballots:
        for candidate, chance in ballot.result.chances.items():
            support[candidate] += chance * ballot.reliability
    best, *rest = sorted(support, key=lambda candidate: (-support[candidate], candidate))
    return [best, *(c for c in rest[: _MOST_CANDIDATES - 1] if support[c] > _LEAST_SUPPORT)]
