"""Give a claim its text, its lemma and the ranking model's opinion."""

from typing import NamedTuple

from lexguess.grammar.entries import Entry
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.shortcuts import Shortcuts, Tail
from lexguess.harvesting.claims import Claims
from lexguess.harvesting.readings import Readings
from lexguess.reading.corpus_index import capitalised, fold


class Spelt(NamedTuple):
    """An entry with its lemma."""

    entry: Entry
    lemma: str
    tail: Tail


class Speller:
    """Spells the claims on these readings. `boundary` parts a compound, if it is not empty."""

    def __init__(
        self, readings: Readings, guesser: Guesser, shortcuts: Shortcuts, boundary: str
    ) -> None:
        self.boundary = boundary
        self.readings = readings
        self.guesser = guesser
        self._shortcuts = shortcuts

    def spell(self, claims: Claims, entry: int) -> Spelt | None:
        """Return a claim's entry, if it is sound."""
        word = int(claims.words[claims.firsts[entry]])
        return self.read(self.readings.entry(word, int(claims.texts[entry])))

    def read(self, entry: Entry) -> Spelt | None:
        """Return an entry with its lemma, if it has exactly one."""
        head, tail = self._shortcuts.split(entry)
        return None if tail.lemma is None else Spelt(entry, head + tail.lemma, tail)

    def table(self, spelt: Spelt) -> tuple[str, int]:
        """Return what is equal for the entries that have the same lemma and core table."""
        return spelt.lemma, self._shortcuts.table_key(*spelt)

    def weights(self, spelt: Spelt) -> tuple[float, float]:
        """Return the weight of a new word's having this lemma, and then of its inflecting so."""
        model, (entry, lemma, tail) = self.guesser.model, spelt
        weight = model.lemma_weight(lemma)
        # The clues of a small lexicon can make a kind more than certain.
        return weight, max(model.kind_weight(lemma, entry.entry_class, tail.change) - weight, 0)

    def as_name(self, spelt: Spelt, word: str) -> Spelt:
        """Return the entry with a capital, if the grammar lets one such give the word."""
        stem, entry_class = spelt.entry
        tagged = self.guesser.tagged
        for entry, _, _ in tagged.readings(capitalised(word, tagged.alphabet)):
            if (fold(entry.stem), entry.entry_class) == (fold(stem), entry_class):
                return self.read(entry) or spelt
        return spelt
