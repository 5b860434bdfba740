"""Group tables into inflection microclasses: words with one abstract paradigm.

A form is a prefix, variables with a gap after each, and a suffix: in ge+s+u+ng+en, u fills a gap.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from math import prod
from typing import NamedTuple

from lexguess.paradigms import extraction
from lexguess.paradigms.substrings import fixed_tail
from lexguess.reading.inflection_tables import InflectionTable, tags
from lexguess.reading.words import letters

LEMMA = ""
"""The tags of the lemma, which is aligned like a form but need not be one."""

MOST_GRADES = 9
MOST_MORPHOPHONEMES = 6
_MOST_SPELLINGS = 300
"""The ways to spell a stem's morphophonemes, all of which the rules try."""

_SHORT_STEM = 2
_RARE_PREFIXES = 1 / 3
_STRAY_SHARE = 0.005

Gaps = tuple[str, ...]

Cell = tuple[str, int]
"""A form's tags, and its place among the variants that have those tags."""

LEMMA_CELL = LEMMA, 0


class Slot(NamedTuple):
    """One form without the variables. There is a gap after each variable, the last one too."""

    tags: str
    prefix: str
    suffix: str
    gaps: Gaps


@dataclass(frozen=True, slots=True, eq=False)
class Word:
    """A table, and the letters that all its forms share."""

    table: InflectionTable
    variables: tuple[str, ...]
    tail: str = ""
    """The words that follow the head of a phrase in all its forms."""


@dataclass(frozen=True)
class Microclass:
    """Words that inflect exactly alike. The slots are sorted, so the lemma's comes first."""

    slots: tuple[Slot, ...]
    words: tuple[Word, ...]

    @property
    def lemma(self) -> Slot:
        """The slot of the lemma."""
        return self.slots[0]

    @cached_property
    def cells(self) -> dict[Cell, Slot]:
        """The slots by their cells."""
        groups = groupby(self.slots, key=lambda slot: slot.tags)
        return {(name, n): slot for name, slots in groups for n, slot in enumerate(slots)}


def find_microclasses(
    tables: Iterable[InflectionTable],
) -> tuple[list[Microclass], list[InflectionTable]]:
    """Return the microclasses, the commonest first, and the tables whose forms share no letter."""
    with_lemmas = {}
    for table in tables:
        tail = fixed_tail(table.lemma, [form for _, form in table.cells])
        cells = ((c, form.removesuffix(tail)) for c, form in ((LEMMA, table.lemma), *table.cells))
        with_lemmas[replace(table, cells=tuple(cells))] = Word(table, (), tail)
    found: list[Microclass] = []
    stemless = []
    for paradigm in extraction.extract_paradigms(with_lemmas):
        words = [replace(with_lemmas[one.table], variables=one.x) for one in paradigm.members]
        if not words[0].variables:
            stemless += [word.table for word in words]
            continue
        slots = tuple(sorted({_slot(cell, len(words[0].variables)) for cell in paradigm.cells}))
        if is_simple(slots) and not _swapped_variable(slots):
            found.append(Microclass(slots, tuple(words)))
            continue
        for word in words:
            simpler, shorter = _simplified(*_unswapped(slots, word))
            found.append(Microclass(simpler, (shorter,)))
    return joined(_with_short_stems_recut(found)), stemless


def joined(microclasses: Iterable[Microclass]) -> list[Microclass]:
    """Return each microclass once, with all its words, the commonest first."""
    found: dict[tuple[tuple[Slot, ...], bool], list[Word]] = {}
    for micro in microclasses:
        found.setdefault((micro.slots, not micro.words[0].variables[0]), []).extend(micro.words)
    once = (Microclass(slots, tuple(words)) for (slots, _), words in found.items())
    return sorted(once, key=lambda micro: -len(micro.words))


def _slot(cell: extraction.Cell, variables: int) -> Slot:
    around = [""] * (variables + 1)
    place = 0
    for part in cell.parts:
        if isinstance(part, str):
            around[place] = part
        else:
            place = part.number
    return Slot(tags(cell.features), around[0], around[-1], (*around[1:-1], ""))


def _with_short_stems_recut(microclasses: Sequence[Microclass]) -> Iterator[Microclass]:
    """Where a form has a short stem twice, take the place that leaves the commonest affixes.

    Beside yil+d+ééh, deiildééh is deiil+d+ééh, and not d+eiildééh.
    """

    def is_short(word: Word) -> bool:
        return len(word.variables) == 1 and len(letters(word.variables[0])) <= _SHORT_STEM

    sure = (micro for micro in microclasses if not all(map(is_short, micro.words)))
    prefixes = Counter((s.tags, s.prefix) for micro in sure for s in micro.slots if s.prefix)
    for micro in microclasses:
        if not any(map(is_short, micro.words)):
            yield micro
            continue
        words: dict[tuple[Slot, ...], list[Word]] = {}
        for word in micro.words:
            stem = letters(word.variables[0])
            slots = _recut(micro.slots, stem, prefixes) if is_short(word) else micro.slots
            words.setdefault(slots, []).append(word)
        yield from (Microclass(slots, tuple(own)) for slots, own in words.items())


