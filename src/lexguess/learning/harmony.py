"""Find vowel harmony: suffixes whose vowels share a trait with the last vowel before them.

The evidence is a *column*: one vowel of one cell, in all the suffixes that differ only in vowels.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from math import log2
from typing import NamedTuple

from lexguess.grammar.symbols import Symbols
from lexguess.learning.microclasses import Microclass
from lexguess.learning.phonology import Setting, SoundRule, settings_of, symbols
from lexguess.paradigms.sounds import base_letter, traits
from lexguess.reading.words import letters

_AGREEMENTS = ("back", "round"), ("round",), ("lax",), ("high",)
"""The traits that may spread. The first must, and the second may."""
_LEAST_BITS = 5.0
_LEAST_RIGHT = 0.85
_LEAST_COLUMNS = 0.25
"""Of the columns that vary, the share that must agree. Among many, a few do by chance."""
_MOST_SETTINGS = 300

_Quality = tuple[bool, ...]
_ColumnKey = tuple[str, Symbols, int]
_Column = Counter[tuple[Symbols, str]]
"""How many words have a letter after some vowels."""


class _Fit(NamedTuple):
    bits: float
    """What the harmony saves in saying which letter each word has."""
    choice: dict[_Quality | None, str]


def find_harmony(microclasses: Sequence[Microclass], vowels: Collection[str]) -> list[SoundRule]:
    """Return a rule for each set of vowels that agree. Most languages have none."""
    known = frozenset(vowel for vowel in vowels if traits(vowel))
    unrounded = frozenset(v for v in known if "front" in traits(v) and "round" not in traits(v))
    neutral = [
        frozenset[str](),
        frozenset(v for v in unrounded if "high" in traits(v)),
        frozenset(v for v in unrounded if "high" in traits(v) or base_letter(v) != v) - _low(known),
        unrounded - _low(known),
    ]
    tiers = list(dict.fromkeys(known - some for some in neutral))

    def context(stem: str) -> Symbols:
        return _last_of_tiers(tuple(letters(stem)), tiers)

    settings = settings_of(microclasses, context)
    settings.sort(key=lambda setting: -len(setting.words))
    columns = _columns(settings[:_MOST_SETTINGS], known).values()
    varied = {frozenset(c.items()): c for c in columns if len({letter for _, letter in c}) > 1}
    options = [
        ([fit for c in varied.values() if (fit := _fit(c, tier, agreed))], tier, agreed)
        for agreed in _AGREEMENTS
        for tier in (tiers if agreed[0] == "back" else tiers[:1])
    ]
    fits, tier, agreed = max(options, key=lambda option: sum(fit.bits for fit in option[0]))
    is_usual = sum(fit.bits > 0 for fit in fits) > _LEAST_COLUMNS * len(varied)
    if not is_usual or max(fit.bits for fit in fits) < _LEAST_BITS:
        return []
    return list(_rules(fits, tier, agreed))


def _low(vowels: Iterable[str]) -> set[str]:
    return {vowel for vowel in vowels if "low" in traits(vowel)}


def _last_of_tiers(spelt: Symbols, tiers: Sequence[frozenset[str]]) -> Symbols:
    places = {max((n for n, x in enumerate(spelt) if x in tier), default=-1) for tier in tiers}
    return tuple(spelt[place] for place in sorted(places) if place >= 0)


@cache
def _vowel_places(suffix: str, vowels: frozenset[str]) -> tuple[Symbols, list[int]]:
    """Return a suffix without its vowels, and where they stand."""
    spelt = symbols(suffix)
    masked = tuple("" if x in vowels else x for x in spelt)
    return masked, [place for place, x in enumerate(masked) if not x]


def _cases(
    setting: Setting, vowels: frozenset[str]
) -> Iterator[tuple[int, _ColumnKey, Symbols, str]]:
    """Yield each vowel of each suffix: its slot, its column, the vowels before it, and itself."""
    for number, (slot, before) in enumerate(
        zip(setting.micro.slots, setting.contexts, strict=True)
    ):
        masked, places = _vowel_places(slot.suffix, vowels)
        spelt = symbols(slot.suffix)
        tags = slot.tags or setting.micro.slots[-1].tags + "+"
        for place in places:
            yield number, (tags, masked, place), before, spelt[place]
            before = (*before, spelt[place])


def _columns(settings: Sequence[Setting], vowels: frozenset[str]) -> dict[_ColumnKey, _Column]:
    columns: dict[_ColumnKey, _Column] = defaultdict(Counter)
    for setting in settings:
        for _, key, before, letter in _cases(setting, vowels):
            columns[key][before, letter] += len(setting.words)
    return columns


@cache
def _quality(vowel: str, agreed: tuple[str, ...]) -> _Quality:
    return tuple(trait in traits(vowel) for trait in agreed)


def _fit(column: _Column, tier: frozenset[str], agreed: tuple[str, ...]) -> _Fit | None:
    """Give each quality of trigger its commonest letter, if that agrees with it."""
    by_quality: dict[_Quality | None, Counter[str]] = defaultdict(Counter)
    for (before, letter), count in column.items():
        trigger = next((x for x in reversed(before) if x in tier), None)
        by_quality[_quality(trigger, agreed) if trigger else None][letter] += count
    choice = {quality: seen.most_common(1)[0][0] for quality, seen in by_quality.items()}
    # Words of neutral vowels alone may be all that shows the unmarked side.
    sides = {(bool(q and q[0]), _quality(letter, agreed)[0]) for q, letter in choice.items() if q}
    if None in choice and not _quality(choice[None], agreed)[0]:
        sides.add((False, False))
    right, total = sum(by_quality[q][x] for q, x in choice.items()), column.total()
    if sides != {(True, True), (False, False)} or right < _LEAST_RIGHT * total:
        return None
    # The letters differ in the traits that spread, and not in height.
    own = set(choice.values())
    heights = {"high" in traits(letter) for letter in own if "high" not in agreed}
    if len({_quality(letter, agreed) for letter in own}) < len(own) or len(heights) > 1:
        return None
    overall = sum(by_quality.values(), Counter[str]())
    return _Fit(
        entropy(overall.values()) - entropy([right, total - right]) - (total - right), choice
    )


def entropy(counts: Collection[int]) -> float:
    """Return the bits that it takes to name the outcome of each of these cases."""
    return sum(count * log2(sum(counts) / count) for count in counts if count)


def _rules(
    fits: Sequence[_Fit], tier: frozenset[str], agreed: tuple[str, ...]
) -> Iterator[SoundRule]:
    choices: list[dict[_Quality | None, str]] = []
    for fit in sorted(fits, key=lambda fit: (-len(set(fit.choice.values())), -fit.bits)):
        alike = (c for c in choices if all(c.get(q, x) == x for q, x in fit.choice.items() if q))
        shared = (c for c in alike if set(fit.choice.values()) & set(c.values()))
        if home := next(shared, None):
            home |= fit.choice | home
        elif fit.bits > 0:
            choices.append(dict(fit.choice))
    taken = set()
    for choice in choices:
        after = {
            vowel: _choose(choice, _quality(vowel, agreed), tier, agreed) for vowel in sorted(tier)
        }
        ordered = sorted(
            set(after.values()), key=lambda x: (_quality(x, agreed)[1:], "back" not in traits(x), x)
        )
        default = choice.get(None) or next(x for x in ordered if not _quality(x, agreed)[0])
        symbol = f"{{{''.join(ordered)}}}"
        if symbol not in taken and default in ordered:
            taken.add(symbol)
            names = {
                x: _name({_quality(v, agreed) for v in after if after[v] == x}, agreed)
                for x in ordered
            }
            yield SoundRule(symbol, "harmony", default, after, tier, names)


def _choose(
    choice: Mapping[_Quality | None, str],
    quality: _Quality,
    tier: Collection[str],
    agreed: tuple[str, ...],
) -> str:
    """Return the letter for a quality. One that no word showed is found by proportion."""
    if quality in choice:
        return choice[quality]
    own = dict.fromkeys(choice.values())
    near = next(letter for letter in own if _quality(letter, agreed)[0] == quality[0])
    if sum(_quality(letter, agreed)[0] != quality[0] for letter in own) == 1:
        return near
    wanted = traits(near) & {"high", "low"}
    fitting = (
        v for v in tier if _quality(v, agreed) == quality and traits(v) & {"high", "low"} == wanted
    )
    return min(fitting, key=lambda v: (not v.islower(), v == "y", len(traits(v)), v), default=near)


def _name(qualities: Collection[_Quality], agreed: tuple[str, ...]) -> str:
    opposites = {"back": "Front", "round": "Unrounded", "lax": "Tense", "high": "NonHigh"}
    shared = ((trait, {quality[n] for quality in qualities}) for n, trait in enumerate(agreed))
    parts = (t.title() if True in has else opposites[t] for t, has in shared if len(has) == 1)
    return "".join(parts) + "Vowel"


def _right(column: _Column, chosen: Callable[[Symbols], list[str]], number: int) -> int:
    """Count the words that a rule has right, or 0 if one of its letters is mostly wrong."""
    verdicts: dict[str, Counter[bool]] = defaultdict(Counter)
    for (before, letter), count in column.items():
        verdicts[chosen(before)[number]][chosen(before)[number] == letter] += count
    is_usual = all(seen[True] > seen[False] for seen in verdicts.values())
    return is_usual * sum(seen[True] for seen in verdicts.values())


def with_harmony(settings: Sequence[Setting], rules: Sequence[SoundRule]) -> list[Setting]:
    """Write each column with the rule that is right for nearly all its words, if there is one."""
    vowels = frozenset(letter for rule in rules for letter in (*rule.letters, *rule.tier))
    chosen = cache(lambda before: [rule.letter(before) for rule in rules])
    best = {}
    for key, column in _columns(settings, vowels).items():
        right = [_right(column, chosen, n) for n in range(len(rules))]
        if max(right):
            best[key] = right.index(max(right))
    found = []
    for setting in settings:
        spelt = [list(symbols(slot.suffix)) for slot in setting.micro.slots]
        for number, key, before, letter in _cases(setting, vowels):
            if key in best and chosen(before)[best[key]] == letter:
                spelt[number][key[2]] = rules[best[key]].symbol
        found.append(setting.with_suffixes(map("".join, spelt)))
    return found
