"""The steps that build a grammar of tables, and the files and settings that each depends on."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.backends.ranking import TABLES
from lexguess.backends.records import record_files
from lexguess.backends.steps import LazyModule, Planner, whole_folder
from lexguess.backends.tables.sources import TableSources
from lexguess.building.layout import Layout
from lexguess.building.steps import Step
from lexguess.grammar.settings import Settings

if TYPE_CHECKING:
    from lexguess.backends.tables import actions, formation
else:
    actions = LazyModule("lexguess.backends.tables.actions")
    formation = LazyModule("lexguess.backends.tables.formation")


def table_steps(layout: Layout, settings: Settings) -> Iterator[Step]:
    """Yield the steps, each after those that it needs."""
    plan, build, work = Planner(TableSources, layout, settings), layout.build, layout.work
    patterns, affixes = layout.tables("patterns", "classes"), layout.tables("affixes")
    rule_files, rules = layout.rule_files(), work / "rules.json"
    inflecting = settings.styles, settings.zero, settings.core, settings.compounds
    yield plan.rules(rule_files)
    yield plan.step(
        "tables",
        "Check the pattern, class and affix tables",
        actions.check_grammar,
        [*patterns, *affixes, *rule_files],
        [work / "tables.txt"],
        (settings.styles, settings.compounds, sorted(settings.tag_names)),
    )
    yield plan.step(
        "converter.lexc",
        "Write the converter's LEXC",
        actions.write_converter,
        [*patterns, *rule_files],
        [build / "converter.lexc"],
        after=["tables"],
    )
    yield plan.step(
        "patterns",
        "Check each pattern, and compile the converter",
        actions.build_converter,
        [build / "converter.lexc"],
        [work / "sample-stems.json", work / "converter.fst"],
    )
    yield plan.step(
        "guesser.lexc",
        "Write the guesser's LEXC",
        actions.write_guesser,
        [*patterns, *affixes, rules],
        [build / "guesser.lexc"],
        (settings.styles, settings.zero),
        after=["patterns"],
    )
    yield plan.step(
        "tagged-guesser",
        "Compile the guesser with tags, which the commands use",
        actions.build_tagged_guesser,
        [build / "guesser.lexc", build / "rules.fst"],
        [work / "tagged-guesser.hfst", work / "tagged-guesser.fst"],
        settings.zero,
    )
    yield plan.step(
        "entries",
        "Convert the headword tables to entries",
        actions.convert_headwords,
        [*layout.tables("headwords"), *affixes, work / "converter.fst", rules],
        [build / "entries.lexc", build / "conversion-report.csv", work / "entries.json"],
        (inflecting, settings.parts_of_speech),
    )
    yield from plan.written(actions.read_written_file, [*affixes, rules], inflecting)
    tables = [*patterns, *affixes, *layout.tables("word-formation")]
    free = _formation_steps(plan, tables, inflecting) if settings.forms_freely else ()
    yield from plan.analyzer(
        actions.write_analyzer, actions.build_analyzer, tables, inflecting, free
    )
    yield plan.step(
        "base-forms",
        "Find the classes whose lemma is none of their forms",
        actions.find_base_forms,
        [*patterns, *affixes, work / "sample-stems.json", rules],
        [work / "base-forms.json"],
        inflecting,
        after=["tables"],
    )
    yield from plan.ranking(affixes, inflecting)
    guesser = plan.step(
        "guesser",
        "Compile the guesser with the ranking weights",
        actions.weigh_tagged_guesser,
        [work / "tagged-guesser.hfst", work / TABLES, *plan.counted()],
        [work / "guesser.fst"],
        # Nothing waits for it, and beside the word formation a core would be idle.
        after=["analyzer"] if settings.forms_freely else [],
    )
    yield replace(guesser, finds_faults=False)
    yield plan.published("converter.fst")
    yield plan.published("guesser.fst")


def _formation_steps(
    plan: Planner[TableSources], tables: list[Path], uses: object
) -> Iterator[Step]:
    layout, folder = plan.layout, whole_folder(plan.layout, plan.settings)
    lexc, parts = layout.build / "free-parts.lexc", layout.work / "free-parts.hfst"
    rules = layout.build / "rules.fst", layout.work / "rules.json"
    yield plan.step(
        "free-parts.lexc",
        "Write the LEXC of the suffixes and the free words",
        formation.write_parts,
        [*tables, *record_files(layout)[1:], *rules],
        [lexc],
        uses,
        after=["tables"],
    )
    yield plan.step(
        "free-parts",
        "Compile the suffixes and the free words",
        formation.build_parts,
        [*tables, lexc, *rules],
        [parts],
        uses,
    )
    yield plan.step(
        "word-formation",
        "Add the compounds and the derivations",
        formation.build_formation,
        [parts, layout.work / "generator.fst"],
        [folder / "analyzer.fst", folder / "generator.fst"],
    )
