"""Follow one word or analysis through the sublexicons, row by row.

A transducer no longer knows which rows a result came from, nor the entries added since it was
compiled. This search knows both. It passes over LEXC lines that are regular expressions.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice

from lexguess.fst.realiser import Realiser, Trail
from lexguess.grammar.flags import NO_FLAGS, FlagState, apply_flags
from lexguess.grammar.lexicon import END, ROOT, START, Morph, Sublexicons
from lexguess.grammar.walking import ONE_ROUND, Path, walk

_STEPS = 200_000


@dataclass(frozen=True, slots=True)
class Trace:
    """A path through the sublexicons, whole or broken off."""

    morphs: tuple[Morph, ...] = ()
    analysis: str = ""
    flags: FlagState = NO_FLAGS
    is_whole: bool = False
    stopped_by: Morph | None = None
    """The row that would fit next, if its flag diacritic allowed it."""

    @property
    def lower(self) -> str:
        """The morphophonemes on the way."""
        return "".join(morph.lower for morph in self.morphs)

    @property
    def weight(self) -> float:
        """The sum of the rows' weights."""
        return sum(morph.weight for morph in self.morphs)

    def then(self, morph: Morph, obeyed: tuple[str, ...]) -> "Trace":
        """Return the path with one more morph, or this one marked as stopped by the flags."""
        flags = apply_flags(self.flags, obeyed)
        if flags is None:
            return replace(self, stopped_by=morph)
        return Trace((*self.morphs, morph), self.analysis + morph.upper, flags)

    def ended(self, sublexicon: str) -> "Trace":
        """Return the path as whole, if it has come to the end of a word."""
        return replace(self, is_whole=sublexicon == END and not self.stopped_by)


def trace_analysis(sublexicons: Sublexicons, analysis: str) -> Iterator[Trace]:
    """Yield every path, whole or not, whose upper side begins the analysis. No rule is applied."""

    def extend(trace: Trace, morph: Morph) -> Trace | None:
        fits = analysis.startswith(morph.upper, len(trace.analysis))
        goes_on = fits and not (trace.stopped_by or morph.expression)
        return trace.then(morph, morph.flags) if goes_on else None

    for name, trace, _ in _search(sublexicons, Trace(), extend, analysis):
        yield trace.ended(name) if trace.analysis == analysis else trace


def trace_word(
    sublexicons: Sublexicons, realiser: Realiser, word: str
) -> Iterator[tuple[Trace, int]]:
    """Yield every path, whole or not, whose surface begins the word, with its length."""

    def extend(path: tuple[Trace, list[Trail]], morph: Morph) -> tuple[Trace, list[Trail]] | None:
        trace, trails = path
        if trace.stopped_by or morph.expression:
            return None
        ahead = realiser.follow(trails, realiser.read(morph), word)
        return (trace.then(morph, morph.lower_flags), ahead) if ahead else None

    for name, (trace, trails), _ in _search(sublexicons, (Trace(), realiser.start), extend, word):
        is_spelt = name == END and word in realiser.words(trails)
        yield trace.ended(name) if is_spelt else trace, max(len(text) for _, text in trails)


def _search(
    sublexicons: Sublexicons, start: Path, extend: Callable[[Path, Morph], Path | None], text: str
) -> Iterator[tuple[str, Path, object]]:
    """Walk from the start of a word. A loop may take a round for each character of the text."""
    first = START if START in sublexicons else ROOT
    return islice(walk(sublexicons, first, [start], extend, ONE_ROUND + len(text)), _STEPS)
