"""The steps that build an adopted grammar. Those that tables have too keep their names."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from lexguess.backends.adopted.sources import AdoptedSources
from lexguess.backends.scripts import reads_lexc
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
    named = AdoptedSources(layout, settings)
    lexc, rule_files, given = named.affix_files, named.rule_files, named.analyzer_files
    twoc = named.tag_rule_files
    raise_errors(
        settings.origins[f"grammar.{key}"].error(
            f"{key}: there is no file {path}. Has the grammar moved?"
        )
        for key, paths in (("lexc", lexc), ("rules", rule_files + twoc), ("analyzer", given))
        for path in paths
        if not path.is_file()
    )
    outline, entries, rules = work / "outline.json", work / "entries.json", work / "rules.json"
    inflecting = settings.core, sorted(settings.deleted)
    # A whole script's rules read the flag diacritics that its lexicon declares.
    is_whole = any(reads_lexc(path, settings.encoding) for path in rule_files[:1])
    yield plan.rules([*rule_files, *lexc * is_whole], actions.build_rules)
    tag_rules = [work / "tag-rules.fst", work / "tag-rules.json"] if twoc else []
    if twoc:
        doc = "Compile the rules for the analysis side"
        yield plan.step("tag-rules", doc, actions.build_tag_rules, twoc, tag_rules)
    if given:
        doc, copy = "Read the grammar's own analyzer", work / "own-analyzer.fst"
        yield plan.step("own-analyzer", doc, actions.copy_analyzer, given, [copy])
    yield plan.step(
        "tables",
        "Read the grammar's LEXC",
        actions.read_grammar,
        [*lexc, *tag_rules],
        [outline, work / "models.json", entries],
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
        [work / "citations.json", work / "endings.json"],
        inflecting,
    )
    yield from plan.ranking([outline], inflecting)
    yield from plan.written(actions.read_written_file, [outline], None)
    sources = [*lexc, *layout.written_files()]
    for step in plan.analyzer(actions.write_analyzer, actions.build_analyzer, sources, inflecting):
        if step.name == "analyzer.lexc":
            step = replace(step, targets=[*step.targets, work / "generator.lexc"])
        elif step.name == "analyzer":
            step = replace(step, inputs=[*step.inputs, work / "generator.lexc", *tag_rules])
        yield step
