"""How likely an entry is, and each of its forms. Every weight is minus the log of a probability.

P(entry) = P(lemma) * P(kind | lemma), where a *kind* is an entry class with a change from lemma to
stem. Both factors come from a suffix trie, with interpolated back-off to ever shorter endings:
*-lku* to *-ku* and *-u*. The letters before the longest known ending get a trigram model.
`log_linear.py` then adds what else the lemma says of its kind, and `few_words.py` takes over where
there are few words to go by.
"""

import marshal
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import repeat
from math import exp, log
from operator import gt, itemgetter
from typing import Any, NamedTuple, cast

from lexguess.paradigms.sounds import base_letter
from lexguess.parameters import fitted
from lexguess.ranking.backoff_counts import BackoffCounts, Estimator, interpolated
from lexguess.ranking.features import MOST_SYLLABLES, START, family, syllable_counter, uncapitalised
from lexguess.ranking.few_words import FewCounts, FewWords
from lexguess.ranking.log_linear import Contexts, FeatureCounts, LogLinearModel

LONGEST_ENDING = 10

_FIRST = itemgetter(slice(1))
_CACHE, _WORD_CACHE, _STARTS = 2**15, 2**10, 2**6
# These are chosen, not fitted: a dictionary does not say which forms its users will ask about.
_NEW_LETTER = 0.02
_CORPUS_SHARE = 0.5
"""The share of a form's probability that a corpus decides. The rest is even over the core table."""
_OUTSIDE_CORE, _EXTRA_TAG = 4.5, 1.0

KindCounts = tuple[dict[int, float], float, dict[int, float], float]
"""The words of one ending and length: each family's discounted share, the mass left for backing
off, the count of each kind and family, and the count of all."""

_Node = tuple[float, float, dict[int, KindCounts]]


class Tables(NamedTuple):
    """The estimates, in plain types that load in a moment."""

    vowels: str
    classes: dict[str, float]
    changes: dict[str, int]
    """In how many kinds each change occurs."""
    kinds: dict[tuple[str, str], int]
    """The number of each class, and of each family of classes, with each change."""
    endings: dict[str, bytes]
    """Packed: the weight of a lemma's having the ending, that of its having no longer one in this
    table, and a `KindCounts` for each number of syllables, with 0 for any."""
    features: tuple[Any, ...]
    """`FeatureCounts`, as a plain tuple."""
    few: tuple[Any, ...]
    """`FewCounts`, likewise. Empty if there are many words."""
    letters: BackoffCounts
    """Each letter, in the context of the two after it."""
    small_start: float
    """The weight of having no capital. Dictionaries leave names out, so a capital is free."""
    tags: dict[str, float]
    cells: dict[str, tuple[str, ...]]
    """The tag strings of each class's core table."""
    lone_words: float = 0.0
    """How many of the counted words are alone in their kind."""
    breakers: tuple[tuple[str, tuple[str, float]], ...] = ()
    """The classes that break a sound rule, each with its regular class and a weight."""

    def dumps(self) -> bytes:
        """Return the tables as bytes."""
        return marshal.dumps(tuple(self))

    @classmethod
    def loads(cls, data: bytes) -> "Tables":
        """Read what `dumps` gave."""
        return cls(*marshal.loads(data))


def letter_model(letters: BackoffCounts) -> Estimator:
    """Return P(letter | the two after it): a right-to-left trigram model, Dirichlet-smoothed."""
    return interpolated(letters, fitted("ranking_smoothing")["letter"], _NEW_LETTER, per_label=0)


