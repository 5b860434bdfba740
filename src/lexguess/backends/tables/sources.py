"""A project's tables and rules, read as each part is needed."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from lexguess.backends.records import Record, lexemes_of
from lexguess.backends.sources import Sources
from lexguess.diagnosis.letters import zero_problem
from lexguess.faults import LexguessError, Origin, did_you_mean, raise_errors
from lexguess.fst.agreement import AgreeingInflector
from lexguess.fst.inflector import AffixInflector
from lexguess.fst.phrases import PhraseInflector
from lexguess.grammar.affixes import read_affixes
from lexguess.grammar.cells import is_on
from lexguess.grammar.checks import unknown_morphophonemes
from lexguess.grammar.entries import Entry, is_entry_class
from lexguess.grammar.formation import TABLE, Formation, read_formations
from lexguess.grammar.lexicon import ROOT, Morph, group
from lexguess.grammar.patterns import Patterns, read_patterns
from lexguess.grammar.phrases import MARK, phrase_problem, tail_sublexicons
from lexguess.grammar.rules import Rules, read_rules
from lexguess.grammar.symbols import MORPHOPHONEME
from lexguess.grammar.tables import AffixTables, pattern_symbols
from lexguess.reading.words import ANY_APOSTROPHE, clean_word


class TableSources(Sources):
    """One reading of the folders `csv/` and `twolc/`."""

    @property
    def affix_files(self) -> list[Path]:
        return self.layout.tables("affixes")

    @cached_property
    def rules(self) -> Rules:
        return read_rules(self.layout.rule_files(), self.settings.encoding, self.faults)

    @cached_property
    def patterns(self) -> Patterns:
        """The pattern and class tables."""
        tables, encoding = self.layout.tables, self.settings.encoding
        symbols = self.rules.symbols
        return read_patterns(tables("patterns"), tables("classes"), symbols, encoding, self.faults)

    @cached_property
    def affixes(self) -> AffixTables:
        """The affix tables."""
        rows = read_affixes(self.layout.tables("affixes"), self.settings.encoding, self.faults)
        return AffixTables(tuple(rows), self.settings.styles)

    @cached_property
    def formations(self) -> list[Formation]:
        """The rows of the tables of word formation, whether or not `free` is set."""
        paths, symbols = self.layout.tables(TABLE), self.rules.symbols
        return read_formations(paths, self.patterns, symbols, self.settings, self.faults)

    @cached_property
    def inflector(self) -> AffixInflector:
        affixes, compounds = self.affixes, self.settings.compounds
        parts = affixes.morphotactics, affixes.bases, self.realiser, self.settings.core
        if compounds and compounds.both_parts:
            return AgreeingInflector(*parts, compounds)
        return (PhraseInflector if MARK in self.realiser.alphabet else AffixInflector)(*parts)

    def dormant_rows(self) -> list[tuple[Morph, frozenset[str]]]:
        off = (row for row in self.affixes.rows if not is_on(row.styles, self.settings.styles))
        return [(morph, row.styles) for row in off for morph in row.morphs()]

    def is_class(self, name: str) -> bool:
        return is_entry_class(name)

    def tags_start(self, text: str) -> int:
        return len(text.partition("+")[0])

    def read_entry(self, text: str) -> Entry:
        alphabet = self.realiser.alphabet
        if ANY_APOSTROPHE.search(text):
            alphabet = alphabet.union(pattern_symbols(self.patterns))
        stem, entry_class = Entry.parse(clean_word(text, alphabet).removesuffix(" ;").rstrip())
        if entry_class not in self.affixes.bases:
            hint = did_you_mean(entry_class, self.affixes.bases)
            raise LexguessError(f'no entry class is called "{entry_class}".{hint}')
        if any(map(MORPHOPHONEME.fullmatch, alphabet)):
            raise_errors(unknown_morphophonemes(stem, alphabet, Origin()))
        if problem := self.stem_problem(stem):
            raise LexguessError(problem)
        return Entry(stem, entry_class)

    def stem_problem(self, stem: str) -> str | None:
        """Refuse a misplaced mark of a phrase, and a zero symbol that no pattern puts in stems."""
        if MARK in stem and not isinstance(self.inflector, PhraseInflector):
            return f"{MARK} needs rules that declare it, and no compounds that inflect both parts."
        if problem := phrase_problem(stem):
            return problem
        zero = self.settings.zero
        if zero not in self.realiser.split(stem) or zero in pattern_symbols(self.patterns):
            return None
        return zero_problem(stem, zero)

    def sublexicons(self, records: list[Record]) -> dict[str, list[Morph]]:
        unique = {(x.entry, x.weight): x for x in reversed(list(lexemes_of(records)))}
        morphs = (m for x in reversed(unique.values()) for m in self.inflector.root_morphs(x))
        return self.with_entries(morphs, records)

    def with_entries(
        self, entries: Iterable[Morph], records: Iterable[Record] = ()
    ) -> dict[str, list[Morph]]:
        affixes = (morph for morphs in self.affixes.sublexicons.values() for morph in morphs)
        written = (morph for record in records for morph in record.morphs)
        sublexicons: dict[str, list[Morph]] = {ROOT: []} | group([*entries, *affixes, *written])
        return sublexicons | group(tail_sublexicons(sublexicons[ROOT], sublexicons))
