"""Features for a project of few words, where most new words are of a kind that none has shown.

They judge the factors of a kind apart: its suffixes, its prefixes and its alternation. And they
look at kinds of letters, so that a word in -g can learn from those in -k.
"""

import re
from collections import Counter, defaultdict
from functools import lru_cache
from math import log
from typing import TYPE_CHECKING, NamedTuple

from lexguess.grammar.entries import part_of_speech
from lexguess.grammar.symbols import MORPHOPHONEME
from lexguess.paradigms.sounds import broad_to_narrow
from lexguess.ranking.backoff_counts import BackoffCounts, add, add_with_backoff, pmi
from lexguess.ranking.features import START, CoreTables, change, syllable_counter
from lexguess.ranking.rule_breakers import TRIGGER

if TYPE_CHECKING:
    from lexguess.ranking.weights import Counts

_FEW, _MANY = 100, 600
"""Up to the first, these features decide. From the second on, the words' own endings say it all."""

_CACHE = 2**14
_ZERO = "Ø"
_TAUGHT_PREFIX = re.compile(r"^>(\{Ø~[^{}]*\})+")
"""A taught class spells its prefix as letters that the stem gains. That is no alternation."""
_STRENGTH = 2.0
_LONGEST_ENDING = 6
_syllable_counter = lru_cache(4)(syllable_counter)

_PAIRS = {
    "suffixes_by_kinds": ("suffixes", "kinds"),
    "suffixes_by_stem": ("suffixes", "base_and_stem"),
    "suffixes_by_vowels": ("suffixes", "vowels"),
    "suffixes_by_syllables": ("suffixes", "syllables"),
    "suffixes_by_cv": ("suffixes", "cv"),
    "prefixes_by_kinds": ("prefixes", "start"),
    "prefixes_by_suffixes": ("prefixes", "suffixes"),
    "prefixes_by_syllables": ("prefixes", "syllables"),
    "alternation_by_stem": ("alternation", "stem"),
    "alternation_by_vowels": ("alternation", "vowels"),
    "shape_by_cv": ("shape", "stem_cv"),
    "shape_by_suffixes": ("shape", "suffixes"),
}
"""The features that are the mutual information of a label and a context, both from `_describe`."""


class FewCounts(NamedTuple):
    """The counts behind the features."""

    affixes: dict[str, tuple[str, str, int]]
    """For each class: a sign for its suffixes, one for its prefixes, and its number of forms."""
    by_context: dict[str, BackoffCounts]
    words_with: dict[str, float]
    """How many stems have each morphophoneme, and each letter."""
    untried: str
    """The signs of the suffixes that no word has, alone or with more: those of last resort."""
    endings: BackoffCounts
    """By part of speech and last letters: the lemmas that have them in the suffix, and the rest."""


def say(words: float) -> float:
    """Return the share of the ranking that these features have among so many words."""
    return min(max(log(_MANY / words) / log(_MANY / _FEW), 0), 1) if words else 0


class _Edit(NamedTuple):
    morphophonemes: tuple[str, ...]
    shape: str
    removed: int
    """How many letters the lemma has after the stem."""


@lru_cache(_CACHE)
def _read_edit(edit: str, vowels: str) -> _Edit:
    """Take a change apart. The shape of both `{kØ}` and `{tØ}` is `CØ`."""
    edit = _TAUGHT_PREFIX.sub("", edit)
    edit = MORPHOPHONEME.sub(lambda symbol: symbol[0].replace("~", ""), edit)
    found = tuple(MORPHOPHONEME.findall(edit))
    old, _, new = edit.rpartition("~")[2].partition(">")
    for symbol in MORPHOPHONEME.findall(new):
        old = old.removeprefix(symbol[1])
    kinds = ("".join(x if x in "Ø-" else "CV"[x in vowels] for x in one[1:3]) for one in found)
    return _Edit(found, " ".join(kinds), len(old))


def _describe(lemma: str, edit: str, affixes: tuple[str, str, int], vowels: str) -> dict[str, str]:
    """Return the labels of a kind, and the contexts of its lemma, whose last signs say least."""
    own = _read_edit(edit, vowels)
    return _contexts(lemma, own.removed, vowels) | {
        "suffixes": affixes[0],
        "prefixes": affixes[1],
        "alternation": "".join(own.morphophonemes),
        "shape": own.shape,
    }


@lru_cache(2**8)
def _contexts(lemma: str, removed: int, vowels: str) -> dict[str, str]:
    def kinds(letters: str) -> str:
        return "".join([broad_to_narrow(x, x in vowels) for x in letters])

    def cv(letters: str) -> str:
        pairs = zip(letters[:4], letters[1:] + "^", strict=False)
        return "".join(["=" if x == y else "CV"[x in vowels] for x, y in pairs]) + "^"

    word = lemma.lower()[::-1]
    stem = word[removed:]
    return {
        "kinds": kinds(word[:3]),
        "cv": cv(word),
        "stem": kinds(stem[:2]),
        "stem_cv": cv(stem),
        "base_and_stem": chr(32 + sum(map(ord, word[:removed])) % 50_000) + kinds(stem[:2]),
        "start": kinds(word[:-3:-1]),
        "vowels": "".join([broad_to_narrow(x, True)[1:] for x in stem if x in vowels][:2]),
        "syllables": str(_syllable_counter(vowels)(lemma)),
    }


