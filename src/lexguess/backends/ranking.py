"""The ranking's products in a build: the model's tables, and the index of the lexicon."""

from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.backends.records import Record
from lexguess.backends.sources import Sources
from lexguess.building.layout import Layout
from lexguess.building.steps import Drafts
from lexguess.faults import Fault
from lexguess.guessing.known_words import pack
from lexguess.ranking.model import Tables

if TYPE_CHECKING:
    from lexguess.ranking.weights import Counts

TABLES, INDEX = "weights.marshal", "index.marshal"


def write_index(sources: Sources, drafts: Drafts) -> None:
    """Index the grammar's own entries. The files in `lexc/` change too often to be worth a step."""
    drafts[0].write_bytes(index_of(sources.layout.work / "entries.json"))


def index_of(record: Path) -> bytes:
    """Return the index of a record's entries."""
    lexemes = Record.load(record).lexemes
    return pack(lexemes.entries, lexemes.lemmas)


def write_tables(sources: Sources, drafts: Drafts) -> list[Fault]:
    """Estimate the model from the project's counts."""
    from lexguess.ranking.estimates import core_tables, estimate

    faults: list[Fault] = []
    counts, cores = project_counts(sources, faults), core_tables(sources.inflector)
    tables = estimate(counts, cores, sources.layout.is_learned)
    drafts[0].write_bytes(tables.dumps())
    return faults


def load_tables(layout: Layout) -> Tables:
    """Read what `write_tables` wrote."""
    return Tables.loads((layout.work / TABLES).read_bytes())


def project_counts(sources: Sources, faults: list[Fault]) -> "Counts":
    """Return what the weights tables say, or else what the headwords do."""
    from lexguess.ranking.weights import count_entries, read_weights, without_compounds

    layout, settings = sources.layout, sources.settings
    if tables := layout.tables("weights"):
        return read_weights(tables, set(sources.inflector.classes), settings.encoding, faults)
    lemmas = {x.entry: x.lemma for x in Record.load(layout.work / "entries.json").lexemes}
    boundary = settings.compounds.boundary if settings.compounds else ""
    return count_entries(without_compounds(lemmas, boundary))
