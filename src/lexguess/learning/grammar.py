"""Learn a grammar from tables: microclasses, then entry classes, then model words' patterns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress

from lexguess.grammar.entries import Entry
from lexguess.learning.classes import EntryClass, share_classes
from lexguess.learning.constraints import Alphabet
from lexguess.learning.microclasses import (
    find_microclasses,
    with_final_alternations,
    with_initial_alternations,
)
from lexguess.learning.model_words import Model, make_models
from lexguess.learning.morphophonemes import Morphophonemes
from lexguess.learning.prefixes import PrefixChoices, without_stray_prefixes
from lexguess.paradigms.vowels import vowels_as_written
from lexguess.reading.inflection_tables import InflectionTable
from lexguess.reading.words import letters

_SIGNS_OF_SYMBOLS = frozenset("{}@")
"""In an affix or a stem, these would spell a morphophoneme or a flag diacritic."""


@dataclass(frozen=True)
class Grammar:
    """The classes of some tables, the models of each class, and the tables that fit none."""

    classes: Sequence[EntryClass]
    class_models: Sequence[Sequence[Model]]
    listed: Sequence[InflectionTable]
    letters: frozenset[str]
    alphabet: Alphabet
    morphophonemes: Morphophonemes

    @property
    def models(self) -> list[Model]:
        """The models of all classes."""
        return [model for models in self.class_models for model in models]

    def entries(self) -> Iterator[tuple[Entry, str]]:
        """Yield each word's entry and lemma."""
        return ((m.entry(word), word.table.lemma) for m in self.models for word in m.members)

    def partial_codes(self) -> set[str]:
        """Return the codes that have only some of the cells that most words have."""
        cells = {m.code: frozenset(slot.tags for slot in m.microclass.slots) for m in self.models}
        counts: Counter[frozenset[str]] = Counter()
        for model in self.models:
            counts[cells[model.code]] += len(model.members)
        common = counts.most_common(200)
        lacking = {
            own
            for own, count in counts.items()
            if any(own < other and 4 * n >= count for other, n in common)
        }
        return {code for code, own in cells.items() if own in lacking}


def learn_grammar(tables: Sequence[InflectionTable]) -> Grammar:
    """Learn from tables that each have a lemma and a form, and no empty cell."""
    texts = ["\n".join([table.lemma, *(form for _, form in table.cells)]) for table in tables]
    is_plain = [_SIGNS_OF_SYMBOLS.isdisjoint(text) for text in texts]
    microclasses, listed = find_microclasses(compress(tables, is_plain))
    listed += (table for table, plain in zip(tables, is_plain, strict=True) if not plain)
    forms = list(dict.fromkeys(form for text in texts for form in text.split("\n")))
    seen = frozenset(letter for form in forms for letter in letters(form))
    vowels = vowels_as_written(forms)
    stems = (letters(table.lemma) for table in tables)
    alphabet = Alphabet.of(map(tuple, stems), vowels)
    morphophonemes = Morphophonemes(seen, vowels)
    microclasses, strays = without_stray_prefixes(with_initial_alternations(microclasses))
    prefixes = PrefixChoices(microclasses)
    classes = prefixes.split(share_classes(with_final_alternations(prefixes.microclasses, vowels)))
    models = make_models(classes, alphabet, morphophonemes)
    return Grammar(classes, models, listed + strays, seen, alphabet, morphophonemes)
