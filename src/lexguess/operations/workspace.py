"""What the operations work with: a project's grammar and guesser, as of its files today."""

from collections.abc import Callable
from pathlib import Path

from lexguess.backends.kinds import open_grammar
from lexguess.backends.protocol import Grammar
from lexguess.building.build import Build, once
from lexguess.building.layout import file_state
from lexguess.faults import LexguessError
from lexguess.grammar.settings import Settings, read_settings
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.known_words import KnownWords
from lexguess.guessing.last_parts import LastParts
from lexguess.ranking.model import Model, Tables


class Workspace(Build):
    """A project as of the last `refresh`. A product that has not changed is loaded once."""

    def __init__(self, root: Path, progress: Callable[[str], None]) -> None:
        super().__init__(root, lambda: self.grammar.steps(), progress)
        self._signature: object = None
        self._watched: list[tuple[str, int, int]] = []

    def refresh(self) -> "Workspace":
        """Notice edits to the project's files."""
        signature = self.layout.signature()
        if signature != self._signature or any(s != file_state(s[0]) for s in self._watched):
            self._signature, self._watched = signature, []
            for name in ("settings", "grammar", "plan", "guesser"):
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

    def make_guesser(self, tables: Tables, lexicon: KnownWords) -> Guesser:
        """Return the project's guesser with these weights, and with this part of its lexicon."""
        grammar, last_parts = self.grammar, None
        inflector = grammar.inflector
        if compounds := self.settings.compounds:
            try:
                analyze = grammar.analyzer.analyze
                last_parts = LastParts(analyze, lexicon, inflector, tables.cells, compounds)
            except LexguessError as error:
                # A linguist who is mending the expected forms still wants to see the candidates.
                self.progress(f"{error}\nUntil that is mended, no compound is split.")
        return Guesser(grammar.search, inflector, lexicon, grammar.tags, Model(tables), last_parts)
