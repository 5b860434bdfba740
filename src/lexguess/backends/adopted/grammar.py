"""The `Grammar` of a project that has adopted someone else's LEXC and rules."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.adopting.notation import sides
from lexguess.adopting.outline import is_entry
from lexguess.adopting.search import StemSearch
from lexguess.adopting.usual_endings import UsualEndings
from lexguess.backends.adopted.checks import adopted_gaps, outdated_analyzer
from lexguess.backends.adopted.own_analyzer import OwnAnalyzer
from lexguess.backends.adopted.sources import AdoptedSources
from lexguess.backends.adopted.steps import adopted_steps
from lexguess.backends.compiled import CompiledGrammar
from lexguess.backends.records import Record, lexemes_of
from lexguess.building.build import once
from lexguess.building.steps import Step
from lexguess.faults import Fault, LexguessError, did_you_mean, raise_errors
from lexguess.fst.analyzer import CompiledAnalyzer
from lexguess.fst.stem_patterns import StemPatterns
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import ROOT, Sublexicons
from lexguess.grammar.protocols import Analyzer, LookUp
from lexguess.lexc.editing import with_lines
from lexguess.lexc.merging import read_lexc
from lexguess.reading.codes import normalise_code
from lexguess.reading.text import read_text

if TYPE_CHECKING:
    from lexguess.backends.moves import Files, Move
    from lexguess.converting.reports import Conversion
    from lexguess.reading.headwords import Headword

_LEXC = re.compile(r'^LEXICON[ \t]|^[^\s;]+[ \t]+[^\s;]+[ \t]+(?:"[^"\n]*" *)?; *(?:!|$)', re.M)


class AdoptedGrammar(CompiledGrammar[AdoptedSources]):
    """Its entries are `lemma:stem CLASS`, and a search in Python reads its words."""

    read = AdoptedSources
    code_name = "continuation class"
    has_listed_words = True

    def steps(self) -> Iterable[Step]:
        return adopted_steps(self.layout, self.settings)

    def outside_files(self) -> list[Path]:
        named = AdoptedSources(self.layout, self.settings)
        return [*named.affix_files, *named.rule_files, *named.tag_rule_files, *named.analyzer_files]

    def gaps(self) -> list[Fault]:
        if self.build.stale("patterns", "citations", *self.record_steps):
            return []
        return [*adopted_gaps(self.sources, self.lexemes), *outdated_analyzer(self.sources)]

    @property
    def has_slow_analyzer(self) -> bool:
        if self.sources.analyzer_files or not self.build.stale("analyzer.fst"):
            return False
        return bool(self._loose) or not self._additions()

    @property
    def analyzer(self) -> Analyzer:
        return self._own_analyzer or self.built_analyzer

    @once
    def _own_analyzer(self) -> Analyzer | None:
        """The analyzer that the settings name, with the entries in `lexc/`."""
        if not self.sources.analyzer_files:
            return None
        path = self.layout.work / "own-analyzer.fst"
        load = partial(CompiledAnalyzer, path, path, path)
        own = self.product("own-analyzer", ["own-analyzer"], load)
        own = own.spelt(self._loose, lambda: self._written)
        added = lexemes_of(self.records[1:])
        whole = self._extended(own, self._lines_of(added), lambda: own) if added else own
        return OwnAnalyzer(whole, lambda: self.built_analyzer)

    def _extended(
        self, base: CompiledAnalyzer, lines: Sublexicons, rebuild: Callable[[], CompiledAnalyzer]
    ) -> CompiledAnalyzer:
        outline, inflector = self.sources.outline, self.sources.inflector
        is_partial = outline.has_compounds or outline.tag_rules is not None
        return base.extended(lines, inflector.realiser, rebuild, is_partial, inflector.shown)

    @property
    def tags(self) -> frozenset[str]:
        return self.sources.outline.tags

    @once
    def search(self) -> StemSearch:
        steps = ["tables", "rules", "patterns", "citations"]
        return self.product("search", steps, self._load_search)

    def _load_search(self) -> StemSearch:
        sources, work, entries = self.sources, self.layout.work, self._own.entries
        patterns = StemPatterns.load(work / "stem-patterns.json")
        usual, settings = UsualEndings(work / "endings.json"), sources.adopted
        return StemSearch(sources.inflector, patterns, sources.citations, usual, settings, entries)

    def bulk_search(self) -> LookUp:
        from lexguess.fst.bulk_guesser import bulk_guesser

        return bulk_guesser(self.search)

    def entry_text(self, entry: Entry) -> str:
        """Return the line to paste into the grammar's files."""
        return self.entry_line(entry)[1]

    def entry_line(self, entry: Entry) -> tuple[str, str]:
        home = self.sources.outline.home(entry)
        return home, self.sources.writer.line(entry, self._corrections(entry, home))

    @once
    def _own(self) -> Lexemes:
        """The entries in the grammar's own files."""
        record = partial(Record.load, self.layout.work / "entries.json")
        return self.product("own", ["tables"], record).lexemes

    def _corrections(self, entry: Entry, home: str) -> list[str]:
        """Name the line that has the lemma already, in the same lexicon and with other forms."""
        outline = self.sources.outline
        own = self._own.with_lemma(outline.notation.lemma(sides(entry)[0]))
        others = [lexeme for lexeme in own if outline.home(lexeme.entry) == home]
        if not others or any(
            x.entry == entry or self.inflector.inflect_alike(x.entry, entry) for x in others
        ):
            return []
        old = others[0]
        return [f"would correct {Path(old.origin.file).name}:{old.origin.line}, {old.entry}"]

    def moves(self, files: "Files") -> "Iterable[Move | Fault]":
        from lexguess.backends.adopted.placing import Placer
        from lexguess.backends.moves import waiting_entries

        faults: list[Fault] = []
        waiting = list(waiting_entries(self.records[1:], self.layout.root, files, faults))
        return [*faults, *Placer(self.read(self.layout, self.settings), files).moves(waiting)]

    @once
    def codes(self) -> dict[str, str]:
        """The continuation classes, by their spelling as class codes."""
        return {normalise_code(name): name for name in self.inflector.classes}

    def _plainest(self, headword: "Headword") -> Entry | None:
        """Return the plainest entry that the patterns of a lemma's class allow."""
        word, name = headword.word, self.codes.get(headword.code)
        readings = self.search.readings(word) + self.search.lemma_readings(word) if name else []
        found = {reading.entry for reading in readings if reading.entry.entry_class == name}
        fitting = (entry for entry in found if self.inflector.lemmas(entry) == [word])
        return min(fitting, key=lambda entry: (len(entry.stem), entry), default=None)

    def convert(self, headwords: "Sequence[Headword]", alone: bool = False) -> "list[Conversion]":
        from lexguess.converting.reports import Conversion

        rows = []
        for headword in headwords:
            word, code, name = headword.word, headword.code, self.codes.get(headword.code, "")
            entry, problem = self._plainest(headword), None
            if not code:
                problem = "it has no class."
            elif not name:
                hint = did_you_mean(code, self.codes.values())
                problem = f'no continuation class is called "{code}".{hint}'
            elif not entry:
                problem = f"it fits no pattern of the class {name}."
            found = (str(entry),) if entry else ()
            line, said = headword.origin.line, headword.annotation
            rows.append(Conversion(line, word, name or code, found, problem, None, *said))
        return rows

    def converted_text(self, rows: "Iterable[Conversion]", title: str) -> str:
        from lexguess.converting.reports import commented

        lines: dict[str, tuple[str, str]] = {}
        for row in rows:
            comment = f" ! {commented(row, row.headword)}" if row.gloss or row.comment else ""
            for entry in row.entries:
                sublexicon, line = self.entry_line(Entry.parse(entry))
                lines.setdefault(entry, (sublexicon, line + comment))
        return with_lines(f"! {title}", lines.values())

    def listed_lexemes(self, path: Path, encoding: str | None) -> list[Lexeme] | None:
        if not _is_lexc(path, encoding):
            return None
        outline, faults = self.sources.outline, list[Fault]()
        lines = read_lexc([path], encoding, faults, outline.notation.declared, ROOT).lines
        raise_errors(faults)
        entries = (line.morph for line in lines if is_entry(line.morph, outline.notation))
        return [outline.lexeme(morph) for morph in entries if morph.next in outline.homes]


def _is_lexc(path: Path, encoding: str | None) -> bool:
    with suppress(LexguessError):  # A workbook is no text.
        return path.suffix.lower() == ".lexc" or bool(_LEXC.search(read_text(path, encoding)))
    return False
