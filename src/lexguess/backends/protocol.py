"""All that an operation may ask of a project's grammar, whatever kind it is."""

from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from lexguess.building.steps import Step
from lexguess.faults import Fault
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.protocols import Analyzer, Inflector, LookUp, Search, SpellerPlan
from lexguess.guessing.known_words import KnownWords
from lexguess.ranking.model import Tables
from lexguess.reading.orthography import Orthography

if TYPE_CHECKING:
    from lexguess.backends.growth import Growth
    from lexguess.backends.moves import Files, Move, OwnTable
    from lexguess.converting.reports import Conversion
    from lexguess.diagnosis.explanation import Explanation
    from lexguess.ranking.weights import Counts
    from lexguess.reading.headwords import Headword


class Grammar(Protocol):
    """A grammar with its lexicon, at one state of the files. Each member builds what it needs."""

    code_name: str
    """What its users call the class beside a headword."""

    def steps(self) -> Iterable[Step]:
        """Return the steps of the build, each after those that it needs."""

    def outside_files(self) -> list[Path]:
        """Return the source files that are not in the project's own folders."""

    def gaps(self) -> list[Fault]:
        """Return the faults that `check` finds and a build has no time for."""

    @property
    def tags(self) -> frozenset[str]:
        """The tags that a form of an entry can have."""

    @property
    def symbols(self) -> frozenset[str]:
        """The letters and the morphophonemes."""

    @property
    def lexemes(self) -> Lexemes:
        """The entries of the lexicon."""

    @property
    def has_listed_words(self) -> bool:
        """The analyzer may know words that are no entries."""

    @property
    def has_slow_analyzer(self) -> bool:
        """The analyzer must be compiled before it can answer, and that may take minutes."""

    @property
    def search(self) -> Search:
        """What finds the readings of a word."""

    @property
    def spelling(self) -> Orthography:
        """How the words of people and corpora meet the alphabet of the `search`."""

    def bulk_search(self) -> LookUp:
        """Return what finds the readings of thousands of words at once."""

    @property
    def inflector(self) -> Inflector:
        """What gives an entry its lemma and its table."""

    @property
    def analyzer(self) -> Analyzer:
        """What analyzes and generates the words of the lexicon."""

    @property
    def growth(self) -> "Growth | None":
        """What adds classes from a speaker's tables. A grammar that people wrote has none."""

    def explain(self, query: str, tags: str, form: str | None) -> "Explanation":
        """Explain a word, an analysis, or an entry with tags or a form."""

    @property
    def has_phrases(self) -> bool:
        """Tell whether an entry may have words after its head, as in `grammar/phrases.py`."""

    has_exact_tables: bool
    """The analyzer is sure to know each form that the inflector gives an entry of the lexicon."""

    def listed_forms(self, everything: bool) -> Iterable[tuple[str, Form]]:
        """Return lemmas with the forms that no entry gives: the core, or all that are finite."""

    def write_speller(self, plan: SpellerPlan) -> None:
        """Write the transducers of a speller that accepts what the analyzer knows."""

    def counts(self) -> "Counts":
        """Return the counts that the ranking is estimated from."""

    def ranking(self) -> tuple[Tables, KnownWords]:
        """Return the model estimated from the `counts`, and the index of the lexicon."""

    def read_entry(self, text: str) -> Entry:
        """Read an entry that a user has typed."""

    def read_lexeme(self, text: str) -> Lexeme:
        """Read an entry, and give it its lemma. It is an error if there is not exactly one."""

    def entry_text(self, entry: Entry) -> str:
        """Return an entry as the grammar's own files have it, ready to paste."""

    def entry_label(self, entry: Entry | str) -> str:
        """Return what lists and messages call an entry. `read_entry` takes it back."""

    def entry_line(self, entry: Entry) -> tuple[str, str]:
        """Return the sublexicon that an entry is saved in, and its line of LEXC."""

    pasted_suffix: str
    """How the name of a file ends that holds entries `for_pasting`."""

    def for_pasting(self, lexc: str) -> str:
        """Return a text of such lines, with its comments, as the grammar's own files have them."""

    def moves(self, files: "Files") -> "Iterable[Move | Fault]":
        """Say where each entry in `lexc/` goes in the `outside_files`, or why it stays."""

    def table_moves(self, files: "Files", words: "Sequence[OwnTable]") -> "Iterable[Move | Fault]":
        """Say the same of words whose forms no class gives. Their moves must carry those forms."""

    @property
    def codes(self) -> Collection[str]:
        """The class codes that a headword can have."""

    def convert(self, headwords: "Sequence[Headword]", alone: bool = False) -> "list[Conversion]":
        """Return a result for each headword. `alone`, the lexicon lends compounds no parts."""

    def converted_text(self, rows: "Iterable[Conversion]", title: str) -> str:
        """Write each converted entry once, in the grammar's own notation."""

    def listed_lexemes(self, path: Path, encoding: str | None) -> list[Lexeme] | None:
        """Read a file of entries in that notation. None means that it is no such file."""
