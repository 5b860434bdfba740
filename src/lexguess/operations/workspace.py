"""What the operations work with: a project's grammar and guesser, as of its files today."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

from lexguess.backends.kinds import open_grammar
from lexguess.backends.protocol import Grammar
from lexguess.building.build import Build, once
from lexguess.building.layout import file_state
from lexguess.faults import LexguessError
from lexguess.grammar.protocols import Proposing
from lexguess.grammar.settings import Settings, read_settings
from lexguess.grammar.word_classes import word_class_tag
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.known_words import KnownWords
from lexguess.guessing.last_parts import LastParts
from lexguess.guessing.loose_search import LooseSearch
from lexguess.guessing.missing_class import novelty
from lexguess.operations.saving import finish_change
from lexguess.ranking.model import Model, Tables


class Workspace(Build):
    """A project as of the last `refresh`. A product that has not changed is loaded once."""

    def __init__(self, root: Path, progress: Callable[[str], None]) -> None:
        super().__init__(root, lambda: self.grammar.steps(), progress)
        self._signature: object = None
        self._watched: list[tuple[str, int, int]] = []

    def refresh(self) -> "Workspace":
        """Notice edits to the project's files."""
        finish_change(self.layout)
        return self.reread()

    def reread(self) -> "Workspace":
        """Do what `refresh` does, for a caller that holds `saving`."""
        signature = self.layout.signature()
        if signature != self._signature or any(s != file_state(s[0]) for s in self._watched):
            self._signature, self._watched = signature, []
            for name in ("settings", "grammar", "plan", "guesser", "word_class"):
                vars(self).pop(name, None)
        return self

    @once
    def settings(self) -> Settings:
        """The project's settings."""
        return read_settings(self.layout.settings)

    @once
    def grammar(self) -> Grammar:
        """The grammar with its lexicon."""
        grammar = open_grammar(self, self.settings)
        self._watched = list(map(file_state, grammar.outside_files()))
        return grammar

    @once
    def guesser(self) -> Guesser:
        """What finds and ranks the candidates of a word."""
        with self.loading():
            return self.make_guesser(*self.grammar.ranking())

    @once
    def word_class(self) -> Callable[[str], frozenset[str]]:
        """Gives the tag of a dictionary's part of speech, or none if the grammar knows no such."""
        tags, settings = self.grammar.tags, self.settings
        return cache(lambda label: frozenset(filter(None, [word_class_tag(label, tags, settings)])))

    def make_guesser(self, tables: Tables, lexicon: KnownWords) -> Guesser:
        """Return the project's guesser with these weights, and with this part of its lexicon."""
        grammar, last_parts = self.grammar, None
        inflector, spelling, search = grammar.inflector, grammar.spelling, grammar.search
        if isinstance(search, Proposing):
            search = search.knowing(lexicon.entries)
        if spelling.is_loose:
            search = LooseSearch(search, spelling, inflector, lexicon, self._known_spellings())
        if compounds := self.settings.compounds:
            try:
                last_parts = LastParts(
                    grammar.analyzer, spelling, lexicon, inflector, tables.cells, compounds
                )
            except LexguessError as error:
                # A linguist who is mending the expected forms still wants to see the candidates.
                self.progress(f"{error}\nUntil that is mended, no compound is split.")
        guesser = Guesser(
            search, spelling, inflector, lexicon, grammar.tags, Model(tables), last_parts
        )
        gaps = sum(own.is_gap(entry) for entry, own in inflector.exceptions.items())
        guesser.novelty = novelty(tables, gaps, self.layout.is_learned)
        guesser.has_phrases = grammar.has_phrases
        return guesser

    def _known_spellings(self) -> Callable[[str], list[str]]:
        try:
            return self.grammar.analyzer.spellings
        except LexguessError as error:
            self.progress(
                f"{error}\nUntil that is mended, a known word may be taken for a new one."
            )
            return lambda word: []
