"""Give some analyses other forms in a compiled transducer. Run this in a child process."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path

from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import prepare, read_all, write_for_lookup
from lexguess.grammar.symbols import FLAG, Splitter

Overrides = Mapping[str, Collection[str]]
"""For some analyses, all the forms that each is to have."""

_Pairs = Sequence[tuple[str, str]]


def override(analyzer: Path, generator: Path, forms: Overrides, new_tags: Iterable[str]) -> None:
    """Rewrite both files. This is the priority union of the `forms` with what they hold."""
    prepare()
    for path in analyzer, generator:
        (transducer,) = read_all(path)
        transducer.convert(hfst.ImplementationType.TROPICAL_OPENFST_TYPE)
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
    for flag in filter(FLAG.fullmatch, uppers):
        barred.insert_freely((flag, flag))
    others = _any_string(uppers)
    others.subtract(barred)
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


def _union(paths: Iterable[_Pairs]) -> Transducer:
    graph = hfst.HfstBasicTransducer()
    for path in paths:
        graph.disjunct(tuple(path), 0)
    transducer = hfst.HfstTransducer(graph)
    transducer.minimize()
    return transducer


def _any_string(symbols: Iterable[str]) -> Transducer:
    graph = hfst.HfstBasicTransducer()
    graph.set_final_weight(0, 0)
    for symbol in {hfst.IDENTITY if s == hfst.UNKNOWN else s for s in symbols}:
        graph.add_transition(0, 0, symbol, symbol, 0)
    return hfst.HfstTransducer(graph)
