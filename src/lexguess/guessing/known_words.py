"""The lexicon's entries in the orders that guessing needs, so that a large one loads at once."""

import marshal
import re
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

from lexguess.grammar.entries import Entry
from lexguess.ranking.features import bare_stem, change

_ROOT = re.compile(r"[^{]{2,}\{[^}]*\}(?=[^ ])")
_ALIKE_LETTERS = 12
_MOST_COMPARED = 200


def pack(entries: Sequence[str], lemmas: Sequence[str]) -> bytes:
    """Return the index of some entries with their lemmas."""
    pairs = list(zip(entries, lemmas, strict=True))
    columns = (
        entries,
        sorted({root[0] for root in map(_ROOT.match, entries) if root}),
        sorted({f"{lemma}\t{entry}" for entry, lemma in pairs}),
        sorted({f"{entry[::-1]}\t{lemma}" for entry, lemma in pairs}),
    )
    return marshal.dumps(["\n".join(column).encode() for column in columns])


class KnownWords:
    """The entries of some packed indexes together. Each order is unpacked when it is first used."""

    def __init__(self, *packed: bytes) -> None:
        self._parts: list[list[bytes]] = list(map(marshal.loads, packed))

    def extended(self, packed: bytes) -> "KnownWords":
        """Return these entries with those of one more index."""
        more = KnownWords(packed)
        more._parts[:0] = self._parts
        return more

    def _column(self, number: int) -> list[list[str]]:
        return [part[number].decode().split("\n") for part in self._parts if part[number]]

    @cached_property
    def entries(self) -> frozenset[str]:
        """The entries, as text."""
        return frozenset[str]().union(*self._column(0))

    @cached_property
    def _roots(self) -> frozenset[str]:
        return frozenset[str]().union(*self._column(1))

    @cached_property
    def _by_lemma(self) -> list[list[str]]:
        return self._column(2)

    @cached_property
    def _by_ending(self) -> list[list[str]]:
        return self._column(3)

    def __len__(self) -> int:
        return len(self.entries)

    def __contains__(self, entry: Entry) -> bool:
        return str(entry) in self.entries

    def has_root(self, stem: str) -> bool:
        """Tell whether a known stem begins like this one, up to and with an inner morphophoneme."""
        root = _ROOT.match(stem)
        return root is not None and root[0] in self._roots

    def with_lemma(self, lemma: str) -> list[Entry]:
        """Return the entries that have this lemma."""
        lines = _beginning(self._by_lemma, f"{lemma}\t")
        return [Entry.parse(line[len(lemma) + 1 :]) for line in dict.fromkeys(lines)]

    def sample(self, most: int) -> Iterator[tuple[str, Entry]]:
        """Yield lemmas with their entries, evenly from each index, and about `most` from each."""
        for lines in self._by_lemma:
            for line in lines[:: 1 + len(lines) // most]:
                lemma, _, entry = line.partition("\t")
                yield lemma, Entry.parse(entry)

    @cached_property
    def _by_rhyme(self) -> list[str]:
        pairs = (line.partition("\t") for lines in self._by_lemma for line in lines)
        return sorted(f"{lemma[::-1]}\t{entry}" for lemma, _, entry in pairs)

    def rhyming(self, lemma: str) -> Iterator[tuple[str, Entry]]:
        """Yield lemmas with their entries, those that share the longest ending with one first."""
        seen: set[str] = set()
        for size in range(min(len(lemma), _ALIKE_LETTERS), 0, -1):
            for line in islice(_beginning([self._by_rhyme], lemma[::-1][:size]), _MOST_COMPARED):
                if line not in seen:
                    seen.add(line)
                    backwards, _, entry = line.partition("\t")
                    yield backwards[::-1], Entry.parse(entry)

    def alike(self, entry: Entry, lemma: str) -> str | None:
        """Return another lemma of the same class and change: a short one that ends most alike."""
        stem = bare_stem(lemma, entry.stem)
        edit = change(lemma, stem)
        for size in range(min(len(stem), _ALIKE_LETTERS), -1, -1):
            ending = f"{stem[len(stem) - size :]} {entry.entry_class}"[::-1]
            for line in sorted(_beginning(self._by_ending, ending), key=len)[:_MOST_COMPARED]:
                text, _, other = line.partition("\t")
                other_stem = bare_stem(other, Entry.parse(text[::-1]).stem)
                if other != lemma and change(other, other_stem) == edit:
                    return other
        return None


def _beginning(orders: Iterable[list[str]], start: str) -> Iterator[str]:
    for lines in orders:
        first = bisect_left(lines, start)
        yield from lines[first : bisect_left(lines, start + "\U0010ffff", first)]
