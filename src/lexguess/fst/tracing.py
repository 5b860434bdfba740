"""Follow one word or analysis through the sublexicons, row by row.

A transducer no longer knows which rows a result came from, nor the entries added since it was
compiled. This search knows both. It passes over LEXC lines that are regular expressions.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from lexguess.fst.realiser import Realiser, Trail
from lexguess.grammar.flags import NO_FLAGS, FlagState, apply_flags
from lexguess.grammar.lexicon import END, ROOT, START, Morph, Sublexicons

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

    def then(self, morph: Morph) -> "Trace":
        """Return the path with one more morph, or this one marked as stopped by its flags."""
        flags = apply_flags(self.flags, morph.flags)
        if flags is None:
            return replace(self, stopped_by=morph)
        return Trace((*self.morphs, morph), self.analysis + morph.upper, flags)


def _first_sublexicon(sublexicons: Sublexicons) -> str:
    """Return the name of the sublexicon that begins a word."""
    return START if START in sublexicons else ROOT


def trace_analysis(sublexicons: Sublexicons, analysis: str) -> Iterator[Trace]:
    """Yield every path, whole or not, whose upper side begins the analysis. No rule is applied."""
    agenda = [(_first_sublexicon(sublexicons), Trace())]
    for _ in range(_STEPS):
        if not agenda:
            return
        name, trace = agenda.pop()
        yield replace(trace, is_whole=name == END and trace.analysis == analysis)
        visits = sum(morph.next == name for morph in trace.morphs)
        if not trace.stopped_by and visits <= len(analysis):
            agenda += [
                (morph.next if not (longer := trace.then(morph)).stopped_by else "", longer)
                for morph in reversed(sublexicons.get(name, ()))
                if analysis.startswith(morph.upper, len(trace.analysis)) and not morph.expression
            ]


def trace_word(
    sublexicons: Sublexicons, realiser: Realiser, word: str
) -> Iterator[tuple[Trace, int]]:
    """Yield every path, whole or not, whose surface begins the word, with its length."""
    agenda: list[tuple[str, Trace, list[Trail]]] = [
        (_first_sublexicon(sublexicons), Trace(), realiser.start)
    ]
    for _ in range(_STEPS):
        if not agenda:
            return
        name, trace, trails = agenda.pop()
        is_whole = name == END and word in realiser.words(trails)
        yield replace(trace, is_whole=True) if is_whole else trace, max(len(t) for _, t in trails)
        for morph in reversed(sublexicons.get(name, ())):
            if morph.expression:
                continue
            if ahead := realiser.follow(trails, realiser.split(morph.lower), word):
                longer = trace.then(morph)
                agenda.append(("" if longer.stopped_by else morph.next, longer, ahead))
