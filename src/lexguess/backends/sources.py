"""A grammar of LEXC and rules, read from its files and from `build/` as each part is needed."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from lexguess.backends.records import Record
from lexguess.building.layout import Layout
from lexguess.faults import Fault
from lexguess.fst.automata import Automata
from lexguess.fst.inflector import AffixInflector
from lexguess.fst.realiser import Realiser
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexicon import Morph
from lexguess.grammar.rules import Rules
from lexguess.grammar.settings import Settings


class Sources(ABC):
    """One reading, which builds nothing. Faults on the way gather in `faults`, and stop nothing."""

    def __init__(self, layout: Layout, settings: Settings) -> None:
        self.layout = layout
        self.settings = settings
        self.faults: list[Fault] = []

    @cached_property
    def realiser(self) -> Realiser:
        """The compiled rules."""
        text = (self.layout.work / "rules.json").read_text(encoding="utf-8")
        return Realiser(Automata.from_json(text), self.settings.deleted)

    @property
    @abstractmethod
    def affix_files(self) -> list[Path]:
        """The files that say how entries inflect, beside the rules."""

    @property
    @abstractmethod
    def rules(self) -> Rules:
        """The rule files, not compiled."""

    @property
    @abstractmethod
    def inflector(self) -> AffixInflector:
        """The affixes with the compiled rules."""

    def dormant_rows(self) -> list[tuple[Morph, frozenset[str]]]:
        """Return the affixes that are not built, each with the styles that would turn it on."""
        return []

    @abstractmethod
    def is_class(self, name: str) -> bool:
        """Tell whether a name is meant as an entry class."""

    @abstractmethod
    def tags_start(self, text: str) -> int:
        """Return where the tags begin in an analysis, or its length if it has none."""

    @abstractmethod
    def read_entry(self, text: str) -> Entry:
        """Read an entry that a user has typed. A LEXC line's final ` ;` may follow it."""

    @abstractmethod
    def sublexicons(self, records: list[Record]) -> dict[str, list[Morph]]:
        """Return the analyzer's whole lexicon: entries, affixes and written lines."""

    @abstractmethod
    def with_entries(
        self, entries: Iterable[Morph], records: Iterable[Record] = ()
    ) -> dict[str, list[Morph]]:
        """Return the affixes' sublexicons with these lines in Root, and the records' own lines."""
