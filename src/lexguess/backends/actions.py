"""The work of the steps that several kinds of grammar have. Each writes its drafts."""

import shutil
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import TypeVar

from lexguess.backends.records import load_records
from lexguess.backends.sources import Sources
from lexguess.building.steps import Drafts
from lexguess.diagnosis.explanation import explain_analysis
from lexguess.diagnosis.gaps import check_expected
from lexguess.faults import Fault, Origin, raise_errors
from lexguess.fst.child import run_isolated
from lexguess.fst.lookup import Lookup
from lexguess.fst.pattern_compiler import Definitions, PatternText
from lexguess.fst.realiser import Realiser
from lexguess.fst.rule_compiler import compile_rules
from lexguess.grammar.expected import ExpectedForm, read_expected
from lexguess.grammar.formation import PART_END
from lexguess.grammar.patterns import Patterns
from lexguess.grammar.settings import Conflicts
from lexguess.grammar.symbols import Splitter
from lexguess.grammar.tables import pattern_symbols
from lexguess.grammar.twolc import unseen_flags
from lexguess.grammar.xfst import Cascade
from lexguess.lexc import writer
from lexguess.lexc.escaping import expression_text

T = TypeVar("T")


def isolated(sources: Sources, what: str, job: Callable[[], T]) -> T:
    """Run a compilation in a child process, under the project's time limit."""
    return run_isolated(job, sources.settings.time_limit, Origin(), what)


def build_rules(sources: Sources, drafts: Drafts) -> list[Fault]:
    """Compile the rules, for HFST and as tables for Python."""
    rules = sources.rules
    warnings = raise_errors(sources.faults)
    origin = Origin(str(next(iter(sources.layout.rule_files()), "")))
    cache = sources.layout.rule_cache
    job = partial(compile_rules, rules, sources.settings.rules, drafts[0], drafts[0].parent, cache)
    automata = run_isolated(job, sources.settings.time_limit, origin, "the rules")
    Realiser(automata, sources.settings.deleted)  # It refuses rules that insert without end.
    drafts[1].write_text(
        sources.layout.relative_json(automata.to_json()), "utf-8", "backslashreplace"
    )
    if isinstance(rules, Cascade):
        return warnings + idle_settings(sources, "the project has no two-level rules")
    return warnings + ([] if automata.sees_flags else list(unseen_flags(rules)))


def idle_settings(sources: Sources, reason: str) -> list[Fault]:
    """Warn of a section [rules] that asks for something, where nothing can obey it."""
    if sources.settings.rules == Conflicts():
        return []
    return [sources.settings.origins["rules"].warning(f"rules: this has no effect: {reason}.")]


def definition_texts(patterns: Patterns) -> Definitions:
    """Spell the definitions for HFST."""
    names = writer.definition_names(patterns)
    return [
        (names[row.name], expression_text(row.expression, names), row.origin)
        for row in patterns.definitions
    ]


def pattern_texts(patterns: Patterns) -> tuple[Definitions, list[PatternText]]:
    """Spell the definitions and the patterns for HFST."""
    names, split = writer.definition_names(patterns), Splitter(pattern_symbols(patterns))
    return definition_texts(patterns), [
        PatternText(
            expression_text(row.expression, names),
            row.origin,
            row.weight,
            [(split(f" {code}"), split(f" {name}")) for code in row.codes for name in row.classes],
        )
        for row in patterns.rows
    ]


def expected_forms(sources: Sources) -> list[ExpectedForm]:
    """Read the expected and forbidden forms."""
    settings, paths = sources.settings, sources.layout.tables("forms")
    return read_expected(paths, settings.styles, settings.encoding, sources.faults)


def check_forms(path: Path, sources: Sources, drafts: Drafts) -> Iterator[Fault]:
    """Check the expected forms against the compiled generator."""
    sublexicons = cache(lambda: sources.sublexicons(load_records(sources.layout)))

    def why_not(analysis: str, form: str) -> str:
        if sources.settings.forms_freely and PART_END in analysis:
            return ""  # No path through the sublexicons makes a compound.
        return explain_analysis(sublexicons(), sources.realiser, analysis, form).problem or ""

    expected = expected_forms(sources)
    yield from sources.faults
    if expected:
        generator = Lookup(path, may_be_endless=True)
        yield from check_expected(expected, generator, why_not)
    drafts[0].write_text(f"{len(expected)} expected forms hold.\n")


def publish(folder: Path, sources: Sources, drafts: Drafts) -> None:
    """Copy transducers that have passed the checks to where users find them."""
    for draft in drafts:
        shutil.copyfile(folder / draft.name, draft)
