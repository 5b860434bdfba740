"""Explain a corpus's words by greedy set cover, and list the alternatives to each chosen entry.

A covered word is no evidence for later entries: once a verb has its participles, they make no noun.
"""

from typing import Any, NamedTuple

import numpy as np

from lexguess.harvesting.candidates import Candidates
from lexguess.harvesting.ragged_arrays import Mask, group_sizes, group_starts, offsets
from lexguess.harvesting.readings import Readings
from lexguess.harvesting.support import SupportModel
from lexguess.ranking.frequencies import Floats, Integers
from lexguess.workers import Meter, in_parallel

FREE, SHARED = -1, -2
"""The owner of a word that no entry explains, and of one that a known entry or several do."""

_CLASS_PRIOR = 0.7  # A cheap stand-in for the ranking model, which the reranking then asks.
_BEAM, _N_BEST = 18.0, 8  # Limits on the lists, since reranking costs a lemma for each entry.


def supported_candidates(readings: Readings, model: SupportModel, meter: Meter) -> Candidates:
    """Return the entries whose support is positive, on the words that the analyzer lacks."""

    def prune(shard: tuple[int, int]) -> Candidates:
        found = model.candidates(readings.shard(shard))
        everyone = np.arange(len(found))
        return found.only(everyone[_supports(found, model, everyone, ~readings.known) > 0])

    return Candidates.joined(in_parallel(prune, readings.shards(), meter, "Weighing the entries"))


def _supports(found: Candidates, model: SupportModel, entries: Integers, is_free: Mask) -> Floats:
    supports = np.zeros(len(entries), dtype=np.float32)
    for batch, rows in found.batches(entries):
        supports[batch] = model.support(found, entries[batch], rows, is_free[found.words[rows]])
    return supports


def greedy_cover(found: Candidates, model: SupportModel, known: Mask, meter: Meter) -> Integers:
    """Take the best entry and its words, then the best on the words that are left, and so on.

    Entries that have no free word in common do not affect each other, so each round takes all
    those that are the best on every free word of theirs.
    """
    is_free = ~known
    alive = found.sorted(np.arange(len(found), dtype=np.int32))
    cover = [alive[:0]]
    while len(alive):
        meter("Sharing out the words", len(found) - len(alive), len(found))
        gains = _supports(found, model, alive, is_free)
        gains -= _CLASS_PRIOR * model.class_weights[found.classes[alive]] + found.weights[alive]
        order = np.argsort(-gains, kind="stable")
        alive = alive[order[gains[order] > 0]]
        best = np.full(len(known), len(alive), dtype=np.int32)
        ranks = np.arange(len(alive), dtype=np.int32)
        free_words, best_words = np.zeros((2, len(alive)), dtype=np.int32)
        for batch, rows in found.batches(alive):
            words, row_ranks = found.words[rows], ranks[batch].repeat(found.sizes[alive[batch]])
            np.minimum.at(best, words, row_ranks)
            is_best = is_free[words] & (best[words] == row_ranks)
            free_words[batch] = found.count_words(alive[batch], rows, is_free[words])
            best_words[batch] = found.count_words(alive[batch], rows, is_best)
        cover.append(alive[(best_words == free_words) & (free_words > 1)])
        for _, rows in found.batches(cover[-1]):
            is_free[found.words[rows]] = False
        alive = alive[(best_words < free_words) & (free_words > 1)]
    return found.sorted(np.concatenate(cover))


def word_owners(found: Candidates, cover: Integers, known: Mask) -> Integers:
    """Return for each word the place in `cover` of its only entry there, or FREE or SHARED."""
    owners = np.full(len(known), FREE, dtype=np.int32)
    times_covered = known * np.int32(2)
    for batch, rows in found.batches(cover):
        is_start = found.is_word_start(rows)
        places = np.arange(batch.start, batch.stop).repeat(found.sizes[cover[batch]])
        owners[found.words[rows[is_start]]] = places[is_start]
        np.add.at(times_covered, found.words[rows[is_start]], np.int32(1))
    owners[times_covered > 1] = SHARED
    return owners


class NBestLists(NamedTuple):
    """For each place in the cover, the entries that could fill it, best first: a row for each."""

    places: Integers
    entries: Integers
    supports: Floats
    """What the entry would have in that place, with the rest of the cover as it is."""
    sizes: Integers
    """How many words it would have there."""
    masses: Floats
    """The probability mass of the cells that those words fill."""


def n_best_lists(found: Candidates, model: SupportModel, owners: Integers) -> NBestLists:
    """Return for each place in the cover the best entries that give half of its words or more."""
    owned = np.bincount(owners[owners >= 0])
    everyone = np.arange(len(found), dtype=np.int32)
    nothing = np.zeros(0, dtype=np.float32)
    parts: list[tuple[Any, ...]] = [(everyone[:0], everyone[:0], nothing, everyone[:0], nothing)]
    for batch, rows in found.batches(everyone):
        row_owners = owners[found.words[rows]]
        pairs = np.arange(batch.start, batch.stop).repeat(found.sizes[batch]) * len(owned)
        is_owned = (row_owners >= 0) & found.is_word_start(rows)
        pairs, common = np.unique((pairs + row_owners)[is_owned], return_counts=True)
        entries, places = np.divmod(pairs, max(len(owned), 1))
        is_listed = (2 * common >= owned[places]) & (owned[places] > 1)
        entries, places = entries[is_listed].astype(np.int32), places[is_listed].astype(np.int32)
        for part, rows in found.batches(entries):
            row_owners = owners[found.words[rows]]
            is_own = row_owners == places[part].repeat(found.sizes[entries[part]])
            is_own |= row_owners == FREE
            supports = model.support(found, entries[part], rows, is_own).astype(np.float32)
            sizes = found.count_words(entries[part], rows, is_own)
            masses = model.mass(found, entries[part], rows, is_own)
            parts.append((places[part], entries[part], supports, sizes, masses))
    lists = NBestLists(*map(np.concatenate, zip(*parts, strict=True)))
    parts.clear()
    gains = lists.supports - _CLASS_PRIOR * model.class_weights[found.classes[lists.entries]]
    order = np.lexsort((found.texts[lists.entries], -gains, lists.places))
    lengths = group_sizes(group_starts(lists.places[order]))
    firsts, gains = offsets(lengths).repeat(lengths), gains[order]
    kept = order[(gains > gains[firsts] - _BEAM) & (np.arange(len(order)) < firsts + _N_BEST)]
    return NBestLists._make(column[kept] for column in lists)
