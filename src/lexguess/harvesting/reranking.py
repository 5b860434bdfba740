"""Rerank each n-best list of the set cover with a conditional logit model.

`sal{kØ}u /n` and `salu /n` both give *salun* and *salussa*, but only one has its lemma attested.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from operator import mul
from typing import NamedTuple

import numpy as np

from lexguess.grammar.entries import Entry, part_of_speech
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.word_shapes import final_letters
from lexguess.harvesting.candidates import Candidates
from lexguess.harvesting.decoding import Decoded, EntryDecoder
from lexguess.harvesting.gaps import Table
from lexguess.harvesting.pooling import best_pool
from lexguess.harvesting.priors import OwnPriors
from lexguess.harvesting.ragged_arrays import group_sizes, group_starts
from lexguess.harvesting.set_cover import FREE, NBestLists
from lexguess.parameters import fitted
from lexguess.ranking.evidence import Corpus, attested, observe
from lexguess.ranking.frequencies import Integers
from lexguess.workers import Meter, in_parallel

_HEAD_WORDS, _HEAD_PROBABILITY = 8, 0.8  # Only so sure a new entry may head a compound.
_SHORTEST_MODIFIER, _SHORTEST_HEAD = 2, 3  # Shorter parts of a compound match by chance.
_NAME_CAPITALS = 0.9  # Any word has a capital now and then, at the start of a sentence.
_CHANGING_LETTERS = 3  # How much of a lemma its combining form may replace.
_CHUNK = 2000


class Features(NamedTuple):
    """What the conditional logit knows of an entry. `parameters.toml` explains each."""

    support: float
    words: float
    log_mass: float
    has_lemma: float
    has_head: float
    lemma_weight: float
    inflection_weight: float
    syncretic_lemma: float
    pattern_weight: float


class Hypothesis(NamedTuple):
    """A row of an n-best list."""

    decoded: Decoded
    row: int
    features: Features
    weight: float
    """What the grammar's tables give the entry, less the linear score of its features."""
    lemma_count: float


class Winner(NamedTuple):
    """The best entry of an n-best list."""

    entry: Entry
    lemma: str
    probability: float
    """Given that some entry of the list is real."""
    support: float
    features: Features
    forms: tuple[str, ...]
    """The words that no other entry explains, commonest first and in lower case."""
    top_count: float
    lemma_count: float
    has_boundary: bool
    """It was split as a compound, and so gives words that the set cover did not know of."""
    kind: tuple[str, str]
    pattern_weight: float
    table: Table
    others: tuple[Entry, ...]
    """The entries whose probability it has been given, since no corpus can tell them from it."""


