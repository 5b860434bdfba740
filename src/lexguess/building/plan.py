"""The steps of a project's build, and the files and settings that each depends on."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from pathlib import Path

from lexguess.building.base_forms import base_forms_step
from lexguess.building.layout import Layout
from lexguess.building.ranking import ranking_steps
from lexguess.building.sources import Sources
from lexguess.building.steps import Drafts, Step
from lexguess.faults import Fault
from lexguess.grammar.settings import Settings

Plan = dict[str, Step]

PUBLISHED = ("converter.fst", "analyzer.fst", "guesser.fst")
"""The steps that put transducers where users find them. They wait for every check."""


@dataclass(frozen=True)
class StepMaker:
    """Makes the steps whose actions are the functions in one module of this package."""

    module: str
    layout: Layout
    settings: Settings

    def step(
        self,
        name: str,
        doc: str,
        action: str,
        inputs: Sequence[Path],
        targets: Sequence[Path],
        uses: object = None,
        after: Sequence[str] = (),
        arguments: Sequence[Path] = (),
    ) -> Step:
        """Return a step. `uses` are the settings that its targets depend on."""
        act = partial(run_action, self.module, action, arguments, self.layout, self.settings)
        return Step(name, doc, inputs, targets, act, after, uses)

    def written(
        self, path: Path, inputs: Sequence[Path], uses: object, after: Sequence[str] = ()
    ) -> Step:
        """Return the step that reads a file in `lexc/`."""
        name = f"read-{path.name.replace('=', '-').replace('*', '-')}"  # doit reserves these signs.
        doc, targets = f"Read lexc/{path.name}", [self.layout.written_record(path)]
        inputs = [path, *inputs]
        return self.step(name, doc, "read_written_file", inputs, targets, uses, after, [path])

    def forms(self) -> Step:
        """Return the step that checks the expected forms."""
        layout, settings = self.layout, self.settings
        return replace(self, module="actions").step(
            "forms",
            "Check the expected and forbidden forms",
            "check_forms",
            [*layout.tables("forms"), layout.work / "generator.fst"],
            [layout.work / "forms.txt"],
            (settings.encoding, settings.styles),
        )

    def published(self, *names: str) -> Step:
        """Return the step that puts transducers where users find them, once the forms hold."""
        inputs = [self.layout.work / name for name in names]
        targets = [self.layout.build / name for name in names]
        doc, step = f"Put {' and '.join(names)} in place", replace(self, module="actions").step
        return step(names[0], doc, "publish", inputs, targets, after=["forms"])


def make_plan(layout: Layout, settings: Settings) -> Plan:
    """Return the steps by name, each after those that it needs."""
    if settings.grammar:
        from lexguess.building.adopted_plan import adopted_plan

        return adopted_plan(layout, settings)
    build, work = layout.build, layout.work
    patterns, affixes = layout.tables("patterns", "classes"), layout.tables("affixes")
    rule_files, rules = layout.rule_files(), work / "rules.json"
    reading = settings.encoding, settings.styles
    inflecting = *reading, settings.zero, settings.core, settings.compounds
    records = Sources(layout, settings).record_files()
    maker = StepMaker("actions", layout, settings)
    step = maker.step
    steps = [
        step(
            "rules",
            "Compile the rules",
            "build_rules",
            rule_files,
            [build / "rules.fst", rules],
            settings.encoding,
        ),
        step(
            "tables",
            "Check the pattern, class and affix tables",
            "check_grammar",
            [*patterns, *affixes, *rule_files],
            [work / "tables.txt"],
            (reading, settings.compounds, sorted(settings.tag_names)),
        ),
        step(
            "converter.lexc",
            "Write the converter's LEXC",
            "write_converter",
            [*patterns, *rule_files],
            [build / "converter.lexc"],
            settings.encoding,
            after=["tables"],
        ),
        step(
            "patterns",
            "Check each pattern, and compile the converter",
            "build_converter",
            [build / "converter.lexc"],
            [work / "sample-stems.json", work / "converter.fst"],
        ),
        step(
            "guesser.lexc",
            "Write the guesser's LEXC",
            "write_guesser",
            [*patterns, *affixes, rules],
            [build / "guesser.lexc"],
            (reading, settings.zero),
            after=["patterns"],
        ),
        step(
            "tagged-guesser",
            "Compile the guesser with tags, which the commands use",
            "build_tagged_guesser",
            [build / "guesser.lexc", build / "rules.fst"],
            [work / "tagged-guesser.hfst", work / "tagged-guesser.fst"],
            settings.zero,
        ),
        step(
            "entries",
            "Convert the headword tables to entries",
            "convert_headwords",
            [*layout.tables("headwords"), *affixes, work / "converter.fst", rules],
            [build / "entries.lexc", build / "conversion-report.csv", records[0]],
            (inflecting, settings.parts_of_speech),
        ),
        *(
            maker.written(path, [*affixes, rules], inflecting, after=["tables"])
            for path in layout.written_files()
        ),
        step(
            "analyzer.lexc",
            "Write the analyzer's LEXC",
            "write_analyzer",
            [*records, *patterns, *affixes, rules],
            [build / "analyzer.lexc", work / "analyzer-contents.json"],
            inflecting,
        ),
        step(
            "analyzer",
            "Compile the analyzer and the generator",
            "build_analyzer",
            [build / "analyzer.lexc", build / "rules.fst"],
            [work / "analyzer.fst", work / "generator.fst"],
            settings.zero,
        ),
        base_forms_step(layout, settings),
        *ranking_steps(layout, settings),
        maker.forms(),
        maker.published("converter.fst"),
        maker.published("analyzer.fst", "generator.fst"),
        maker.published("guesser.fst"),
    ]
    return {step.name: step for step in steps}


def run_action(
    module: str,
    name: str,
    arguments: Sequence[Path],
    layout: Layout,
    settings: Settings,
    drafts: Drafts,
) -> Iterable[Fault] | None:
    """Run the function of this name in a module of this package."""
    # Imported late: a command with nothing to build should not wait for the compilers to load.
    actions = import_module(f"{__package__}.{module}")

    # Each step reads its files anew, after their state has gone into its stamp.
    faults: Iterable[Fault] | None = getattr(actions, name)(
        *arguments, Sources(layout, settings), drafts
    )
    return faults


def needed(plan: Plan, names: Iterable[str]) -> list[Step]:
    """Return the named steps and all that they need, in the plan's order."""
    makers = {target: step.name for step in plan.values() for target in step.targets}
    wanted = set(names)
    for step in reversed(plan.values()):
        if step.name in wanted:
            wanted.update(step.after, (makers[path] for path in step.inputs if path in makers))
    return [step for step in plan.values() if step.name in wanted]
