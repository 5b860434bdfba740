"""Decide where the stem ends and the suffixes begin.

An alignment gives the suffixes every letter that changes at a stem's end: ot+taa, ot+an. Moving
those into the stem, ot{tØ}+aa, parts the alternation from the suffixes that other words have too.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile

from lexguess.grammar.symbols import Symbols
from lexguess.learning.microclasses import (
    LEMMA_CELL,
    Cell,
    Microclass,
    Slot,
    Word,
    is_simple,
    joined,
)
from lexguess.paradigms.sounds import traits
from lexguess.reading.words import is_alphabetic, letters

_DONORS, _PLAIN_RIVALS = 200, 20
_LONGEST_MOVED = 2
_MOST_ENDS = 3
_RARE_DONOR = 20
_PLURALITY, _MAJORITY = 0.35, 0.6

Suffixes = Mapping[Cell, str]


def with_final_consonants(
    microclasses: Sequence[Microclass], vowels: Collection[str]
) -> list[Microclass]:
    """Give the stem the consonants that most suffixes begin with, and what the others have there.

    So dvoj+ka, dvoj+ce and dvoj+ek become dvoj{Øe}{kc} with +a, +e and no suffix.
    """

    def recut(micro: Microclass) -> Microclass:
        suffixes = {slot.suffix: tuple(letters(slot.suffix)) for slot in micro.slots}
        last = {letters(word.variables[-1])[-1] for word in micro.words}
        for usual, share in _usual_starts(list(suffixes.values()), vowels):
            starts = {text: _counterpart(own, usual, vowels) for text, own in suffixes.items()}
            ends = Counter(starts.values())
            is_doubled = last == set(usual)
            if (
                len(ends) <= min(_MOST_ENDS + 1, len(suffixes) / 2)
                and (is_doubled or _are_akin(starts[micro.lemma.suffix], usual))
                and (is_doubled or "" not in ends or share >= _MAJORITY)
                and is_simple(slots := [_moved(slot, starts[slot.suffix]) for slot in micro.slots])
            ):
                return Microclass(tuple(sorted(slots)), micro.words)
        return micro

    options = [(micro, recut(micro)) for micro in microclasses]
    plain = [micro for micro, new in options if new is micro][:_PLAIN_RIVALS]
    return joined(
        micro if new is micro or _has_own_consonants(micro, new, plain) else new
        for micro, new in options
    )


def _are_akin(own: str, usual: Symbols) -> bool:
    """Tell whether the lemma's consonants may be the usual ones in another grade: not m for d."""
    known = [traits(letter) for letter in (*letters(own)[:1], usual[0])]
    return bool(own) and (not all(known) or bool(known[0] & known[1]) or usual[-1] in own)


def _has_own_consonants(micro: Microclass, recut: Microclass, plain: Sequence[Microclass]) -> bool:
    """Tell whether other words have most of these suffixes as they stand: rede+te, like mach+te."""
    cut = {(slot.tags, slot.suffix) for slot in micro.slots[1:]}
    cut -= {(slot.tags, slot.suffix) for slot in recut.slots}
    return any(
        len(other.words) >= len(micro.words)
        and sum((slot.tags, slot.suffix) in cut for slot in other.slots) > _MAJORITY * len(cut)
        for other in plain
    )


def _usual_starts(
    suffixes: Sequence[Symbols], vowels: Collection[str]
) -> Iterator[tuple[Symbols, float]]:
    """Yield the consonants that many suffixes begin with, the longer first, and their share."""
    for size in range(_LONGEST_MOVED, 0, -1):
        starts = Counter(suffix[:size] for suffix in suffixes if len(suffix) >= size)
        for start, count in sorted(starts.items(), key=lambda item: (-item[1], item[0]))[:1]:
            share = count / len(suffixes)
            is_usual = count > 1 and share >= (_PLURALITY if size == 1 else _MAJORITY)
            if is_usual and all(x not in vowels and is_alphabetic(x[0]) for x in start):
                yield start, share


def _counterpart(suffix: Symbols, usual: Symbols, vowels: Collection[str]) -> str:
    """Return what a suffix has for the usual consonants: others, or the same around a vowel."""
    if usual[-1:] == suffix[len(usual) :][:1] and suffix[len(usual) - 1] in vowels:
        return "".join(suffix[: len(usual) + 1])
    return "".join(
        takewhile(lambda x: x not in vowels and is_alphabetic(x[0]), suffix[: len(usual)])
    )


def _moved(slot: Slot, start: str) -> Slot:
    gaps = (*slot.gaps[:-1], slot.gaps[-1] + start)
    return Slot(slot.tags, slot.prefix, slot.suffix[len(start) :], gaps)


