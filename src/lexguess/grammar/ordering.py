"""Find a new word's place in a list that people keep in order, by whatever alphabet they use."""

import unicodedata
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from itertools import pairwise
from typing import Generic, TypeVar

T = TypeVar("T")
Key = Callable[[str], tuple[float, ...]]

_SORTED_SHARE = 0.85
"""Of neighbouring words, so many are in order in a list that is meant to be sorted."""
_IN_PLACE_SHARE = 2 / 3
_SPELLINGS: tuple[Callable[[str], str], ...] = (
    str.lower,
    str,
    lambda word: "".join(filter(str.isalnum, word.lower())),
    lambda word: word.lower()[::-1],
)


class Shelf(Generic[T]):
    """Some entries in the order of their file, each with its lemma."""

    def __init__(self, members: Sequence[T], lemmas: Sequence[str]) -> None:
        self.members, self._lemmas = members, lemmas

    @cached_property
    def _order(self) -> "_Order | None":
        return _Order.of(self._lemmas)

    @cached_property
    def _rhymes(self) -> "_Rhymes":
        return _Rhymes(self._lemmas)

    def rhyme(self, lemma: str) -> T:
        """Return the member that shares the longest ending with a lemma."""
        return self.members[self._rhymes.nearest(lemma)]

    def place(self, lemma: str) -> tuple[T, bool] | None:
        """Return a lemma's neighbour, and whether it goes after that, if the shelf is sorted."""
        if not self._order:
            return None
        place, is_after = self._order.place(lemma)
        return self.members[place], is_after

    def key(self, lemma: str) -> tuple[float, ...]:
        """Return what sorts new lemmas among themselves."""
        return self._order.key(lemma) if self._order else ()


class _Order:
    """The order of a sorted list: from the words' start or, as in a rhyming dictionary, their end.

    A few words may be out of place, and are passed over.
    """

    def __init__(self, words: Sequence[str], key: Key) -> None:
        self.key = key
        keys = list(map(key, words))
        self._places = _longest_rising(keys)
        self._keys = [keys[place] for place in self._places]

    @classmethod
    def of(cls, words: Sequence[str]) -> "_Order | None":
        """Return the order that the words are in, if they are in any."""
        pairs = [pair for pair in pairwise(words) if pair[0] != pair[1]]
        if not pairs:
            return None
        keys = [_key(pairs, spell) for spell in _SPELLINGS]
        counts = [sum(key(a) <= key(b) for a, b in pairs) for key in keys]
        if max(counts) < _SORTED_SHARE * len(pairs):
            return None
        order = cls(words, keys[counts.index(max(counts))])
        # Sorted runs one after another, such as one for each class, are no sorted list.
        return order if len(order._places) > _IN_PLACE_SHARE * len(words) else None

    def place(self, word: str) -> tuple[int, bool]:
        """Return the index of a neighbour, and whether the word goes after it."""
        before = bisect_right(self._keys, self.key(word))
        return self._places[max(before - 1, 0)], before > 0


def _key(pairs: Iterable[tuple[str, str]], spell: Callable[[str], str]) -> Key:
    votes = Counter(
        next(((x, y) for x, y in zip(spell(a), spell(b), strict=False) if x != y), ("", ""))
        for a, b in pairs
    )
    del votes["", ""]
    letters = {letter for pair in votes for letter in pair}
    starts = ({letter: rank(letter) for letter in letters} for rank in (_usual_rank, ord))
    ranks = min(
        (_alphabet(votes, start) for start in starts),
        key=lambda ranks: sum(count for (a, b), count in votes.items() if ranks[a] > ranks[b]),
    )
    rank = cache(lambda letter: ranks.get(letter) or _usual_rank(letter))
    return cache(lambda word: tuple(map(rank, spell(word))))


def _usual_rank(letter: str) -> float:
    """Put a letter with an accent straight after the plain one."""
    base = unicodedata.normalize("NFD", letter)[0]
    return ord(base) + (ord(letter) / 2**21 if base != letter else 0)


def _alphabet(votes: Counter[tuple[str, str]], start: Mapping[str, float]) -> dict[str, float]:
    """Move each letter beyond a to z to where the fewest neighbours contradict it, as å after z."""
    ranks = dict(start)
    movable = sorted(letter for letter in ranks if not letter.isascii())
    # A few words prove nothing, and a script of thousands of signs is sorted by their numbers.
    for letter in movable * 3 if votes.total() >= 10 * len(movable) <= 2000 else ():
        others = sorted(ranks.keys() - {letter}, key=ranks.__getitem__)
        wrong = sum(votes[other, letter] for other in others)
        costs, now = [(wrong, ranks[others[0]] - 0.5)], wrong
        for other, following in zip(others, [*others[1:], ""], strict=True):
            wrong += votes[letter, other] - votes[other, letter]
            costs.append((wrong, (ranks[other] + ranks.get(following, ranks[other] + 1)) / 2))
            now = wrong if ranks[other] < ranks[letter] else now
        least, _, rank = min((cost, abs(r - ranks[letter]), r) for cost, r in costs)
        if least < now:
            ranks[letter] = rank
    return ranks


def _longest_rising(keys: Sequence[tuple[float, ...]]) -> list[int]:
    """Return the places of a longest non-decreasing subsequence, by patience sorting."""
    tops: list[int] = []
    before: list[int] = []
    for place, key in enumerate(keys):
        pile = bisect_right(tops, key, key=keys.__getitem__)
        before.append(tops[pile - 1] if pile else -1)
        tops[pile : pile + 1] = [place]
    places = [tops[-1]]
    while before[places[-1]] >= 0:
        places.append(before[places[-1]])
    return places[::-1]


class _Rhymes:
    """Finds the word of a list that shares the longest ending with another."""

    def __init__(self, words: Iterable[str]) -> None:
        self._backwards = sorted((word[::-1], place) for place, word in enumerate(words))

    def nearest(self, word: str) -> int:
        """Return its index."""
        backwards = word[::-1]
        after = bisect_right(self._backwards, backwards, key=lambda pair: pair[0])

        def shared(pair: tuple[str, int]) -> int:
            letters = enumerate(zip(pair[0], backwards, strict=False))
            return next((n for n, (a, b) in letters if a != b), min(len(pair[0]), len(word)))

        return max(self._backwards[max(after - 1, 0) : after + 1], key=shared)[1]