class Reranker:
    """Chooses from the lists. Those with many words go first, since others may end in them."""

    def __init__(
        self,
        found: Candidates,
        lists: NBestLists,
        owners: Integers,
        decoder: EntryDecoder,
        corpus: Corpus,
    ) -> None:
        self._found, self._lists, self._owners = found, lists, owners
        self.priors: OwnPriors | None = None
        """What an earlier pass has learned of the lemmas and their classes."""
        self._decoder, self._corpus = decoder, corpus
        self._capitals = _usual_capitals(corpus.lexicon)
        self._heads: dict[str, str] = {}
        self._lemmas: set[str] = set()
        self._stems: set[str] = set()
        self._final_letters: frozenset[str] = frozenset()
        name = "learned_reranking" if decoder.is_learned else "harvest_reranking"
        self.coefficients = Features(**fitted(name))
        starts = group_starts(lists.places)
        firsts = np.flatnonzero(starts)
        self.spans = np.stack([firsts, firsts + group_sizes(starts)], axis=1)
        """Where each list starts and stops."""

    def winners(self, meter: Meter) -> list[Winner]:
        """Return the best entry of each list, unless the lexicon has it."""
        is_common = self._lists.sizes[self.spans[:, 0]] >= _HEAD_WORDS
        lexicon = self._corpus.lexicon
        _ = self._corpus.shares  # Estimate them once, before the workers are forked.
        self._add_heads(dict(zip(lexicon.entries, lexicon.lemmas, strict=True)))
        best = list(self._choose(self.spans[is_common], meter, "Choosing the common entries"))
        self._add_heads({str(x.entry): x.lemma for x in best if x.probability >= _HEAD_PROBABILITY})
        best += self._choose(self.spans[~is_common], meter, "Choosing the rare entries")
        taken = {form for x in best if x.has_boundary for form in x.forms}
        left = (x for x in best if x.has_boundary or 2 * len(taken & {*x.forms}) < len(x.forms))
        return [x for x in left if x.entry not in lexicon]

    def sample(self, most: int, fewest_words: int, meter: Meter) -> list[Winner]:
        """Return the best entries of some evenly spaced lists that have enough words."""
        spans = self.spans[self._lists.sizes[self.spans[:, 0]] >= fewest_words]
        return list(self._choose(spans[:: len(spans) // most + 1], meter, "Learning the priors"))

    def _add_heads(self, lemmas: dict[str, str]) -> None:
        self._heads |= lemmas
        self._lemmas.update(lemmas.values())
        self._stems.update(
            lemma[: len(lemma) - cut]
            for lemma in lemmas.values()
            for cut in range(min(_CHANGING_LETTERS, len(lemma) - _SHORTEST_HEAD) + 1)
        )
        self._final_letters = final_letters(self._lemmas)

    def _choose(self, spans: Integers, meter: Meter, job: str) -> Iterator[Winner]:
        def choose(first: int) -> list[Winner]:
            if self.priors:
                self.priors.forget()
            lists = (self.hypotheses(*span) for span in spans[first : first + _CHUNK].tolist())
            return [self._winner(hypotheses) for hypotheses in lists if hypotheses]

        for winners in in_parallel(choose, range(0, len(spans), _CHUNK), meter, job):
            yield from winners

    def hypotheses(self, start: int, stop: int) -> list[Hypothesis]:
        """Return the entries of one list that have a lemma and two words, with their features."""
        found, lists, decoder = self._found, self._lists, self._decoder
        rows = (row for row in range(start, stop) if lists.sizes[row] > 1)
        decoded = {row: x for row in rows if (x := decoder.decode(found, lists.entries[row]))}
        counts = self._corpus.index.counts({x.lemma for x in decoded.values()})
        # The forms of one word are correlated, so many count for less than their number.
        root = math.sqrt(lists.sizes[start:stop].max())
        hypotheses = []
        for row, x in decoded.items():
            weight = pattern_weight = found.weights.item(lists.entries[row])
            # A lemma that other cells spell alike may be attested as one of those.
            cells = decoder.shape(x).lemma_cells if decoder.is_learned and x.lemma in counts else 1
            if self.priors:  # They know better than the patterns what is rare.
                (lemma_weight, inflection_weight), weight = self.priors.weights(x, weight), 0.0
            else:
                lemma_weight, inflection_weight = decoder.weights(x)
            features = Features(
                support=lists.supports.item(row) / root,
                words=lists.sizes.item(row),
                log_mass=math.log(lists.masses.item(row)),
                has_lemma=x.lemma in counts,
                has_head=any(self._head_starts(x)),
                lemma_weight=lemma_weight,
                inflection_weight=inflection_weight,
                syncretic_lemma=math.log(cells),
                pattern_weight=min(pattern_weight, 6),
            )
            weight -= sum(map(mul, features, self.coefficients))
            hypotheses.append(Hypothesis(x, row, features, weight, counts.get(x.lemma, 0.0)))
        return hypotheses

    def _head_starts(self, decoded: Decoded) -> Iterator[int]:
        """Yield where each entry begins that this one ends in, the longest first."""
        text, lemma = str(decoded.entry), decoded.lemma
        cuts = range(_SHORTEST_MODIFIER, len(lemma) - _SHORTEST_HEAD + 1)
        return (cut for cut in cuts if self._heads.get(text[cut:]) == lemma[cut:])

    def _winner(self, hypotheses: Sequence[Hypothesis]) -> Winner:
        lists, readings, corpus = self._lists, self._decoder.readings, self._corpus
        pool = best_pool([(x.weight, x.decoded) for x in hypotheses], self._decoder)
        best = hypotheses[pool.best]
        words = self._found.words_of(lists.entries[best.row])
        owners = self._owners[words]
        own = words[(owners == lists.places[best.row]) | (owners == FREE)]
        decoded, support = best.decoded, lists.supports.item(best.row)
        forms = readings.commonest_first(own)
        counts, capitals = readings.counts[own], readings.capitals[own].sum()
        usual = self._capitals.get(part_of_speech(decoded.entry.entry_class))
        if split := self._with_boundary(decoded, best.lemma_count):
            decoded, support = split, next(observe(corpus, [split.entry])).support()
            forms = list(map(corpus.index.spelling.lower, attested(corpus, split.entry)))
        elif corpus.index.has_capitals and capitals > _NAME_CAPITALS * counts.sum():
            decoded = self._decoder.recased(decoded, forms[0], is_capital=True)
        elif usual is not None and usual != decoded.lemma[:1].isupper():
            decoded = self._decoder.recased(decoded, forms[0], usual)
        return Winner(
            decoded.entry,
            decoded.lemma,
            pool.probability,
            support,
            best.features,
            tuple(forms),
            float(counts.max()),
            best.lemma_count,
            bool(split),
            decoded.kind,
            self._found.weights.item(lists.entries[best.row]),
            self._table(decoded, None if split else words),
            () if decoded is not best.decoded else pool.others,
        )

    def _table(self, decoded: Decoded, words: Integers | None) -> Table:
        """Return an entry's slots with their counts. Given its `words`, the index is not asked."""
        readings, index, shape = (
            self._decoder.readings,
            self._corpus.index,
            self._decoder.shape(decoded),
        )
        stem, key = shape.stem(decoded.lemma), index.spelling.key
        if words is None:
            counts = {key(form): n for form, n in index.counts(shape.forms(decoded.lemma)).items()}
        else:
            spelt = map(key, map(readings.word, words.tolist()))
            counts = dict(zip(spelt, readings.counts[words].tolist(), strict=True))
        found = (sum(counts.get(key(stem + x), 0.0) for x in slot) for slot in shape.slots)
        return Table(decoded.lemma, shape, tuple(found))

    def _with_boundary(self, plain: Decoded, count: float) -> Decoded | None:
        """Return a compound with its boundary, if that changes its forms and the corpus agrees."""
        decoder, (stem, entry_class) = self._decoder, plain.entry
        cuts = self._head_starts(plain) if decoder.boundary else iter(())
        cut = next((cut for cut in cuts if self._is_modifier(plain.lemma[:cut], count)), 0)
        if not cut:
            return None
        split = decoder.with_lemma(Entry(stem[:cut] + decoder.boundary + stem[cut:], entry_class))
        if not split or split.lemma != plain.lemma:
            return None
        if decoder.table_key(split) == decoder.table_key(plain):
            return None
        seen, seen_plain = (len(attested(self._corpus, x.entry)) for x in (split, plain))
        # Where the corpus has no form that tells, the modifier must be a word of its own.
        is_word = bool(self._corpus.index.counts([plain.lemma[:cut]]))
        return split if seen + is_word > max(seen_plain, 2) else None

    def _is_modifier(self, first: str, count: float) -> bool:
        """Tell whether a string can begin a compound whose lemma has this count.

        It is a lemma. Or else it ends as words do, and is either commoner than the compound or a
        lemma with another end: a genitive, or a combining form.
        """
        if first in self._lemmas or not first[-1].isalpha():
            return True
        if first[-1] not in self._final_letters:
            return False
        return first[:-1] in self._stems or self._corpus.index.counts([first]).get(first, 0) > count


def _usual_capitals(lexicon: Lexemes) -> dict[str, bool]:
    """Tell for each part of speech whether it has a capital, where some has one as a rule."""
    found = defaultdict(list)
    for entry, lemma in zip(lexicon.entries, lexicon.lemmas, strict=True):
        found[part_of_speech(entry)].append(lemma[:1].isupper())
    shares = {kind: sum(own) / len(own) for kind, own in found.items()}
    usual = {kind: x > 0.5 for kind, x in shares.items() if max(x, 1 - x) > _NAME_CAPITALS}
    return usual if any(usual.values()) else {}