def with_shared_suffixes(
    microclasses: Sequence[Microclass], vowels: Collection[str], neutral: Callable[[str], str] = str
) -> list[Microclass]:
    """Move the boundary where that leaves the suffixes of another microclass, the donor.

    Suffixes count as the same if they are after `neutral`, which keeps their length. A donor with
    more cells may take letters from the stem: few forms share more letters than all would.
    """
    counts: Counter[tuple[tuple[Cell, str], ...]] = Counter()
    for micro in microclasses:
        counts[tuple((c, neutral(s.suffix)) for c, s in micro.cells.items())] += len(micro.words)
    donors = [(dict(suffixes), count) for suffixes, count in counts.most_common(_DONORS)]
    found = []
    for micro in microclasses:
        own = micro.cells
        tags = {name for name, _ in own}
        fitting = [
            (donor, count, len(donor) > len(own))
            for donor, count in donors
            if own.keys() <= donor.keys() and not any(c[0] in tags for c in donor.keys() - own)
        ]
        fitting.sort(key=lambda d: (not d[2], sum(len(d[0][cell]) for cell in own)))
        options = (
            _shortened(micro, donor, vowels, neutral)
            or (list(_lengthened(micro, donor, neutral)) if is_larger else [])
            for donor, count, is_larger in fitting
            # A rare donor may be a typing error, which a common microclass should not be bent to.
            # A vowel is likelier to begin the suffix, so it moves only for a donor as common.
            for moved in [micro.lemma.suffix[: -len(donor[LEMMA_CELL]) or None]]
            if count * (1 if moved[-1:] in vowels else _RARE_DONOR) >= len(micro.words)
        )
        found += next(filter(None, options), [micro])
    return joined(found)


def _shortened(
    micro: Microclass, donor: Suffixes, vowels: Collection[str], neutral: Callable[[str], str]
) -> list[Microclass]:
    """Return the microclass with the donor's suffixes, if what is left is a plain alternation."""
    moved, rests = [], []
    for cell, slot in micro.cells.items():
        rest = slot.suffix[: len(slot.suffix) - len(donor[cell])]
        if not neutral(slot.suffix).endswith(donor[cell]) or len(letters(rest)) > _LONGEST_MOVED:
            return []
        moved.append(_moved(slot, rest))
        rests.append(rest)
    if tuple(moved) == micro.slots:
        return [micro]
    # Letters that the lemma lacks stay in the suffixes, but for consonants that several share.
    if not rests[0]:
        added = Counter(
            rest for rest, _ in {(r, s.suffix) for r, s in zip(rests, moved, strict=True)} if rest
        )
        if any(count < 2 or rest[-1] in vowels for rest, count in added.items()):
            return []
    # With nearly a grade for each suffix, the stem would be doing the suffixes' work.
    ends = len({slot.gaps[-1] for slot in moved})
    is_plain = ends <= _MOST_ENDS + 1 and 2.5 * ends <= len({slot.suffix for slot in moved})
    return [Microclass(tuple(sorted(moved)), micro.words)] if is_plain and is_simple(moved) else []


def _lengthened(
    micro: Microclass, donor: Suffixes, neutral: Callable[[str], str]
) -> Iterator[Microclass]:
    """Yield the microclass with the last letters of its stems in the suffixes, if the donor has."""
    taken = donor[LEMMA_CELL][: len(donor[LEMMA_CELL]) - len(micro.lemma.suffix)]
    if not taken or any(
        slot.gaps[-1] or donor[cell] != taken + neutral(slot.suffix)
        for cell, slot in micro.cells.items()
    ):
        return
    groups: dict[str, list[Word]] = defaultdict(list)
    for word in micro.words:
        *others, last = word.variables
        cut = len(last) - len(taken)
        if cut > 0 and neutral(last[cut:]) == taken:
            groups[last[cut:]].append(replace(word, variables=(*others, last[:cut])))
        else:
            groups[""].append(word)
    if any(groups):
        for start, words in groups.items():
            slots = tuple(slot._replace(suffix=start + slot.suffix) for slot in micro.slots)
            yield Microclass(slots, tuple(words))


def with_doubled_letters(microclasses: Sequence[Microclass]) -> list[Microclass]:
    """Put both halves of a double letter in the gap where one comes or goes: ha+kk+u, ha+k+un."""
    found = []
    for micro in microclasses:
        variants = [set(gap) for gap in zip(*(slot.gaps for slot in micro.slots), strict=True)]
        single = {
            place: max(gap) for place, gap in enumerate(variants) if len(gap) == 2 and "" in gap
        }
        groups: dict[frozenset[int], list[Word]] = defaultdict(list)
        for word in micro.words:
            x = word.variables
            places = frozenset(n for n, one in single.items() if letters(x[n])[1:][-1:] == [one])
            shorter = (v.removesuffix(single[n]) if n in places else v for n, v in enumerate(x))
            groups[places].append(replace(word, variables=tuple(shorter)) if places else word)
        for places, words in groups.items():
            slots = (
                s._replace(
                    gaps=tuple(single[n] + g if n in places else g for n, g in enumerate(s.gaps))
                )
                for s in micro.slots
            )
            found.append(Microclass(tuple(slots), tuple(words)))
    return found
