"""The steps that rank the guesser's candidates, and the guesser that comes of them."""

from functools import partial
from typing import TYPE_CHECKING

from lexguess.building.layout import Layout
from lexguess.building.sources import Record, Sources
from lexguess.building.steps import Drafts, Step
from lexguess.faults import Fault, Origin
from lexguess.fst.lookup import TaggedGuesser
from lexguess.grammar.settings import Settings
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.model import Model, Tables, sum_up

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

    def build_model(drafts: Drafts) -> list[Fault]:
        from lexguess.guessing.weights import count_entries, read_weights

        sources = Sources(layout, settings)
        inflector = sources.inflector
        faults: list[Fault] = []
        if weights:
            counts = read_weights(weights, set(inflector.classes), settings.encoding, faults)
        else:
            counts = count_entries((x.entry, x.lemma) for x in Record.load(headwords).lexemes)
        cells = {
            name: {ending.tags for _, ending in inflector.core_paths(name)}
            for name in inflector.classes
        }
        drafts[0].write_bytes(sum_up(counts, cells).dumps())
        return faults

    weights, headwords = layout.tables("weights"), layout.work / "entries.json"
    return [
        Step(
            "weights",
            "Sum up the ranking weights",
            [*(weights or [headwords]), *layout.tables("affixes"), layout.work / "rules.json"],
            [layout.work / "weights.marshal"],
            build_model,
            after=["tables"],
            settings=(settings.encoding, settings.styles, settings.core, 1),
        ),
        Step(
            "guesser",
            "Compile the guesser",
            [network],
            [layout.work / "guesser.fst"],
            build_guesser,
        ),
    ]


def load_guesser(workspace: "Workspace") -> Guesser:
    """Build what the guesser needs, and load it."""
    workspace.ensure("tagged-guesser", "weights", *workspace.record_steps)
    path = workspace.layout.work / "tagged-guesser.fst"
    tagged = workspace.product("tagged", ["tagged-guesser"], lambda: TaggedGuesser(path))
    weights = workspace.layout.work / "weights.marshal"
    tables = workspace.product("weights", ["weights"], lambda: Tables.loads(weights.read_bytes()))
    inflector, tags = workspace.inflector, workspace.grammar.affixes.tags
    return Guesser(tagged, inflector, workspace.lexemes, tags, Model(tables, inflector.lemmas))
