"""Name the rules that keep a morphophonemic string from surfacing, or from giving a wanted form."""

from collections.abc import Iterator
from dataclasses import dataclass

from lexguess.diagnosis.conflicts import blocking_conflict, name_rules, widening_conflict
from lexguess.fst.automata import RuleAutomaton
from lexguess.fst.inflector import AffixInflector, AffixPath
from lexguess.fst.realiser import Realiser, Stage
from lexguess.grammar.entries import Entry
from lexguess.grammar.symbols import Symbols


@dataclass(frozen=True)
class Blame:
    """The rules at fault, and the nearest that the string comes to the surface."""

    rules: tuple[RuleAutomaton, ...]
    pairs: tuple[tuple[str, str], ...] = ()
    position: int | None = None
    """The index of the pair at which the first rule gives up."""
    verb: str = "block"
    """What the rules do. Those of a cascade mostly change a string, and do not block it."""
    hint: str = ""
    """What there is to say of a conflict between the rules."""

    def __str__(self) -> str:
        if not self.rules:
            return "the rules' alphabet lacks a pair that it needs"
        verb = self.verb + "s" * (len(self.rules) == 1)
        return f"{name_rules(self.rules)} {verb} it" + (self.hint and f". {self.hint}")


def blame(realiser: Realiser, string: Symbols, form: str | None = None) -> Blame:
    """Find why a string gives no word at all, or not `form`."""
    if realiser.automata.stages:
        steps = list(derivation(realiser, string))
        if blocking := [rule for rule, results in steps if not results]:
            return Blame(tuple(blocking))
        if steps:
            return Blame(tuple(rule for rule, _ in steps), verb="change")
        return Blame(tuple(realiser.automata.rules))
    alignments = realiser.align(string, form)
    if not alignments:
        return Blame(())
    # The parts of a rule with variables share its name.
    rules = {rule.name: rule for alignment in alignments for rule, _ in alignment.broken}
    first = alignments[0]
    position = min(first.broken[0][1], len(first.pairs) - 1) if first.broken else None
    blamed = tuple(sorted(rules.values(), key=lambda rule: rule.line))
    hint = "" if realiser.surfaces(string) else blocking_conflict(realiser.automata, alignments)
    return Blame(blamed, first.pairs, position, hint=hint)


def derivation(realiser: Realiser, string: Symbols) -> Iterator[tuple[RuleAutomaton, list[str]]]:
    """Yield each rule of a cascade that changes a string, with what comes out of it."""
    strings = [string]
    for stage in realiser.automata.stages:
        rule = Stage(stage)
        results = sorted({result for string in strings for result in rule.results(string)})
        if results != strings:
            yield stage.rules[0], sorted(set(map("".join, results)))
        strings = results


def lemma_problem(inflector: AffixInflector, entry: Entry, lemmas: list[str]) -> str | None:
    """Say what is wrong where an entry has these lemmas and not exactly one."""
    if len(lemmas) == 1:
        return None if lemmas[0] else f'"{entry}" gets an empty lemma.'
    realiser, strings = inflector.realiser, inflector.lemma_strings(entry)
    if not lemmas:
        return f'"{entry}" gets no lemma from {"".join(strings[0])}: {blame(realiser, strings[0])}.'
    cause = "Check its class's BASE"
    if string := next((s for s in strings if len(realiser.surfaces(s)) > 1), None):
        cause = widening_conflict(realiser, string) or (
            f"The rules allow each for {''.join(string)}. Let a rule choose, or mend the BASE"
        )
    return f'"{entry}" gets several lemmas: {", ".join(lemmas[:5])}. {cause}.'


def path_string(
    inflector: AffixInflector, entry: Entry, prefix: AffixPath, ending: AffixPath
) -> Symbols:
    """Return what the rules read of an entry with some affixes."""
    return inflector.read(prefix) + inflector.stem_symbols(entry) + inflector.read(ending)


def formless_problem(inflector: AffixInflector, entry: Entry) -> str:
    """Say why an entry has no form."""
    for prefix, ending in inflector.paths(inflector.variant(entry)):
        string = path_string(inflector, entry, prefix, ending)
        cause = blame(inflector.realiser, string)
        return f'"{entry}" generates no form. It tries {"".join(string)}, but {cause}.'
    return f'"{entry}" generates no form: the flag diacritics stop every path from its class.'
