"""Find the forms that tell candidates apart: a question, the principal parts, the telling forms.

Everything here works on the candidates' core tables alone. A set of candidates is a bit mask, with
bit n for the nth table.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from lexguess.grammar.entries import Form

Table = Sequence[Form]
Rarity = Callable[[int, str], float]
"""Minus the logarithm of how often the nth candidate is used with some tags."""

# What a question's information is worth, as a share, for each drawback that it has. These are
# chosen, not fitted: there is no record of what speakers find hard.
_PER_NAT_OF_RARITY = 0.9
_LAST_IN_TABLE = 0.8
_HOMOGRAPH_OF_OTHER_POS = 0.95
_HOMOGRAPH = 0.3
_UNSURE_CELL = 0.5
_EXPECTS_NO = 0.99
_EXACT_COVER = 5


def _no_rarity(_candidate: int, _tags: str) -> float:
    return 0.0


def ease_of(rarity: float) -> float:
    """Return how easy a form is to judge, from 0 to 1, by the rarity of its cell."""
    return float(_PER_NAT_OF_RARITY**rarity)


class Split(NamedTuple):
    """A form that some candidates have and others lack."""

    form: Form
    holders: int
    ease: float
    """How easy it is for a speaker to judge, from 0 to 1."""
    is_homograph: bool
    """A candidate that lacks it has the same spelling under other tags, so only the tags tell."""


def splits(
    tables: Sequence[Table], rarity: Rarity = _no_rarity, unsure: Collection[Form] = ()
) -> list[Split]:
    """Return the form that is easiest to judge for each way in which forms part the candidates.

    `unsure` are the forms that the speaker could not judge. None is returned under any tags, and
    the others in their cells come last.
    """
    holders: dict[Form, int] = defaultdict(int)
    # Tables begin with their basic cells. Without counts of tags, that is all there is to go by.
    depths: dict[Form, float] = {}
    for index, table in enumerate(tables):
        for place, form in enumerate(table):
            holders[form] |= 1 << index
            depths.setdefault(form, place / len(table))
    spellers: dict[str, int] = defaultdict(int)
    fillers: dict[str, int] = defaultdict(int)
    for form, mask in holders.items():
        spellers[form.form] |= mask
        fillers[form.tags] |= mask
    kin = [0] * len(tables)
    for mask in set(fillers.values()):
        for index in members(mask):
            kin[index] |= mask
    everyone = (1 << len(tables)) - 1
    barred, hard = {form.form for form in unsure}, {form.tags for form in unsure}
    best: dict[int, Split] = {}
    for form, mask in holders.items():
        if mask != everyone and form.form not in barred:
            first, others = _first(mask), spellers[form.form] & ~mask
            ease = ease_of(rarity(first, form.tags)) * _LAST_IN_TABLE ** depths[form]
            # Speakers tell a noun from a verb far better than one case from another.
            if others:
                ease *= _HOMOGRAPH if others & kin[first] else _HOMOGRAPH_OF_OTHER_POS
            if form.tags in hard:
                ease *= _UNSURE_CELL
            if mask not in best or ease > best[mask].ease:
                best[mask] = Split(form, mask, ease, bool(others))
    return list(best.values())


def _first(mask: int) -> int:
    return (mask & -mask).bit_length() - 1


def members(mask: int) -> Iterator[int]:
    """Yield the candidates in a mask."""
    while mask:
        yield _first(mask)
        mask &= mask - 1


def best_question(found: Iterable[Split], probabilities: Sequence[float]) -> Split | None:
    """Return the form with the greatest expected information gain, times its ease.

    The gain is the entropy of the answer, so a form that half of the probability has tells most.
    The candidates come best first. None means that no answer could separate them.
    """

    def worth(split: Split) -> float:
        yes = sum(probabilities[index] for index in members(split.holders))
        yes = min(max(yes, 1e-12), 1 - 1e-12)
        information = -yes * math.log(yes) - (1 - yes) * math.log1p(-yes)
        return information * split.ease * (1 if split.holders & 1 else _EXPECTS_NO)

    return max(found, key=worth, default=None)


def telling_forms(
    tables: Sequence[Table], most: int = 3, rarity: Rarity = _no_rarity
) -> list[tuple[Form, ...]]:
    """Return for each table up to `most` of its forms, which between them the other tables lack.

    A table that is a part of all the others has no such form.
    """
    found = splits(tables, rarity)
    return [tuple(s.form for s in _telling(found, index, most)) for index in range(len(tables))]


def rarest_first(found: Sequence[Split], count: int) -> list[Form]:
    """List the telling forms of all `count` candidates, those of the fewest candidates first."""
    chosen = dict.fromkeys(s for index in range(count) for s in _telling(found, index, count))
    ordered = sorted(chosen, key=lambda s: (s.holders.bit_count(), list(members(s.holders))))
    return [split.form for split in ordered]


def _telling(found: Iterable[Split], index: int, most: int) -> list[Split]:
    own = [split for split in found if split.holders >> index & 1]
    rivals = -1
    chosen: list[Split] = []
    while own and len(chosen) < most:
        best = max(own, key=lambda s: s.ease / (s.holders & rivals).bit_count())
        chosen.append(best)
        rivals &= best.holders
        own = [s for s in own if rivals & ~s.holders and s.form.form != best.form.form]
    return chosen


def principal_parts(tables: Sequence[Table], rarity: Rarity = _no_rarity) -> list[str]:
    """Return the tags of a smallest set of cells in which no two of the tables look the same.

    Each table has a form in at least one of them. Of cells that tell the same, the commonest wins.
    """
    cells: dict[str, list[set[str]]] = defaultdict(lambda: [set() for _ in tables])
    for index, table in enumerate(tables):
        for tags, form in table:
            cells[tags][index].add(form)
    pairs = list(combinations(range(len(tables)), 2))

    def weight(tags: str) -> float:
        return rarity(next(index for index, forms in enumerate(cells[tags]) if forms), tags)

    # A cell's duties, as bits: the tables that it shows, and the pairs that it tells apart.
    duties: dict[int, str] = {}
    for tags in sorted(cells, key=weight):
        forms = cells[tags]
        done = [*map(bool, forms), *(forms[one] != forms[other] for one, other in pairs)]
        duties.setdefault(sum(bit << place for place, bit in enumerate(done)), tags)
    chosen = {duties[mask] for mask in _smallest_cover(list(duties))}
    return [tags for tags in cells if tags in chosen]


def _smallest_cover(masks: Sequence[int]) -> list[int]:
    """Solve set cover: exactly by iterative deepening, and past a handful of masks greedily."""
    masks = [mask for mask in masks if not any(mask != m and mask & m == mask for m in masks)]
    wanted = 0
    for mask in masks:
        wanted |= mask

    def search(left: int, room: int) -> list[int] | None:
        if not left or not room:
            return None if left else []
        for mask in min(([m for m in masks if m >> bit & 1] for bit in members(left)), key=len):
            if (rest := search(left & ~mask, room - 1)) is not None:
                return [mask, *rest]
        return None

    for size in range(_EXACT_COVER + 1):
        if (cover := search(wanted, size)) is not None:
            return cover
    cover = []
    while wanted:
        cover.append(max(masks, key=lambda mask: (mask & wanted).bit_count()))
        wanted &= ~cover[-1]
    return cover
