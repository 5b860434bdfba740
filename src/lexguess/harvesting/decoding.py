"""Turn a numbered candidate back into an entry, with its lemma and its ranking weights."""

from dataclasses import dataclass, field
from typing import NamedTuple

from lexguess.grammar.entries import Entry
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.shortcuts import Tail
from lexguess.harvesting.candidates import Candidates
from lexguess.harvesting.readings import Readings
from lexguess.harvesting.shapes import Shape

_MOST_SHAPES = 2**14


class Decoded(NamedTuple):
    """An entry with its lemma."""

    entry: Entry
    lemma: str
    tail: Tail

    @property
    def kind(self) -> tuple[str, str]:
        """Its class, and how its stem differs from its lemma."""
        return self.entry.entry_class, self.tail.change


@dataclass(frozen=True)
class EntryDecoder:
    """Decodes the candidates of these readings. `boundary` splits a compound, unless empty."""

    readings: Readings
    guesser: Guesser
    boundary: str
    is_learned: bool = False
    """The grammar knows only what some tables have shown, so its priors and classes are doubted."""
    _shapes: dict[int, Shape] = field(default_factory=dict, compare=False)

    def decode(self, found: Candidates, entry: int) -> Decoded | None:
        """Return a candidate's entry, if it has exactly one lemma."""
        word = int(found.words[found.firsts[entry]])
        return self.with_lemma(self.readings.entry(word, int(found.texts[entry])))

    def with_lemma(self, entry: Entry) -> Decoded | None:
        """Return an entry with its lemma, if it has exactly one."""
        head, tail = self.guesser.shortcuts.split(entry)
        return None if tail.lemma is None else Decoded(entry, head + tail.lemma, tail)

    def table_key(self, decoded: Decoded) -> tuple[str, int]:
        """Return what is equal for the entries that have the same lemma and core table."""
        return decoded.lemma, self.guesser.shortcuts.table_key(*decoded)

    def shape(self, decoded: Decoded) -> Shape:
        """Return the endings of an entry's core table."""
        _, key = self.table_key(decoded)
        if key not in self._shapes:
            if len(self._shapes) >= _MOST_SHAPES:
                self._shapes.clear()
            self._shapes[key] = Shape.of(decoded.lemma, self.guesser.inflector.table(decoded.entry))
        return self._shapes[key]

    def weights(self, decoded: Decoded) -> tuple[float, float]:
        """Return -log P(lemma) and -log P(class and stem change | lemma)."""
        model, (entry, lemma, tail) = self.guesser.model, decoded
        weight = model.lemma_weight(lemma)
        # In a small lexicon, the model's factors can multiply to more than 1.
        return weight, max(model.kind_weight(lemma, entry.entry_class, tail.change) - weight, 0)

    def recased(self, decoded: Decoded, word: str, is_capital: bool) -> Decoded:
        """Return the entry with a capital or without, if one such can give the word."""
        stem, entry_class = decoded.entry
        tagged, spelling = self.guesser.tagged, self.guesser.spelling
        for entry, _, _ in tagged.readings(spelling.capitalised(word) if is_capital else word):
            if (spelling.key(entry.stem), entry.entry_class) == (spelling.key(stem), entry_class):
                return self.with_lemma(entry) or decoded
        return decoded
