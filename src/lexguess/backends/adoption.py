"""What adopting a grammar reports, whatever its kind."""

from dataclasses import dataclass

from lexguess.faults import Fault
from lexguess.guessing.scoring import LexiconScore


@dataclass(frozen=True)
class Adoption:
    """What lexguess has found in a grammar."""

    lexicons: dict[str, int]
    """Each open lexicon, with its number of entries."""
    classes: int
    patterns: int
    irregular: int
    """The entries that no pattern was made of: variant spellings, and odd stems."""
    deleted: tuple[str, ...]
    core: tuple[str, ...]
    scores: tuple[LexiconScore, ...] = ()
    """What the self-test has measured."""
    warnings: tuple[Fault, ...] = ()
