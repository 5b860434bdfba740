"""Entries that no corpus can tell apart pool their probability.

They have the same forms under other tags, as an animate and an inanimate noun do. Or, in a learned
grammar, one is the other without some cells: a corpus never proves that a noun has no plural.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lexguess.grammar.entries import Entry
from lexguess.harvesting.decoding import Decoded, EntryDecoder

_NEGLIGIBLE = 1e-3


class Pool(NamedTuple):
    """The likeliest entry of the likeliest pool, by its place in a list."""

    best: int
    probability: float
    others: tuple[Entry, ...]
    """One entry for each other table of the pool."""


def best_pool(rivals: Sequence[tuple[float, Decoded]], decoder: EntryDecoder) -> Pool:
    """Return the best of some entries with weights, and the softmax probability of its pool."""
    order = sorted(range(len(rivals)), key=lambda n: (rivals[n][0], rivals[n][1].entry))
    odds = {n: math.exp(rivals[order[0]][0] - rivals[n][0]) + 1e-100 for n in order}
    total, entries = sum(odds.values()), [entry for _, entry in rivals]
    parts: dict[int, list[int]] = {}
    for n in [n for n in order if odds[n] > _NEGLIGIBLE and decoder.is_learned]:
        if whole := [m for m in odds if _is_part(entries[n], entries[m], decoder)]:
            gain = 1 + odds.pop(n) / sum(map(odds.__getitem__, whole))
            for m in whole:
                odds[m] *= gain
                parts.setdefault(m, []).append(n)
    pools: dict[tuple[str, frozenset[str]], list[int]] = {}
    for n in (n for n in odds if odds[n] > _NEGLIGIBLE):
        shape = decoder.shape(entries[n])
        pools.setdefault((entries[n].lemma, frozenset(shape.forms(entries[n].lemma))), []).append(n)
    same = max(pools.values(), key=lambda pool: sum(map(odds.__getitem__, pool)))
    tables: dict[tuple[str, int], Entry] = {}
    for n in (*same, *parts.get(same[0], ())):
        tables.setdefault(decoder.table_key(entries[n]), entries[n].entry)
    return Pool(same[0], sum(map(odds.__getitem__, same)) / total, tuple(tables.values())[1:])


def _is_part(part: Decoded, whole: Decoded, decoder: EntryDecoder) -> bool:
    if part.lemma != whole.lemma:
        return False
    cells = decoder.guesser.model.tables.cells
    own, more = (cells.get(x.entry.entry_class, ()) for x in (part, whole))
    if not 0 < len(own) < len(more) or not set(own) < set(more):
        return False
    return set(decoder.shape(part).forms(part.lemma)) <= set(decoder.shape(whole).forms(part.lemma))
