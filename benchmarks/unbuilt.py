"""Guess with a learned grammar in memory, without building it. It is a hundred times cheaper."""

from collections import defaultdict
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

from lexguess.learning.grammar import learn_grammar
from lexguess.learning.microclasses import LEMMA_CELL
from lexguess.learning.morphophonemes import BARE
from lexguess.learning.patterns import model_shapes, role_weight
from lexguess.learning.phonology import symbols
from lexguess.learning.preparing import prepare_tables
from lexguess.ranking.features import change
from lexguess.ranking.weights import count_entries
from lexguess.reading.inflection_tables import tags
from lexguess.reading.words import letters


class Candidate(NamedTuple):
    lemma: str
    entry_class: str
    stem: str
    change: str
    roles: tuple[str, ...]
    table: int
    """Equal for the candidates that have the same forms."""
    right: int
    """How many of the wanted cells it has right."""
    share: float
    """Of its forms, the share that are the one in question."""


def wanted_cells(table):
    cells = defaultdict(set)
    for features, form in table.cells:
        if form:
            cells[tags(features)].add(form)
    return cells


class Unbuilt:
    """A grammar learned from some tables, with what its ranking is estimated from."""

    def __init__(self, tables):
        self.grammar = learn_grammar(prepare_tables(tables, complete=False).tables)
        self.counts = count_entries(self.grammar.entries)
        self.cores = {
            one.name: {
                (cell[0], prefix + BARE * is_bare, "".join(one.ending(cell)))
                for cell in one.cells
                for prefix, is_bare in [one.prefixes[cell]]
            }
            for one in self.grammar.classes
        }

    @cached_property
    def _shapes(self):
        shapes = defaultdict(list)
        for model in self.grammar.models:
            shapes[model.entry_class] += model_shapes(model)
        for pattern in self.grammar.open_patterns:
            for edges in product([None, *pattern.initial], [None, *pattern.final]):
                if any(edges) or not pattern.must_alternate:
                    own = pattern.shapes_with(*edges)
                    shapes[pattern.entry_class] += ((shape, pattern.roles) for shape in own)
        return shapes

    def entries(self, lemma, classes):
        """Yield the class, the stem and the roles of each entry of a lemma in some classes."""
        word = tuple(letters(lemma))
        stems_of = cache(lambda shape, size: shape.stems(word[:size]))
        for one in classes:
            base = one.ending(LEMMA_CELL)
            size = len(word) - len(base)
            if size > 0 and all(
                x == y or y[0] == "{" for x, y in zip(word[size:], base, strict=True)
            ):
                stems = {}
                for shape, roles in sorted(
                    self._shapes[one], key=lambda item: -role_weight(item[1])
                ):
                    stems |= dict.fromkeys(sorted(stems_of(shape, size)), roles)
                for stem, roles in stems.items():
                    if self.grammar.speller.form(stem, one, LEMMA_CELL) == lemma:
                        yield one, stem, roles

    def _candidate(self, lemma, one, stem, roles, wanted, share=1):
        forms = defaultdict(set)
        for cell, form in self.grammar.speller.forms(stem, one, one.cells if wanted else ()):
            forms[cell[0]].add(form)
        right = sum(forms.get(cell) == own for cell, own in wanted.items())
        table = frozenset((cell, form) for cell, own in forms.items() for form in own)
        key = hash((lemma, table or (stem, one.name)))
        return Candidate(lemma, one.name, stem, change(lemma, stem), roles, key, right, share)

    def candidates(self, lemma, wanted):
        """Return a lemma's entries in the classes that have some of the wanted cells."""
        classes = [
            one for one in self.grammar.classes if not one.suffix_set.tags.isdisjoint(wanted)
        ]
        return [self._candidate(lemma, *entry, wanted) for entry in self.entries(lemma, classes)]

    def readings(self, form, lemma, wanted):
        """Return entries that give a form: of its lemma, and of each that its affixes suggest.

        Unlike the guesser, this finds no other lemma whose stem the form has changed.
        """
        speller, found = self.grammar.speller, []
        for one in self.grammar.classes:
            cells, lemmas = [], {lemma}
            for cell in one.cells:
                prefix, suffix = one.prefixes[cell][0], one.suffix_set.suffixes[cell] + one.tail
                if form.startswith(prefix) and ("{" in suffix or form.endswith(suffix)):
                    stem = "".join(symbols(form[len(prefix) :])[: -len(symbols(suffix)) or None])
                    context = speller.phonology.context(stem)
                    if stem and form.endswith(speller.phonology.realised(context, suffix)):
                        cells.append(cell)
                        lemmas.add(speller.form(stem, one, LEMMA_CELL))
            for other in sorted(lemmas) if cells else ():
                for entry in self.entries(other, [one]):
                    if ways := sum(own == form for _, own in speller.forms(entry[1], one, cells)):
                        scored = wanted if other == lemma else {}
                        found.append(self._candidate(other, *entry, scored, ways / len(one.cells)))
        return found
