"""How likely an entry is, and each of its forms. Every weight is minus the log of a probability.

An entry's probability is that of its lemma times that of its *kind*, given the lemma. A kind is
an entry class with a change from lemma to stem. Both factors are estimated from the lemma's ever
longer endings, each leaning on the one before as far as its own counts are few.
"""

import marshal
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from math import log
from typing import TYPE_CHECKING

from lexguess.grammar.entries import Entry
from lexguess.guessing.features import START, bare_stem, change, syllable_counter

if TYPE_CHECKING:
    from lexguess.guessing.weights import Counts

LONGEST_ENDING = 10
_CACHE = 2**16

_Spread = dict[int, float]


@dataclass(frozen=True)
class Tables:
    """The counts, summed up for quick use. An ending's key begins with its syllables, or 0."""

    vowels: str
    kinds: dict[tuple[str, str], int]
    endings: dict[str, _Spread]
    starts: dict[str, dict[str, float]]
    letters: dict[str, float]
    tags: dict[str, float]
    cells: dict[str, tuple[str, ...]]

    def dumps(self) -> bytes:
        """Return the tables in a form that loads in a moment."""
        return marshal.dumps([getattr(self, column.name) for column in fields(self)])

    @classmethod
    def loads(cls, data: bytes) -> "Tables":
        """Read what `dumps` gave."""
        return cls(*marshal.loads(data))


def sum_up(counts: "Counts", cells: Mapping[str, Collection[str]]) -> Tables:
    """Return the tables of some counts. `cells` has the core tag strings of each entry class."""
    kinds: dict[tuple[str, str], int] = {}
    endings: dict[str, _Spread] = defaultdict(dict)
    starts: dict[str, dict[str, float]] = defaultdict(dict)
    letters: dict[str, float] = defaultdict(float)
    begun = list(counts.starts.items())
    for (name, lemma, stem, syllables), count in counts.endings.items():
        kind = kinds.setdefault((name, change(lemma, stem)), len(kinds))
        for size in range(min(len(lemma), LONGEST_ENDING) + 1):
            for shape in (0, syllables):
                spread = endings[f"{shape}{lemma[len(lemma) - size :]}"]
                spread[kind] = spread.get(kind, 0) + count
        if lemma.startswith(START):
            begun.append(((name, lemma[1:]), count))
        for end in range(len(lemma) - 1):
            for size in (1, 2, 3):
                if end + size <= len(lemma):
                    letters[lemma[end : end + size]] += 1
    for (name, start), count in begun:
        for size in range(min(len(start), 5) + 1):
            starts[start[:size]][name] = starts[start[:size]].get(name, 0) + count
    letters[""] = sum(count for text, count in letters.items() if len(text) == 1)
    shared: dict[tuple[str, ...], tuple[str, ...]] = {}
    ordered = {name: tuple(sorted(tags)) for name, tags in cells.items()}
    return Tables(
        counts.vowels,
        kinds,
        dict(endings),
        dict(starts),
        dict(letters),
        counts.tags,
        {name: shared.setdefault(tags, tags) for name, tags in ordered.items()},
    )


class Model:
    """The weights of entries and of their forms. `lemmas` gives an entry's lemmas."""

    def __init__(self, tables: Tables, lemmas: Callable[[Entry], Sequence[str]]) -> None:
        self.tables = tables
        self._lemmas = lemmas
        self._syllables = syllable_counter(tables.vowels)
        self.tag_weight = lru_cache(_CACHE)(self._tag_weight)

    def entry_weight(self, entry: Entry, lemma: str | None = None) -> float:
        """Return the weight of a new word's being this entry. Give its lemma if it is at hand."""
        if lemma is None:
            lemma = next(iter(self._lemmas(entry)), entry.stem)
        tables, word = self.tables, START + lemma
        kind = tables.kinds.get(
            (entry.entry_class, change(lemma, bare_stem(lemma, entry.stem))), -1
        )
        shape = self._syllables(lemma)
        share, weight, before = 1e-4, 0.0, 0.0
        size = 0
        for size in range(min(len(word), LONGEST_ENDING) + 1):
            ending = word[len(word) - size :]
            if not (spread := tables.endings.get(f"0{ending}")):
                break
            share = _lean(spread, kind, share)
            if shaped := tables.endings.get(f"{shape}{ending}"):
                share = _lean(shaped, kind, share)
            total = sum(spread.values())
            if size:
                letter = self._letter(ending[:3])
                weight -= log((total - 0.5 + 8 * letter) / (before + 8))
            before = total
        for place in range(len(word) - max(size, 1) + 1):
            weight -= log(self._letter(word[place : place + 3]))
        return weight - log(share)

    def _letter(self, text: str) -> float:
        letters, share = self.tables.letters, 0.02
        for size in range(1, len(text) + 1):
            share = (letters.get(text[:size], 0) + 5 * share) / (letters.get(text[1:size], 0) + 5)
        return min(share, 1)

    def _tag_weight(self, entry_class: str, tags: str) -> float:
        """Return the weight of a word's having these tags, given its entry class."""
        cells = self.tables.cells.get(entry_class, ())
        return log(len(cells) or 1) + (0 if tags in cells else 4)


def _lean(spread: _Spread, kind: int, share: float) -> float:
    seen = max(spread.get(kind, 0) - 0.7, 0)
    return (seen + (0.5 + 0.7 * len(spread)) * share) / (sum(spread.values()) + 0.5)
