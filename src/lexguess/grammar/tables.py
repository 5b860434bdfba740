"""A project's patterns and affixes together, and what follows from them."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from lexguess.grammar.affixes import Affix
from lexguess.grammar.cells import is_on
from lexguess.grammar.entries import is_entry_class
from lexguess.grammar.expressions import symbols_in
from lexguess.grammar.lexicon import Morph, Morphotactics, group, morphotactics
from lexguess.grammar.patterns import Pattern, Patterns


@dataclass(frozen=True)
class AffixTables:
    """The affix rows, and the part of them that is built under the project's styles."""

    rows: tuple[Affix, ...]
    styles: tuple[str, ...]

    @cached_property
    def active(self) -> list[Affix]:
        """The rows that are on."""
        return [row for row in self.rows if row.next and is_on(row.styles, self.styles)]

    @cached_property
    def sublexicons(self) -> dict[str, list[Morph]]:
        """The sublexicons that have a row on."""
        return group(morph for row in self.active for morph in row.morphs())

    @cached_property
    def bases(self) -> dict[str, list[str]]:
        """Each entry class, with what its rows add to a stem to make the lemma."""
        given: dict[str, dict[str, None]] = defaultdict(dict)
        for row in self.active:
            if row.base is not None:
                given[row.sublexicon][row.base] = None
        return {
            name: list(given[name]) or [""] for name in self.sublexicons if is_entry_class(name)
        }

    @cached_property
    def morphotactics(self) -> Morphotactics:
        """The affixes of one entry."""
        return morphotactics(self.sublexicons, self.bases)

    @cached_property
    def tags(self) -> frozenset[str]:
        """The tags of the rows that are on."""
        return frozenset(tag for row in self.active for tag in row.tags)


def guessing_patterns(patterns: Patterns, styles: tuple[str, ...]) -> list[Pattern]:
    """Return the patterns that the guesser uses. A styled one only converts while it is off."""
    return [row for row in patterns.rows if is_on(row.styles, styles)]


def pattern_symbols(patterns: Patterns) -> set[str]:
    """Return every symbol that the patterns and their definitions name."""
    expressions = [row.expression for row in patterns.rows]
    expressions += [definition.expression for definition in patterns.definitions]
    return set().union(*map(symbols_in, expressions))
