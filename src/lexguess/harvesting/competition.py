"""Let entries compete for words: one that a better entry explains is no evidence for another."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from lexguess.harvesting.claims import Claims, Scales
from lexguess.harvesting.readings import Readings
from lexguess.harvesting.runs import Flags, batches, offsets, run_sizes, run_starts
from lexguess.ranking.frequencies import Floats, Integers
from lexguess.workers import Meter, in_parallel

FREE, SHARED = -1, -2
"""The owner of a word that no entry explains, and of one that a known entry or several do."""

_BATCH = 100_000
_CLASS_TRUST = 0.7
_NEAR = 18.0
"""A rival whose support is further than this behind the winner's cannot catch up."""
_MOST_RIVALS = 8


def contenders(readings: Readings, scales: Scales, meter: Meter) -> Claims:
    """Return the entries that the corpus would support if they had no rivals but the known."""

    def sift(shard: tuple[int, int]) -> Claims:
        claims = scales.claims(readings.shard(shard))
        everyone = np.arange(len(claims))
        return claims.only(everyone[_supports(claims, scales, everyone, ~readings.known) > 0])

    return Claims.joined(in_parallel(sift, readings.shards(), meter, "Weighing the entries"))


def _batches(claims: Claims, entries: Integers) -> Iterator[tuple[slice, Integers]]:
    for batch in batches(claims.sizes[entries], _BATCH):
        yield batch, claims.rows(entries[batch])


def _supports(claims: Claims, scales: Scales, entries: Integers, is_free: Flags) -> Floats:
    supports = np.zeros(len(entries), dtype=np.float32)
    for batch, rows in _batches(claims, entries):
        supports[batch] = scales.support(claims, entries[batch], rows, is_free[claims.words[rows]])
    return supports


def _count(claims: Claims, entries: Integers, rows: Integers, is_counted: Flags) -> Integers:
    """Return how many words each entry has among the counted rows."""
    is_counted = is_counted & claims.is_new_word(rows)
    return np.add.reduceat(is_counted, offsets(claims.sizes[entries]), dtype=np.int32)


def choose_winners(claims: Claims, scales: Scales, known: Flags, meter: Meter) -> Integers:
    """Take the best entry and its words, then the best on the words that are left, and so on.

    Entries that have no free word in common do not affect each other, so each round takes all
    those that are the best on every free word of theirs.
    """
    is_free = ~known
    # The order of the claims varies from run to run, and must not settle a tie.
    alive = np.lexsort((claims.texts, claims.words[claims.firsts])).astype(np.int32)
    winners = [alive[:0]]
    while len(alive):
        meter("Sharing out the words", len(claims) - len(alive), len(claims))
        merits = _supports(claims, scales, alive, is_free)
        merits -= _CLASS_TRUST * (scales.class_weights[claims.classes[alive]])
        merits -= claims.weights[alive]
        order = np.argsort(-merits, kind="stable")
        alive = alive[order[merits[order] > 0]]
        best = np.full(len(known), len(alive), dtype=np.int32)
        ranks = np.arange(len(alive), dtype=np.int32)
        free_words, best_words = np.zeros((2, len(alive)), dtype=np.int32)
        for batch, rows in _batches(claims, alive):
            words, row_ranks = claims.words[rows], ranks[batch].repeat(claims.sizes[alive[batch]])
            np.minimum.at(best, words, row_ranks)
            is_best = is_free[words] & (best[words] == row_ranks)
            free_words[batch] = _count(claims, alive[batch], rows, is_free[words])
            best_words[batch] = _count(claims, alive[batch], rows, is_best)
        winners.append(alive[(best_words == free_words) & (free_words > 1)])
        for _, rows in _batches(claims, winners[-1]):
            is_free[claims.words[rows]] = False
        alive = alive[(best_words < free_words) & (free_words > 1)]
    chosen = np.concatenate(winners)
    return chosen[np.lexsort((claims.texts[chosen], claims.words[claims.firsts[chosen]]))]


def word_owners(claims: Claims, winners: Integers, known: Flags) -> Integers:
    """Return for each word the place of its only winner in `winners`, or FREE or SHARED."""
    owners = np.full(len(known), FREE, dtype=np.int32)
    claimants = known * np.int32(2)
    for batch, rows in _batches(claims, winners):
        is_new = claims.is_new_word(rows)
        places = np.arange(batch.start, batch.stop).repeat(claims.sizes[winners[batch]])
        owners[claims.words[rows[is_new]]] = places[is_new]
        np.add.at(claimants, claims.words[rows[is_new]], np.int32(1))
    owners[claimants > 1] = SHARED
    return owners


@dataclass(frozen=True)
class Contests:
    """Each winner beside the entries that could take its place, best first. It is one of them."""

    places: Integers
    entries: Integers
    supports: Floats
    """What the entry would have in the winner's place, with all the other winners as they are."""
    sizes: Integers
    """How many words it would have there."""
    fullness: Floats
    """The part of a word's tokens that the cells of those words usually have."""


def find_contests(claims: Claims, scales: Scales, owners: Integers) -> Contests:
    """Return the rivals of each winner: the entries that give half of its own words or more."""
    owned = np.bincount(owners[owners >= 0])
    everyone = np.arange(len(claims), dtype=np.int32)
    nothing = np.zeros(0, dtype=np.float32)
    found: list[tuple[Any, ...]] = [(everyone[:0], everyone[:0], nothing, everyone[:0], nothing)]
    for batch, rows in _batches(claims, everyone):
        row_owners = owners[claims.words[rows]]
        pairs = (
            np.arange(batch.start, batch.stop).repeat(claims.sizes[batch]) * len(owned) + row_owners
        )
        pairs, common = np.unique(
            pairs[(row_owners >= 0) & claims.is_new_word(rows)], return_counts=True
        )
        entries, places = np.divmod(pairs, max(len(owned), 1))
        is_rival = (2 * common >= owned[places]) & (owned[places] > 1)
        entries, places = entries[is_rival].astype(np.int32), places[is_rival].astype(np.int32)
        for part, rows in _batches(claims, entries):
            row_owners = owners[claims.words[rows]]
            is_own = row_owners == places[part].repeat(claims.sizes[entries[part]])
            is_own |= row_owners == FREE
            supports = scales.support(claims, entries[part], rows, is_own).astype(np.float32)
            sizes = _count(claims, entries[part], rows, is_own)
            fullness = scales.fullness(claims, entries[part], rows, is_own)
            found.append((places[part], entries[part], supports, sizes, fullness))
    places, entries, supports, sizes, fullness = map(np.concatenate, zip(*found, strict=True))
    found.clear()
    merits = supports - _CLASS_TRUST * scales.class_weights[claims.classes[entries]]
    order = np.lexsort((claims.texts[entries], -merits, places))
    crowds = run_sizes(run_starts(places[order]))
    leaders, merits = offsets(crowds).repeat(crowds), merits[order]
    is_near = (merits > merits[leaders] - _NEAR) & (np.arange(len(order)) < leaders + _MOST_RIVALS)
    near = order[is_near]
    return Contests(places[near], entries[near], supports[near], sizes[near], fullness[near])
