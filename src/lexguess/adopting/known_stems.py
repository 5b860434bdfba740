"""What the entries of a lexicon say about a new stem: how it may be spelt, and in which class.

A stem is handled as its *code*, a string with one character for each symbol.
"""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cache, cached_property, lru_cache
from heapq import nlargest
from math import log
from typing import Generic, NamedTuple, TypeVar

from lexguess.adopting.notation import Notation, sides
from lexguess.adopting.outline import Outline
from lexguess.adopting.relatives import Relatives
from lexguess.grammar.entries import Entry
from lexguess.grammar.symbols import FLAG, Symbols

EDGE = "\n"
"""Stands before and after a stem, for the n-gram model."""
ORDER = 4

_SAMPLE = 12_000
_STRENGTH = 4.0
"""The weight of the next shorter context in the n-gram model, as a count."""
_MOST_LABELS = 96
_MARK_SHARE, _LEAST_MARKS = 0.01, 10
_PRIVATE_USE = 0xF0000
_LAST = "\U0010ffff"

Label = TypeVar("Label")


class Kind(NamedTuple):
    """An entry class, with the flag diacritics that an entry has of its own."""

    entry_class: str
    flags: tuple[str, ...]


class Codes:
    """Gives each multicharacter symbol a character of the private use area."""

    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        self._codes = {
            s: chr(n) for n, s in enumerate(sorted(notation.split.multichars), _PRIVATE_USE)
        }
        self._symbols = {code: symbol for symbol, code in self._codes.items()}

    def of(self, symbol: str) -> str:
        """Return the character of a symbol."""
        if len(symbol) > 1 and symbol not in self._codes:  # Only a pattern has it.
            self._codes[symbol] = chr(_PRIVATE_USE + len(self._codes))
            self._symbols[self._codes[symbol]] = symbol
        return self._codes.get(symbol, symbol)

    def encoded(self, stems: Sequence[str]) -> list[str]:
        """Return the codes of some stems, without their flags."""
        text = self._notation.without_flags("\0".join(stems))
        signs = [symbol for symbol in self._notation.split.multichars if symbol in text]
        cut = re.compile("|".join(map(re.escape, sorted(signs, key=len, reverse=True))) or "(?!)")
        return cut.sub(lambda match: self._codes[match[0]], text).split("\0")[: len(stems)]

    def symbols(self, code: str) -> Symbols:
        """Return the symbols of a code."""
        return tuple(map(self._symbols.get, code, code))


class EndingIndex(Generic[Label]):
    """Labelled words in the order of their endings, which serves as a suffix trie."""

    def __init__(self, words: Sequence[str], labels: Sequence[Label]) -> None:
        turned = [word[::-1] + EDGE for word in words]
        self._order = sorted(range(len(words)), key=turned.__getitem__)
        self._words = list(map(turned.__getitem__, self._order))
        self._labels = list(map(labels.__getitem__, self._order))
        self._shares = lru_cache(2**13)(self._shares_after)

    def _range(self, turned: str) -> slice:
        first = bisect_left(self._words, turned)
        return slice(first, bisect_left(self._words, turned + _LAST, first))

    def _longest(self, word: str) -> str:
        turned = word[::-1] + EDGE
        place, size = bisect_left(self._words, turned), 0
        for other in self._words[max(place - 1, 0) : place + 1]:
            while size < len(turned) and other.startswith(turned[: size + 1]):
                size += 1
        return turned[:size]

    def shares(self, word: str) -> dict[Label, float]:
        """Return P(label | the word's longest known ending) for the likelier labels, best first."""
        return self._shares(self._longest(word))

    def _shares_after(self, turned: str) -> dict[Label, float]:
        """Witten-Bell smoothing: n words with k labels leave k / (n + k) to the shorter ending."""
        here = self._range(turned)
        if turned and here == self._range(turned[:-1]) and len(turned) > ORDER + 2:
            return self._shares(turned[:-1])
        counts = Counter(self._labels[here])
        shorter = self._shares(turned[:-1]) if turned else {}
        total = counts.total() + len(counts) or 1
        spare = len(counts) / total
        found = {label: share * spare for label, share in shorter.items()}
        for label, count in counts.items():
            found[label] = found.get(label, 0.0) + count / total
        return {
            label: found[label] for label in nlargest(_MOST_LABELS, found, key=found.__getitem__)
        }


class StemTrie:
    """Stems in alphabetical order, which serves as a prefix trie."""

    def __init__(self, stems: Sequence[str]) -> None:
        self._order = sorted(range(len(stems)), key=stems.__getitem__)
        self._sorted = list(map(stems.__getitem__, self._order))
        self.node = lru_cache(2**14)(self._node)

    def _node(self, start: str) -> tuple[list[int], str]:
        """Return the places that this stem was given in, and what can follow it in longer ones."""
        stems, first = self._sorted, bisect_left(self._sorted, start)
        place = end = bisect_right(stems, start, first)
        following = ""
        while place < len(stems) and stems[place].startswith(start):
            following += stems[place][len(start)]
            place = bisect_left(stems, start + following[-1] + _LAST, place)
        return self._order[first:end], following


class Entries:
    """Some entries, given as text, in columns."""

    def __init__(self, texts: Iterable[str], codes: Codes) -> None:
        self.texts = list(texts)
        parts = [text.rpartition(" ") for text in self.texts]
        self.classes = [part[2] for part in parts]
        pairs = [p if len(p := x.split(":")) == 2 else sides(Entry(x, "")) for x, _, _ in parts]
        self.uppers = [pair[0] for pair in pairs]
        self.stems = codes.encoded([pair[1] for pair in pairs])
        self.trie = StemTrie(self.stems)


