"""How likely the winner of a contest is to be a word of the language, and to inflect so."""

import math
from collections.abc import Sequence

from lexguess.guessing.harvesting.rivals import Finding


def scores(findings: Sequence[Finding]) -> list[float]:
    """Return the probability of each finding."""
    return [
        f.share / (1 + math.exp(min(3 + 0.5 * f.oddness - 0.4 * f.support, 50))) for f in findings
    ]
