"""List the words that are written out in the sublexicons, and are no entries."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from lexguess.fst.inflector import AffixInflector, Wanted, any_tags
from lexguess.fst.realiser import Trail
from lexguess.grammar.entries import Form
from lexguess.grammar.flags import NO_FLAGS, FlagState, apply_flags
from lexguess.grammar.lexicon import END, ROOT, START, Morph, Sublexicons, trim
from lexguess.grammar.walking import walk

_MOST_WAYS = 20
"""The shortest ways from the start of a word to a sublexicon, that its words are listed after."""
_STEPS, _STEPS_FOR_ALL_FORMS = 2_000, 100_000
"""Of the walk from one line. It finds the shortest forms first."""
_MOST_PARTS = 2
"""The lines that a lemma is spelt by. Longer chains make numbers and codes, not listed words."""


class _Path(NamedTuple):
    trails: list[Trail]
    flags: FlagState = NO_FLAGS
    lemma: str = ""
    parts: int = 0
    tags: str = ""
    is_tagged: bool = False
    """A tag has followed the lemma, so that more letters would begin a second word."""
    size: int = 0


class Lister:
    """Walks `sublexicons` that have no entries. No path goes round a loop, or makes a compound."""

    def __init__(
        self, sublexicons: Sublexicons, inflector: AffixInflector, tags_start: Callable[[str], int]
    ) -> None:
        self._first = START if START in sublexicons else ROOT
        plain = {name: [m for m in own if not m.expression] for name, own in sublexicons.items()}
        self._sublexicons = trim(plain, [self._first], END)
        self._inflector, self._realiser = inflector, inflector.realiser
        self._tags_start = cache(tags_start)
        self._read = cache(self._realiser.read)

    def forms(self, everything: bool) -> Iterator[tuple[str, Form]]:
        """Yield lemmas with their forms: all, or the core ones.

        A line without core forms gives those whose tags do not merely go on from another's, as
        those of a clitic do.
        """
        for name, ways in self._ways().items():
            for morph in filter(self._letters, self._sublexicons[name]):
                starts = list(filter(None, (self._then(way, morph) for way in ways)))
                if everything:
                    yield from self._forms(morph.next, starts, any_tags, _STEPS_FOR_ALL_FORMS)
                else:
                    yield from self._core(morph.next, starts) or self._shortest(morph.next, starts)

    def _core(self, name: str, starts: list[_Path]) -> list[tuple[str, Form]]:
        found = self._forms(name, starts, self._inflector.may_become_core, _STEPS)
        return [(lemma, form) for lemma, form in found if self._inflector.is_core(form.tags)]

    def _shortest(self, name: str, starts: list[_Path]) -> list[tuple[str, Form]]:
        whole: set[str] = set()

        def is_wanted(tags: str) -> bool:
            return not any(tags[:n] in whole for n in range(1, len(tags)) if tags[n] in "+<[")

        found = self._forms(name, starts, is_wanted, _STEPS, whole)
        return [(lemma, form) for lemma, form in found if is_wanted(form.tags)]

    def _forms(
        self,
        name: str,
        starts: list[_Path],
        wanted: Wanted,
        steps: int,
        whole: set[str] | None = None,
    ) -> list[tuple[str, Form]]:
        """Return the forms in the order of their lines. `whole` gets their tags as they come."""

        def extend(path: _Path, morph: Morph) -> _Path | None:
            return self._then(path, morph, wanted)

        found = []
        paths = walk(self._sublexicons, name, starts, extend, 1, lambda path: path.size)
        for end, path, order in islice(paths, steps):
            if end == END and any(map(str.isalnum, path.lemma)):
                for word in filter(None, self._realiser.words(path.trails)):
                    found.append((order, path.lemma, Form(path.tags, word)))
                    if whole is not None:
                        whole.add(path.tags)
        return [(lemma, form) for _, lemma, form in sorted(found)]

    def _ways(self) -> dict[str, list[_Path]]:
        """Return the sublexicons that a lemma can begin in, each with the paths that lead to it."""
        ways: dict[str, list[_Path]] = defaultdict(list)
        agenda = [(self._first, _Path(self._realiser.start))]
        for name, path in agenda:
            known = ways[name]
            if len(known) < _MOST_WAYS and all(path[:-1] != other[:-1] for other in known):
                known.append(path)
                for morph in self._sublexicons.get(name, ()):
                    if not self._letters(morph) and (longer := self._then(path, morph)):
                        agenda.append((morph.next, longer))
        return {name: paths for name, paths in ways.items() if name in self._sublexicons}

    def _letters(self, morph: Morph) -> str:
        """Return what a line adds to the lemma. The tag of a prefix ends in its plus sign."""
        upper = morph.upper
        return "" if len(upper) > 1 and upper.endswith("+") else upper[: self._tags_start(upper)]

    def _then(self, path: _Path, morph: Morph, wanted: Wanted = any_tags) -> _Path | None:
        letters = self._letters(morph)
        tags = path.tags + morph.upper[len(letters) :]
        if (letters and (path.is_tagged or path.parts == _MOST_PARTS)) or not wanted(tags):
            return None
        flags = apply_flags(path.flags, morph.flags) if morph.flags else path.flags
        if flags is None or not (trails := self._realiser.advance(path.trails, self._read(morph))):
            return None
        lemma, has_tags = path.lemma + letters, tags != path.tags
        is_tagged = path.is_tagged or (has_tags and bool(lemma))
        size = path.size + (has_tags or bool(letters))
        return _Path(trails, flags, lemma, path.parts + bool(letters), tags, is_tagged, size)
