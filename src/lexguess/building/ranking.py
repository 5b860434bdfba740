"""The steps that rank the guesser's candidates, and the guesser that comes of them."""

from functools import partial
from typing import TYPE_CHECKING

from lexguess.building.layout import Layout
from lexguess.building.sources import Sources
from lexguess.building.steps import Drafts, Step
from lexguess.faults import Origin
from lexguess.fst.lookup import TaggedGuesser
from lexguess.grammar.settings import Settings
from lexguess.guessing.guesser import Guesser

if TYPE_CHECKING:
    from lexguess.building.workspace import Workspace


def ranking_steps(layout: Layout, settings: Settings) -> list[Step]:
    """Return the steps from the tagged guesser to `work/guesser.fst`. The last is "guesser"."""
    network = layout.work / "tagged-guesser.hfst"

    def build_guesser(drafts: Drafts) -> None:
        from lexguess.fst.child import run_isolated
        from lexguess.fst.weighting import strip_guesser

        job = partial(strip_guesser, network, Sources(layout, settings).affixes.tags, drafts[0])
        run_isolated(job, settings.time_limit, Origin(), "the guesser")

    target = layout.work / "guesser.fst"
    return [Step("guesser", "Compile the guesser", [network], [target], build_guesser)]


def load_guesser(workspace: "Workspace") -> Guesser:
    """Build what the guesser needs, and load it."""
    workspace.ensure("tagged-guesser", *workspace.record_steps)  # Side by side, on a first build.
    path = workspace.layout.work / "tagged-guesser.fst"
    tagged = workspace.product("tagged", ["tagged-guesser"], lambda: TaggedGuesser(path))
    return Guesser(tagged, workspace.inflector, workspace.lexemes, workspace.grammar.affixes.tags)
