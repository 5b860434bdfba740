"""The criterion of Koskenniemi (2018): an entry is right if no other gives all its forms."""

from collections.abc import Iterator

import numpy as np

from lexguess.harvesting.claims import Claims, Scales
from lexguess.harvesting.reports import Harvested, harvested
from lexguess.harvesting.runs import offsets
from lexguess.harvesting.spelling import Speller
from lexguess.ranking.frequencies import Integers
from lexguess.workers import Meter, in_parallel

_FEWEST = 8
_CHUNK = 5000


def unique_entries(scales: Scales, speller: Speller, meter: Meter) -> Iterator[Harvested]:
    """Yield the new entries that eight or more core forms in the corpus single out."""
    readings = speller.readings

    def sift(shard: tuple[int, int]) -> Claims:
        rows = readings.shard(shard)
        claims = scales.claims(rows[scales.cells.is_core[rows["cell"]]])
        sizes = np.add.reduceat(claims.is_new_word(slice(None)), claims.firsts, dtype=np.int32)
        return claims.only(np.flatnonzero(sizes >= _FEWEST))

    parts = in_parallel(sift, readings.shards(), meter, "Counting the forms")
    claims = Claims.joined(parts)
    is_new = claims.is_new_word(slice(None))
    words = claims.words[is_new]
    claimants = np.arange(len(claims)).repeat(claims.sizes)[is_new][np.argsort(words)]
    crowds = np.bincount(words)
    firsts = offsets(crowds)

    def wider(entry: int, own: Integers) -> Iterator[int]:
        word, needed = own[crowds[own].argmin()], set(own.tolist())
        for other in claimants[firsts[word] : firsts[word] + crowds[word]].tolist():
            if other != entry and needed.issubset(claims.words_of(other).tolist()):
                yield other

    def judge(entries: Integers) -> list[Harvested]:
        found = []
        for entry in entries.tolist():
            own = claims.words_of(entry)
            spelt = speller.spell(claims, entry)
            if not spelt or spelt.entry in speller.guesser.lexicon:
                continue
            others = (speller.spell(claims, other) for other in wider(entry, own))
            # Two spellings of one table are one entry.
            table, known = speller.table(spelt), speller.guesser.lexicon
            if all(
                x.entry > spelt.entry and x.entry not in known and speller.table(x) == table
                for x in filter(None, others)
            ):
                forms = readings.commonest_first(own)
                found.append(harvested(spelt.entry, spelt.lemma, 1.0, forms))
        return found

    order = np.argsort(claims.words[claims.firsts])
    chunks = np.split(order, range(_CHUNK, len(order), _CHUNK))
    for found in in_parallel(judge, chunks, meter, "Comparing the entries"):
        yield from found
