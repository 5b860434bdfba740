"""Give some analyses other forms in a compiled transducer. Run this in a child process."""

from collections.abc import Collection, Iterable, Mapping
from itertools import zip_longest
from pathlib import Path

from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import prepare, read_editable, write_for_lookup
from lexguess.fst.paths import Pairs, from_paths
from lexguess.grammar.symbols import FLAG, Splitter

Overrides = Mapping[str, Collection[str]]
"""For some analyses, all the forms that each is to have."""


def override(analyzer: Path, generator: Path, forms: Overrides, new_tags: Iterable[str]) -> None:
    """Rewrite both files. This is the priority union of the `forms` with what they hold."""
    prepare()
    for path in analyzer, generator:
        transducer = read_editable(path)
        if path == analyzer:
            transducer.invert()
        transducer = _priority_union(forms, transducer, set(new_tags))
        if path == analyzer:
            transducer.invert()
        write_for_lookup(transducer, path)


def _priority_union(forms: Overrides, generator: Transducer, new_tags: set[str]) -> Transducer:
    pairs = hfst.HfstBasicTransducer(generator).get_transition_pairs()
    uppers, lowers = ({pair[side] for pair in pairs} - {hfst.EPSILON} for side in (0, 1))
    cut_analysis, cut_form = Splitter(uppers | new_tags, list), Splitter(lowers, list)
    analyses = {analysis: cut_analysis(analysis) for analysis in forms}
    barred = _union([(symbol, symbol) for symbol in symbols] for symbols in analyses.values())
    others = _complement(barred, {hfst.IDENTITY if s == hfst.UNKNOWN else s for s in uppers})
    others.compose(generator)
    others.disjunct(
        _union(
            list(zip_longest(symbols, cut_form(form), fillvalue=hfst.EPSILON))
            for analysis, symbols in analyses.items()
            for form in forms[analysis]
        )
    )
    others.minimize()
    return others


def _union(paths: Iterable[Pairs]) -> Transducer:
    transducer = from_paths((path, 0) for path in paths)
    transducer.minimize()
    return transducer


def _complement(strings: Transducer, symbols: set[str]) -> Transducer:
    """Return all other strings than those of a deterministic automaton. Flags do not count.

    HFST's own `subtract` takes gigabytes where many flags may stand anywhere.
    """
    given, graph = hfst.HfstBasicTransducer(strings), hfst.HfstBasicTransducer()
    flags, outside = set(filter(FLAG.fullmatch, symbols)), len(given.states())
    for state in range(outside + 1):
        arcs = given.transitions(state) if state < outside else ()
        targets = {arc.get_input_symbol(): arc.get_target_state() for arc in arcs}
        for symbol in sorted(symbols):
            target = state if symbol in flags else targets.get(symbol, outside)
            graph.add_transition(state, target, symbol, symbol, 0)
        if state == outside or not given.is_final_state(state):
            graph.set_final_weight(state, 0)
    return hfst.HfstTransducer(graph)
