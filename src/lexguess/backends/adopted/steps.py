"""The steps that build an adopted grammar. Those that tables have too keep their names."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lexguess.backends.adopted.sources import AdoptedSources
from lexguess.backends.steps import LazyModule, Planner
from lexguess.building.layout import Layout
from lexguess.building.steps import Step
from lexguess.faults import raise_errors
from lexguess.grammar.settings import Adopted, Settings

if TYPE_CHECKING:
    from lexguess.backends.adopted import actions
else:
    actions = LazyModule("lexguess.backends.adopted.actions")


def adopted_steps(layout: Layout, settings: Settings) -> Iterator[Step]:
    """Yield the steps, each after those that it needs."""
    grammar = settings.grammar or Adopted()
    plan, work = Planner(AdoptedSources, layout, settings), layout.work
    lexc, rule_files = layout.outside(grammar.lexc), layout.outside(grammar.rules)
    raise_errors(
        settings.origins[f"grammar.{key}"].error(
            f"{key}: there is no file {path}. Has the grammar moved?"
        )
        for key, paths in (("lexc", lexc), ("rules", rule_files))
        for path in paths
        if not path.is_file()
    )
    outline, entries, rules = work / "outline.json", work / "entries.json", work / "rules.json"
    inflecting = settings.core, sorted(settings.deleted)
    yield plan.rules(rule_files, actions.build_rules)
    yield plan.step(
        "tables",
        "Read the grammar's LEXC",
        actions.read_grammar,
        lexc,
        [outline, entries],
        (grammar.lexicons, grammar.marks),
    )
    yield plan.step(
        "patterns",
        "Compile the patterns",
        actions.build_patterns,
        [*layout.tables("patterns", "classes"), outline],
        [work / "stem-patterns.json"],
        settings.styles,
    )
    yield plan.step(
        "citations",
        "Find the form of each class that is the lemma",
        actions.find_citations,
        [outline, entries, rules],
        [work / "citations.json"],
        inflecting,
    )
    yield from plan.ranking([outline], inflecting)
    yield from plan.written(actions.read_written_file, [outline], None)
    sources = [*lexc, *layout.written_files()]
    yield from plan.analyzer(actions.write_analyzer, actions.build_analyzer, sources, inflecting)
