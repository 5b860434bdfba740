"""Inflect the entries of an adopted grammar, whose stem is spelt `lemma:stem`."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import islice

from lexguess.adopting.notation import entry_of, sides
from lexguess.adopting.outline import Outline
from lexguess.adopting.tag_rules import TagRules
from lexguess.faults import Origin
from lexguess.fst.inflector import AffixInflector, AffixPath, Paths, Variant, Wanted, any_tags
from lexguess.fst.realiser import Realiser
from lexguess.grammar.entries import Entry, Lexeme
from lexguess.grammar.flags import NO_FLAGS, FlagState, apply_flags
from lexguess.grammar.lexicon import END, Morph, Morphotactics
from lexguess.grammar.symbols import Symbols
from lexguess.grammar.walking import ONE_ROUND, walk

MOST_PATHS = 20_000
"""A table has no more forms than this. Those with the fewest tags are taken."""

_Starts = dict[tuple[str, FlagState], list[Morph]]
"""The prefixes by all that they mean to the suffixes: their tags, and the flags that they set."""

_Counted = tuple[int, list[Morph], AffixPath]
"""The cost of a path so far, its prefixes and its ending."""


class AdoptedInflector(AffixInflector):
    """Lemmas and tables from a grammar's outline. No table goes on to a second stem."""

    def __init__(self, outline: Outline, realiser: Realiser, core: Sequence[str]) -> None:
        bases = dict.fromkeys(outline.homes, ("",))
        super().__init__(Morphotactics({}, outline.suffixes), bases, realiser, core)
        self.outline = outline
        self._tag_count = cache(lambda upper: len(outline.notation.tags(upper)))
        self._cores: dict[Variant, Paths] = {}
        self.starts = cache(self._starts_of)
        self._variants = lru_cache(2**12)(self._variant_of)
        rules = outline.tag_rules
        self.shown: Callable[[str], str | None] = (
            TagRules(rules, outline.notation).apply if rules else str
        )
        """Gives a path's tags as the analyzer shows them, or None if it has no such path."""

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

    def shared_start(self, letters: Sequence[str]) -> None:
        """Share nothing: the lemmas do not come from the rules."""

    def variant(self, entry: Entry) -> Variant:
        """Return an entry's class, with the lexicon, the tags and the flags that the entry has."""
        return self._variants(entry)

    def _variant_of(self, entry: Entry) -> Variant:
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
        home, own = self.outline.home, self.outline.class_tags.get(entry_class, [""])
        return [Variant(entry_class, home(entry_of(tags, "", entry_class)), tags) for tags in own]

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
    ) -> Paths:
        """Return the paths with the fewest tags, in line order, over the lines it `follows`."""
        found = self.cheapest_paths(
            variant, most, follows, wanted, ONE_ROUND, lambda m: self._tag_count(m.upper)
        )
        return [path[1:] for path in sorted(islice(found, MOST_PATHS), key=lambda path: path[0])]

    def cheapest_paths(
        self,
        variant: Variant,
        most: int,
        follows: Callable[[Morph], bool],
        wanted: Wanted,
        visits: int,
        cost: Callable[[Morph], int],
    ) -> Iterator[tuple[tuple[int, ...], AffixPath, AffixPath]]:
        """Yield `most` endings, each with its prefixes, after its place in the order of lines."""
        notation = self.outline.notation
        accepts = (lambda tags: wanted(notation.without_marks(tags))) if notation.marks else wanted

        def extend(counted: _Counted, morph: Morph) -> _Counted | None:
            size, prefixes, path = counted
            longer = follows(morph) and path.then(
                morph, self.joined(path.tags, morph.upper), accepts
            )
            return (size + cost(morph), prefixes, longer) if longer else None

        starts = (
            (min(map(cost, prefixes)), prefixes, AffixPath((), tags + variant.tags, flags))
            for (tags, flags), prefixes in self.starts(variant.lexicon, variant.flags).items()
            if accepts(tags)
        )
        suffixes, first = self.outline.suffixes, variant.entry_class
        steps = islice(walk(suffixes, first, starts, extend, visits, lambda c: c[0]), 40 * most)
        ends = (
            (order, prefixes, path._replace(tags=tags))
            for name, (_, prefixes, path), order in steps
            if name == END and (tags := self.shown(path.tags)) is not None
        )
        for order, prefixes, ending in islice(ends, most):
            for morph in prefixes:
                morphs = (morph,) if self._is_read(morph) else ()
                yield order, AffixPath(morphs, morph.upper, NO_FLAGS), ending

    def _starts_of(self, lexicon: str, own_flags: tuple[str, ...]) -> _Starts:
        """Return the prefixes that an entry with some flags can have in a lexicon."""
        found: dict[tuple[str, FlagState], dict[Symbols, Morph]] = {}
        tested = self.outline.tested_features
        for morph in self.outline.prefixes[lexicon]:
            if (flags := apply_flags(NO_FLAGS, morph.flags + own_flags)) is not None:
                key = morph.upper, frozenset(item for item in flags if item[0] in tested)
                found.setdefault(key, {}).setdefault(self.realiser.read(morph), morph)
        return {key: list(morphs.values()) for key, morphs in found.items()}

    def _is_read(self, morph: Morph) -> bool:
        return bool(morph.lower) or not self.realiser.seen_flags.isdisjoint(morph.lower_flags)

    def joined(self, tags: str, upper: str) -> str:
        """Add a line's upper side to the tags so far. Letters before any tag end the lemma."""
        if tags or not upper[:1].isalpha():
            return tags + upper
        found = self.outline.notation.tags(upper)
        return upper[upper.index(found[0]) :] if found else ""
