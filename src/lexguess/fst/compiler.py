"""Compile LEXC and join it with the rules. Run these functions in a child process."""

import io
import random
from collections.abc import Collection, Mapping, Sequence
from functools import cache
from pathlib import Path

from lexguess import limits
from lexguess.faults import LexguessError, Origin, raise_errors
from lexguess.fst.automata import BOUNDARY
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import prepare, read_all, write_all, write_for_lookup
from lexguess.fst.lookup import CLASS_END, PREFIX_END, PREFIX_START
from lexguess.grammar.symbols import FLAG

_SAMPLES = 5


def try_patterns(
    definitions: Sequence[tuple[str, str, Origin]], patterns: Sequence[tuple[str, Origin]]
) -> list[list[str]]:
    """Compile each expression alone, since LEXC hides their faults. Return some stems of each."""
    prepare()
    compiler = hfst.XreCompiler(hfst.get_default_fst_type())
    compiler.set_expand_definitions(True)
    refused = "HFST cannot compile this expression. Is ~, \\ or - used on a pair of symbols?"
    faults, samples = [], []
    for name, expression, origin in definitions:
        network = compiler.compile(expression)
        if network is None:
            faults.append(origin.error(refused))
        compiler.define_transducer(name, hfst.regex("?") if network is None else network)
    for expression, origin in patterns:
        network = compiler.compile(expression)
        if network is None:
            faults.append(origin.error(f"MPHON: {refused}"))
        elif _is_empty(network):
            faults.append(origin.error("MPHON: the pattern matches nothing."))
        elif network.is_infinitely_ambiguous():
            faults.append(origin.error("MPHON: the pattern gives a headword endless stems."))
        else:
            samples.append(_some_outputs(network))
    raise_errors(faults)
    return samples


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


def compile_converter(lexc: Path, target: Path) -> None:
    """Compile the converter."""
    write_for_lookup(_compile_lexc(lexc), target)


def compile_analyzer(
    lexc: Path, rules: Path, deleted: Collection[str], analyzer: Path, generator: Path
) -> bool:
    """Compile the analyzer and the generator. Return False if a word has endless analyses."""
    transducer = _surface(_compile_lexc(lexc), rules, deleted)
    inverse = transducer.copy()
    inverse.invert()
    if inverse.is_infinitely_ambiguous():
        return False
    write_for_lookup(transducer, generator)
    write_for_lookup(inverse, analyzer)
    return True


def compile_guesser(
    lexc: Path,
    rules: Path,
    deleted: Collection[str],
    classes: Collection[str],
    prefix_tags: Collection[str],
    network: Path,
    tagged: Path,
) -> bool:
    """Compile the mapping from words to entries with tags. Return False if it is endless.

    `network` gets it in a format to work on further, and `tagged` in the one for `TaggedGuesser`.
    """
    transducer = _surface(_compile_lexc(lexc), rules, deleted)
    transducer.invert()
    if transducer.is_infinitely_ambiguous():
        return False
    write_all([transducer], network)
    marked = {name: name + CLASS_END for name in classes}
    marked |= {tag: PREFIX_START + tag + PREFIX_END for tag in prefix_tags}
    rename_output(transducer, marked)
    write_for_lookup(transducer, tagged)
    return True


def rename_output(transducer: Transducer, names: Mapping[str, str]) -> None:
    """Replace symbols on the output side, in one pass."""
    pairs = hfst.HfstBasicTransducer(transducer).get_transition_pairs()
    changes = {(up, low): (up, names[low]) for up, low in pairs if low in names}
    if changes:
        transducer.substitute(changes)


def _compile_lexc(path: Path) -> Transducer:
    prepare()
    messages = io.StringIO()
    transducer = hfst.compile_lexc_file(str(path), verbosity=1, output=messages)
    if transducer is None:
        said = " ".join(messages.getvalue().split())[-200:]
        raise LexguessError(Origin(str(path)).error(f"HFST cannot compile this file: {said}"))
    return transducer


def _surface(lexicon: Transducer, rules_file: Path, deleted: Collection[str]) -> Transducer:
    """Apply the rules to the lexicon's lower side, and delete the symbols that only they need."""
    rules = read_all(rules_file)
    if BOUNDARY in rules[0].get_alphabet():
        lexicon.compose_intersect(rules)
    else:
        lexicon.compose(_passing_flags(rules[0], lexicon))
    rename_output(lexicon, dict.fromkeys(deleted, hfst.EPSILON))
    lexicon.minimize()
    return lexicon


def _passing_flags(cascade: Transducer, lexicon: Transducer) -> Transducer:
    """Let the lexicon's flag diacritics through a cascade without hiding a rule's context."""
    graph = hfst.HfstBasicTransducer(cascade)
    for flag in filter(FLAG.fullmatch, set(lexicon.get_alphabet()) - set(graph.get_alphabet())):
        for state in graph.states():
            graph.add_transition(state, state, flag, flag, 0)
    return hfst.HfstTransducer(graph)
