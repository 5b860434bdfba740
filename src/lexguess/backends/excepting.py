"""A grammar of any kind, seen with the project's exceptions and listed words."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

from lexguess.backends.protocol import Grammar
from lexguess.backends.records import Record, record_files
from lexguess.building.build import Build, once
from lexguess.faults import Fault, LexguessError, Origin, raise_errors
from lexguess.grammar.entries import Entry, Form, Lexeme, by_cell
from lexguess.grammar.exceptions import (
    Exceptional,
    is_listed,
    listed_entry,
    read_exceptions,
    with_exceptions,
)
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.lexicon import END, ROOT, Morph
from lexguess.grammar.protocols import Inflector, Proposing, Reading, Search
from lexguess.grammar.settings import Settings
from lexguess.grammar.symbols import split_tags
from lexguess.guessing.known_words import KnownWords, pack
from lexguess.ranking.model import Tables
from lexguess.reading.features import part_of_speech

if TYPE_CHECKING:
    from lexguess.diagnosis.explanation import Explanation

_ANALYSIS = re.compile(r"(.+?)((?:\+[^+]+)+)")


class ExceptingGrammar:
    """What exceptions do not touch is the `regular` grammar's. Its analyzer has them built in."""

    has_listed_words = True

    def __init__(self, regular: Grammar, build: Build, settings: Settings) -> None:
        self._regular, self._build, self._settings = regular, build, settings
        self.layout = build.layout

    def __getattr__(self, name: str) -> Any:
        return getattr(self._regular, name)

    @property
    def regular(self) -> Grammar:
        """The grammar as its own files have it."""
        return self._regular

    @once
    def exceptions(self) -> Mapping[Entry, Exceptional]:
        """The listed words, and those entries of the lexicon that have exceptions."""
        lexemes, layout, found = self._regular.lexemes, self.layout, {}
        records = dict(zip(layout.written_files(), record_files(layout)[1:], strict=False))
        if layout.listed in records:
            found = _listed_words(Record.load(records[layout.listed]).morphs)
        if layout.exceptions.exists():
            faults: list[Fault] = []
            for entry, own in read_exceptions(
                layout.exceptions, self._settings.encoding, faults
            ).items():
                if is_listed(entry) or entry in lexemes:
                    origin = Origin(layout.relative(own.origin.file), own.origin.line)
                    found[entry] = replace(own, origin=origin)
            raise_errors(faults)
        return found

    @once
    def _listed(self) -> Lexemes:
        found = self.exceptions.items()
        return Lexemes.of(Lexeme(e, e.stem, own.origin) for e, own in found if is_listed(e))

    @once
    def lexemes(self) -> Lexemes:
        return Lexemes.joined([self._regular.lexemes, self._listed])

    @once
    def tags(self) -> frozenset[str]:
        cells = {tags for own in self.exceptions.values() for tags in own.cells}
        return self._regular.tags.union(*map(split_tags, cells))

    @once
    def inflector(self) -> Inflector:
        return ExceptingInflector(self._regular.inflector, self.exceptions)

    @once
    def search(self) -> Search:
        return _excepting(self._regular.search, self.inflector)

    def ranking(self) -> tuple[Tables, KnownWords]:
        tables, known = self._regular.ranking()
        return tables, known.extended(pack(self._listed.entries, self._listed.lemmas))

    def _listed_entry(self, text: str) -> Entry | None:
        stem, space, name = text.strip().removesuffix(" ;").rpartition(" ")
        if not space or not is_listed(entry := Entry(stem, name)):
            return None
        if entry not in self.exceptions:
            raise LexguessError(f'"{entry}" is no listed word of this project.')
        return entry

    def read_entry(self, text: str) -> Entry:
        return self._listed_entry(text) or self._regular.read_entry(text)

    def read_lexeme(self, text: str) -> Lexeme:
        entry = self._listed_entry(text)
        return Lexeme(entry, entry.stem, Origin()) if entry else self._regular.read_lexeme(text)

    def entry_text(self, entry: Entry) -> str:
        return str(entry) if is_listed(entry) else self._regular.entry_text(entry)

    def entry_line(self, entry: Entry) -> tuple[str, str]:
        return (ROOT, f"! {entry}") if is_listed(entry) else self._regular.entry_line(entry)

    def explain(self, query: str, tags: str, form: str | None) -> "Explanation":
        """Say so where the rows and rules are not what decides."""
        for entry, own in self.exceptions.items():
            lemma = self.inflector.lemmas(entry)[0]
            for cell, forms in own.cells.items():
                is_entry = query == str(entry) and (tags == cell or form in forms)
                if is_entry or query in (lemma + cell, *forms):
                    given = " and ".join(f'"{one}"' for one in forms) or "no form"
                    self._build.progress(
                        f"{own.origin}: as an exception, {lemma}{cell} has {given}. "
                        "What follows is without the exception."
                    )
        return self._regular.explain(query, tags, form)


