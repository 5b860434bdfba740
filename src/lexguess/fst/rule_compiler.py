"""Compile two-level rules or an xfst cascade. Run these functions in a child process."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from lexguess.faults import Fault, LexguessError, Origin
from lexguess.fst.automata import ANY, BOUNDARY, DEAD, Automata, Centre, RuleAutomaton
from lexguess.fst.binding import Transducer, hfst
from lexguess.fst.files import prepare, write_all
from lexguess.fst.twolc_compiler import CompiledRule, compile_twolc
from lexguess.grammar.rule_groups import centres_of
from lexguess.grammar.rules import Rules
from lexguess.grammar.settings import Conflicts
from lexguess.grammar.twolc import TwoLevelRules
from lexguess.grammar.xfst import Cascade, Command, composed_parts


class _Network(NamedTuple):
    transducer: Transducer
    stages: list[CompiledRule]


def compile_rules(
    rules: Rules, conflicts: Conflicts, target: Path, scratch: Path, cache: Path | None = None
) -> Automata:
    """Write the rules to `target` as `hfst-twolc` or `hfst-xfst` would, and return their tables.

    The file `cache` keeps compiled two-level rules for the next call.
    """
    prepare()
    if isinstance(rules, Cascade):
        compiled, stages = _compile_cascade(rules)
    else:
        compiled, stages = compile_twolc(rules.statements, conflicts, scratch, cache), []
    for transducer, name, _ in compiled:
        transducer.set_name(name)
    write_all([transducer for transducer, _, _ in compiled], target)
    automata = tabulate(compiled, stages)
    return automata if isinstance(rules, Cascade) else _with_centres(automata, rules, conflicts)


def _with_centres(automata: Automata, source: TwoLevelRules, conflicts: Conflicts) -> Automata:
    """Add what it takes to tell a conflict between rules from their other faults."""
    centres = [
        Centre(rule.name, rule.origin.file, rule.origin.line, operator, pairs)
        for rule, operator, pairs in centres_of(source.statements, automata.pairs)
    ]
    resolved = ["=>"] * conflicts.resolve_right_conflicts + [
        "<="
    ] * conflicts.resolve_left_conflicts
    return replace(automata, centres=centres, resolved=resolved)


def _compile_cascade(cascade: Cascade) -> tuple[list[CompiledRule], list[Automata]]:
    compiler = hfst.XreCompiler(hfst.get_default_fst_type())
    compiler.set_expand_definitions(True)
    faults: list[Fault] = []
    defined: dict[str, _Network] = {}
    stacks = [_run_script(script, compiler, defined, faults) for script in cascade.scripts]
    if faults:
        raise LexguessError(*faults)
    whole = _composed([stack[-1] for stack in stacks if stack])
    if cascade.flags:
        own = [(_reading(stage[0], cascade.flags), *stage[1:]) for stage in whole.stages]
        whole = _Network(_reading(whole.transducer, cascade.flags), own)
    origin = cascade.scripts[-1][-1].origin if cascade.scripts else Origin()
    try:
        stages = [tabulate([stage], []) for stage in whole.stages]
    except LexguessError:  # A rule that only makes sense with the next one.
        stages = []
    return [(whole.transducer, "the cascade", origin)], stages


def _reading(rules: Transducer, flags: Iterable[str]) -> Transducer:
    """Let `?` match these flag diacritics too, which it never does in HFST."""
    graph = hfst.HfstBasicTransducer(rules)
    new = sorted(set(flags).difference(graph.get_alphabet()))
    for state in graph.states():
        # An arc is a view of the graph, and is void once another has been added.
        arcs = [
            (x.get_target_state(), x.get_input_symbol(), x.get_output_symbol(), x.get_weight())
            for x in graph.transitions(state)
        ]
        for target, upper, lower, weight in arcs:
            for flag in new if upper in (hfst.IDENTITY, hfst.UNKNOWN) else ():
                written = flag if upper == hfst.IDENTITY else lower
                graph.add_transition(state, target, flag, written, weight)
    return hfst.HfstTransducer(graph)


def _run_script(
    script: Sequence[Command], compiler: Any, defined: dict[str, _Network], faults: list[Fault]
) -> list[_Network]:
    stack: list[_Network] = []
    for command in script:
        if command.arguments:
            body = command.expression
            for number, argument in enumerate(command.arguments, 1):
                body = re.sub(rf"\b{re.escape(argument)}\b", f'"@{command.name}({number}@"', body)
            compiler.define_function(f"{command.name}(", len(command.arguments), body)
        elif command.verb in ("define", "regex", "lexc"):
            if command.expression.strip() or not stack:
                stack.append(_network(command, compiler, defined, faults))
            if command.verb == "define":
                defined[command.name] = stack.pop()
                compiler.define_transducer(command.name, defined[command.name].transducer)
        elif command.verb in ("compose", "union"):  # A lexicon stands for any string.
            stack = [_composed(stack[::-1])] if stack else []
        else:
            stack = stack[::-1] if command.verb == "turn" else []
    return stack


def _network(
    command: Command, compiler: Any, defined: dict[str, _Network], faults: list[Fault]
) -> _Network:
    transducer = compiler.compile(command.expression)
    if transducer is None:
        name = f'the rule "{command.name}"' if command.name else "this expression"
        faults.append(command.origin.error(f"HFST finds a syntax error in {name}."))
        return _composed([])
    pieces = composed_parts(command.expression)
    stages = []
    for piece in pieces:
        if piece in defined:
            stages += defined[piece].stages
        elif len(pieces) == 1:
            stages.append((transducer, command.name or piece, command.origin))
        else:
            stages.append((compiler.compile(piece), piece, command.origin))
    return _Network(transducer, [stage for stage in stages if stage[0] is not None])


def _composed(networks: Sequence[_Network]) -> _Network:
    stages = [stage for network in networks for stage in network.stages]
    return _Network(composed(network.transducer for network in networks), stages)


def composed(transducers: Iterable[Transducer]) -> Transducer:
    """Return the transducer that applies these one after another."""
    result = hfst.regex("?*")
    for transducer in transducers:
        result.compose(transducer)
        result.minimize()
    return result


def tabulate(rules: Sequence[CompiledRule], stages: list[Automata]) -> Automata:
    """Return the tables of deterministic rule transducers that share one alphabet."""
    graphs = [hfst.HfstBasicTransducer(transducer) for transducer, _, _ in rules]
    weighted = list(map(_has_weights, graphs))
    graphs = [_unweighted(g) if has else g for g, has in zip(graphs, weighted, strict=True)]
    moves = [_moves(graph, origin) for graph, (_, _, origin) in zip(graphs, rules, strict=True)]
    pairs = sorted({pair for by_pair in moves for pair in by_pair})
    automata = []
    for graph, by_pair, (_, name, origin) in zip(graphs, moves, rules, strict=True):
        states = graph.states()
        columns: dict[tuple[int, ...], int] = {}
        column_of_pair = [
            columns.setdefault(
                tuple(by_pair.get(pair, {}).get(state, DEAD) for state in states), len(columns)
            )
            for pair in pairs
        ]
        finals = [state for state in states if graph.is_final_state(state)]
        tables = [list(column) for column in columns]
        automata.append(
            RuleAutomaton(name, origin.file, origin.line, tables, column_of_pair, finals)
        )
    alphabet = {symbol for graph in graphs for symbol in graph.get_alphabet()}
    alphabet -= {hfst.EPSILON, hfst.IDENTITY, hfst.UNKNOWN}
    return Automata(list(map(list, pairs)), sorted(alphabet), automata, stages, any(weighted))


def _has_weights(graph: Transducer) -> bool:
    """Tell whether a rule has weights. A two-level rule cannot, and is too large to search."""
    return BOUNDARY not in graph.get_alphabet() and any(
        (graph.is_final_state(state) and graph.get_final_weight(state))
        or any(arc.get_weight() for arc in graph.transitions(state))
        for state in graph.states()
    )


def _unweighted(graph: Transducer) -> Transducer:
    """Return the same pairs of strings. With weights, a pair may lead from one state to several."""
    plain = hfst.HfstBasicTransducer()
    plain.add_symbols_to_alphabet(graph.get_alphabet())
    for state in graph.states():
        plain.add_state(state)
        if graph.is_final_state(state):
            plain.set_final_weight(state, 0)
        for arc in graph.transitions(state):
            pair = arc.get_input_symbol(), arc.get_output_symbol()
            plain.add_transition(state, arc.get_target_state(), *pair, 0)
    transducer = hfst.HfstTransducer(plain)
    transducer.minimize()
    return hfst.HfstBasicTransducer(transducer)


def _moves(graph: Transducer, origin: Origin) -> dict[tuple[str, str], dict[int, int]]:
    plain = {hfst.EPSILON: "", hfst.UNKNOWN: ANY}
    moves: dict[tuple[str, str], dict[int, int]] = {}
    for state in graph.states():
        for arc in graph.transitions(state):
            upper, lower = arc.get_input_symbol(), arc.get_output_symbol()
            if lower == hfst.UNKNOWN:
                message = "a rule may write any symbol at all, so a word has endless forms."
                raise LexguessError(origin.error(message))
            pair = (plain.get(upper, upper), plain.get(lower, lower))
            moves.setdefault(pair, {})[state] = arc.get_target_state()
    return moves
