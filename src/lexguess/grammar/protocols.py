"""What guessing, ranking and harvesting ask of any grammar, however it is written or compiled."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, Protocol, runtime_checkable

from lexguess.faults import LexguessError
from lexguess.grammar.entries import Entry, Form
from lexguess.grammar.exceptions import Exceptional
from lexguess.reading.loose_spelling import LooseSpelling
from lexguess.reading.orthography import Orthography


class Reading(NamedTuple):
    """One way in which an entry can give a word, with the weight that the tables give it."""

    entry: Entry
    tags: str
    weight: float


class Columns(NamedTuple):
    """The readings of many words, with a row for each. The same one may come several times."""

    words: list[int]
    """The word's place among those that were looked up."""
    entries: list[str]
    cells: list[tuple[str, str]]
    """The entry's class, and the tags."""
    weights: list[float]

    def add_each(self, search: "Search", words: Sequence[str], numbers: Iterable[int]) -> None:
        """Look up the words with these numbers one by one, and add their readings."""
        for number in numbers:
            # A word past the limits of a lookup is noise, and no reason to stop.
            with suppress(LexguessError):
                for entry, tags, weight in search.readings(words[number]):
                    self.words.append(number)
                    self.entries.append(str(entry))
                    self.cells.append((entry.entry_class, tags))
                    self.weights.append(weight)


LookUp = Callable[[Sequence[str]], Columns]


class Search(Protocol):
    """Finds the entries that can give a word, in the lexicon or not."""

    alphabet: frozenset[str]
    letters: frozenset[str]
    """The symbols of the alphabet that words are made of."""
    is_open: bool
    """A word may have other letters too."""

    def unknown_letters(self, word: str) -> list[str]:
        """Return the letters that keep a word from having any reading."""

    def readings(self, word: str) -> list[Reading]:
        """Return every entry that can give the word, once for each of its tag strings."""

    def lemma_readings(self, lemma: str) -> list[Reading]:
        """Return the entries that have this lemma though it is none of their forms."""


@runtime_checkable
class Proposing(Protocol):
    """A `Search` that finds only the likelier new entries, which it tells by the lexicon."""

    def knowing(self, entries: Collection[str]) -> Search:
        """Return the search of a lexicon that has just these entries."""

    def thorough(self) -> Search:
        """Return a slower search, which also finds entries that are far less likely."""

    def entry_weight(self, entry: Entry, is_lemma: bool) -> float:
        """Return what the lexicon adds to the ranking of a lemma's candidate, or a form's."""

    def readings_among(self, word: str, entries: Iterable[Entry]) -> list[Reading]:
        """Return the ways in which some entries give a word, however unlikely they are."""


class Inflector(Protocol):
    """Gives any entry its lemma and its forms."""

    classes: Sequence[str]
    deleted: Collection[str]
    """The symbols that never show in a word."""
    has_prefixes: bool

    @property
    def exceptions(self) -> Mapping[Entry, Exceptional]:
        """The entries whose class does not decide all their forms."""

    def lemmas(self, entry: Entry) -> list[str]:
        """Return an entry's lemmas. A sound entry has one."""

    def table(self, entry: Entry, everything: bool = False) -> tuple[Form, ...]:
        """Return the core table, or all forms."""

    def regular_table(self, entry: Entry) -> tuple[Form, ...]:
        """Return the core table that the class gives, without the entry's exceptions."""

    def forms(self, entry: Entry, tags: str) -> list[str]:
        """Return the forms of one cell, in the core table or not."""

    def prefix_tags(self, entry: Entry, tags: str) -> str:
        """Return the first of a form's tags, as far as they stand before the lemma."""

    def is_core(self, tags: str) -> bool:
        """Tell whether a form with these tags belongs to the core table."""

    def is_endless(self) -> bool:
        """Tell whether an entry can have more forms than any table holds."""

    def core_cells(self, entry_class: str) -> set[tuple[str, str, str]]:
        """Return the tags, the prefix and the suffix of each form in a class's core table."""

    def shared_start(self, letters: Sequence[str]) -> tuple[Hashable, int] | None:
        """Describe the plain letters that begin a stem, so that work on one stem serves others.

        Stems that go on alike after equal keys have lemmas and tables that go on alike. The number
        says how many last letters may still change. None is always right, only slower. A
        morphophoneme that is never spelt, such as a boundary, may stand among the letters.
        """


class Analyzer(Protocol):
    """Analyzes and generates the words of the lexicon."""

    def spelling(self, generating: bool = False) -> Orthography:
        """Return how typed words, or typed analyses, meet its alphabet."""

    def spellings(self, word: str, loose: LooseSpelling | None = None) -> list[str]:
        """Return what a word may stand for, by its capitals and by the project's `[spelling]`.

        `loose` takes the place of those settings.
        """

    def analyze(self, word: str) -> list[str]:
        """Return the analyses of all the `spellings` of a word, lightest first."""

    def lexicon_analyses(self, word: str) -> list[str]:
        """Return those analyses that make a word "in the lexicon": of entries and listed words.

        Words that are formed freely, such as compounds, numbers and derivations, have none.
        """

    def generate(self, analysis: str) -> list[str]:
        """Return the forms of an analysis, lightest first."""


@runtime_checkable
class BulkAnalyzer(Protocol):
    """An analyzer that is quicker on thousands of words at once."""

    def all_lexicon_analyses(self, words: Sequence[str]) -> dict[str, list[str]]:
        """Return the `lexicon_analyses` of those of some different words that have any."""


class SpellerPlan(NamedTuple):
    """Where a speller's two transducers go, and what they have beside the analyzer's words."""

    acceptor: Path
    error_model: Path
    costs: Mapping[str, float]
    """How rare some words are, from 0 up. All others have 1."""
    respellings: Callable[[Collection[str]], list[tuple[str, str]]]
    """Given the analyzer's letters, gives texts with what may take their place. It must pickle."""
