"""Find the cell of each class's table that spells the lemma."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, lru_cache

from lexguess.adopting.inflector import MOST_PATHS, AdoptedInflector
from lexguess.adopting.notation import entry_of, sides
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.symbols import Symbols

_SAMPLE = 20


Tables = dict[Entry, Sequence[Form]]


def sample_tables(inflector: AdoptedInflector, lexemes: Iterable[Lexeme]) -> Tables:
    """Return the core tables of some entries of each class."""
    classes: dict[str, list[Lexeme]] = defaultdict(list)
    for lexeme in lexemes:
        if lexeme.entry.entry_class in inflector.outline.homes:
            classes[lexeme.entry.entry_class].append(lexeme)
    sample = (x for members in classes.values() for x in members[:: 1 + len(members) // _SAMPLE])
    return {entry: inflector.table(entry) for entry in (usual(inflector, x) for x in sample)}


def citation_cells(inflector: AdoptedInflector, tables: Tables) -> dict[str, str]:
    """Return, for each class that has one, the tags of the form that is most lemmas."""
    spelling, sizes = Citations(inflector, {}), Counter(entry.entry_class for entry in tables)
    hits: dict[str, Counter[str]] = defaultdict(Counter)
    for entry, table in tables.items():
        (lemma,) = inflector.lemmas(entry)
        hits[entry.entry_class].update(t for t, form in table if spelling.is_among(lemma, [form]))
    best = ((name, *hit) for name, counts in hits.items() for hit in counts.most_common(1))
    return {name: tags for name, tags, count in best if 2 * count >= sizes[name]}


def usual(inflector: AdoptedInflector, lexeme: Lexeme) -> Entry:
    """Return an entry with the tags that are usual in its class in place of its own."""
    name, flags = lexeme.entry.entry_class, "".join(inflector.variant(lexeme.entry).flags)
    upper = flags + lexeme.lemma + inflector.outline.usual_tags(name)
    return entry_of(upper, sides(lexeme.entry)[1], name)


class Citations:
    """Spells the lemma that a stem has in a class."""

    def __init__(self, inflector: AdoptedInflector, cells: Mapping[str, str]) -> None:
        self._inflector = inflector
        self._cells = cells
        self._affixes = cache(self._affixes_of)
        realiser = inflector.realiser
        self._hidden = {
            letter
            for letter in inflector.outline.letters & realiser.alphabet
            if letter.isalpha()
            and not any(letter in x for x in realiser.surfaces((letter,)) or letter)
        }
        self.respelt = lru_cache(2**8)(self._respelt)
        # A stem is tried in several classes, one after another.
        self._trails = lru_cache(2**8)(lambda symbols: realiser.advance(realiser.start, symbols))

    def __contains__(self, entry_class: str) -> bool:
        return entry_class in self._cells

    def may_be(self, entry_class: str, tags: str) -> bool:
        """Tell whether a form whose suffixes have these tags can be the lemma."""
        inflector = self._inflector
        tags = inflector.outline.notation.without_marks(inflector.joined("", tags))
        return self._cells.get(entry_class, tags).endswith(tags)

    def may_give(self, lemma: str, stem: Symbols, name: str, flags: tuple[str, ...]) -> bool:
        """Tell whether a stem can have this lemma in a class."""
        return name not in self or self.is_among(lemma, self.forms(stem, name, flags))

    def forms(self, stem: Symbols, entry_class: str, flags: tuple[str, ...] = ()) -> set[str]:
        """Return the forms in the class's citation cell, which it must have."""
        realiser = self._inflector.realiser
        return {
            word
            for prefix, ending in self._affixes(entry_class, flags)
            for word in realiser.words(realiser.advance(self._trails(prefix + stem), ending))
        }

    def is_among(self, lemma: str, forms: Collection[str]) -> bool:
        """Tell whether a lemma is one of some forms. It may have letters that the rules respell."""
        return lemma in forms or (bool(forms) and any(x in forms for x in self.respelt(lemma)))

    def _respelt(self, lemma: str) -> list[str]:
        """Return what a lemma comes out as, if it has a letter that no word can show."""
        realiser = self._inflector.realiser
        return [] if self._hidden.isdisjoint(lemma) else realiser.surfaces(realiser.split(lemma))

    def of(self, entry: Entry) -> set[str]:
        """Return the `forms` of an entry."""
        inflector = self._inflector
        flags = inflector.variant(entry).flags if "@" in entry.stem else ()
        return self.forms(inflector.stem_symbols(entry), entry.entry_class, flags)

    def _affixes_of(self, name: str, flags: tuple[str, ...]) -> set[tuple[Symbols, Symbols]]:
        inflector, cell = self._inflector, self._cells[name]
        variant = inflector.variants(name)[0]._replace(flags=flags)
        paths = inflector.shortest_paths(variant, MOST_PATHS, inflector.is_plain, cell.startswith)
        return {(inflector.read(x), inflector.read(end)) for x, end in paths if end.tags == cell}
