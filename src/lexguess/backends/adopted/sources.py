"""An adopted project's grammar: someone else's files, and what the build has made of them."""

import json
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from lexguess.adopting.citation import Citations
from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.lines import LineWriter
from lexguess.adopting.notation import entry_of, sides
from lexguess.adopting.outline import NO_PREFIX, Outline
from lexguess.adopting.tag_rules import is_for_tags
from lexguess.backends.records import Record
from lexguess.backends.sources import Sources
from lexguess.faults import Fault, LexguessError, did_you_mean
from lexguess.fst.realiser import Realiser
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexicon import ROOT, START, Morph
from lexguess.grammar.patterns import Patterns, read_patterns
from lexguess.grammar.rules import Rules
from lexguess.grammar.settings import Adopted
from lexguess.lexc.merging import LexcGrammar, read_lexc
from lexguess.lexc.reader import parse_lexc
from lexguess.reading.text import read_text
from lexguess.reading.words import clean_word


class AdoptedSources(Sources):
    """One reading of an adopted project."""

    @property
    def adopted(self) -> Adopted:
        """The settings that name the grammar."""
        return self.settings.grammar or Adopted()

    @property
    def affix_files(self) -> list[Path]:
        """The grammar's LEXC files."""
        return self.layout.outside(self.adopted.lexc)

    @property
    def rule_files(self) -> list[Path]:
        """The grammar's rule files, but for those of the analysis side."""
        return [path for path in self.layout.outside(self.adopted.rules) if not is_for_tags(path)]

    @property
    def tag_rule_files(self) -> list[Path]:
        """The files of rules for the analysis side."""
        return list(filter(is_for_tags, self.layout.outside(self.adopted.rules)))

    @property
    def analyzer_files(self) -> list[Path]:
        """The grammar's own compiled analyzer, if the settings name one."""
        return self.layout.outside([self.adopted.analyzer] if self.adopted.analyzer else [])

    @cached_property
    def rules(self) -> Rules:
        """The rule files, which must not be compiled ones."""
        from lexguess.adopting.rule_files import read_rule_sources
        from lexguess.backends.scripts import reads_lexc
        from lexguess.grammar.whole_scripts import visible_flags
        from lexguess.grammar.xfst import Cascade

        encoding = self.settings.encoding
        # The first file has the declarations. Its faults are another step's to report.
        symbols = read_lexc(self.affix_files[:1], encoding, []).symbols
        rules = read_rule_sources(self.rule_files, encoding, symbols, self.faults)
        if isinstance(rules, Cascade) and any(reads_lexc(p, encoding) for p in self.rule_files[:1]):
            symbols = read_lexc(self.affix_files, encoding, []).symbols
            script = read_text(self.rule_files[0], encoding)
            return replace(rules, flags=visible_flags(script, symbols))
        return rules

    @cached_property
    def lexc(self) -> LexcGrammar:
        """The grammar's LEXC files, read anew."""
        return read_lexc(self.affix_files, self.settings.encoding, self.faults)

    def written(self, path: Path) -> LexcGrammar:
        """Read a file in `lexc/`."""
        symbols = self.outline.notation.declared
        return read_lexc([path], self.settings.encoding, self.faults, symbols)

    def whole_lexc(self) -> LexcGrammar:
        """Read the grammar's LEXC files with those in `lexc/`."""
        written = (
            file for path in self.layout.written_files() for file in self.written(path).files
        )
        return LexcGrammar((*self.lexc.files, *written))

    @cached_property
    def outline(self) -> Outline:
        """What the build has kept of the LEXC files."""
        return Outline.load(self.layout.work / "outline.json")

    @cached_property
    def patterns(self) -> Patterns:
        """The pattern tables."""
        tables, symbols = self.layout.tables, self.outline.notation.symbols | self.outline.word_tags
        encoding = self.settings.encoding
        return read_patterns(tables("patterns"), tables("classes"), symbols, encoding, self.faults)

    @cached_property
    def realiser(self) -> Realiser:
        """The compiled rules, which read the symbols that the LEXC files declare."""
        realiser = super().realiser
        realiser.split = self.outline.notation.split
        return realiser

    @cached_property
    def inflector(self) -> AdoptedInflector:
        return AdoptedInflector(self.outline, self.realiser, self.settings.core)

    @cached_property
    def citations(self) -> Citations:
        """What spells the lemma of a stem."""
        cells = json.loads((self.layout.work / "citations.json").read_bytes())
        return Citations(self.inflector, cells)

    @cached_property
    def writer(self) -> LineWriter:
        """What writes an entry's line."""
        return LineWriter(self.layout.work / "models.json", self.outline, self.adopted.boundary)

    def is_class(self, name: str) -> bool:
        return name in self.outline.suffixes

    def tags_start(self, text: str) -> int:
        tags = self.outline.notation.tags(text)
        return text.index(tags[0]) if tags else len(text)

    def read_entry(self, text: str) -> Entry:
        """Read an entry as the guesser prints it, or a whole line from the grammar's files."""
        faults: list[Fault] = []
        line = text if ";" in text else f"{text} ;"
        notation = self.outline.notation
        lines = parse_lexc(line, "", faults, ROOT, "LEXICON", notation.declared, as_hfst=True).lines
        if len(lines) == 1 and lines[0].morph.upper and not faults and set(text) & set("%;"):
            entry = self.outline.entry(lines[0].morph)
        else:
            entry = Entry.parse(text.strip().removesuffix(" ;").rstrip())
        letters = self.realiser.alphabet | self.outline.letters
        upper, stem = (side and clean_word(side, letters) for side in sides(entry))
        if not self.is_class(name := entry.entry_class):
            hint = did_you_mean(name, self.outline.homes)
            raise LexguessError(f'no entry class is called "{name}".{hint}')
        return entry_of(upper, stem, name)

    def sublexicons(self, records: list[Record]) -> dict[str, list[Morph]]:
        grammar = self.whole_lexc()
        sublexicons = dict(grammar.sublexicons)
        if grammar.root != ROOT:
            sublexicons[ROOT] = sublexicons.get(grammar.root, [])
        return sublexicons

    def with_entries(
        self, entries: Iterable[Morph], records: Iterable[Record] = ()
    ) -> dict[str, list[Morph]]:
        """Return the affixes' sublexicons with these lines in Root, and no other stems."""
        outline, entries = self.outline, list(entries)
        homes = dict.fromkeys(outline.home(entry_of(m.upper, m.lower, m.next)) for m in entries)
        prefixes = list(dict.fromkeys(morph for home in homes for morph in outline.prefixes[home]))
        start = {START: prefixes} if set(prefixes) - {NO_PREFIX} else {}
        return outline.suffixes | start | {ROOT: entries}
