"""Two-level rules for the analysis side, as in Apertium's `.twoc` files.

They remove the paths whose marks, such as `[+pl]` and `[-pl]`, do not agree, and delete the marks.
"""

from functools import lru_cache
from pathlib import Path

from lexguess.adopting.notation import Notation
from lexguess.adopting.signs import silent_symbols
from lexguess.fst.automata import Automata
from lexguess.fst.realiser import Realiser


def is_for_tags(path: Path) -> bool:
    """Tell a file of such rules by its name: `x.twoc`, or compiled, `x.twoc.hfst`."""
    return ".twoc" in map(str.lower, path.suffixes[-2:])


def marks_of(rules: Automata) -> list[str]:
    """Return the symbols that the rules always delete."""
    return sorted(symbol for symbol in silent_symbols(rules, ()) if len(symbol) > 1)


class TagRules:
    """Runs the rules on the tags of a form."""

    def __init__(self, rules: Automata, notation: Notation) -> None:
        self._realiser, self._split = Realiser(rules, ()), notation.split
        self.apply = lru_cache(2**14)(self._apply)

    def _apply(self, tags: str) -> str | None:
        """Return the tags as the analyzer shows them, or None if the rules remove the path."""
        return min(self._realiser.surfaces(self._split(tags)), default=None)
