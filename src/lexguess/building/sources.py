"""A project's grammar, read from its files and from `build/` when each part is first needed."""

import json
from collections.abc import Iterable
from dataclasses import astuple, dataclass, replace
from functools import cached_property
from pathlib import Path

from lexguess.building.layout import Layout
from lexguess.diagnosis.letters import zero_problem
from lexguess.faults import Fault, LexguessError, Origin, did_you_mean, raise_errors
from lexguess.fst.agreement import AgreeingInflector
from lexguess.fst.automata import Automata
from lexguess.fst.inflector import Inflector
from lexguess.fst.realiser import Realiser
from lexguess.grammar.affixes import read_affixes
from lexguess.grammar.checks import unknown_morphophonemes
from lexguess.grammar.entries import Entry, is_entry_class
from lexguess.grammar.expected import ExpectedForm, read_expected
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import ROOT, Morph, group
from lexguess.grammar.patterns import Patterns, read_patterns
from lexguess.grammar.rules import Rules, read_rules
from lexguess.grammar.settings import Settings
from lexguess.grammar.symbols import MORPHOPHONEME
from lexguess.grammar.tables import AffixTables, pattern_symbols
from lexguess.lexc.escaping import entry_line
from lexguess.reading.words import clean_word


@dataclass(frozen=True)
class Record:
    """What the build has made of the headword tables, or of one written file."""

    lexemes: Lexemes
    morphs: tuple[Morph, ...] = ()
    sublexicons: tuple[tuple[str, Origin], ...] = ()
    symbols: tuple[str, ...] = ()

    def save(self, path: Path, layout: Layout) -> None:
        """Write the record. Its places stay true when the project's folder is moved."""

        def place(origin: Origin) -> tuple[str, int]:
            return layout.relative(origin.file), origin.line

        files = {file: layout.relative(file) for file in set(self.lexemes.files)}
        data = {
            "lexemes": replace(
                self.lexemes, files=[files[f] for f in self.lexemes.files]
            ).columns(),
            "morphs": [(*astuple(m)[:4], place(m.origin), *astuple(m)[5:]) for m in self.morphs],
            "sublexicons": [(name, place(origin)) for name, origin in self.sublexicons],
            "symbols": self.symbols,
        }
        path.write_text(json.dumps(data, ensure_ascii=False), encoding="utf-8")

    @classmethod
    def load(cls, path: Path) -> "Record":
        """Read what `save` wrote."""
        data = json.loads(path.read_bytes())
        return cls(
            Lexemes(**data["lexemes"]),
            tuple(
                Morph(name, upper, lower, next_, Origin(*place), tuple(flags), weight, expression)
                for name, upper, lower, next_, place, flags, weight, expression in data["morphs"]
            ),
            tuple((name, Origin(*place)) for name, place in data["sublexicons"]),
            tuple(data["symbols"]),
        )


class Sources:
    """One reading of a project. Faults met on the way gather in `faults`, and stop nothing."""

    def __new__(cls, layout: Layout, settings: Settings) -> "Sources":
        """Choose the reading that the project needs, as `Path` chooses for the system."""
        if settings.grammar:
            from lexguess.building.adopted_sources import AdoptedSources

            return super().__new__(AdoptedSources)
        return super().__new__(cls)

    def __init__(self, layout: Layout, settings: Settings) -> None:
        self.layout = layout
        self.settings = settings
        self.faults: list[Fault] = []

    def renewed(self) -> "Sources":
        """Return a reading that keeps what this one has of the grammar, but not of the lexicon."""
        other = Sources(self.layout, self.settings)
        other.affixes, other.realiser, other.inflector = self.affixes, self.realiser, self.inflector
        return other

    @cached_property
    def rules(self) -> Rules:
        """The rule files, not compiled."""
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
    def expected(self) -> list[ExpectedForm]:
        """The expected and forbidden forms."""
        settings = self.settings
        paths = self.layout.tables("forms")
        return read_expected(paths, settings.styles, settings.encoding, self.faults)

    @cached_property
    def realiser(self) -> Realiser:
        """The compiled rules."""
        text = (self.layout.work / "rules.json").read_text(encoding="utf-8")
        return Realiser(Automata.from_json(text), self.settings.deleted)

    @cached_property
    def inflector(self) -> Inflector:
        """The affixes with the compiled rules."""
        affixes, compounds = self.affixes, self.settings.compounds
        parts = affixes.morphotactics, affixes.bases, self.realiser, self.settings.core
        if compounds and compounds.both_parts:
            return AgreeingInflector(*parts, compounds)
        return Inflector(*parts)

    @property
    def tags(self) -> frozenset[str]:
        """The tags that a form of an entry can have."""
        return self.affixes.tags

    @property
    def affix_files(self) -> list[Path]:
        """The files that say how entries inflect, beside the rules."""
        return self.layout.tables("affixes")

    @property
    def rule_files(self) -> list[Path]:
        """The files of the rules."""
        return self.layout.rule_files()

    def is_class(self, name: str) -> bool:
        """Tell whether a name is meant as an entry class, be it misspelt."""
        return is_entry_class(name)

    def tags_start(self, text: str) -> int:
        """Return where the tags begin in an analysis, or its length if it has none."""
        return len(text.partition("+")[0])

    def read_entry(self, text: str) -> Entry:
        """Read an entry that a user has typed. A LEXC line's final ` ;` may follow it."""
        alphabet = self.realiser.alphabet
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
        """Refuse the zero symbol in a stem, unless the patterns put it in stems themselves."""
        zero = self.settings.zero
        if zero not in self.realiser.split(stem) or zero in pattern_symbols(self.patterns):
            return None
        return zero_problem(stem, zero)

    def entry_line(self, entry: Entry) -> tuple[str, str]:
        """Return the sublexicon that an entry belongs in, and the LEXC line that puts it there."""
        return ROOT, entry_line(entry, self.realiser.alphabet)

    def record_files(self) -> list[Path]:
        """Return the files of the headwords' record and of each written file's."""
        written = map(self.layout.written_record, self.layout.written_files())
        return [self.layout.work / "entries.json", *written]

    @cached_property
    def records(self) -> list[Record]:
        """The converted headwords, and then each written file."""
        return list(map(Record.load, self.record_files()))

    @cached_property
    def lexemes(self) -> Lexemes:
        """All entries of the lexicon."""
        return Lexemes.joined(record.lexemes for record in self.records)

    @cached_property
    def sublexicons(self) -> dict[str, list[Morph]]:
        """The analyzer's whole lexicon: entries, affixes and written lines."""
        unique = {(lexeme.entry, lexeme.weight): lexeme for lexeme in reversed(list(self.lexemes))}
        lexemes = reversed(unique.values())
        return self.with_entries(
            (m for x in lexemes for m in self.inflector.root_morphs(x)), self.records
        )

    def with_entries(
        self, entries: Iterable[Morph], records: Iterable[Record] = ()
    ) -> dict[str, list[Morph]]:
        """Return the affixes' sublexicons with these lines in Root, and the records' own lines."""
        affixes = (morph for morphs in self.affixes.sublexicons.values() for morph in morphs)
        written = (morph for record in records for morph in record.morphs)
        return {ROOT: []} | group([*entries, *affixes, *written])
