"""Find suffixes whose first letter follows from the letter before it.

That is assimilation (ev+de, but at+ta), a spelling rule (рыб+ы, but книг+и), or a copy of the
letter (stop+ped, talo+on). A rule is kept if it saves more bits than it takes to state.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import combinations

from lexguess.learning.harmony import entropy
from lexguess.learning.microclasses import Cell
from lexguess.learning.phonology import Phonology, Setting, SoundRule, symbols
from lexguess.paradigms.sounds import manner, traits
from lexguess.reading.words import is_alphabetic

_COMPARED_SETS = 80
_TRAIT_BITS, _LETTER_BITS = 4.0, 5.0
_MOST_EXCEPTIONS = 0.08
_FEWEST_COPIED = 3
_NEARLY_ALL = 0.9

_Suffixes = tuple[tuple[Cell, str], ...]


def _suffixes(setting: Setting) -> _Suffixes:
    return tuple((cell, slot.suffix) for cell, slot in setting.micro.cells.items())


def _starts(setting: Setting) -> Iterator[tuple[str, str, str, str]]:
    """Yield each slot's tags, the letter before its suffix, the first symbol, and the rest."""
    for slot, before in zip(setting.micro.slots, setting.contexts, strict=True):
        first = "".join(symbols(slot.suffix)[:1])
        yield slot.tags, before[-1], first, slot.suffix[len(first) :]


def with_copies(
    settings: Sequence[Setting], alphabet: Collection[str], vowels: Collection[str]
) -> tuple[list[Setting], list[SoundRule]]:
    """Write `{CC}` or `{VV}` where one suffix repeats several different last letters of stems."""
    copied: dict[tuple[str, str, bool], set[str]] = defaultdict(set)
    for setting in settings:
        for tags, last, first, rest in _starts(setting):
            if tags and first == last and is_alphabetic(first[0]):
                copied[tags, rest, first in vowels].add(first)
    columns = {key for key, seen in copied.items() if len(seen) >= _FEWEST_COPIED}
    small = sorted(x for x in alphabet if is_alphabetic(x[0]) and not x.isupper())
    rules = {
        is_vowel: SoundRule(
            "{VV}" if is_vowel else "{CC}",
            "copy",
            "",
            {x: x for x in small if (x in vowels) == is_vowel},
        )
        for is_vowel in sorted({key[2] for key in columns})
    }
    if not rules:
        return list(settings), []

    def spelt(tags: str, last: str, first: str, rest: str) -> str:
        is_copy = first == last and (tags, rest, first in vowels) in columns and first in small
        return (rules[first in vowels].symbol if is_copy else first) + rest

    found = [one.with_suffixes(spelt(*start) for start in _starts(one)) for one in settings]
    return found, list(rules.values())


def with_neighbours(
    settings: Sequence[Setting], alphabet: Collection[str], vowels: Collection[str]
) -> tuple[list[Setting], list[SoundRule]]:
    """Find the rules that join sets of suffixes, and write them for their default letters."""
    classes: dict[str, set[str]] = defaultdict(set)
    for letter in sorted(alphabet):
        for name in *sorted(traits(letter)), *["vowel"] * (letter in vowels):
            if name.isalpha():
                classes[name].add(letter)
    scored = [
        max(_rule(one, other, seen, classes), _rule(other, one, seen, classes), key=lambda r: r[0])
        for (one, other), seen in _minimal_pairs(settings, vowels).items()
    ]
    rules: dict[str, SoundRule] = {}
    for bits, rule in sorted(scored, key=lambda item: -item[0]):
        if bits > 0 and rule.default not in rules:
            rules[rule.default] = rule
    if not rules:
        return list(settings), []
    # A suffix that some stems leave unchanged where the rule would apply is outside the rule.
    verdicts: dict[tuple[_Suffixes, str], Counter[bool]] = defaultdict(Counter)
    for setting in settings:
        own = _suffixes(setting)
        for last, first in {(last, first) for _, last, first, _ in _starts(setting)}:
            if first in rules:
                verdicts[own, first][last in rules[first].after] += len(setting.words)
    found = []
    for setting in settings:
        own = _suffixes(setting)
        ruled = {x for x in rules if (v := verdicts[own, x])[True] <= _MOST_EXCEPTIONS * v.total()}
        spelt = (
            (rules[first].symbol if first in ruled and last not in rules[first].after else first)
            + rest
            for _, last, first, rest in _starts(setting)
        )
        found.append(setting.with_suffixes(spelt))
    return _with_special_letters(found, rules.values()), list(rules.values())


def _with_special_letters(settings: Sequence[Setting], rules: Iterable[SoundRule]) -> list[Setting]:
    """Write a rule's other letter with it too, in a set that is then nearly one that has it."""
    groups: dict[_Suffixes, list[Setting]] = defaultdict(list)
    for setting in settings:
        groups[_suffixes(setting)].append(setting)
    ruled = [dict(own) for own in groups][:_COMPARED_SETS]
    phonology = Phonology(rules)
    found: list[Setting] = []
    for own, group in groups.items():
        spelt = [suffix for _, suffix in own]
        for other in ruled:
            changed = {
                place: theirs
                for place, (cell, suffix) in enumerate(own)
                for theirs in [other.get(cell, suffix)]
                for first in symbols(theirs)[:1]
                if first in phonology.rules
                and {
                    phonology.realised(s.contexts[place], first) + theirs[len(first) :]
                    for s in group
                }
                == {suffix}
            }
            same = sum(other.get(cell) == suffix for cell, suffix in own)
            if changed and same + len(changed) >= _NEARLY_ALL * len(own):
                spelt = [changed.get(place, suffix) for place, suffix in enumerate(spelt)]
                break
        found += (setting.with_suffixes(spelt) for setting in group)
    return found


