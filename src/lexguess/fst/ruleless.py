"""Compile a lexicon that needs no rules. Run this in a child process.

The graph is built here, since LEXC's compiler takes minutes over some thousand sublexicons.
"""

from collections.abc import Collection, Iterator
from functools import cache
from itertools import count, zip_longest
from pathlib import Path

from lexguess.fst.binding import hfst
from lexguess.fst.compiler import inverted
from lexguess.fst.files import prepare, write_for_lookup
from lexguess.grammar.lexicon import END, START, Morph, Sublexicons, trim
from lexguess.grammar.symbols import Splitter


def compile_without_rules(
    sublexicons: Sublexicons, tags: Collection[str], analyzer: Path, generator: Path
) -> None:
    """Compile the analyzer and the generator of the paths from Start."""
    prepare()
    builder = _Builder(tags)
    for morphs in trim(sublexicons, [START], END).values():
        for morph in morphs:
            builder.add(morph)
    transducer = hfst.HfstTransducer(builder.graph)
    transducer.minimize()
    write_for_lookup(inverted(transducer), analyzer)
    write_for_lookup(transducer, generator)


class _Builder:
    """Each sublexicon is a trie, whose leaves lead to the roots of others."""

    def __init__(self, tags: Collection[str]) -> None:
        self.graph, self._split = hfst.HfstBasicTransducer(), Splitter(tags, list)
        self._numbers = count()
        self._state = cache(lambda *_: next(self._numbers))
        self._children: dict[tuple[int, str, str], int] = {}
        self._expression = cache(lambda text: hfst.HfstBasicTransducer(hfst.regex(text)))
        self._state(START)
        self.graph.set_final_weight(self._state(END), 0)

    def add(self, morph: Morph) -> None:
        state, target = self._state(morph.sublexicon), self._state(morph.next)
        if morph.expression:
            state = self._add_expression(state, morph.expression)
        for pair in self._pairs(morph):
            if (child := self._children.get((state, *pair))) is None:
                child = self._children[state, *pair] = next(self._numbers)
                self.graph.add_transition(state, child, *pair, 0)
            state = child
        self._skip(state, target, morph.weight)

    def _pairs(self, morph: Morph) -> Iterator[tuple[str, str]]:
        yield from zip_longest(morph.flags, morph.lower_flags, fillvalue=hfst.EPSILON)
        yield from zip_longest(self._split(morph.upper), morph.lower, fillvalue=hfst.EPSILON)

    def _add_expression(self, start: int, expression: str) -> int:
        """Copy an expression's automaton in after a state, and return where it ends."""
        own, end = self._expression(expression), next(self._numbers)
        states = {state: next(self._numbers) for state in own.states()}
        self._skip(start, states[0])
        for state, copy in states.items():
            for arc in own.transitions(state):
                symbol = arc.get_input_symbol()
                self.graph.add_transition(copy, states[arc.get_target_state()], symbol, symbol, 0)
            if own.is_final_state(state):
                self._skip(copy, end)
        return end

    def _skip(self, state: int, target: int, weight: float = 0.0) -> None:
        self.graph.add_transition(state, target, hfst.EPSILON, hfst.EPSILON, weight)