def _recut(
    slots: Sequence[Slot], stem: Sequence[str], others: Counter[tuple[str, str]]
) -> tuple[Slot, ...]:
    """Judge by the table's own sure forms, unless other tables have a prefix in the cell."""

    def cuts(slot: Slot) -> list[Slot]:
        form = [*letters(slot.prefix), *stem, *letters(slot.suffix)]
        return [
            slot._replace(prefix="".join(form[:n]), suffix="".join(form[n + len(stem) :]))
            for n in range(len(form))
            if form[n : n + len(stem)] == list(stem)
        ]

    options = {slot: cuts(slot) for slot in slots}
    sure = [slot for slot, own in options.items() if len(own) == 1]
    prefixes, suffixes = Counter(s.prefix for s in sure), Counter(s.suffix for s in sure)

    def merit(slot: Slot) -> tuple[bool, int]:
        return others[slot.tags, slot.prefix] > 1, prefixes[slot.prefix] + suffixes[slot.suffix]

    return tuple(sorted(max([slot, *own], key=merit) for slot, own in options.items()))


def is_simple(slots: Sequence[Slot]) -> bool:
    """Tell whether a few morphophonemes can say all that happens inside the stem."""
    grades = {slot.gaps for slot in slots}
    variants = [set(gap) for gap in zip(*grades, strict=True)]
    widths = [max(len(letters(variant)) for variant in gap) for gap in variants]
    spellings = prod(len(gap) ** width for gap, width in zip(variants, widths, strict=True))
    return (
        len(grades) <= MOST_GRADES
        and sum(widths) <= MOST_MORPHOPHONEMES
        and spellings <= _MOST_SPELLINGS
    )


def _swapped_variable(slots: Sequence[Slot]) -> int:
    """Return the place of a variable that only trades places with a letter beside it, or 0."""
    for place in range(1, len(slots[0].gaps)):
        before = {slot.gaps[place - 1] for slot in slots}
        is_last = place == len(slots[0].gaps) - 1
        after = (s.suffix if is_last else s.gaps[place] for s in slots if not s.gaps[place - 1])
        comes_or_goes = len(before) == 2 and "" in before
        if comes_or_goes and all(letters(text)[:1] == [max(before)] for text in after):
            return place
    return 0


def _unswapped(slots: tuple[Slot, ...], word: Word) -> tuple[tuple[Slot, ...], Word]:
    """Read such a variable as a linguist would: ack{eØ}r+e for ackre, and bl{ei}{ie}b for blieb."""
    x, n = word.variables, _swapped_variable(slots)
    if not n or len(letters(x[n])) > 1:
        return slots, word
    if n < len(x) - 1:
        wider = (
            s._replace(gaps=(*s.gaps[: n - 1], s.gaps[n - 1] + x[n] + s.gaps[n], *s.gaps[n + 1 :]))
            for s in slots
        )
        return tuple(wider), replace(word, variables=x[:n] + x[n + 1 :])
    stable = max(slot.gaps[n - 1] for slot in slots)
    recut = (
        s._replace(suffix=x[n] + s.suffix, gaps=(*s.gaps[:-2], "", ""))
        if s.gaps[n - 1]
        else s._replace(suffix=s.suffix.removeprefix(stable), gaps=(*s.gaps[:-2], x[n], ""))
        for s in slots
    )
    return tuple(recut), replace(word, variables=(*x[:n], stable))


def _simplified(slots: tuple[Slot, ...], word: Word) -> tuple[tuple[Slot, ...], Word]:
    """Give the outer variables to the affixes, the shorter first, until the stem is simple."""
    x = word.variables
    while not is_simple(slots):
        if len(x[0]) <= len(x[-1]):
            slots = tuple(
                Slot(s.tags, s.prefix + x[0] + s.gaps[0], s.suffix, s.gaps[1:]) for s in slots
            )
            x = x[1:]
        else:
            slots = tuple(
                Slot(s.tags, s.prefix, s.gaps[-2] + x[-1] + s.suffix, (*s.gaps[:-2], ""))
                for s in slots
            )
            x = x[:-1]
    return tuple(sorted(slots)), replace(word, variables=x)


def with_initial_alternations(microclasses: Sequence[Microclass]) -> list[Microclass]:
    """Read a first letter that changes as part of the stem, {AÄ}pfel, unless prefixes are usual.

    Such a stem begins with an empty variable.
    """
    prefixed = sum(len(micro.words) for micro in microclasses if micro.lemma.prefix)
    if prefixed > _RARE_PREFIXES * sum(len(micro.words) for micro in microclasses):
        return list(microclasses)
    found = []
    for micro in microclasses:
        slots = tuple(sorted(s._replace(prefix="", gaps=(s.prefix, *s.gaps)) for s in micro.slots))
        if all(len(letters(slot.prefix)) == 1 for slot in micro.slots) and is_simple(slots):
            found.append(
                Microclass(
                    slots, tuple(replace(w, variables=("", *w.variables)) for w in micro.words)
                )
            )
        else:
            found.append(micro)
    return found


def without_stray_prefixes(
    microclasses: Sequence[Microclass],
) -> tuple[list[Microclass], list[InflectionTable]]:
    """Set the prefixed tables apart if they are few, since they would put flags on every row."""
    plain, prefixed = [], []
    for micro in microclasses:
        if any(slot.prefix for slot in micro.slots):
            prefixed += [word.table for word in micro.words]
        else:
            plain.append(micro)
    is_stray = len(prefixed) < _STRAY_SHARE * sum(len(micro.words) for micro in plain)
    return (plain, prefixed) if is_stray else (list(microclasses), [])
