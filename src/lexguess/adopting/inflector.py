"""Inflect the entries of an adopted grammar, whose stem is spelt `lemma:stem`."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import islice

from lexguess.adopting.notation import sides
from lexguess.adopting.outline import Outline
from lexguess.faults import Origin
from lexguess.fst.inflector import AffixInflector, AffixPath, Paths, Variant, Wanted, any_tags
from lexguess.fst.realiser import Realiser
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.flags import NO_FLAGS, apply_flags
from lexguess.grammar.lexicon import END, Morph, Morphotactics
from lexguess.grammar.symbols import Symbols
from lexguess.grammar.walking import ONE_ROUND, walk

MOST_PATHS = 20_000
"""A table has no more forms than this. Those with the fewest tags are taken."""

_Counted = tuple[int, AffixPath, AffixPath]
"""A prefix and an ending, after the number of their tags."""


class AdoptedInflector(AffixInflector):
    """Lemmas and tables from a grammar's outline. No table goes on to a second stem."""

    def __init__(self, outline: Outline, realiser: Realiser, core: Sequence[str]) -> None:
        bases = dict.fromkeys(outline.homes, ("",))
        super().__init__(Morphotactics({}, outline.suffixes), bases, realiser, core)
        self.outline = outline
        self._tag_count = cache(lambda upper: len(outline.notation.tags(upper)))
        self._cores: dict[Variant, Paths] = {}

    def lemmas(self, entry: Entry) -> list[str]:
        """Return the lemma that the entry itself spells."""
        return [self.outline.notation.lemma(sides(entry)[0])]

    def stem_symbols(self, entry: Entry) -> Symbols:
        """Return what the rules read of an entry."""
        if "@" in entry.stem:
            return self.realiser.read(self.outline.notation.morph(entry, Origin()))
        return self.realiser.split(sides(entry)[1])

    def root_morphs(self, lexeme: Lexeme) -> list[Morph]:
        """Return the entry's line, in the one stem lexicon that the engine knows."""
        return [self.outline.notation.morph(lexeme.entry, lexeme.origin, lexeme.weight)]

    def shared_start(self, letters: str) -> None:
        """Share nothing: the lemmas do not come from the rules."""

    def variant(self, entry: Entry) -> Variant:
        """Return an entry's class, with the lexicon, the tags and the flags that the entry has."""
        outline = self.outline
        flags = outline.notation.morph(entry, Origin()).flags if "@" in entry.stem else ()
        tags = outline.own_tags(sides(entry)[0])
        return Variant(entry.entry_class, outline.home(entry), tags, flags)

    def inflect_alike(self, first: Entry, second: Entry) -> bool:
        """Tell whether two entries have the same core table, which their flags may change."""
        if "@" in first.stem or "@" in second.stem:
            return self.table(first) == self.table(second)
        return super().inflect_alike(first, second)

    def variants(self, entry_class: str) -> list[Variant]:
        """Return a class with each string of tags that its entries have, the usual one first."""
        home = self.outline.home(Entry("", entry_class))
        own = self.outline.class_tags.get(entry_class, [""])
        return [Variant(entry_class, home, tags) for tags in own]

    def paths(self, variant: Variant, wanted: Wanted = any_tags) -> Paths:
        """Return the ways through the affixes, up to `MOST_PATHS` of them."""
        return self.shortest_paths(variant, MOST_PATHS, wanted=wanted)

    def _core_paths(self, variant: Variant) -> Paths:
        """A class that has no core table gets its shortest paths."""
        if variant not in self._cores:
            found = self.shortest_paths(variant, MOST_PATHS, self.is_plain, self.may_become_core)
            core = [path for path in found if self.is_core(path[1].tags)]
            self._cores[variant] = core or self.shortest_paths(variant, 100)
        return self._cores[variant]

    def is_plain(self, morph: Morph) -> bool:
        """Tell whether a line is free of the marks that keep it out of the core table."""
        return morph.origin not in self.outline.marked

    def shortest_paths(
        self,
        variant: Variant,
        most: int,
        follows: Callable[[Morph], bool] = lambda _: True,
        wanted: Wanted = any_tags,
        visits: int = ONE_ROUND,
    ) -> Paths:
        """Return the paths with the fewest tags, in line order, over the lines it `follows`."""

        def extend(counted: _Counted, morph: Morph) -> _Counted | None:
            size, prefix, path = counted
            longer = follows(morph) and path.then(
                morph, self.joined(path.tags, morph.upper), wanted
            )
            return (size + self._tag_count(morph.upper), prefix, longer) if longer else None

        starts = (
            (
                self._tag_count(morph.upper),
                AffixPath((morph,) if self._is_read(morph) else (), morph.upper, flags),
                AffixPath((), morph.upper + variant.tags, flags),
            )
            for morph in self.outline.prefixes[variant.lexicon]
            if (flags := apply_flags(NO_FLAGS, morph.flags + variant.flags)) is not None
        )
        suffixes, first = self.outline.suffixes, variant.entry_class
        steps = islice(walk(suffixes, first, starts, extend, visits, lambda c: c[0]), 20 * most)
        found = islice(((order, path) for name, path, order in steps if name == END), most)
        return [(prefix, ending) for _, (_, prefix, ending) in sorted(found)]

    def _is_read(self, morph: Morph) -> bool:
        return bool(morph.lower) or not self.realiser.seen_flags.isdisjoint(morph.lower_flags)

    def joined(self, tags: str, upper: str) -> str:
        """Add a line's upper side to the tags so far. Letters before any tag end the lemma."""
        if tags or not upper[:1].isalpha():
            return tags + upper
        found = self.outline.notation.tags(upper)
        return upper[upper.index(found[0]) :] if found else ""