def inner_marks(
    stems: Sequence[Sequence[str]], silent: Collection[str], strictness: int = 1
) -> set[str]:
    """Return the silent symbols that many stems have inside, such as marks of stress."""
    counts: Counter[str] = Counter()
    for stem in stems:
        size = len(stem)
        while size and stem[size - 1] in silent:
            size -= 1
        counts.update({symbol for symbol in stem[: max(size - 1, 0)] if symbol in silent})
    least = strictness * max(_MARK_SHARE * len(stems), _LEAST_MARKS)
    return {symbol for symbol, count in counts.items() if count >= least}


def _with_case(lemma: str) -> str:
    """Put the case of a lemma at its end, so that names are compared with names first."""
    return lemma + ("A" if lemma[:1].isupper() else "a")


class KnownStems(Entries):
    """The statistics of a lexicon. Its stems may have the `marks` anywhere."""

    def __init__(
        self,
        entries: Iterable[str],
        outline: Outline,
        codes: Codes,
        marks: Iterable[str],
        boundary: str,
    ) -> None:
        super().__init__(entries, codes)
        self._outline, self.boundary = outline, codes.of(boundary)
        self._sample = self.stems[:: 1 + len(self.stems) // _SAMPLE]
        self.marks = set(map(codes.of, marks))
        self._unmarked = dict.fromkeys(map(ord, [*self.marks, *self.boundary]))
        self.has_flags = "@" in "".join(self.uppers)
        self.cost = lru_cache(2**17)(self._cost)
        self._share = lru_cache(2**17)(self._share_of)

    def bare(self, code: str) -> str:
        """Return a stem without its marks and boundaries."""
        return code.translate(self._unmarked)

    def _all_bare(self, codes: Iterable[str]) -> list[str]:
        text = "\0".join(codes)
        for mark in map(chr, self._unmarked):
            text = text.replace(mark, "")
        return text.split("\0")

    @cached_property
    def _ngrams(self) -> Counter[str]:
        text = EDGE + EDGE.join(self._sample) + EDGE
        counts = Counter([text[n : n + ORDER] for n in range(len(text))])
        for ngram, count in list(counts.items()):
            for size in range(len(ngram)):
                counts[ngram[:size]] += count
        return counts

    def has(self, ngram: str) -> bool:
        """Tell whether the sample of the stems has some symbols in a row."""
        return ngram in self._ngrams

    def _share_of(self, ngram: str) -> float:
        shorter = self._share(ngram[1:]) if ngram[1:] else 0.01
        counts = self._ngrams
        return (counts[ngram] + _STRENGTH * shorter) / (counts[ngram[:-1]] + _STRENGTH)

    def _cost(self, ngram: str) -> float:
        """Return -log P(an n-gram's last symbol | those before it), Dirichlet-smoothed."""
        return -log(self._share(ngram))

    def stem_cost(self, code: str) -> float:
        """Return -log P(a whole stem). A boundary is free, so that a compound keeps it."""
        text = EDGE + code.replace(self.boundary, "") + EDGE
        return sum(self.cost(text[max(end - ORDER, 0) : end]) for end in range(2, len(text) + 1))

    @cached_property
    def kinds(self) -> list[Kind]:
        """The class and the flags of each entry."""
        kind = cache(lambda name, flags: Kind(name, tuple(FLAG.findall(flags))))
        return [
            kind(name, upper[: upper.rfind("@") + 1])
            for name, upper in zip(self.classes, self.uppers, strict=True)
        ]

    @cached_property
    def by_stem(self) -> EndingIndex[Kind]:
        """The `kinds`, by the ends of the `bare` stems."""
        return EndingIndex(self._bare_stems, self.kinds)

    @cached_property
    def _labels(self) -> list[tuple[str, str]]:
        """The class and the `word_tags` of each entry."""
        own_tags, rows = cache(self._outline.own_tags), zip(self.uppers, self.lemmas, strict=True)
        tags = [own_tags(upper.rpartition(lemma or " ")[2]) for upper, lemma in rows]
        return list(zip(self.classes, tags, strict=True))

    @cached_property
    def _by_lemma(self) -> EndingIndex[tuple[str, str]]:
        return EndingIndex(list(map(_with_case, self.lemmas)), self._labels)

    @cached_property
    def relatives(self) -> Relatives[tuple[str, str]]:
        """What a lemma's base and its derivatives say of its class and its `word_tags`."""
        return Relatives(self.lemmas, self._labels)

    def lemma_shares(self, lemma: str) -> dict[tuple[str, str], float]:
        """Return the likelier classes and `word_tags` of a lemma, by its case and its ending."""
        return self._by_lemma.shares(_with_case(lemma))

    @cached_property
    def lemmas(self) -> list[str]:
        """The lemma of each entry."""
        text = self._outline.notation.lemma("\n".join(self.uppers))
        return text.split("\n")[: len(self.uppers)]

    @cached_property
    def _bare_stems(self) -> list[str]:
        return self._all_bare(self.stems)[: len(self.stems)]

    @cached_property
    def first_parts(self) -> dict[str, str]:
        """The lemmas, and what begins a compound, each with the marks that a stem gives it."""
        firsts = [s.rpartition(self.boundary)[0] for s in self.stems if self.boundary in s]
        stems = dict(zip(self._bare_stems, self.stems, strict=True))
        found = {lemma: stems.get(lemma, lemma) for lemma in self.lemmas}
        return found | dict(zip(self._all_bare(firsts), firsts, strict=False))

    @cached_property
    def last_parts(self) -> StemTrie:
        """The stems after any boundary, in the places of their entries."""
        if not self.boundary:
            return self.trie
        return StemTrie([stem.rpartition(self.boundary)[2] for stem in self.stems])
