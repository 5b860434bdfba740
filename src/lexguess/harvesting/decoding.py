"""Turn a numbered candidate back into an entry, with its lemma and its ranking weights."""

from dataclasses import dataclass
from typing import NamedTuple

from lexguess.grammar.entries import Entry
from lexguess.guessing.guesser import Guesser
from lexguess.guessing.shortcuts import Tail
from lexguess.harvesting.candidates import Candidates
from lexguess.harvesting.readings import Readings


class Decoded(NamedTuple):
    """An entry with its lemma."""

    entry: Entry
    lemma: str
    tail: Tail


@dataclass(frozen=True)
class EntryDecoder:
    """Decodes the candidates of these readings. `boundary` splits a compound, unless empty."""

    readings: Readings
    guesser: Guesser
    boundary: str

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

    def weights(self, decoded: Decoded) -> tuple[float, float]:
        """Return -log P(lemma) and -log P(class and stem change | lemma)."""
        model, (entry, lemma, tail) = self.guesser.model, decoded
        weight = model.lemma_weight(lemma)
        # In a small lexicon, the model's factors can multiply to more than 1.
        return weight, max(model.kind_weight(lemma, entry.entry_class, tail.change) - weight, 0)

    def as_name(self, decoded: Decoded, word: str) -> Decoded:
        """Return the entry with a capital, if the grammar lets one such give the word."""
        stem, entry_class = decoded.entry
        tagged, spelling = self.guesser.tagged, self.guesser.spelling
        for entry, _, _ in tagged.readings(spelling.capitalised(word)):
            if (spelling.key(entry.stem), entry.entry_class) == (spelling.key(stem), entry_class):
                return self.with_lemma(entry) or decoded
        return decoded
