"""Tell when a conflict between two-level rules is why a string has too many forms, or none.

Two rules with `=>` for one pair are in a right-arrow conflict. Two with `<=` for one upper symbol
and different lower ones are in a left-arrow conflict where their contexts meet.
"""

from collections.abc import Iterable, Sequence

from lexguess.faults import Origin
from lexguess.fst.automata import Automata, Centre, RuleAutomaton
from lexguess.fst.realiser import Alignment, Realiser
from lexguess.grammar.symbols import Symbols

_COMPARED = 5
_SETTINGS = "under [rules] in lexguess.toml"


def name_rules(rules: Iterable[RuleAutomaton | Centre]) -> str:
    """Name one rule or more, each with its place."""
    # The parts of a rule with variables share its name.
    *others, last = dict.fromkeys(f'"{r.name}" ({Origin(r.file, r.line)})' for r in rules)
    return f"the rules {', '.join(others)} and {last}" if others else f"the rule {last}"


def widening_conflict(realiser: Realiser, string: Symbols) -> str:
    """Name the resolved conflict that lets a string have several forms, if there is one."""
    if "=>" not in realiser.automata.resolved:
        return ""
    forms = realiser.surfaces(string)[:_COMPARED]
    ways = [found.pairs for form in forms for found in realiser.align(string, form)[:1]]
    for pair in sorted({pair for way in ways for pair in way}):
        varies = len({way.count(pair) for way in ways}) > 1
        if varies and (rules := _restricting(realiser.automata, pair)):
            return (
                f"There is a rule conflict: {name_rules(rules)} restrict {_spelt(pair)}, and it "
                "is allowed where any one of them allows it. To make all of them hold, as "
                f"hfst-twolc -D does, set resolve_right_conflicts = false {_SETTINGS}"
            )
    return ""


def blocking_conflict(automata: Automata, alignments: Sequence[Alignment]) -> str:
    """Name the unresolved conflict that leaves a string no form, given its nearest misses."""
    names = {(rule.name, rule.line) for alignment in alignments for rule, _ in alignment.broken}
    broken = [rule for rule in automata.centres if (rule.name, rule.line) in names]
    pairs = sorted({pair for alignment in alignments for pair in alignment.pairs})
    if "=>" not in automata.resolved:
        for pair in pairs:
            if any(rule in broken for rule in _restricting(automata, pair)):
                return (
                    f"There is a rule conflict: several rules restrict {_spelt(pair)}, and all "
                    f"must hold, since resolve_right_conflicts is false {_SETTINGS}"
                )
    if "<=" not in automata.resolved:
        for symbol in sorted({upper for upper, _ in pairs}):
            demands = {
                rule.name: frozenset(lower for upper, lower in rule.pairs if upper == symbol)
                for rule in broken
                if rule.operator.startswith("<=")
            }
            wanted = [centre for centre in demands.values() if centre]
            if len(wanted) > 1 and not frozenset.intersection(*wanted):
                return (
                    f"There is a rule conflict: they want different things of {symbol or 0}. To "
                    "let the more specific rule win, as hfst-twolc -R does, set "
                    f"resolve_left_conflicts = true {_SETTINGS}"
                )
    return ""


def _restricting(automata: Automata, pair: tuple[str, str]) -> list[Centre]:
    """Return the rules with `=>` for a pair, if they are several."""
    rules = [r for r in automata.centres if r.operator.endswith("=>") and list(pair) in r.pairs]
    return rules if len(rules) > 1 else []


def _spelt(pair: tuple[str, str]) -> str:
    return ":".join(symbol or "0" for symbol in pair)
