"""Find the cells of each class's table that spell the lemma.

Most classes have one. Cree's dependent nouns are cited with either of two possessors, and a noun
whose flag bars the singular is cited in the plural.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache, lru_cache

from lexguess.adopting.inflector import MOST_PATHS, AdoptedInflector
from lexguess.adopting.notation import entry_of, sides
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.symbols import Symbols

_SAMPLE = 20
_OTHER_CELL = 0.1
"""A further cell must spell this share of a kind's lemmas, and two at least."""

Tables = dict[Entry, Sequence[Form]]
Cells = Mapping[str, Mapping[str, Sequence[str]]]
"""The tags of the lemmas, by the class and by an entry's own flags. The usual flags come first."""


def sample_tables(inflector: AdoptedInflector, lexemes: Iterable[Lexeme]) -> Tables:
    """Return the core tables of some entries of each class and flags, the commonest first."""
    kinds: dict[tuple[str, str], list[Lexeme]] = defaultdict(list)
    for lexeme in lexemes:
        if lexeme.entry.entry_class in inflector.outline.homes:
            kinds[_kind(inflector, lexeme.entry)].append(lexeme)
    groups = sorted(kinds.values(), key=len, reverse=True)
    sample = (x for members in groups for x in members[:: 1 + len(members) // _SAMPLE])
    return {entry: inflector.table(entry) for entry in (usual(inflector, x) for x in sample)}


def _kind(inflector: AdoptedInflector, entry: Entry) -> tuple[str, str]:
    flags = inflector.variant(entry).flags if "@" in entry.stem else ()
    return entry.entry_class, "".join(flags)


def citation_cells(inflector: AdoptedInflector, tables: Tables) -> Cells:
    """Return the cells that spell the lemmas, where they spell half of them."""
    spelling = Citations(inflector, {})
    hits: dict[tuple[str, str], list[list[str]]] = defaultdict(list)
    for entry, table in tables.items():
        (lemma,) = inflector.lemmas(entry)
        own = [tags for tags, form in table if spelling.is_among(lemma, [form])]
        hits[_kind(inflector, entry)].append(own)
    found: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for (name, flags), words in hits.items():
        if cells := _covering(words):
            found[name][flags] = cells
    return found


def _covering(words: list[list[str]]) -> list[str]:
    """Choose greedily among each word's cells. Return none if most words would be left over."""
    cells, left = list[str](), words
    while counts := Counter(tags for own in left for tags in own):
        ((best, count),) = counts.most_common(1)
        if cells and count < max(2, _OTHER_CELL * len(words)):
            break
        cells.append(best)
        left = [own for own in left if best not in own]
    return cells if 2 * len(left) <= len(words) else []


def usual(inflector: AdoptedInflector, lexeme: Lexeme) -> Entry:
    """Return an entry with the tags that are usual in its class in place of its own."""
    name, flags = lexeme.entry.entry_class, "".join(inflector.variant(lexeme.entry).flags)
    upper = flags + lexeme.lemma + inflector.outline.usual_tags(name)
    return entry_of(upper, sides(lexeme.entry)[1], name)


class Citations:
    """Spells the lemma that a stem has in a class."""

    def __init__(self, inflector: AdoptedInflector, cells: Cells) -> None:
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
        return entry_class not in self or any(x.endswith(tags) for x in self.cells(entry_class))

    def cells(self, entry_class: str) -> set[str]:
        """Return the tags of a class's lemmas, whatever their flags."""
        return {tags for cells in self._cells[entry_class].values() for tags in cells}

    def takes(self, prefix: Symbols, name: str, flags: tuple[str, ...]) -> bool:
        """Tell whether a lemma of some class and flags can have a prefix before its stem."""
        return name not in self or any(prefix == own for own, _ in self._affixes(name, flags))

    def may_give(self, lemma: str, stem: Symbols, name: str, flags: tuple[str, ...]) -> bool:
        """Tell whether a stem can have this lemma in a class."""
        return name not in self or self.is_among(lemma, self.forms(stem, name, flags))

    def forms(self, stem: Symbols, entry_class: str, flags: tuple[str, ...] = ()) -> set[str]:
        """Return the forms in the class's citation cells, which it must have."""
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
        inflector, by_flags = self._inflector, self._cells[name]
        variant = inflector.variants(name)[0]._replace(flags=flags)
        return {
            (inflector.read(prefix), inflector.read(end))
            for cell in by_flags.get("".join(flags)) or next(iter(by_flags.values()))
            for prefix, end in inflector.shortest_paths(
                variant, MOST_PATHS, inflector.is_plain, cell.startswith
            )
            if end.tags == cell
        }
