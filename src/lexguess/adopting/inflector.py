"""Inflect the entries of an adopted grammar, whose stem is spelt `lemma:stem`."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain

from lexguess.adopting.notation import sides
from lexguess.adopting.outline import Outline
from lexguess.fst.inflector import AffixPath, Inflector
from lexguess.fst.realiser import Realiser
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.flags import NO_FLAGS, apply_flags
from lexguess.grammar.lexicon import END, Morph, Morphotactics
from lexguess.grammar.symbols import Symbols

MOST_PATHS = 20_000
"""A table has no more forms than this. Those with the fewest tags are taken."""

Paths = list[tuple[AffixPath, AffixPath]]
Wanted = Callable[[str], bool]


class AdoptedInflector(Inflector):
    """Lemmas and tables from a grammar's outline. No table goes on to a second stem."""

    def __init__(self, outline: Outline, realiser: Realiser, core: Sequence[str]) -> None:
        bases = dict.fromkeys(outline.homes, ("",))
        super().__init__(Morphotactics({}, outline.suffixes), bases, realiser, core)
        self.outline = outline
        self._tag_count = cache(lambda upper: len(outline.notation.tags(upper)))
        self._core_paths: dict[str, Paths] = {}

    def lemmas(self, entry: Entry) -> list[str]:
        """Return the lemma that the entry itself spells."""
        return [self.outline.notation.lemma(sides(entry)[0])]

    def stem_symbols(self, entry: Entry) -> Symbols:
        """Return what the rules read of an entry."""
        return self.realiser.split(sides(entry)[1])

    def root_morphs(self, lexeme: Lexeme) -> list[Morph]:
        """Return the entry's line, in the one stem lexicon that the engine knows."""
        return [self.outline.morph(lexeme)]

    def table(self, entry: Entry, everything: bool = False) -> tuple[Form, ...]:
        """Return the core table, or all forms, in the order of the grammar's lines."""
        return super().table(self._placed(entry), everything)

    def forms(self, entry: Entry, tags: str) -> list[str]:
        """Return the forms of one cell."""
        return super().forms(self._placed(entry), tags)

    def has_forms(self, entry: Entry) -> bool:
        """Tell whether the rules let an entry have any form at all."""
        return super().has_forms(self._placed(entry))

    def _placed(self, entry: Entry) -> Entry:
        """Name an entry's class with the lexicon and the tags that the entry has."""
        place = self.outline.home(entry), self.outline.own_tags(sides(entry)[0])
        return Entry(entry.stem, "\t".join((entry.entry_class, *place)))

    def variants(self, entry_class: str) -> list[str]:
        """Name a class once with each string of tags that its entries have, the usual one first."""
        home = self.outline.home(Entry("", entry_class))
        own = self.outline.class_tags.get(entry_class, [""])
        return ["\t".join((entry_class, home, tags)) for tags in own]

    def _place(self, entry_class: str) -> list[str]:
        return (entry_class if "\t" in entry_class else self.variants(entry_class)[0]).split("\t")

    def paths(
        self, entry_class: str, wanted: Wanted | None = None
    ) -> Iterator[tuple[AffixPath, AffixPath]]:
        """Yield each prefix with each ending that it allows, up to `MOST_PATHS` of them."""
        return iter(self.shortest_paths(entry_class, MOST_PATHS, lambda _: True, wanted))

    def core_paths(self, entry_class: str) -> Iterator[tuple[AffixPath, AffixPath]]:
        """Yield the `paths` of the core table. A class that has none gets its shortest ones."""
        if "\t" not in entry_class:
            return chain.from_iterable(map(self.core_paths, self.variants(entry_class)))
        if entry_class not in self._core_paths:
            found = self.shortest_paths(
                entry_class, MOST_PATHS, self.is_plain, self.may_become_core
            )
            self._core_paths[entry_class] = [
                path for path in found if self.is_core(path[1].tags)
            ] or self.shortest_paths(entry_class, 100, lambda _: True)
        return iter(self._core_paths[entry_class])

    def is_plain(self, morph: Morph) -> bool:
        """Tell whether a line is free of the marks that keep it out of the core table."""
        return morph.origin not in self.outline.marked

    def shortest_paths(
        self,
        entry_class: str,
        most: int,
        follows: Callable[[Morph], bool],
        wanted: Wanted | None = None,
        visits: int = 2,
    ) -> Paths:
        """Return the paths with the fewest tags, in line order, over the lines that it `follows`.

        None comes to a sublexicon more than `visits` times.
        """
        first, home, own_tags = self._place(entry_class)
        agenda: list[tuple[int, tuple[int, ...], tuple[str, ...], AffixPath, AffixPath]] = []
        for at, morph in enumerate(self.outline.prefixes[home]):
            if (flags := apply_flags(NO_FLAGS, morph.flags)) is not None:
                prefix = AffixPath((morph,) if morph.lower else (), morph.upper, flags)
                start = AffixPath((), morph.upper + own_tags, flags)
                heapq.heappush(
                    agenda, (self._tag_count(morph.upper), (at,), (first,), prefix, start)
                )
        found: list[tuple[tuple[int, ...], AffixPath, AffixPath]] = []
        for _ in range(20 * most):
            if not agenda or len(found) == most:
                break
            size, order, names, prefix, path = heapq.heappop(agenda)
            if names[-1] == END:
                found.append((order, prefix, path))
            for at, morph in enumerate(self.outline.suffixes.get(names[-1], ())):
                flags = apply_flags(path.flags, morph.flags) if morph.flags else path.flags
                if flags is None or names.count(morph.next) >= visits or not follows(morph):
                    continue
                tags = self.joined(path.tags, morph.upper)
                if not wanted or wanted(tags):
                    longer = AffixPath((*path.morphs, morph), tags, flags)
                    place = size + self._tag_count(morph.upper), (*order, at), (*names, morph.next)
                    heapq.heappush(agenda, (*place, prefix, longer))
        found.sort(key=lambda item: item[0])
        return [(prefix, path) for _, prefix, path in found]

    def joined(self, tags: str, upper: str) -> str:
        """Add a line's upper side to the tags so far. Letters before any tag end the lemma."""
        if tags or not upper[:1].isalpha():
            return tags + upper
        found = self.outline.notation.tags(upper)
        return upper[upper.index(found[0]) :] if found else ""
