"""Make the guesser that `hfst-lookup` users get, with the ranking in its weights."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import prepare, read_all, write_for_lookup
from lexguess.grammar.symbols import FLAG, Symbols

Arc = tuple[int, float]
"""The next state, and the weight of going there."""


@dataclass(frozen=True)
class StemWeights:
    """A deterministic automaton over the symbols of stems, and the entry classes after them."""

    arcs: Sequence[Mapping[str, Arc]]
    others: Sequence[Arc]
    """In each state, the arc of all other symbols."""


@dataclass(frozen=True)
class TagWeights:
    """The weights of some tag strings, and of all others."""

    symbols: Collection[str]
    strings: Mapping[Symbols, float]
    other: float


def weigh_guesser(
    network: Path, stems: StemWeights, tags: TagWeights, has_loops: bool, target: Path
) -> None:
    """Write the guesser that gives weighted entries, from the one that gives entries with tags.

    Run this in a child process. `has_loops` says that a loop of the affixes may have a weight.
    """
    (transducer,) = read_all(network)
    flags = sorted(filter(FLAG.fullmatch, transducer.get_alphabet()))
    transducer.compose(_tag_filter(tags, flags))
    # Unencoded, the readings of one entry fall together and the lightest stays.
    if has_loops:
        prepare()
    else:
        hfst.XfstCompiler().set("encode-weights", "OFF")
    transducer.minimize()
    transducer.compose(_stem_filter(stems, [" ", *flags]))
    write_for_lookup(transducer, target)


def _tag_filter(tags: TagWeights, flags: Collection[str]) -> Transducer:
    """Return a transducer that deletes the tags, and weighs their string at its end."""
    starts = {string[:size] for string in tags.strings for size in range(len(string) + 1)}
    states = {start: number for number, start in enumerate(sorted(starts | {()}))}
    outside = len(states)
    graph = hfst.HfstBasicTransducer()
    for start, state in [*states.items(), (None, outside)]:
        for symbol in (hfst.IDENTITY, *flags):  # "Any other symbol" does not cover the flags.
            graph.add_transition(state, state, symbol, symbol, 0)
        for tag in sorted(tags.symbols):
            after = outside if start is None else states.get((*start, tag), outside)
            graph.add_transition(state, after, tag, hfst.EPSILON, 0)
        weight = tags.other if start is None else tags.strings.get(start, tags.other)
        graph.set_final_weight(state, weight)
    return hfst.HfstTransducer(graph)


def _stem_filter(stems: StemWeights, unseen: Collection[str]) -> Transducer:
    graph = hfst.HfstBasicTransducer()
    for state, (arcs, other) in enumerate(zip(stems.arcs, stems.others, strict=True)):
        graph.add_transition(state, other[0], hfst.IDENTITY, hfst.IDENTITY, other[1])
        for symbol, (after, weight) in {**arcs, **dict.fromkeys(unseen, (state, 0))}.items():
            graph.add_transition(state, after, symbol, symbol, weight)
        graph.set_final_weight(state, 0)
    return hfst.HfstTransducer(graph)
