"""The steps that build a monodix project. Those that other kinds have too keep their names."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from lexguess.backends.monodix.sources import MonodixSources
from lexguess.backends.steps import LazyModule, Planner
from lexguess.building.layout import Layout
from lexguess.building.steps import Step
from lexguess.faults import LexguessError
from lexguess.grammar.settings import Settings

if TYPE_CHECKING:
    from lexguess.backends.monodix import actions
else:
    actions = LazyModule("lexguess.backends.monodix.actions")


def monodix_steps(layout: Layout, settings: Settings) -> Iterator[Step]:
    """Yield the steps, each after those that it needs."""
    plan, work = Planner(MonodixSources, layout, settings), layout.work
    (dix,) = MonodixSources(layout, settings).affix_files
    if not dix.is_file():
        message = f"dix: there is no file {dix}. Has the dictionary moved?"
        raise LexguessError(settings.origins["grammar.dix"].error(message))
    outline = work / "paradigms.json"
    yield plan.rules([])
    targets = [outline, work / "entries.json"]
    yield plan.step("tables", "Read the dictionary", actions.read_dictionary, [dix], targets)
    yield from plan.ranking([outline], settings.core)
    yield from plan.written(actions.read_written_file, [outline], None)
    yield from plan.analyzer(actions.write_analyzer, actions.build_analyzer, [dix, outline], None)
