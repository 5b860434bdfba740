"""Choose among the few entries that are left in each contest."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lexguess.grammar.entries import Entry
from lexguess.harvesting.claims import Claims
from lexguess.harvesting.competition import FREE, Contests
from lexguess.harvesting.runs import run_sizes, run_starts
from lexguess.harvesting.spelling import Speller, Spelt
from lexguess.ranking.evidence import Corpus, attested, support_of
from lexguess.ranking.frequencies import Integers
from lexguess.workers import Meter, in_parallel

# What a rival gains by each thing that speaks for it. The two weights of its prior count against.
_SUPPORT, _WORD, _FULLNESS = 1.3, 1.0, 1.0
_LEMMA_SEEN, _LAST_PART = 1.5, 2.0
_LEMMA_WEIGHT, _ODDNESS = 0.7, 1.3

_AMPLE, _SURE = 8, 0.8
"""With so many words and such a share, an entry can be the last part of others."""
_SHORTEST_FIRST, _SHORTEST_LAST = 2, 3
_NAME = 0.9
_CHUNK = 2000


class Finding(NamedTuple):
    """The entry that has won a contest."""

    entry: Entry
    lemma: str
    share: float
    """Its probability, if one of the rivals is real."""
    support: float
    fullness: float
    forms: tuple[str, ...]
    """The words that no other entry explains, commonest first and in lower case."""
    most: float
    """The count of the first of them."""
    lemma_count: float
    lemma_weight: float
    oddness: float
    """The weight of its lemma's inflecting so."""
    has_last_part: bool
    """It ends in another entry."""
    is_parted: bool
    """It has a boundary, and so gives words that the contests did not know of."""


class _Rival(NamedTuple):
    merit: float
    spelt: Spelt
    row: int
    lemma_weight: float
    oddness: float
    cut: int
    """Where its last part begins, or 0."""


