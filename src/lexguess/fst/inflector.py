"""Inflect any entry, in the lexicon or not, straight from the affixes and the rules."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from operator import itemgetter
from typing import NamedTuple

import regex

from lexguess import limits
from lexguess.faults import LexguessError
from lexguess.fst.plain_starts import PlainStarts
from lexguess.fst.realiser import Realiser, Trail
from lexguess.grammar.entries import Entry, Form, Lexeme
from lexguess.grammar.exceptions import Exceptional
from lexguess.grammar.flags import NO_FLAGS, FlagState, apply_flags
from lexguess.grammar.lexicon import END, ROOT, START, Morph, Morphotactics, Sublexicons, find_loops
from lexguess.grammar.symbols import Symbols
from lexguess.grammar.walking import walk

_Cell = tuple[int, str, str]
"""A form's place in the table, its tags, and the letters that follow the stem."""
_LETTERS = itemgetter(2)


Wanted = Callable[[str], bool]
"""Tells whether some tags can still grow into those that are sought."""


def any_tags(_: str) -> bool:
    """Want every path."""
    return True


class Variant(NamedTuple):
    """The entries of a class that take the same affixes, with the same tags."""

    entry_class: str
    lexicon: str = ROOT
    """The sublexicon of the entries, which decides their prefixes."""
    tags: str = ""
    """The tags that the entries have themselves."""
    flags: tuple[str, ...] = ()
    """Their own flag diacritics."""


class AffixPath(NamedTuple):
    """One way through the prefixes, or through the suffixes."""

    morphs: tuple[Morph, ...]
    tags: str
    flags: FlagState

    @property
    def lower(self) -> str:
        """The morphophonemes on the way."""
        return "".join(morph.lower for morph in self.morphs)

    def then(self, morph: Morph, tags: str, wanted: Wanted) -> "AffixPath | None":
        """Return the path with one more morph and these tags, if its flags and `wanted` allow."""
        flags = apply_flags(self.flags, morph.flags) if morph.flags else self.flags
        if flags is None or not wanted(tags):
            return None
        return AffixPath((*self.morphs, morph), tags, flags)


Paths = Iterable[tuple[AffixPath, AffixPath]]
"""Each prefix with each ending that it allows. The ending's tags are those of both."""


@dataclass(slots=True)
class _Trie:
    """Endings by their symbols, so that the rules read a shared beginning once."""

    cells: list[tuple[int, str]] = field(default_factory=list)
    branches: dict[str, "_Trie"] = field(default_factory=dict)


@dataclass(slots=True)
class _Frame:
    """The endings that go with one prefix, and what they give after each state of the rules."""

    prefix: Symbols
    endings: _Trie = field(default_factory=_Trie)
    cells: dict[int, tuple[_Cell, ...]] = field(default_factory=dict)
    can_end: dict[int, bool] = field(default_factory=dict)


class _Prefixes:
    """The ways to the stem. A language may have thousands, of which a class takes a few."""

    def __init__(self, sublexicons: Sublexicons, wanted: Wanted) -> None:
        start = AffixPath((), "", NO_FLAGS)
        self._paths = (
            list(_ways(sublexicons, START, ROOT, start, wanted)) if sublexicons else [start]
        )
        self._passing: dict[tuple[str, ...], Sequence[int]] = {(): range(len(self._paths))}

    def before(self, morphs: Sequence[Morph]) -> list[AffixPath]:
        """Return the prefixes that the flags of some of these morphs let pass."""
        places = {n for flags in {morph.flags for morph in morphs} for n in self._places(flags)}
        return [self._paths[n] for n in sorted(places)]

    def _places(self, flags: tuple[str, ...]) -> Sequence[int]:
        if flags not in self._passing:
            states = ((n, self._paths[n].flags) for n in self._places(flags[:-1]))
            self._passing[flags] = [n for n, s in states if apply_flags(s, flags) is not None]
        return self._passing[flags]


