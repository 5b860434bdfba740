"""The steps that rank the guesser's candidates, and the guesser that comes of them."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.building.layout import Layout
from lexguess.building.sources import Record, Sources
from lexguess.building.steps import Drafts, Step
from lexguess.faults import Fault, LexguessError, Origin
from lexguess.grammar.settings import Settings
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.known_words import KnownWords, pack
from lexguess.guessing.last_parts import LastParts
from lexguess.guessing.shortcuts import Shortcuts
from lexguess.ranking.model import Model, Tables

if TYPE_CHECKING:
    from lexguess.operations.workspace import Workspace
    from lexguess.ranking.weights import Counts

_TABLES, _INDEX = "weights.marshal", "index.marshal"
_COMPILED_TAGS = 1000
"""Of a corpus's tag strings, only so many of the commonest get their own weight in guesser.fst."""


def ranking_steps(layout: Layout, settings: Settings) -> list[Step]:
    """Return the steps from the tagged guesser to `work/guesser.fst`. The last is "guesser"."""
    work, tables = layout.work, layout.tables("weights")
    counted = tables or [work / "entries.json"]
    network = work / "tagged-guesser.hfst"
    return [
        Step(
            "index",
            "Index the headwords' entries for the guesser",
            [work / "entries.json"],
            [work / _INDEX],
            partial(_write_index, work / "entries.json"),
        ),
        Step(
            "weights",
            "Sum up the ranking weights",
            [*counted, *layout.tables("affixes"), work / "rules.json"],
            [work / _TABLES],
            partial(_sum_up, layout, settings),
            after=["tables"],
            settings=(settings.encoding, settings.styles, settings.core),
        ),
        Step(
            "guesser",
            "Compile the guesser with the ranking weights",
            [network, work / _TABLES, *counted],
            [work / "guesser.fst"],
            partial(_compile, layout, settings, network),
        ),
    ]


def _write_index(record: Path, drafts: Drafts) -> None:
    drafts[0].write_bytes(_packed(record))


def _packed(record: Path) -> bytes:
    lexemes = Record.load(record).lexemes
    return pack(lexemes.entries, lexemes.lemmas)


def project_counts(sources: Sources, faults: list[Fault]) -> "Counts":
    """Return what the weights tables say, or else what the headwords do."""
    from lexguess.ranking.weights import count_entries, read_weights, without_compounds

    layout, settings = sources.layout, sources.settings
    if tables := layout.tables("weights"):
        return read_weights(tables, set(sources.inflector.classes), settings.encoding, faults)
    lemmas = {x.entry: x.lemma for x in Record.load(layout.work / "entries.json").lexemes}
    boundary = settings.compounds.boundary if settings.compounds else ""
    return count_entries(without_compounds(lemmas, boundary))


def estimate_tables(sources: Sources, counts: "Counts") -> Tables:
    """Return the model's tables for a grammar with these counts."""
    from lexguess.ranking.estimates import estimate

    cores = {name: _core_cells(sources, name) for name in sources.inflector.classes}
    cells = {name: {tags for tags, _, _ in core} for name, core in cores.items()}
    prefixes = {name: " ".join(sorted({p for _, p, _ in core})) for name, core in cores.items()}
    alike: dict[object, list[str]] = {}
    for name, core in cores.items():
        suffixes = frozenset((tags, suffix) for tags, _, suffix in core)
        alike.setdefault(suffixes, []).append(name)
    sisters = (names for names in alike.values() if len({prefixes[name] for name in names}) > 1)
    firsts = {name: names[0] for names in sisters for name in names}
    texts = {name: "".join({suffix for _, _, suffix in core}) for name, core in cores.items()}
    return estimate(counts, cells, prefixes, firsts, texts)


def _sum_up(layout: Layout, settings: Settings, drafts: Drafts) -> list[Fault]:
    sources = Sources(layout, settings)
    faults: list[Fault] = []
    drafts[0].write_bytes(estimate_tables(sources, project_counts(sources, faults)).dumps())
    return faults


def _core_cells(sources: Sources, entry_class: str) -> set[tuple[str, str, str]]:
    """Return the tags, the prefix and the suffix of each form in a class's core table."""
    try:
        paths = sources.inflector.core_paths(entry_class)
        return {(ending.tags, prefix.lower, ending.lower) for prefix, ending in paths}
    except LexguessError:  # The table is too large. Only a command that needs it has to fail.
        return set()


def _compile(layout: Layout, settings: Settings, network: Path, drafts: Drafts) -> None:
    from lexguess.fst.child import run_isolated
    from lexguess.fst.weighting import TagWeights, weigh_guesser
    from lexguess.grammar.symbols import Splitter
    from lexguess.ranking.stem_model import stem_weights

    sources = Sources(layout, settings)
    inflector, split = sources.inflector, Splitter(sources.tags)
    counts, size = project_counts(sources, []), network.stat().st_size
    stems = stem_weights(counts, set(inflector.classes), inflector.realiser.split, size)
    model = Model(Tables.loads((layout.work / _TABLES).read_bytes()))
    strings, other = model.tag_weights(_COMPILED_TAGS)
    tags = TagWeights(sources.tags, {split(text): w for text, w in strings.items()}, other)
    job = partial(weigh_guesser, network, stems, tags, inflector.is_endless(), drafts[0])
    run_isolated(job, settings.time_limit, Origin(), "the guesser")


def load_guesser(workspace: "Workspace") -> Guesser:
    """Build what the guesser needs, and load it."""
    workspace.ensure("tagged-guesser", "weights", *workspace.record_steps)
    path = workspace.layout.work / _TABLES
    tables = workspace.product("weights", ["weights"], lambda: Tables.loads(path.read_bytes()))
    return make_guesser(workspace, tables, _known_words(workspace))


def _known_words(workspace: "Workspace") -> KnownWords:
    """Return the lexicon's index. The written files change too often to be worth a step."""
    _, *written = workspace.grammar.record_files()

    def load() -> bytes:
        return (workspace.layout.work / _INDEX).read_bytes()

    first = workspace.product("index", ["index"], load)
    return KnownWords(first, *map(_packed, written))


def make_guesser(workspace: "Workspace", tables: Tables, lexicon: KnownWords) -> Guesser:
    """Return the project's guesser with these weights, and with this part of its lexicon."""
    inflector = workspace.inflector
    last_parts = None
    if compounds := workspace.settings.compounds:
        try:
            analyze = workspace.analyzer.analyze
            last_parts = LastParts(analyze, lexicon, inflector, tables.cells, compounds)
        except LexguessError as error:
            # A linguist who is mending the expected forms still wants to see the candidates.
            workspace.progress(f"{error}\nUntil that is mended, no compound is split.")
    model = Model(tables)
    shortcuts = Shortcuts(inflector, by_rules=not workspace.settings.grammar)
    tags = workspace.grammar.tags
    return Guesser(workspace.tagged, inflector, lexicon, tags, model, shortcuts, last_parts)
