"""The `Grammar` of a project whose inflection is described in its own tables."""

import json
from collections.abc import Collection, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.backends.compiled import CompiledGrammar
from lexguess.backends.records import Record, record_files
from lexguess.backends.tables.search import PatternGuesser
from lexguess.backends.tables.sources import TableSources
from lexguess.backends.tables.steps import table_steps
from lexguess.building.build import once
from lexguess.building.steps import Step
from lexguess.faults import Fault, LexguessError
from lexguess.fst.lookup import Lookup
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.protocols import LookUp
from lexguess.lexc.escaping import entry_line

if TYPE_CHECKING:
    from lexguess.backends.growth import Growth
    from lexguess.backends.moves import Files, Move
    from lexguess.converting.converter import Converter
    from lexguess.converting.reports import Conversion
    from lexguess.reading.headwords import Headword


class TableGrammar(CompiledGrammar[TableSources]):
    """Patterns convert its headwords, and a compiled guesser reads its words."""

    read = TableSources
    code_name = "class code"
    has_exact_tables = True

    def steps(self) -> Iterable[Step]:
        return table_steps(self.layout, self.settings)

    def outside_files(self) -> list[Path]:
        return []

    def moves(self, files: "Files") -> "Iterable[Move | Fault]":
        message = "this project is not adopted, so its entries are in its own files already."
        raise LexguessError(message)

    def gaps(self) -> list[Fault]:
        from lexguess.diagnosis.gaps import check_blocked, check_unused_classes

        if self.build.stale("tables", "rules", "patterns"):
            return []
        lexemes = [] if self.build.stale(*self.record_steps) else list(self.lexemes)
        used = {lexeme.entry.entry_class for lexeme in lexemes}
        stems = json.loads((self.layout.work / "sample-stems.json").read_bytes())
        unused = {name: samples for name, samples in stems.items() if name not in used}
        return [
            *check_unused_classes(self.inflector, self.sources.affixes, unused),
            *check_blocked(self.inflector, lexemes),
        ]

    @property
    def tags(self) -> frozenset[str]:
        return self.sources.affixes.tags

    @property
    def has_listed_words(self) -> bool:
        return any(Record.load(path).morphs for path in record_files(self.layout)[1:])

    @once
    def search(self) -> PatternGuesser:
        steps = ["tagged-guesser", "patterns", "base-forms"]
        return self.product("search", steps, partial(PatternGuesser, self.layout.work))

    def bulk_search(self) -> LookUp:
        from lexguess.fst.bulk_guesser import bulk_guesser

        return bulk_guesser(self.search, self.layout.work / "tagged-guesser.fst")

    @property
    def growth(self) -> "Growth | None":
        from lexguess.backends.tables.growth import TableGrowth

        return TableGrowth(self) if self.layout.is_learned else None

    def entry_text(self, entry: Entry) -> str:
        return str(entry)

    def entry_line(self, entry: Entry) -> tuple[str, str]:
        return ROOT, entry_line(entry, self.symbols)

    @once
    def converter(self) -> "Converter":
        """What turns headwords into entries."""
        from lexguess.converting.converter import Converter

        load = partial(Lookup, self.layout.work / "converter.fst")
        lookup = self.product("patterns", ["patterns"], load)
        return Converter(lookup, self.sources.patterns.rows, self.inflector, self.settings)

    @property
    def codes(self) -> Collection[str]:
        return self.converter.codes

    def convert(self, headwords: "Sequence[Headword]", alone: bool = False) -> "list[Conversion]":
        from lexguess.converting.compounds import convert_all
        from lexguess.converting.reports import conversions

        lexicon = self.lexemes if self.settings.compounds and not alone else Lexemes()
        return conversions(convert_all(self.converter, headwords, lexicon), self.layout.relative)

    def converted_text(self, rows: "Iterable[Conversion]", title: str) -> str:
        from lexguess.converting.reports import conversion_lexc

        return conversion_lexc(((row, "") for row in rows), self.symbols, title)

    def listed_lexemes(self, path: Path, encoding: str | None) -> None:
        """A dictionary for tables is always a list of headwords."""
