"""An adopted project's grammar: someone else's files, and what the build has made of them."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.adopting.citation import Citations
from lexguess.adopting.inflector import AdoptedInflector
from lexguess.adopting.notation import entry_of, sides
from lexguess.adopting.outline import NO_PREFIX, Outline, is_entry
from lexguess.adopting.search import StemSearch
from lexguess.building.sources import Record, Sources
from lexguess.faults import Fault, LexguessError, did_you_mean, raise_errors
from lexguess.fst.automata import Automata
from lexguess.fst.realiser import Realiser
from lexguess.fst.stem_patterns import StemPatterns
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexicon import ROOT, START, Morph
from lexguess.grammar.patterns import Patterns, read_patterns
from lexguess.grammar.rules import Rules
from lexguess.grammar.settings import Adopted
from lexguess.lexc.merging import LexcGrammar, read_lexc
from lexguess.lexc.reader import parse_lexc
from lexguess.reading.text import read_text
from lexguess.reading.words import clean_word

if TYPE_CHECKING:
    from lexguess.reading.headwords import Headword

_LEXC = re.compile(r'^LEXICON[ \t]|^[^\s;]+[ \t]+[^\s;]+[ \t]+(?:"[^"\n]*" *)?; *(?:!|$)', re.M)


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
        """The grammar's rule files."""
        return self.layout.outside(self.adopted.rules)

    def renewed(self) -> "AdoptedSources":
        """Return a reading that keeps what this one has of the grammar, but not of the lexicon."""
        other = AdoptedSources(self.layout, self.settings)
        other.outline, other.realiser, other.inflector = self.outline, self.realiser, self.inflector
        return other

    @cached_property
    def rules(self) -> Rules:
        """The rule files, which must not be compiled ones."""
        from lexguess.adopting.rule_files import read_rule_sources

        encoding = self.settings.encoding
        # The first file has the declarations. Its faults are another step's to report.
        symbols = read_lexc(self.affix_files[:1], encoding, []).symbols
        return read_rule_sources(self.rule_files, encoding, symbols, self.faults)

    @cached_property
    def lexc(self) -> LexcGrammar:
        """The grammar's LEXC files, read anew."""
        return read_lexc(self.affix_files, self.settings.encoding, self.faults)

    def written(self, path: Path) -> LexcGrammar:
        """Read a file in `lexc/`."""
        symbols = self.outline.notation.symbols
        return read_lexc([path], self.settings.encoding, self.faults, symbols)

    @cached_property
    def whole_lexc(self) -> LexcGrammar:
        """The grammar's LEXC files with those in `lexc/`."""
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
        text = (self.layout.work / "rules.json").read_text(encoding="utf-8")
        realiser = Realiser(Automata.from_json(text), self.settings.deleted)
        realiser.split = self.outline.notation.split
        return realiser

    @cached_property
    def inflector(self) -> AdoptedInflector:
        """The grammar's affixes with the compiled rules."""
        return AdoptedInflector(self.outline, self.realiser, self.settings.core)

    @cached_property
    def citations(self) -> Citations:
        """What spells the lemma of a stem."""
        cells = json.loads((self.layout.work / "citations.json").read_bytes())
        return Citations(self.inflector, cells)

    @property
    def tags(self) -> frozenset[str]:
        """The tags that a form of an entry can have."""
        return self.outline.tags

    def is_class(self, name: str) -> bool:
        """Tell whether entries can continue to a sublexicon of this name."""
        return name in self.outline.suffixes

    def tags_start(self, text: str) -> int:
        """Return where the tags begin in an analysis, or its length if it has none."""
        tags = self.outline.notation.tags(text)
        return text.index(tags[0]) if tags else len(text)

    def read_entry(self, text: str) -> Entry:
        """Read an entry as the guesser prints it, or a whole line from the grammar's files."""
        faults: list[Fault] = []
        line = text if ";" in text else f"{text} ;"
        lines = parse_lexc(line, "", faults, ROOT, "", self.outline.notation.symbols).lines
        if len(lines) == 1 and lines[0].morph.upper and not faults and set(text) & set("%;"):
            entry = entry_of(lines[0].morph.upper, lines[0].morph.lower, lines[0].morph.next)
        else:
            entry = Entry.parse(text.strip().removesuffix(" ;").rstrip())
        letters = self.realiser.alphabet | self.outline.letters
        upper, stem = (side and clean_word(side, letters) for side in sides(entry))
        if not self.is_class(name := entry.entry_class):
            hint = did_you_mean(name, self.outline.homes)
            raise LexguessError(f'no entry class is called "{name}".{hint}')
        return entry_of(upper, stem, name)

    def stem_problem(self, stem: str) -> str | None:
        """Refuse nothing: the symbols that are deleted after the rules belong in stems."""
        return None

    def entry_line(self, entry: Entry) -> tuple[str, str]:
        """Return the lexicon that an entry belongs in, and the LEXC line that puts it there."""
        return self.outline.home(entry), self.outline.notation.line(entry)

    @cached_property
    def sublexicons(self) -> dict[str, list[Morph]]:
        """The analyzer's whole lexicon."""
        grammar = self.whole_lexc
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


