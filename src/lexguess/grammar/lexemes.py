"""Many entries with their lemmas, kept as columns so that a large lexicon loads in a moment."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields
from functools import cached_property

from lexguess.faults import Origin
from lexguess.grammar.entries import Entry, Lexeme


@dataclass
class Lexemes:
    """A list of lexemes. The columns are plain lists, ready for JSON."""

    entries: list[str] = field(default_factory=list)
    lemmas: list[str] = field(default_factory=list)
    files: list[str] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    weights: list[float] = field(default_factory=list)

    @classmethod
    def of(cls, lexemes: Iterable[Lexeme]) -> "Lexemes":
        """Gather lexemes."""
        rows = [(str(x.entry), x.lemma, x.origin.file, x.origin.line, x.weight) for x in lexemes]
        return cls(*map(list, zip(*rows, strict=True)))

    @classmethod
    def joined(cls, parts: Iterable["Lexemes"]) -> "Lexemes":
        """Put several lists one after another."""
        whole = cls()
        for part in parts:
            for column in fields(cls):
                getattr(whole, column.name).extend(getattr(part, column.name))
        return whole

    def columns(self) -> dict[str, object]:
        """Return the arguments that make this list again."""
        return {column.name: getattr(self, column.name) for column in fields(self)}

    def __len__(self) -> int:
        return len(self.entries)

    def __getitem__(self, index: int) -> Lexeme:
        origin = Origin(self.files[index], self.lines[index])
        entry = Entry.parse(self.entries[index])
        return Lexeme(entry, self.lemmas[index], origin, self.weights[index])

    def __iter__(self) -> Iterator[Lexeme]:
        return map(self.__getitem__, range(len(self)))

    def __contains__(self, entry: Entry) -> bool:
        return str(entry) in self._entry_set

    def with_lemma(self, lemma: str) -> list[Lexeme]:
        """Return the lexemes that have this lemma."""
        return [self[index] for index in self._by_lemma.get(lemma, ())]

    @cached_property
    def _entry_set(self) -> frozenset[str]:
        return frozenset(self.entries)

    @cached_property
    def _by_lemma(self) -> dict[str, tuple[int, ...]]:
        places: dict[str, tuple[int, ...]] = {}
        for index, lemma in enumerate(self.lemmas):
            places[lemma] = (*places.get(lemma, ()), index)
        return places