def _minimal_pairs(
    settings: Sequence[Setting], vowels: Collection[str]
) -> dict[tuple[str, str], Counter[tuple[str, str]]]:
    """Find the sets of suffixes that differ only in two first letters, and what those follow."""
    groups: dict[_Suffixes, list[Setting]] = defaultdict(list)
    for setting in settings:
        groups[_suffixes(setting)].append(setting)
    common = sorted(groups.values(), key=lambda group: -sum(len(one.words) for one in group))
    sets = [{c: symbols(x) for c, x in _suffixes(group[0])} for group in common[:_COMPARED_SETS]]
    members: dict[tuple[str, str], dict[int, Cell]] = defaultdict(dict)
    for (m, one), (n, other) in combinations(enumerate(sets), 2):
        is_comparable = one.keys() <= other.keys() or other.keys() <= one.keys()
        if is_comparable and (found := _only_difference(one, other)):
            x, y, cell = found
            if (x in vowels) == (y in vowels) and is_alphabetic(x[0]) and is_alphabetic(y[0]):
                members[min(x, y), max(x, y)] |= {m: cell, n: cell}
    seen: dict[tuple[str, str], Counter[tuple[str, str]]] = defaultdict(Counter)
    for pair, cells in members.items():
        for number, cell in cells.items():
            place = list(sets[number]).index(cell)
            for setting in common[number]:
                seen[pair][setting.contexts[place][-1], sets[number][cell][0]] += len(setting.words)
    return seen


def _only_difference(
    one: Mapping[Cell, Sequence[str]], other: Mapping[Cell, Sequence[str]]
) -> tuple[str, str, Cell] | None:
    found = None
    for cell, x in one.items():
        if (y := other.get(cell, x)) != x:
            if not x or not y or x[1:] != y[1:] or (found and found[:2] != (x[0], y[0])):
                return None
            found = found or (x[0], y[0], cell)
    return found


def _rule(
    default: str, special: str, seen: Counter[tuple[str, str]], classes: Mapping[str, set[str]]
) -> tuple[float, SoundRule]:
    """Cover the letters that `special` follows with classes, and return the bits that it saves."""
    options = [(name, members, _TRAIT_BITS) for name, members in classes.items()]
    options.sort(key=lambda option: len(option[1]))
    options += [("", {last}, _LETTER_BITS) for last, letter in sorted(seen) if letter == special]

    def errors(triggers: Collection[str]) -> int:
        return sum(n for (last, x), n in seen.items() if (last in triggers) != (x == special))

    def bits(triggers: Collection[str]) -> float:
        wrong = errors(triggers)
        return entropy([wrong, seen.total() - wrong]) if 2 * wrong <= seen.total() else seen.total()

    triggers: set[str] = set()
    names, saved = [], 0.0
    while True:
        name, members, cost = min(options, key=lambda o: bits(triggers | o[1]) + o[2])
        gain = bits(triggers) - bits(triggers | members) - cost
        if gain <= 0 and (saved <= cost or errors(triggers | members) >= errors(triggers)):
            break
        triggers |= members
        names.append(name)
        saved += gain
    is_regular = errors(triggers) <= _MOST_EXCEPTIONS * seen.total()
    # Consonants of different manners, as in -s and -n, are different suffixes.
    is_regular &= manner(default) == manner(special) or special in triggers
    called = "Or".join(name.title() for name in names if name) + "Etc" * ("" in names)
    rule = SoundRule(
        f"{{{default}{special}}}",
        "neighbour",
        default,
        dict.fromkeys(sorted(triggers), special),
        names={special: called if any(names) else f"Before{special.upper()}"},
    )
    return saved if is_regular else 0.0, rule


def with_common_spellings(settings: Sequence[Setting], phonology: Phonology) -> list[Setting]:
    """Give each word the largest, commonest set of suffixes that the rules turn to its own."""
    counts: Counter[_Suffixes] = Counter()
    for setting in settings:
        counts[_suffixes(setting)] += len(setting.words)
    ruled = [own for own, _ in counts.most_common(_COMPARED_SETS) if any("{" in x for _, x in own)]
    ruled.sort(key=lambda own: (-len(own), -sum(x.count("{") > 0 for _, x in own) // 4))
    sets = list(map(dict, ruled))
    found = []
    for setting in settings:
        cells, contexts = setting.micro.cells, setting.contexts
        forms = [
            (cell, before, slot.suffix, phonology.realised(before, slot.suffix))
            for (cell, slot), before in zip(cells.items(), contexts, strict=True)
        ]
        fitting = (
            other
            for other in sets
            if cells.keys() <= other.keys()
            and all(
                other[cell] == own or phonology.realised(before, other[cell]) == spelt
                for cell, before, own, spelt in forms
            )
        )
        other = next(fitting, None)
        found.append(setting.with_suffixes(map(other.__getitem__, cells)) if other else setting)
    return found
