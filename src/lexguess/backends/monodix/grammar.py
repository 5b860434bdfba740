"""The `Grammar` of a project that has adopted an Apertium monodix."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.adopting.notation import sides
from lexguess.backends.compiled import CompiledGrammar
from lexguess.backends.monodix.lexc_lines import read_entries, waiting_line
from lexguess.backends.monodix.search import EndingSearch
from lexguess.backends.monodix.sources import MonodixSources
from lexguess.backends.monodix.steps import monodix_steps
from lexguess.building.build import once
from lexguess.building.steps import Step
from lexguess.dix.classes import Expander
from lexguess.dix.writer import entry_element, with_comment
from lexguess.faults import Fault, LexguessError, raise_errors
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.lexicon import ROOT
from lexguess.grammar.protocols import LookUp
from lexguess.lexc.editing import has_sublexicon, with_lines
from lexguess.reading.codes import normalise_code
from lexguess.reading.text import read_text

if TYPE_CHECKING:
    from lexguess.backends.moves import Files, Move, OwnTable
    from lexguess.converting.reports import Conversion
    from lexguess.reading.headwords import Headword


class MonodixGrammar(CompiledGrammar[MonodixSources]):
    """Its entries are `lemma:stem paradigm`, and people see them as elements `<e>`."""

    read = MonodixSources
    code_name = "paradigm"
    has_listed_words = True
    pasted_suffix = ".xml"

    def steps(self) -> Iterable[Step]:
        return monodix_steps(self.layout, self.settings)

    def outside_files(self) -> list[Path]:
        return self.read(self.layout, self.settings).affix_files

    def gaps(self) -> list[Fault]:
        """Warn of entries whose `lm` is not the lemma that their analyses have."""
        if self.build.stale("tables", "rules"):
            return []
        sources = self.read(self.layout, self.settings)
        return [
            entry.origin.warning(f'lm is "{entry.lemma}", but the analyses have "{lexeme.lemma}".')
            for _, entries in sources.dictionary.sections
            for entry in entries
            if entry.lemma and (lexeme := sources.outline.lexeme(entry))
            if entry.lemma != lexeme.lemma
        ]

    @property
    def tags(self) -> frozenset[str]:
        return frozenset(self.sources.outline.tags)

    @property
    def symbols(self) -> frozenset[str]:
        return frozenset(self.sources.outline.letters)

    @once
    def search(self) -> EndingSearch:
        def load() -> EndingSearch:
            return EndingSearch(self.sources.outline, self.lexemes.entries)

        return self.product("search", self.record_steps, load)

    def bulk_search(self) -> LookUp:
        from lexguess.fst.bulk_guesser import bulk_guesser

        return bulk_guesser(self.search)

    def entry_text(self, entry: Entry) -> str:
        """Return the element to paste into the dictionary."""
        return entry_element(sides(entry)[0], self.sources.outline.stem(entry))

    def entry_label(self, entry: Entry | str) -> str:
        stem, _, name = str(entry).rpartition(" ")
        is_stem = ":" in stem and self.sources.is_class(name)
        return self.entry_text(Entry(stem, name)) if is_stem else str(entry)

    def entry_line(self, entry: Entry) -> tuple[str, str]:
        return ROOT, waiting_line(entry)

    def for_pasting(self, lexc: str) -> str:
        lexemes = read_entries(lexc, "", self.sources.outline, [])
        elements = {lexeme.origin.line: self.entry_text(lexeme.entry) for lexeme in lexemes}
        lines = (
            with_comment(elements.get(number, ""), f" {line}".partition(" ! ")[2])
            for number, line in enumerate(lexc.split("\n"), 1)
            if number in elements or line.startswith("!")
        )
        return "".join(f"{line}\n" for line in lines)

    def moves(self, files: "Files") -> "Iterable[Move | Fault]":
        from lexguess.backends.monodix.placing import Placer
        from lexguess.backends.moves import waiting_entries

        faults: list[Fault] = []
        waiting = list(waiting_entries(self.records[1:], self.layout.root, files, faults))
        return [*faults, *Placer(self.read(self.layout, self.settings), files).moves(waiting)]

    def table_moves(self, files: "Files", words: "Sequence[OwnTable]") -> "Iterable[Move | Fault]":
        from lexguess.backends.monodix.placing import Placer

        return Placer(self.read(self.layout, self.settings), files).table_moves(words)

    def listed_forms(self, everything: bool) -> Iterator[tuple[str, Form]]:
        sources = self.read(self.layout, self.settings)
        expander = Expander(sources.dictionary.paradigms)
        for _, entries in sources.dictionary.sections:
            for entry in entries:
                if not sources.outline.lexeme(entry):
                    found = list(expander.forms(entry, everything))
                    core = [x for x in found if everything or self.inflector.is_core(x[1].tags)]
                    yield from core or found

    @once
    def codes(self) -> dict[str, str]:
        """The classes, by their spelling as class codes."""
        return {normalise_code(name): name for name in reversed(self.sources.outline.classes)}

    def convert(self, headwords: "Sequence[Headword]", alone: bool = False) -> "list[Conversion]":
        from lexguess.converting.reports import Conversion

        rows = []
        for headword in headwords:
            word, name = headword.word, self.codes.get(headword.code, headword.code)
            found, problem = list[str](), None
            try:
                found.append(str(self.sources.outline.entry(word, None, name)))
            except LexguessError as error:
                problem = str(error) if name else "it has no paradigm."
            rows.append(Conversion(headword.origin.line, word, name, tuple(found), problem, None))
        return rows

    def converted_text(self, rows: "Iterable[Conversion]", title: str) -> str:
        entries = dict.fromkeys(Entry.parse(entry) for row in rows for entry in row.entries)
        return with_lines(f"! {title}", map(self.entry_line, entries))

    def listed_lexemes(self, path: Path, encoding: str | None) -> list[Lexeme] | None:
        """Read a whole dictionary, some elements `<e>`, or lines as in `lexc/`."""
        text, outline, faults = "", self.sources.outline, list[Fault]()
        with suppress(LexguessError):  # A workbook is no text.
            text = read_text(path, encoding)
        if "</e>" in text:
            found = outline.read_elements(text, str(path), faults)
        elif has_sublexicon(text) or path.suffix.lower() == ".lexc":
            found = list(read_entries(text, str(path), outline, faults))
        else:
            return None
        raise_errors(faults)
        return found