def adopted(sources: Sources) -> AdoptedSources:
    """Return the sources of a project that is known to be adopted."""
    assert isinstance(sources, AdoptedSources)
    return sources


def listed_lexemes(
    sources: Sources, path: Path, encoding: str | None, problems: list[Fault] | None = None
) -> list[Lexeme]:
    """Read LEXC entries, or a list of lemmas with their continuation classes."""
    grammar, faults = adopted(sources), list[Fault]()
    outline = grammar.outline
    if _is_lexc(path, encoding):
        lines = read_lexc([path], encoding, faults, outline.notation.symbols, ROOT).lines
        raise_errors(faults)
        entries = (line.morph for line in lines if is_entry(line.morph, outline.notation))
        return [outline.lexeme(morph) for morph in entries if morph.next in outline.homes]
    from lexguess.reading.codes import normalise_code
    from lexguess.reading.headwords import read_headwords

    codes = set(map(normalise_code, outline.homes))
    headwords = read_headwords(path, encoding=encoding, known_codes=codes)
    return headword_lexemes(grammar, headwords, problems)


def headword_lexemes(
    sources: Sources, headwords: "Iterable[Headword]", problems: list[Fault] | None = None
) -> list[Lexeme]:
    """Give each lemma the plainest stem that the patterns of its class allow.

    One that gets none is left out, with a warning in `problems`.
    """
    from lexguess.reading.codes import normalise_code

    grammar = adopted(sources)
    search, lexemes = load_search(grammar), []
    classes = {normalise_code(name): name for name in grammar.outline.homes}
    for headword in headwords:
        word, name = headword.word, classes.get(headword.code)
        readings = search.readings(word) + search.lemma_readings(word) if name else []
        found = {reading.entry for reading in readings if reading.entry.entry_class == name}
        if fitting := [entry for entry in found if grammar.inflector.lemmas(entry) == [word]]:
            plainest = min(fitting, key=lambda entry: (len(entry.stem), entry))
            lexemes.append(Lexeme(plainest, word, headword.origin))
        elif problems is not None:
            why = f"no pattern of {name} fits it" if name else "the grammar has no such entry class"
            problems.append(headword.origin.warning(f"{word[:60]} {headword.code}: {why}."))
    return lexemes


def _is_lexc(path: Path, encoding: str | None) -> bool:
    with suppress(LexguessError):  # A workbook is no text.
        return path.suffix.lower() == ".lexc" or bool(_LEXC.search(read_text(path, encoding)))
    return False


def load_search(sources: Sources) -> StemSearch:
    """Load what finds the readings of a word, once the build has made its parts."""
    grammar, work = adopted(sources), sources.layout.work
    boundary = grammar.adopted.boundary
    entries = Record.load(work / "entries.json").lexemes.entries
    stems = [sides(Entry.parse(entry))[1] for entry in entries]
    patterns = StemPatterns.load(work / "stem-patterns.json")
    return StemSearch(grammar.inflector, patterns, grammar.citations, boundary, stems)
