"""Make a transducer of listed paths."""

from collections.abc import Iterable

from lexguess.fst.binding import Transducer, hfst

Pairs = Iterable[tuple[str, str]]


def from_paths(paths: Iterable[tuple[Pairs, float]]) -> Transducer:
    """Return the union of some strings of symbol pairs, each with its weight."""
    graph = hfst.HfstBasicTransducer()
    for pairs, weight in paths:
        graph.disjunct(tuple(pairs), weight)
    return hfst.HfstTransducer(graph)
