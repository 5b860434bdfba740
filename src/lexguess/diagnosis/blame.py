"""Name the rules that keep a morphophonemic string from surfacing, or from giving a wanted form."""

from collections.abc import Iterator
from dataclasses import dataclass

from lexguess.faults import Origin
from lexguess.fst.automata import RuleAutomaton
from lexguess.fst.inflector import AffixInflector
from lexguess.fst.realiser import Realiser
from lexguess.grammar.entries import Entry


@dataclass(frozen=True)
class Blame:
    """The rules at fault, and the nearest that the string comes to the surface."""

    rules: tuple[RuleAutomaton, ...]
    pairs: tuple[tuple[str, str], ...] = ()
    position: int | None = None
    """The index of the pair at which the first rule gives up."""
    verb: str = "block"
    """What the rules do. Those of a cascade mostly change a string, and do not block it."""

    def __str__(self) -> str:
        names = [f'"{rule.name}" ({Origin(rule.file, rule.line)})' for rule in self.rules]
        if not names:
            return "the rules' alphabet lacks a pair that it needs"
        if len(names) == 1:
            return f"the rule {names[0]} {self.verb}s it"
        return f"the rules {', '.join(names[:-1])} and {names[-1]} {self.verb} it"


def blame(realiser: Realiser, text: str, form: str | None = None) -> Blame:
    """Find why `text` gives no word at all, or not `form`."""
    if realiser.automata.stages:
        steps = list(derivation(realiser, text))
        if blocking := [rule for rule, results in steps if not results]:
            return Blame(tuple(blocking))
        if steps:
            return Blame(tuple(rule for rule, _ in steps), verb="change")
        return Blame(tuple(realiser.automata.rules))
    alignments = realiser.align(text, form)
    if not alignments:
        return Blame(())
    # The parts of a rule with variables share its name.
    rules = {rule.name: rule for alignment in alignments for rule, _ in alignment.broken}
    first = alignments[0]
    position = min(first.broken[0][1], len(first.pairs) - 1) if first.broken else None
    return Blame(tuple(sorted(rules.values(), key=lambda rule: rule.line)), first.pairs, position)


def derivation(realiser: Realiser, text: str) -> Iterator[tuple[RuleAutomaton, list[str]]]:
    """Yield each rule of a cascade that changes a string, with what comes out of it."""
    texts = [text]
    for stage in realiser.automata.stages:
        rule = Realiser(stage, deleted=())
        results = sorted({result for text in texts for result in rule.surfaces(text)})
        if results != texts:
            yield stage.rules[0], results
        texts = results


def lemma_problem(inflector: AffixInflector, entry: Entry, lemmas: list[str]) -> str | None:
    """Say what is wrong where an entry has these lemmas and not exactly one."""
    if len(lemmas) > 1:
        return f'"{entry}" gets several lemmas: {", ".join(lemmas[:5])}. Check its class\'s BASE.'
    if not lemmas:
        text = entry.stem + inflector.base(entry.entry_class)
        return f'"{entry}" gets no lemma from {text}: {blame(inflector.realiser, text)}.'
    return f'"{entry}" gets an empty lemma.' if not lemmas[0] else None


def formless_problem(inflector: AffixInflector, entry: Entry) -> str:
    """Say why an entry has no form."""
    for prefix, ending in inflector.paths(inflector.variant(entry)):
        text = prefix.lower + entry.stem + ending.lower
        return (
            f'"{entry}" generates no form. It tries {text}, but {blame(inflector.realiser, text)}.'
        )
    return f'"{entry}" generates no form: the flag diacritics stop every path from its class.'
