"""What adopting a grammar reports, whatever its kind."""

from dataclasses import dataclass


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