class AffixInflector:
    """Lemmas and inflection tables. It remembers its work, so a table soon takes microseconds."""

    def __init__(
        self,
        affixes: Morphotactics,
        bases: Mapping[str, Sequence[str]],
        realiser: Realiser,
        core: Sequence[str],
    ) -> None:
        self.affixes = affixes
        self.realiser = realiser
        self.classes: Sequence[str] = list(bases)
        self.deleted = realiser.deleted
        self.has_prefixes = bool(affixes.prefixes)
        self.exceptions: Mapping[Entry, Exceptional] = {}
        self._starts = PlainStarts(realiser)
        self._bases = {name: list(map(realiser.split, texts)) for name, texts in bases.items()}
        self._core = [regex.compile(expression) for expression in core]
        self.may_become_core = cache(self._starts_core)
        # An entry's lemma, its forms and its table are mostly asked for one after another.
        self._trails = lru_cache(maxsize=8)(self._read_stem)
        self._prefixes = lru_cache(4)(partial(_Prefixes, affixes.prefixes))
        self._affixes_of = lru_cache(2**11)(self._cell_affixes)
        self._frames: dict[tuple[Variant, bool], list[_Frame]] = {}
        self._symbols: dict[object, Symbols] = {}
        self._same_cells: dict[tuple[_Cell, ...], tuple[_Cell, ...]] = {}

    def variant(self, entry: Entry) -> Variant:
        """Return what decides an entry's affixes. Here its class alone does."""
        return Variant(entry.entry_class)

    def variants(self, entry_class: str) -> list[Variant]:
        """Return the variants of a class, the usual one first."""
        return [Variant(entry_class)]

    def shared_start(self, letters: Sequence[str]) -> tuple[Hashable, int] | None:
        """Return the rules' state after a stem's plain letters, and how many may still change."""
        return self._starts.after(letters)

    def lemma_strings(self, entry: Entry) -> list[Symbols]:
        """Return the stem with each BASE of its class."""
        return [self.stem_symbols(entry) + base for base in self._bases[entry.entry_class]]

    def is_core(self, tags: str) -> bool:
        return not self._core or any(pattern.fullmatch(tags) for pattern in self._core)

    def _starts_core(self, tags: str) -> bool:
        return not self._core or any(p.fullmatch(tags, partial=True) for p in self._core)

    def is_endless(self) -> bool:
        """Tell whether the affixes loop. A table then goes round each loop once at most."""
        parts = self.affixes.prefixes, self.affixes.suffixes
        return any(find_loops(part, lambda _: True) for part in parts)

    def stem_symbols(self, entry: Entry) -> Symbols:
        """Return what the rules read of an entry."""
        return self.realiser.split(entry.stem)

    def stem_trails(self, entry: Entry) -> list[Trail]:
        """Return the states in which the rules can be after the bare stem, with its letters."""
        return self._trails((), entry)

    def _read_stem(self, prefix: Symbols, entry: Entry) -> list[Trail]:
        return self.realiser.advance(self.realiser.start, prefix + self.stem_symbols(entry))

    def lemmas(self, entry: Entry) -> list[str]:
        """Return the surface forms of the stem with its class's BASE. A sound entry has one."""
        realiser, stems = self.realiser, self.stem_trails(entry)
        bases = self._bases[entry.entry_class]
        return realiser.words(trail for base in bases for trail in realiser.advance(stems, base))

    def table(self, entry: Entry, everything: bool = False) -> tuple[Form, ...]:
        """Return the core table, or all forms, in the order of the affix rows."""
        cells = [
            (place, tags, letters + ending)
            for frame in self._frames_of(self.variant(entry), everything)
            for state, letters in self._trails(frame.prefix, entry)
            for place, tags, ending in self._cells(frame, state)
        ]
        cells.sort()
        return tuple(dict.fromkeys([Form(tags, form) for _, tags, form in cells]))

    def has_form(self, entry: Entry, form: str) -> bool:
        """Tell whether an entry's core table has a form, without spelling the table out."""
        return any(
            form[len(letters) :] in map(_LETTERS, self._cells(frame, state))
            for frame in self._frames_of(self.variant(entry), False)
            for state, letters in self._trails(frame.prefix, entry)
            if form.startswith(letters)
        )

    def regular_table(self, entry: Entry) -> tuple[Form, ...]:
        return self.table(entry)

    def realise(self, entry: Entry, prefix: AffixPath, ending: AffixPath) -> list[str]:
        """Return the forms that an entry has with these affixes."""
        trails = self._trails(self.read(prefix), entry)
        return self.realiser.words(self.realiser.advance(trails, self.read(ending)))

    def forms(self, entry: Entry, tags: str) -> list[str]:
        """Return the forms of one cell, in the core table or not, without working out the rest."""
        realiser = self.realiser
        return realiser.words(
            trail
            for prefix, ending in self._affixes_of(self.variant(entry), tags)
            for trail in realiser.advance(self._trails(prefix, entry), ending)
        )

    def prefix_tags(self, entry: Entry, tags: str) -> str:
        paths = self.paths(self.variant(entry), tags.startswith)
        return next((prefix.tags for prefix, end in paths if end.tags == tags), "")

    def _cell_affixes(self, variant: Variant, tags: str) -> list[tuple[Symbols, Symbols]]:
        paths = self.paths(variant, tags.startswith)
        return [(self.read(prefix), self.read(end)) for prefix, end in paths if end.tags == tags]

    def read(self, path: AffixPath) -> Symbols:
        """Return what the rules read of some affixes."""
        symbols: Symbols = ()
        for morph in path.morphs:
            key = (morph.lower, morph.flags, morph.parts)
            if key not in self._symbols:
                self._symbols[key] = self.realiser.read(morph)
            symbols += self._symbols[key]
        return symbols

    def inflect_alike(self, first: Entry, second: Entry) -> bool:
        """Tell whether two entries have the same core table."""
        if first.entry_class == second.entry_class and not self.has_prefixes:
            trails = self.stem_trails(first)
            if trails and trails == self.stem_trails(second):
                return True
        return self.table(first) == self.table(second)

    def root_morphs(self, lexeme: Lexeme) -> list[Morph]:
        """Return the lines of the sublexicon Root that put an entry in the analyzer."""
        stem, entry_class = lexeme.entry
        return [Morph(ROOT, lexeme.lemma, stem, entry_class, lexeme.origin, (), lexeme.weight)]

    def paths(self, variant: Variant, wanted: Wanted = any_tags) -> Paths:
        """Yield the ways through the affixes, in the order of their rows."""
        name, count = variant.entry_class, 0
        for prefix in self._prefixes(wanted).before(self.affixes.suffixes.get(name, ())):
            start = AffixPath((), prefix.tags, prefix.flags)
            for ending in _ways(self.affixes.suffixes, name, END, start, wanted):
                count += 1
                if count > limits.FORMS:
                    raise _too_many(name)
                yield prefix, ending

    def _core_paths(self, variant: Variant) -> Paths:
        paths = self.paths(variant, self.may_become_core)
        return (path for path in paths if self.is_core(path[1].tags))

    def core_paths(self, entry_class: str) -> Paths:
        """Yield the `paths` of a class's core table."""
        return (path for one in self.variants(entry_class) for path in self._core_paths(one))

    def core_cells(self, entry_class: str) -> set[tuple[str, str, str]]:
        try:
            return {
                (end.tags, start.lower, end.lower) for start, end in self.core_paths(entry_class)
            }
        except LexguessError:  # The table is too large. Only a command that needs it has to fail.
            return set()

    def has_forms(self, entry: Entry) -> bool:
        """Tell whether the rules let an entry have any form at all."""
        return any(
            self._can_end(frame, state)
            for everything in (False, True)
            for frame in self._frames_of(self.variant(entry), everything)
            for state, _ in self._trails(frame.prefix, entry)
        )

    def _can_end(self, frame: _Frame, state: int) -> bool:
        if state not in frame.can_end:
            frame.can_end[state] = any(self._realise(frame, state))
        return frame.can_end[state]

    def _frames_of(self, variant: Variant, everything: bool) -> list[_Frame]:
        if (variant, everything) not in self._frames:
            frames: dict[Symbols, _Frame] = {}
            places: dict[str, int] = {}
            paths = self.paths(variant) if everything else self._core_paths(variant)
            for prefix, ending in paths:
                if (start := self.read(prefix)) not in frames:
                    frames[start] = _Frame(start)
                node = frames[start].endings
                for symbol in self.read(ending):
                    node = node.branches.get(symbol) or node.branches.setdefault(symbol, _Trie())
                node.cells.append((places.setdefault(ending.tags, len(places)), ending.tags))
            self._frames[variant, everything] = list(frames.values())
        return self._frames[variant, everything]

    def _cells(self, frame: _Frame, state: int) -> tuple[_Cell, ...]:
        if state not in frame.cells:
            cells = tuple(sorted(self._realise(frame, state)))
            frame.cells[state] = self._same_cells.setdefault(cells, cells)
        return frame.cells[state]

    def _realise(self, frame: _Frame, state: int) -> Iterator[_Cell]:
        agenda = [(frame.endings, [(state, "")])]
        while agenda:
            node, trails = agenda.pop()
            if node.cells:
                words = self.realiser.words(trails)
                yield from ((place, tags, word) for place, tags in node.cells for word in words)
            for symbol, branch in node.branches.items():
                if ahead := self.realiser.advance(trails, (symbol,)):
                    agenda.append((branch, ahead))


def _ways(
    sublexicons: Sublexicons, first: str, goal: str, start: AffixPath, wanted: Wanted
) -> Iterator[AffixPath]:
    def extend(path: AffixPath, morph: Morph) -> AffixPath | None:
        return path.then(morph, path.tags + morph.upper, wanted)

    for steps, (name, path, _) in enumerate(walk(sublexicons, first, [start], extend)):
        if steps == 4 * limits.FORMS:
            raise _too_many(first)
        if name == goal:
            yield path


def _too_many(name: str) -> LexguessError:
    return LexguessError(
        f'"{name}" gives an entry more forms than the limit of {limits.FORMS:,}. '
        "Choose a smaller table with the setting core in lexguess.toml."
    )
