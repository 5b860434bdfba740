"""The criterion of Koskenniemi (2018): an entry is right if no other gives all its forms."""

from collections.abc import Iterator

import numpy as np

from lexguess.harvesting.candidates import Candidates
from lexguess.harvesting.decoding import EntryDecoder
from lexguess.harvesting.ragged_arrays import offsets
from lexguess.harvesting.reports import Harvested, harvested
from lexguess.harvesting.support import SupportModel
from lexguess.ranking.evidence import Corpus
from lexguess.ranking.frequencies import Integers
from lexguess.workers import Meter, in_parallel

_FEWEST_FORMS = 8
_CHUNK = 5000


def unique_entries(corpus: Corpus, decoder: EntryDecoder, meter: Meter) -> Iterator[Harvested]:
    """Yield the new entries that eight or more core forms in the corpus single out."""
    readings, known = decoder.readings, decoder.guesser.lexicon
    model = SupportModel(readings, corpus)

    def prune(shard: tuple[int, int]) -> Candidates:
        rows = readings.shard(shard)
        found = model.candidates(rows[model.cells.is_core[rows["cell"]]])
        sizes = np.add.reduceat(found.is_word_start(), found.firsts, dtype=np.int32)
        return found.only(np.flatnonzero(sizes >= _FEWEST_FORMS))

    found = Candidates.joined(in_parallel(prune, readings.shards(), meter, "Counting the forms"))
    # An inverted index, from each word to its entries.
    words = found.words[found.is_word_start()]
    postings = np.arange(len(found)).repeat(found.sizes)[found.is_word_start()][np.argsort(words)]
    lengths = np.bincount(words)
    firsts = offsets(lengths)

    def supersets(entry: int, own: Integers) -> Iterator[int]:
        word, needed = own[lengths[own].argmin()], set(own.tolist())
        for other in postings[firsts[word] : firsts[word] + lengths[word]].tolist():
            if other != entry and needed.issubset(found.words_of(other).tolist()):
                yield other

    def accept(entries: Integers) -> list[Harvested]:
        accepted = []
        for entry in entries.tolist():
            own, decoded = found.words_of(entry), decoder.decode(found, entry)
            if not decoded or decoded.entry in known:
                continue
            others = (decoder.decode(found, other) for other in supersets(entry, own))
            # Two spellings of one table are one entry.
            table = decoder.table_key(decoded)
            if all(
                x.entry > decoded.entry and x.entry not in known and decoder.table_key(x) == table
                for x in filter(None, others)
            ):
                forms = readings.commonest_first(own)
                accepted.append(harvested(decoded.entry, decoded.lemma, 1.0, forms))
        return accepted

    order = np.argsort(found.words[found.firsts])
    chunks = np.split(order, range(_CHUNK, len(order), _CHUNK))
    for accepted in in_parallel(accept, chunks, meter, "Comparing the entries"):
        yield from accepted
