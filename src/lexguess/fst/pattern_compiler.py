"""Compile the patterns one by one. Run these functions in a child process.

LEXC would hide a faulty pattern, and it takes several times as long: it determinises all of them
at once, where joining them two by two keeps every step small.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import zip_longest
from pathlib import Path

from lexguess import limits
from lexguess.faults import Origin, raise_errors
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.child import working_on
from lexguess.fst.files import prepare, write_for_lookup
from lexguess.fst.network_cache import NetworkCache
from lexguess.grammar.symbols import Symbols

_SAMPLES = 5
_REFUSED = "HFST cannot compile this expression. Is ~, \\ or - used on a pair of symbols?"


@dataclass(frozen=True)
class PatternText:
    """A pattern in HFST's notation."""

    expression: str
    origin: Origin
    weight: float
    tails: Sequence[tuple[Symbols, Symbols]]
    """What follows the headword and the stem: each class code with each entry class."""


Definitions = Sequence[tuple[str, str, Origin]]
"""Names with their expressions, each after those that it uses."""


def compile_converter(
    definitions: Definitions,
    patterns: Sequence[PatternText],
    target: Path,
    kept: NetworkCache | None = None,
) -> list[list[str]]:
    """Write the transducer that `hfst-lexc` makes of converter.lexc, or raise all its faults.

    Return some stems of each pattern. Where patterns have only been added since the network that
    is `kept`, the others are not compiled again.
    """
    keys = [repr((x.expression, x.weight, x.tails)) for x in patterns]
    wanted = {*keys, *(repr(definition[:2]) for definition in definitions)}
    samples: dict[str, list[str]] = (kept and kept.note()) or {}
    if not samples.keys() <= wanted:
        samples = {}
    parts = [kept.network()] if kept and samples else []
    new = [
        (key, pattern) for key, pattern in zip(keys, patterns, strict=True) if key not in samples
    ]
    networks = compile_each(definitions, [pattern for _, pattern in new], "MPHON")
    for network, (key, pattern) in zip(networks, new, strict=True):
        samples[key], tails = _some_outputs(network), hfst.HfstBasicTransducer()
        for sides in pattern.tails:
            tails.disjunct(tuple(zip_longest(*sides, fillvalue=hfst.EPSILON)), pattern.weight)
        network.concatenate(hfst.HfstTransducer(tails))
    converter = _union([*parts, _union(networks)])
    if kept:
        kept.save({key: samples.get(key, []) for key in sorted(wanted)}, converter)
    write_for_lookup(converter, target)
    return [samples[key] for key in keys]


def _union(networks: Sequence[Transducer]) -> Transducer:
    if len(networks) < 2:
        return networks[0] if networks else hfst.empty_fst()
    half = len(networks) // 2
    both = _union(networks[:half])
    both.disjunct(_union(networks[half:]))
    both.minimize()
    return both


def compile_each(
    definitions: Definitions, patterns: Sequence[PatternText], column: str
) -> list[Transducer]:
    """Return each pattern's expression, compiled, or raise all the faults of that column."""
    prepare()
    compiler = hfst.XreCompiler(hfst.get_default_fst_type())
    compiler.set_expand_definitions(True)
    faults, networks = [], []
    for name, expression, origin in definitions:
        with working_on(origin, "this definition"):
            network = compiler.compile(expression)
        if network is None:
            faults.append(origin.error(_REFUSED))
        compiler.define_transducer(name, hfst.regex("?") if network is None else network)
    for pattern in patterns:
        with working_on(pattern.origin, "this pattern"):
            network = compiler.compile(pattern.expression)
        if network is None:
            faults.append(pattern.origin.error(f"{column}: {_REFUSED}"))
        elif _is_empty(network):
            faults.append(pattern.origin.error(f"{column}: the pattern matches nothing."))
        elif network.is_infinitely_ambiguous():
            message = f"{column}: the pattern gives a headword endless stems."
            faults.append(pattern.origin.error(message))
        networks.append(network)
    raise_errors(faults)
    return networks


def _is_empty(network: Transducer) -> bool:
    network.minimize()
    return not network.number_of_arcs() and bool(network.compare(hfst.empty_fst()))


def _some_outputs(network: Transducer) -> list[str]:
    """Walk at random to some ends. HFST's own search for paths does not stop among many loops."""
    graph = hfst.HfstBasicTransducer(network)
    chance = random.Random(0)
    arcs = cache(graph.transitions)
    stems = set()
    for _ in range(_SAMPLES):
        state, stem = 0, ""
        for _ in range(limits.WORD_LENGTH):
            if graph.is_final_state(state):
                stems.add(stem.replace(hfst.EPSILON, "").replace(hfst.IDENTITY, "a"))
            if not arcs(state) or (graph.is_final_state(state) and len(stem) > 3):
                break
            arc = chance.choice(arcs(state))
            state, stem = arc.get_target_state(), stem + arc.get_output_symbol()
    return sorted(stems)