def count_few(counts: "Counts", cores: CoreTables) -> FewCounts | None:
    """Count a weights table, if it has few words and spells them out."""
    is_whole = all(ending.lemma.startswith(START) for ending in counts.endings)
    if not is_whole or not say(sum(counts.endings.values())):
        return None
    signs: dict[object, str] = {}

    def sign(key: object) -> str:
        return signs.setdefault(key, chr(0x100 + len(signs)))

    suffixes = {
        n: frozenset((t, TRIGGER.sub("", x)) for t, _, x in core) for n, core in cores.items()
    }
    affixes = {
        name: (
            sign(suffixes[name]),
            sign(tuple(sorted({(t, p) for t, p, _ in core if p}))),
            len(core),
        )
        for name, core in cores.items()
    }
    by: dict[str, BackoffCounts] = defaultdict(dict)
    words_with: Counter[str] = Counter()
    endings: BackoffCounts = defaultdict(dict)
    for (name, lemma, stem, _), count in counts.endings.items():
        edit = change(lemma, stem)
        seen = _describe(lemma[1:], edit, affixes.get(name, ("", "", 0)), counts.vowels)
        for feature, (label, context) in _PAIRS.items():
            add_with_backoff(by[feature], seen[context], seen[label], count)
        own = _read_edit(edit, counts.vowels)
        words_with.update({*own.morphophonemes, *lemma[: len(lemma) - own.removed], _ZERO})
        for size in range(1, min(len(lemma), _LONGEST_ENDING)):
            place = "suffix" if size <= own.removed else "stem"
            add(endings[_ending_key(name, lemma[-size:])], place, count)
    tried = {suffixes[ending.entry_class] for ending in counts.endings if ending[0] in suffixes}
    untried = (sign(own) for own in suffixes.values() if not any(own <= one for one in tried))
    return FewCounts(
        affixes, dict(by), dict(sorted(words_with.items())), "".join(untried), dict(endings)
    )


def _ending_key(name: str, ending: str) -> str:
    return f"{part_of_speech(name)} {ending}"


class FewWords:
    """The features of a project's kinds."""

    def __init__(self, counts: FewCounts, vowels: str) -> None:
        self._counts, self._vowels = counts, vowels
        self._pmi = {name: pmi(by, _STRENGTH) for name, by in counts.by_context.items()}
        self._totals = {label: counts.by_context[name][""] for name, (label, _) in _PAIRS.items()}
        self._size = sum(self._totals["suffixes"].values())
        self.say = say(self._size)
        self._most_forms: dict[str, int] = defaultdict(int)
        for name, (_, _, forms) in counts.affixes.items():
            kind = part_of_speech(name)
            self._most_forms[kind] = max(self._most_forms[kind], forms)

    def features(self, lemma: str, name: str, edit: str) -> dict[str, float]:
        """Return the features of a class and a change, for a lemma."""
        affixes = self._counts.affixes.get(name, ("", "", 0))
        seen, own = _describe(lemma, edit, affixes, self._vowels), _read_edit(edit, self._vowels)
        found = {
            f: self._pmi[f](seen[context], seen[label]) for f, (label, context) in _PAIRS.items()
        }
        for label, totals in self._totals.items():
            found[f"{label}_share"] = log((totals.get(seen[label], 0) + 0.5) / (self._size + 1))
        found["lemma_prefix"] = log(1 + sum(one.endswith("-}") for one in own.morphophonemes))
        if affixes[0] and affixes[0] in self._counts.untried:
            found |= {f: 0.0 for f, (label, _) in _PAIRS.items() if label != "prefixes"}
            found |= self._untried(name, lemma[len(lemma) - own.removed :])
            found["untried_prefix"] = found["lemma_prefix"]
        found["alternates"] = bool(own.morphophonemes)
        found["new_alternation"] = seen["alternation"] not in self._totals["alternation"]
        found["letter_odds"] = sum(map(self._log_odds, own.morphophonemes))
        found["lemma_suffix"] = log(1 + own.removed)
        found["forms"] = log(1 + affixes[2])
        found["coverage"] = found["forms"] - log(1 + self._most_forms[part_of_speech(name)])
        return found

    def _untried(self, name: str, ending: str) -> dict[str, float]:
        """Judge a class of last resort by its ending, and by how often suffixes end so."""
        seen = self._counts.endings.get(_ending_key(name, ending), {})
        return {
            "untried": 1.0,
            "untried_length": log(1 + len(ending)),
            "untried_odds": log((seen.get("suffix", 0) + 0.3) / (seen.get("stem", 0) + 0.3)),
        }

    def _log_odds(self, morphophoneme: str) -> float:
        """Return the log odds that a stem with the morphophoneme's first letter has it."""
        count = self._counts.words_with.get(morphophoneme, 0)
        others = max(self._counts.words_with.get(morphophoneme[1], 0) - count, 0)
        return log((count + 0.3) / (others + 1))