def _listed_words(morphs: tuple[Morph, ...]) -> dict[Entry, Exceptional]:
    """Gather the lines that give an analysis and its form, as `learn` writes them."""
    ends = {END} | {m.sublexicon for m in morphs if m.next == END and not m.upper + m.lower}
    found: dict[Entry, list[tuple[Form, Origin]]] = defaultdict(list)
    for morph in morphs:
        match = _ANALYSIS.fullmatch(morph.upper)
        if match and morph.sublexicon == ROOT and morph.next in ends:
            entry = listed_entry(match[1], part_of_speech(match[2]))
            found[entry].append((Form(match[2], morph.lower), morph.origin))
    return {
        entry: Exceptional(by_cell(form for form, _ in own), own[0][1], [at.line for _, at in own])
        for entry, own in found.items()
    }


class ExceptingInflector:
    """Gives entries their forms with the exceptions in place."""

    def __init__(self, regular: Inflector, exceptions: Mapping[Entry, Exceptional]) -> None:
        self._regular, self.exceptions = regular, exceptions

    def __getattr__(self, name: str) -> Any:
        return getattr(self._regular, name)

    def lemmas(self, entry: Entry) -> list[str]:
        return [entry.stem] if is_listed(entry) else self._regular.lemmas(entry)

    def prefix_tags(self, entry: Entry, tags: str) -> str:
        return "" if is_listed(entry) else self._regular.prefix_tags(entry, tags)

    def regular_table(self, entry: Entry) -> tuple[Form, ...]:
        return () if is_listed(entry) else self._regular.regular_table(entry)

    def table(self, entry: Entry, everything: bool = False) -> tuple[Form, ...]:
        regular = () if is_listed(entry) else self._regular.table(entry, everything)
        if entry not in self.exceptions:
            return regular
        core = self.regular_table(entry) if everything else regular
        return tuple(with_exceptions(regular, self.exceptions[entry].cells, core))

    def forms(self, entry: Entry, tags: str) -> list[str]:
        regular = [] if is_listed(entry) else self._regular.forms(entry, tags)
        if entry not in self.exceptions:
            return regular
        table = (Form(tags, form) for form in regular)
        found = with_exceptions(table, self.exceptions[entry].cells, self.regular_table(entry))
        return [form for own, form in found if own == tags]


class _ExceptingSearch:
    """Reads the exceptional forms, and no longer those that they have replaced."""

    def __init__(self, regular: Search, inflector: Inflector) -> None:
        self._regular, self._inflector = regular, inflector

    def __getattr__(self, name: str) -> Any:
        return getattr(self._regular, name)

    @cached_property
    def _by_form(self) -> dict[str, list[Reading]]:
        found = defaultdict(list)
        for entry, own in self._inflector.exceptions.items():
            # The words that `learn` has listed are no candidates. The analyzer knows them.
            for tags, form in () if own.lines else self._inflector.table(entry):
                found[form].append(Reading(entry, tags, 0.0))
        return dict(found)

    def unknown_letters(self, word: str) -> list[str]:
        return [] if word in self._by_form else self._regular.unknown_letters(word)

    def readings(self, word: str) -> list[Reading]:
        return self._mended(word, self._by_form.get(word, []), self._regular.readings(word))

    def _mended(self, word: str, own: list[Reading], regular: list[Reading]) -> list[Reading]:
        inflector, cells = self._inflector, {reading[:2] for reading in own}
        return own + [
            reading
            for reading in regular
            if reading.entry not in inflector.exceptions
            or (reading[:2] not in cells and word in inflector.forms(reading.entry, reading.tags))
        ]


class _ExceptingProposer(_ExceptingSearch):
    """The same for a `Proposing` search, and for the searches that it leads to."""

    @property
    def _proposing(self) -> Proposing:
        return cast(Proposing, self._regular)

    def knowing(self, entries: Collection[str]) -> Search:
        return _excepting(self._proposing.knowing(entries), self._inflector)

    def thorough(self) -> Search:
        return _excepting(self._proposing.thorough(), self._inflector)

    def readings_among(self, word: str, entries: Iterable[Entry]) -> list[Reading]:
        wanted = dict.fromkeys(entries)
        own = [reading for reading in self._by_form.get(word, ()) if reading.entry in wanted]
        regular = (entry for entry in wanted if not is_listed(entry))
        return self._mended(word, own, self._proposing.readings_among(word, regular))


def _excepting(regular: Search, inflector: Inflector) -> Search:
    kind = _ExceptingProposer if isinstance(regular, Proposing) else _ExceptingSearch
    return kind(regular, inflector)