class Model:
    """The weights of entries and of their forms."""

    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        self._syllables = syllable_counter(tables.vowels)
        self._words = sum(tables.classes.values())
        remember = lru_cache(_CACHE)
        self.tag_weight = remember(self._tag_weight)
        """Return the weight of a word's having some tags, given its entry class."""
        self._lemma = lru_cache(_WORD_CACHE)(self._read_lemma)
        self._node = remember(self._unpack)
        self._smoothing, letter = fitted("ranking_smoothing"), letter_model(tables.letters)
        self.trigram_weight = remember(lambda one, two, three: -log(letter(two + three, one)))
        self._start_weight = lru_cache(_STARTS)(self._weigh_start)
        self._length = remember(self._length_share)
        self._shares = lru_cache(2 * _CACHE)(self._kind_shares)
        counts = FeatureCounts(*tables.features)
        self.log_linear, self._variants = LogLinearModel(counts, tables.vowels), counts.variants
        self._core = remember(self._read_core)
        self._few = FewWords(FewCounts(*tables.few), tables.vowels) if tables.few else None
        self.few_share = self._few.say if self._few else 0.0
        """How much of a kind's weight comes from `few_features`."""
        self._breakers = {} if self.few_share else dict(tables.breakers)
        self._letters = frozenset("".join(counts.kinds_of_word))
        self._in_known_letters = lru_cache(_WORD_CACHE)(self._with_base_letters)

    def kind_weight(self, lemma: str, name: str, edit: str) -> float:
        """Return the weight of a new word's having this lemma, entry class and change."""
        weight, ending, length, seen = self._lemma(lemma)
        if self.few_share == 1:
            return weight + self._few_weight(lemma, name, edit)
        base, choice = self._variants.get(name) or (name, 0)
        kind = self._shares(ending, length, base, edit)[0]
        if seen:
            kind = self.log_linear.weight(seen, name, base, edit, kind)
        if self.few_share:
            kind += self.few_share * (self._few_weight(lemma, name, edit) - choice - kind)
        if name in self._breakers:
            # Its words are too few to show all the kinds, so it backs off to the regular class.
            regular, share = self._breakers[name]
            return min(weight + choice + kind, self.kind_weight(lemma, regular, edit) + share)
        return weight + choice + kind

    def goes_by_ending(self, lemmas: Sequence[str]) -> Iterable[bool]:
        """Tell of each lemma whether the next two methods and its trigrams give `kind_weight`."""
        if self.few_share or self._letters:
            return repeat(False, len(lemmas))
        have_contexts = self.log_linear.have_contexts(lemmas)
        return map(gt, map(str.islower, map(_FIRST, lemmas)), have_contexts)

    def ending_weights(self, ending: str, length: int) -> tuple[float, float]:
        """Return the weight of a lemma's being an ending, and of its having no longer known one."""
        return self._length(ending, length)[1:]

    def kind_by_ending(self, ending: str, length: int, name: str, edit: str) -> float:
        """Return the weight of a class and a change, given an ending and the syllables."""
        base, choice = self._variants.get(name) or (name, 0)
        return choice + self._shares(ending, length, base, edit)[0]

    def _few_weight(self, lemma: str, name: str, edit: str) -> float:
        weights, features = fitted("ranking_factors"), self.few_features(lemma, name, edit)
        return -sum([weights[feature] * value for feature, value in features.items()])

    def few_features(self, lemma: str, name: str, edit: str) -> dict[str, float]:
        """Return the features that count among few words, by name."""
        if not self._few:
            return {}
        own = self._few.features(self._in_known_letters(lemma), name, edit)
        return self.features(lemma, name, edit) | own | {"lemma": -self.lemma_weight(lemma)}

    def features(self, lemma: str, name: str, edit: str) -> dict[str, float]:
        """Return the features behind `kind_weight`, by name."""
        _, ending, length, seen = self._lemma(lemma)
        base = self._variants[name][0] if name in self._variants else name
        kind = self._shares(ending, length, base, edit)[0]
        return self.log_linear.features(seen, name, base, edit, kind) if seen else {}

    def lemma_weight(self, lemma: str) -> float:
        """Return the weight of a new word's being spelt so."""
        return self._lemma(lemma)[0]

    def tag_weights(self, most: int) -> tuple[dict[str, float], float]:
        """Return weights for any class: those of the core and `most` common tags, and of others."""
        cells, counts = self.tables.cells, self.tables.tags
        # Of the classes that have a cell, the one with the largest table speaks for all.
        names = sorted(cells, key=lambda name: len(cells[name]))
        if not names:
            return {}, 0.0
        homes = dict.fromkeys(sorted(counts, key=lambda tags: -counts[tags])[:most], names[-1])
        homes |= {tags: name for name in names for tags in cells[name]}
        weights = {tags: round(self.tag_weight(name, tags), 2) for tags, name in homes.items()}
        return weights, round(self.tag_weight(names[-1], "\0"), 2)

    def _with_base_letters(self, lemma: str) -> str:
        """Put its Unicode base letter for each letter that no known word has: `o` for `ô`."""
        known = self._letters
        if known.issuperset(lemma):
            return lemma
        return "".join(
            [
                x if x.lower() in known or base_letter(x).lower() not in known else base_letter(x)
                for x in lemma
            ]
        )

    def _read_lemma(self, lemma: str) -> tuple[float, str, int, Contexts | None]:
        """Return a lemma's weight, its longest known ending, its syllables and its contexts."""
        lemma = self._in_known_letters(lemma) if self._letters else lemma
        is_small, endings = lemma[:1].islower(), self.tables.endings
        word = START + lemma if is_small else uncapitalised(START + lemma)
        rest = len(word)
        while rest and word[rest - 1 :] in endings:  # Each has its shorter ones in the table too.
            rest -= 1
        ending, length = word[rest:], self._syllables(lemma)
        _, weight, cut_short = self._length(ending, length)
        if rest:
            weight = cut_short + self._start_weight(f"{word}\n\n"[: rest + 2])
        weight += self.tables.small_start * is_small
        return weight, ending, length, self.log_linear.contexts(lemma, length)

    def _weigh_start(self, text: str) -> float:
        """Return the weight of all letters but the last two, each given the two that follow it."""
        return sum(map(self.trigram_weight, text, text[1:], text[2:]))

    def _unpack(self, ending: str) -> _Node:
        packed = self.tables.endings.get(ending)
        return cast(_Node, marshal.loads(packed)) if packed else (0, 0, {0: ({}, 1, {}, 0)})

    def _length_share(self, ending: str, length: int) -> tuple[float, float, float]:
        """Return P(syllables | ending), Dirichlet-smoothed, and the ending's weights with it."""
        shorter = self._length(ending[1:], length)[0] if ending else 1 / MOST_SYLLABLES
        whole, cut_short, by_length = self._node(ending)
        seen = by_length[length][3] if length in by_length else 0
        k = self._smoothing["length"]
        share = (seen + k * shorter) / (by_length[0][3] + k)
        return share, whole - log(share), cut_short - log(share)

    def _kind_shares(
        self, ending: str, length: int, name: str, edit: str
    ) -> tuple[float, float, float, float]:
        """Return a kind's weight, given the ending and the length, and its three estimates.

        Those are P(family | ending), P(family | ending, length) and P(kind | family, ending). The
        second backs off both to the first and to a shorter ending of the same length.
        """
        kinds = self.tables.kinds
        if ending:
            _, in_ending, in_length, in_family = self._shares(ending[1:], length, name, edit)
        else:
            edits = (self.tables.changes.get(edit, 0) + 0.1) / (len(kinds) + 1)
            words = (self.tables.classes.get(name, 0) + 0.5) / (self._words + 1)
            in_ending = in_length = words * edits
            in_family = 0.5
        kind, relatives = kinds.get((name, edit), -1), kinds.get((family(name), edit), -1)
        by_length = self._node(ending)[2]
        shares, spare, counts, _ = by_length[0]
        in_ending = shares.get(relatives, 0) + spare * in_ending
        if relatives in counts:
            k = self._smoothing["kind_in_family"]
            in_family = (counts.get(kind, 0) + k * in_family) / (counts[relatives] + k)
        in_length += self._smoothing["any_length_share"] * (in_ending - in_length)
        if length in by_length:
            shares, spare, _, _ = by_length[length]
            in_length = shares.get(relatives, 0) + spare * in_length
        return -log(in_length * in_family), in_ending, in_length, in_family

    def _read_core(self, name: str) -> tuple[frozenset[str], float, int]:
        """Return a class's core cells, their count in the corpus, and the most tags in one."""
        cells = self.tables.cells.get(name, ())
        count = sum(self.tables.tags.get(tags, 0) for tags in cells)
        return frozenset(cells), count, max(map(_tag_count, cells), default=0)

    def _tag_weight(self, entry_class: str, tags: str) -> float:
        cells, count, longest = self._core(entry_class)
        weight = log(len(cells) or 1)
        if tags not in cells:
            weight += _OUTSIDE_CORE + _EXTRA_TAG * max(_tag_count(tags) - longest, 0)
        if count and (seen := self.tables.tags.get(tags, 0) / (count + len(cells))):
            return -log(_CORPUS_SHARE * min(seen, 1) + (1 - _CORPUS_SHARE) * exp(-weight))
        return weight - log(1 - _CORPUS_SHARE * bool(count))


def _tag_count(tags: str) -> int:
    return sum(map(tags.count, "+<["))
