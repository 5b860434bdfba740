"""A monodix project's grammar: the dictionary, and what the build has made of it."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from lexguess.adopting.notation import sides
from lexguess.backends.monodix.inflector import MonodixInflector
from lexguess.backends.monodix.outline import Outline
from lexguess.backends.records import Record, lexemes_of
from lexguess.backends.sources import Sources
from lexguess.dix.reader import Dictionary, read_dix
from lexguess.dix.sublexicons import Builder
from lexguess.faults import Fault, LexguessError
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexicon import ROOT, Morph
from lexguess.grammar.rules import Rules
from lexguess.grammar.symbols import without_escapes
from lexguess.grammar.xfst import parse_xfst
from lexguess.reading.words import clean_word


class MonodixSources(Sources):
    """One reading of a project that has adopted a monodix."""

    @property
    def affix_files(self) -> list[Path]:
        """The dictionary."""
        return self.layout.outside([self.settings.grammar.dix] if self.settings.grammar else [])

    @cached_property
    def rules(self) -> Rules:
        """Rules that change nothing."""
        return parse_xfst({}, self.faults)

    @cached_property
    def dictionary(self) -> Dictionary:
        """The dictionary, read anew."""
        return read_dix(self.affix_files[0], self.settings.encoding, self.faults)

    @cached_property
    def outline(self) -> Outline:
        """What the build has kept of the dictionary."""
        return Outline.load(self.layout.work / "paradigms.json")

    @cached_property
    def inflector(self) -> MonodixInflector:
        return MonodixInflector(self.outline, self.realiser, self.settings.core)

    def is_class(self, name: str) -> bool:
        return name in self.outline.classes

    def tags_start(self, text: str) -> int:
        return len(text.partition("<")[0])

    def read_entry(self, text: str) -> Entry:
        """Read `lemma:stem paradigm`, the same without its stem, or an element `<e>`."""
        outline, text = self.outline, text.strip()
        if text.startswith(("<e>", "<e ")):
            faults: list[Fault] = []
            found = outline.read_elements(text, "", faults)
            if faults or len(found) != 1:
                message = "expected one stem, with paradigms as other entries have them."
                raise LexguessError(*[fault.message for fault in faults] or [message])
            return found[0].entry
        if text.endswith(" ;"):
            text = without_escapes(text.removesuffix(" ;").rstrip())
        entry = Entry.parse(text)
        lemma, stem = (side and clean_word(side, set(outline.letters)) for side in sides(entry))
        return outline.entry(lemma, stem if ":" in entry.stem else None, entry.entry_class)

    def sublexicons(self, records: list[Record]) -> dict[str, list[Morph]]:
        builder = Builder(self.dictionary, self.outline.classes)
        entries = (entry for _, section in self.dictionary.sections for entry in section)
        builder.add_listed(entry for entry in entries if not self.outline.lexeme(entry))
        stems = [m for lexeme in lexemes_of(records) for m in self.inflector.root_morphs(lexeme)]
        return builder.sublexicons | {ROOT: stems}

    def with_entries(
        self, entries: Iterable[Morph], records: Iterable[Record] = ()
    ) -> dict[str, list[Morph]]:
        affixes = self.inflector.affixes
        return {k: list(v) for k, v in (*affixes.prefixes.items(), *affixes.suffixes.items())} | {
            ROOT: list(entries)
        }
