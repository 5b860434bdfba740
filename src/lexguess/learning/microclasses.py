"""Group tables into inflection microclasses: words with one abstract paradigm.

A form is a prefix, variables with a gap after each, and a suffix: in ge+s+u+ng+en, u fills a gap.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import NamedTuple

from lexguess.paradigms.extraction import Cell, extract_paradigms
from lexguess.reading.inflection_tables import InflectionTable, tags
from lexguess.reading.words import letters

LEMMA = ""
"""The tags of the lemma, which is aligned like a form but need not be one."""

MOST_GRADES = 9
MOST_MORPHOPHONEMES = 6
_MOST_SPELLINGS = 300
"""The ways to spell a stem's morphophonemes, all of which the rules try."""

_RARE_PREFIXES = 1 / 3
_SHORT_MODEL = 7

Gaps = tuple[str, ...]


class Slot(NamedTuple):
    """One form without the variables. There is a gap after each variable, the last one too."""

    tags: str
    prefix: str
    suffix: str
    gaps: Gaps


@dataclass(frozen=True, slots=True)
class Word:
    """A table, and the letters that all its forms share."""

    table: InflectionTable
    variables: tuple[str, ...]


@dataclass(frozen=True)
class Microclass:
    """Words that inflect exactly alike. The slots are sorted, so the lemma's comes first."""

    slots: tuple[Slot, ...]
    words: tuple[Word, ...]
    prefixed_like: str = ""
    """Where the words only show the stem and the suffixes: a lemma that takes these prefixes."""

    def by_length(self) -> list[Word]:
        """Return the words with the short ones first, which make the best models."""
        return sorted(self.words, key=lambda word: max(len(word.table.lemma), _SHORT_MODEL))

    @property
    def lemma(self) -> Slot:
        """The slot of the lemma."""
        return self.slots[0]


def find_microclasses(
    tables: Iterable[InflectionTable],
) -> tuple[list[Microclass], list[InflectionTable]]:
    """Return the microclasses, the commonest first, and the tables whose forms share no letter."""
    with_lemmas = {}
    for table in tables:
        with_lemmas[replace(table, cells=((LEMMA, table.lemma), *table.cells))] = table
    found = []
    stemless = []
    for paradigm in extract_paradigms(with_lemmas):
        words = [Word(with_lemmas[member.table], member.x) for member in paradigm.members]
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
    return joined(found), stemless


def joined(microclasses: Iterable[Microclass]) -> list[Microclass]:
    """Return each microclass once, with all its words, the commonest first."""
    found: dict[tuple[tuple[Slot, ...], bool], list[Word]] = {}
    for micro in microclasses:
        found.setdefault((micro.slots, not micro.words[0].variables[0]), []).extend(micro.words)
    once = (Microclass(slots, tuple(words)) for (slots, _), words in found.items())
    return sorted(once, key=lambda micro: -len(micro.words))


def _slot(cell: Cell, variables: int) -> Slot:
    around = [""] * (variables + 1)
    place = 0
    for part in cell.parts:
        if isinstance(part, str):
            around[place] = part
        else:
            place = part.number
    return Slot(tags(cell.features), around[0], around[-1], (*around[1:-1], ""))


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
        return tuple(wider), Word(word.table, x[:n] + x[n + 1 :])
    stable = max(slot.gaps[n - 1] for slot in slots)
    recut = (
        s._replace(suffix=x[n] + s.suffix, gaps=(*s.gaps[:-2], "", ""))
        if s.gaps[n - 1]
        else s._replace(suffix=s.suffix.removeprefix(stable), gaps=(*s.gaps[:-2], x[n], ""))
        for s in slots
    )
    return tuple(recut), Word(word.table, (*x[:n], stable))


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
    return tuple(sorted(slots)), Word(word.table, x)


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
                Microclass(slots, tuple(Word(w.table, ("", *w.variables)) for w in micro.words))
            )
        else:
            found.append(micro)
    return found


def with_final_alternations(
    microclasses: Sequence[Microclass], vowels: Collection[str]
) -> list[Microclass]:
    """Move letters from the suffixes into the stem, if that leaves another microclass's suffixes.

    Beside muist+aa and muist+an, ot+taa and ot+an become ot{tØ}+aa and ot{tØ}+an.
    """
    donors: dict[tuple[tuple[str, str], ...], Counter[tuple[str, ...]]] = {}
    frames = [tuple(slot[:2] for slot in micro.slots) for micro in microclasses]
    for micro, frame in zip(microclasses, frames, strict=True):
        suffixes = tuple(slot.suffix for slot in micro.slots)
        donors.setdefault(frame, Counter())[suffixes] += len(micro.words)
    shortest_first = {
        frame: sorted(counts.most_common(200), key=lambda item: sum(map(len, item[0])))
        for frame, counts in donors.items()
    }
    found = []
    for micro, frame in zip(microclasses, frames, strict=True):
        # A rare donor may be a typing error, which a common microclass should not be bent to. And a
        # vowel is likelier to begin the suffix, so it moves only for a donor that is as common.
        own = micro.lemma.suffix
        options = (
            _shortened(micro.slots, suffixes, vowels)
            for suffixes, count in shortest_first[frame]
            if count * (1 if own.removesuffix(suffixes[0])[-1:] in vowels else 20)
            >= len(micro.words)
        )
        found.append(Microclass(next(filter(None, options), micro.slots), micro.words))
    return joined(found)


def _shortened(
    slots: Sequence[Slot], suffixes: Sequence[str], vowels: Collection[str]
) -> tuple[Slot, ...]:
    """Return the slots with these suffixes, or nothing if what is left is no plain alternation."""
    if not all(map(str.endswith, (slot.suffix for slot in slots), suffixes)):
        return ()
    moved = []
    for slot, suffix in zip(slots, suffixes, strict=True):
        rest = slot.suffix.removesuffix(suffix)
        if len(letters(rest)) > 2:
            return ()
        moved.append(Slot(slot.tags, slot.prefix, suffix, (*slot.gaps[:-1], rest)))
    # Letters that the lemma lacks stay in the suffixes, but for consonants that several share.
    if not moved[0].gaps[-1]:
        added = Counter(rest for rest, _ in {(s.gaps[-1], s.suffix) for s in moved} if rest)
        if any(count < 2 or rest[-1] in vowels for rest, count in added.items()):
            return ()
    # With nearly a grade for each suffix, the stem would be doing the suffixes' work.
    grades = len({slot.gaps for slot in moved})
    is_plain = grades <= 3 and 3 * grades <= len(set(suffixes)) and is_simple(moved)
    return tuple(sorted(moved)) if is_plain else ()
