"""The steps of an adopted project's build. Those that other projects have too keep their names."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from lexguess.building.layout import Layout
from lexguess.building.plan import Plan, run_action
from lexguess.building.ranking import ranking_steps
from lexguess.building.sources import Sources
from lexguess.building.steps import Step
from lexguess.faults import raise_errors
from lexguess.grammar.settings import Adopted, Settings


def adopted_plan(layout: Layout, settings: Settings) -> Plan:
    """Return the steps by name, each after those that it needs."""
    grammar = settings.grammar or Adopted()
    build, work = layout.build, layout.work
    lexc, rule_files = layout.outside(grammar.lexc), layout.outside(grammar.rules)
    raise_errors(
        settings.origins[key].error(f"{key}: there is no file {path}. Has the grammar moved?")
        for key, paths in (("lexc", lexc), ("rules", rule_files))
        for path in paths
        if not path.is_file()
    )
    outline, entries, rules = work / "outline.json", work / "entries.json", work / "rules.json"
    inflecting = settings.core, sorted(settings.deleted)

    def step(
        name: str,
        doc: str,
        action: str,
        inputs: Sequence[Path],
        targets: Sequence[Path],
        uses: object = None,
        arguments: Sequence[Path] = (),
    ) -> Step:
        act = partial(run_action, "adopted_actions", action, arguments, layout, settings)
        return Step(name, doc, inputs, targets, act, (), (settings.encoding, uses))

    index, weights, _ = ranking_steps(layout, settings)
    lookups = ["analyzer.fst", "generator.fst"]
    steps = [
        step("rules", "Compile the rules", "build_rules", rule_files, [build / "rules.fst", rules]),
        step(
            "tables",
            "Read the grammar's LEXC",
            "read_grammar",
            lexc,
            [outline, entries],
            (grammar.lexicons, grammar.marks),
        ),
        step(
            "patterns",
            "Compile the patterns",
            "build_patterns",
            [*layout.tables("patterns", "classes"), outline],
            [work / "stem-patterns.json"],
            settings.styles,
        ),
        step(
            "citations",
            "Find the form of each class that is the lemma",
            "find_citations",
            [outline, entries, rules],
            [work / "citations.json"],
            inflecting,
        ),
        index,
        replace(
            weights,
            inputs=[*weights.inputs, outline],
            settings=(weights.settings, inflecting),
        ),
        *(
            step(
                f"read-{path.name.replace('=', '-').replace('*', '-')}",
                f"Read lexc/{path.name}",
                "read_written_file",
                [path, outline],
                [layout.written_record(path)],
                arguments=[path],
            )
            for path in layout.written_files()
        ),
        step(
            "analyzer.lexc",
            "Join the grammar's LEXC with the new entries",
            "write_analyzer",
            [*lexc, *layout.written_files(), *Sources(layout, settings).record_files(), rules],
            [build / "analyzer.lexc", work / "analyzer-contents.json"],
            inflecting,
        ),
        step(
            "analyzer",
            "Compile the analyzer and the generator",
            "build_analyzer",
            [build / "analyzer.lexc", build / "rules.fst"],
            [work / name for name in lookups],
            sorted(settings.deleted),
        ),
        Step(
            "forms",
            "Check the expected and forbidden forms",
            [*layout.tables("forms"), work / "generator.fst"],
            [work / "forms.txt"],
            partial(run_action, "actions", "check_forms", (), layout, settings),
            settings=(settings.encoding, settings.styles),
        ),
        Step(
            "analyzer.fst",
            "Put analyzer.fst and generator.fst in place",
            [work / name for name in lookups],
            [build / name for name in lookups],
            partial(run_action, "actions", "publish", (), layout, settings),
            after=["forms"],
        ),
    ]
    return {step.name: step for step in steps}
