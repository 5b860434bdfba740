"""Find the cell of each class's table that spells the lemma."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from lexguess.adopting.inflector import AdoptedInflector
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.symbols import Symbols

_SAMPLE = 40


def citation_cells(inflector: AdoptedInflector, lexemes: Iterable[Lexeme]) -> dict[str, str]:
    """Return, for each class that has one, the tags of the form that is most lemmas."""
    classes: dict[str, list[Lexeme]] = defaultdict(list)
    for lexeme in lexemes:
        if lexeme.entry.entry_class in inflector.outline.homes:
            classes[lexeme.entry.entry_class].append(lexeme)
    cells = {}
    for name, members in classes.items():
        sample = members[:: 1 + len(members) // _SAMPLE]
        hits = Counter(
            tags
            for lexeme in sample
            for tags, form in inflector.table(usual(inflector, lexeme))
            if form == lexeme.lemma
        )
        for tags, count in hits.most_common(1):
            if 2 * count >= len(sample):
                cells[name] = tags
    return cells


def usual(inflector: AdoptedInflector, lexeme: Lexeme) -> Entry:
    """Return an entry with the tags that are usual in its class in place of its own."""
    name = lexeme.entry.entry_class
    stem = "".join(inflector.stem_symbols(lexeme.entry))
    return Entry(f"{lexeme.lemma}{inflector.outline.usual_tags(name)}:{stem}", name)


class Citations:
    """Spells the lemma that a stem has in a class."""

    def __init__(self, inflector: AdoptedInflector, cells: Mapping[str, str]) -> None:
        self._inflector = inflector
        self._cells = cells
        self._affixes: dict[str, set[tuple[Symbols, Symbols]]] = {}

    def __contains__(self, entry_class: str) -> bool:
        return entry_class in self._cells

    def forms(self, stem: Symbols, entry_class: str) -> set[str]:
        """Return the forms in the class's citation cell, which it must have."""
        realiser = self._inflector.realiser
        if entry_class not in self._affixes:
            self._affixes[entry_class] = {
                (self._inflector.read(prefix), self._inflector.read(ending))
                for prefix, ending in self._inflector.core_paths(entry_class)
                if ending.tags == self._cells[entry_class]
            }
        return {
            word
            for prefix, ending in self._affixes[entry_class]
            for word in realiser.words(realiser.advance(realiser.start, prefix + stem + ending))
        }