class Referee:
    """Settles contests. The entries with many words go first, since others may end in them."""

    def __init__(
        self, claims: Claims, contests: Contests, owners: Integers, speller: Speller, corpus: Corpus
    ) -> None:
        self._claims, self._contests, self._owners = claims, contests, owners
        self._speller, self._corpus = speller, corpus
        self._last_parts: dict[str, str] = {}

    def findings(self, meter: Meter) -> list[Finding]:
        """Return the best entry of each contest."""
        starts = run_starts(self._contests.places)
        firsts = np.flatnonzero(starts)
        spans = np.stack([firsts, firsts + run_sizes(starts)], axis=1)
        is_ample = self._contests.sizes[firsts] >= _AMPLE
        lexicon = self._corpus.lexicon
        self._corpus.shares  # noqa: B018 - Fit them once, before the workers are forked.
        self._last_parts = dict(zip(lexicon.entries, lexicon.lemmas, strict=True))
        found = list(self._settle(spans[is_ample], meter, "Choosing the common entries"))
        self._last_parts |= {str(x.entry): x.lemma for x in found if x.share >= _SURE}
        found += self._settle(spans[~is_ample], meter, "Choosing the rare entries")
        taken = {form for x in found if x.is_parted for form in x.forms}
        return [
            x for x in found if x.is_parted or 2 * len(taken.intersection(x.forms)) < len(x.forms)
        ]

    def _settle(self, spans: Integers, meter: Meter, job: str) -> Iterator[Finding]:
        def settle(first: int) -> list[Finding]:
            chunk = spans[first : first + _CHUNK].tolist()
            return list(filter(None, (self._best(range(*span)) for span in chunk)))

        for found in in_parallel(settle, range(0, len(spans), _CHUNK), meter, job):
            yield from found

    def _best(self, rows: range) -> Finding | None:
        claims, contests, speller = self._claims, self._contests, self._speller
        spelt = {
            row: x
            for row in rows
            if contests.sizes[row] > 1 and (x := speller.spell(claims, contests.entries[row]))
        }
        if not spelt:
            return None
        counts = self._corpus.index.counts({x.lemma for x in spelt.values()})
        # The forms of one word come and go together, so many count for less than their number.
        trust = _SUPPORT / math.sqrt(contests.sizes[rows.start : rows.stop].max())
        rivals = []
        for row, x in spelt.items():
            (lemma_weight, oddness), cut = speller.weights(x), self._last_part(x)
            merit = trust * contests.supports.item(row) + _WORD * contests.sizes.item(row)
            merit += _FULLNESS * math.log(contests.fullness.item(row))
            merit += _LEMMA_SEEN * (x.lemma in counts) + _LAST_PART * bool(cut)
            merit -= _LEMMA_WEIGHT * lemma_weight + _ODDNESS * oddness
            merit -= claims.weights.item(contests.entries[row])
            rivals.append(_Rival(merit, x, row, lemma_weight, oddness, cut))
        best, share = self._leader(rivals)
        return self._finding(best, share, counts.get(best.spelt.lemma, 0.0))

    def _last_part(self, spelt: Spelt) -> int:
        """Return where the longest entry begins that this one ends in, or 0."""
        text, lemma = str(spelt.entry), spelt.lemma
        for cut in range(_SHORTEST_FIRST, len(lemma) - _SHORTEST_LAST + 1):
            if self._last_parts.get(text[cut:]) == lemma[cut:]:
                return cut
        return 0

    def _leader(self, rivals: Sequence[_Rival]) -> tuple[_Rival, float]:
        """Return the best rival and its probability. Those with one table count as one."""
        ranked = sorted(rivals, key=lambda rival: (-rival.merit, rival.spelt.entry))
        odds = [math.exp(rival.merit - ranked[0].merit) for rival in ranked]
        tables = defaultdict(list)
        for place, rival in enumerate(ranked):
            if odds[place] > 1e-3:
                tables[self._speller.table(rival.spelt)].append(place)
        same = max(tables.values(), key=lambda places: sum(odds[place] for place in places))
        return ranked[same[0]], sum(odds[place] for place in same) / sum(odds)

    def _finding(self, best: _Rival, share: float, lemma_count: float) -> Finding:
        contests, speller, readings = self._contests, self._speller, self._speller.readings
        words = self._claims.words_of(contests.entries[best.row])
        owners = self._owners[words]
        own = words[(owners == contests.places[best.row]) | (owners == FREE)]
        spelt, support = best.spelt, contests.supports.item(best.row)
        forms = readings.commonest_first(own)
        if parted := self._parted(best):
            spelt, support = parted, support_of(self._corpus, parted.entry)
            forms = [form.lower() for form in attested(self._corpus, parted.entry)]
        elif (
            readings.capitals[own].sum() > _NAME * readings.counts[own].sum()
            and self._corpus.index.has_capitals
        ):
            spelt = speller.as_name(spelt, forms[0])
        return Finding(
            spelt.entry,
            spelt.lemma,
            share,
            support,
            contests.fullness.item(best.row),
            tuple(forms),
            float(readings.counts[own].max()),
            lemma_count,
            best.lemma_weight,
            best.oddness,
            bool(best.cut),
            bool(parted),
        )

    def _parted(self, rival: _Rival) -> Spelt | None:
        """Return a compound with its boundary, if that changes its forms and the corpus agrees."""
        speller, plain, cut = self._speller, rival.spelt, rival.cut
        if not (cut and speller.boundary):
            return None
        stem, entry_class = plain.entry
        parted = speller.read(Entry(stem[:cut] + speller.boundary + stem[cut:], entry_class))
        if (
            not parted
            or parted.lemma != plain.lemma
            or speller.table(parted) == speller.table(plain)
        ):
            return None
        seen, seen_plain = (len(attested(self._corpus, x.entry)) for x in (parted, plain))
        # Where the corpus has no form that tells, the first part must be a word of its own.
        is_word = bool(self._corpus.index.counts([plain.lemma[:cut]]))
        return parted if seen + is_word > max(seen_plain, 2) else None
