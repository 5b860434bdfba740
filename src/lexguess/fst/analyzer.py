"""Analyze and generate the words of the lexicon."""

import copy
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import filterfalse
from pathlib import Path
from typing import TYPE_CHECKING

from lexguess.fst.acceptor import Acceptor
from lexguess.fst.lookup import Lookup, letters_of
from lexguess.fst.realiser import Realiser
from lexguess.fst.tracing import trace_analysis, trace_word
from lexguess.grammar.lexicon import ROOT, START, Morph, Sublexicons
from lexguess.reading.loose_spelling import LooseSpelling
from lexguess.reading.orthography import Orthography
from lexguess.reading.words import ANY_APOSTROPHE, PLAIN, plain_signs

if TYPE_CHECKING:
    from lexguess.fst.bulk import BulkLookup

_Weighted = Iterable[tuple[str, float]]


class CompiledAnalyzer:
    """The compiled analyzer and generator. Each is loaded when it is first used.

    `lexicon` is the analyzer without the freely formed words: the same file, if there are none.
    """

    def __init__(self, lexicon: Path, analyzer: Path, generator: Path) -> None:
        self._lexicon: Callable[[], Lookup] = cache(partial(Lookup, lexicon))
        self._bulk: Callable[[], BulkLookup] = cache(partial(_bulk_lookup, lexicon))
        self._is_free = lexicon != analyzer
        self._is_partial = False
        self._analyzer = cache(partial(Lookup, analyzer)) if self._is_free else self._lexicon
        self._all_letters: Callable[[], frozenset[str]] = cache(partial(letters_of, analyzer))
        self._free_signs: frozenset[str] = frozenset()
        self._rebuilt: Callable[[], CompiledAnalyzer] = lambda: self
        self._generator: Callable[[], Lookup] = cache(partial(Lookup, generator, True))
        self._words: Callable[[], Acceptor] = cache(partial(Acceptor, analyzer))
        self._analyses: Callable[[], Acceptor] = cache(partial(Acceptor, generator))
        self._additions: _Additions | None = None
        self._loose = LooseSpelling()
        self._written: Callable[[], str] = str
        self._spellings: dict[bool, Orthography] = {}

    def spelt(self, loose: LooseSpelling, written: Callable[[], str]) -> "CompiledAnalyzer":
        """Return an analyzer that reads words as an `Orthography` with these arguments does."""
        other = copy.copy(self)
        other._loose, other._written, other._spellings = loose, written, {}
        return other

    def extended(
        self,
        sublexicons: Sublexicons,
        realiser: Realiser,
        rebuild: Callable[[], "CompiledAnalyzer"],
        is_partial: bool = False,
        shown: Callable[[str], str | None] = str,
    ) -> "CompiledAnalyzer":
        """Return an analyzer that also knows the entries in the Root of `sublexicons`.

        Their compounds and derivations take a new transducer. `rebuild` gives that, when needed.
        `is_partial` says that the lexicon itself has such words, beyond `sublexicons`. `shown`
        gives an analysis as the transducer would, or None where that would lack it.
        """
        other = copy.copy(self)
        other._rebuilt = cache(rebuild)
        other._additions, other._spellings = _Additions(sublexicons, realiser, shown), {}
        other._is_partial = is_partial or self._is_free
        return other

    def spelling(self, generating: bool = False) -> Orthography:
        if generating not in self._spellings:
            letters = (self._generator() if generating else self._lexicon()).letters
            if self._is_free and not generating:
                self._free_signs = self._all_letters().intersection(PLAIN) - letters
                letters |= self._all_letters()
            letters |= self._additions.alphabet if self._additions else frozenset()
            self._spellings[generating] = Orthography(letters, self._loose, self._written)
        return self._spellings[generating]

    def spellings(self, word: str, loose: LooseSpelling | None = None) -> list[str]:
        spelling = self._spellings.get(False) or self.spelling()
        if not self._free_signs.isdisjoint(word):
            # A range has a dash of its own, but in other words that sign stands for a hyphen.
            if any(map(self._analyzer(), cases := spelling.cases(word))):
                return cases
            return self.spellings(plain_signs(word, self._lexicon().letters), loose)
        if (
            loose is None
            and spelling.is_exact
            and word.islower()
            and not ANY_APOSTROPHE.search(word)
        ):
            return [word]
        cases = spelling.cases(spelling.with_own_apostrophes(word))
        if loose or spelling.is_loose:
            loose, words = loose or self._loose, self._words()
            cases += [spelt for case in cases for spelt in _accepted(case, loose, words)]
            cases = list(dict.fromkeys(cases))
        if spelling.has_free_marks:
            cases += [other for case in cases for other in spelling.equivalents(case)]
        return cases

    def analyze(self, word: str) -> list[str]:
        if self._may_hold_addition(word) and not self.lexicon_analyses(word):
            return self._rebuilt().analyze(word)
        return self._analyses_by(self._analyzer(), word)

    def lexicon_analyses(self, word: str) -> list[str]:
        return self._analyses_by(self._lexicon(), word)

    def all_lexicon_analyses(self, words: Sequence[str]) -> dict[str, list[str]]:
        """Return the `lexicon_analyses` of those of some different words that have any."""
        from lexguess.fst.bulk import TooManyPaths

        found: dict[str, list[tuple[str, float]]] = defaultdict(list)
        others = words
        if self.spelling().is_exact and not self._additions and not self._bulk().longer:
            bulk = self._bulk()
            # A word of these letters stands for itself alone.
            small = {x for x in bulk.letters if x.islower() and not ANY_APOSTROPHE.match(x)}
            plain = list(filter(small.issuperset, words))
            with suppress(TooManyPaths):
                numbers, texts, weights = bulk(plain)
                results = zip(texts, weights.tolist(), strict=True)
                for number, result in zip(numbers.tolist(), results, strict=True):
                    found[plain[number]].append(result)
                others = list(filterfalse(small.issuperset, words))
        analyses = {word: _in_order(results) for word, results in found.items()}
        for word in others:
            if own := self.lexicon_analyses(word):
                analyses[word] = own
        return analyses

    def _may_hold_addition(self, text: str) -> bool:
        return self._is_partial and self._additions is not None and self._additions.may_be_in(text)

    def _analyses_by(self, lookup: Lookup, word: str) -> list[str]:
        found: list[tuple[str, float]] = []
        for variant in self.spellings(word):
            found += lookup(variant).items()
            if self._additions:
                found += self._additions.analyze(variant)
        return _in_order(found) if found else []

    def generate(self, analysis: str) -> list[str]:
        lookup = self._generator()
        found = [*lookup(analysis).items()]
        if self._additions:
            found += self._additions.generate(analysis)
        if not found and self._may_hold_addition(analysis):
            return self._rebuilt().generate(analysis)
        if not found and self._loose:
            for spelt in _accepted(analysis, self._loose, self._analyses()):
                found += lookup(spelt).items()
        return _in_order(found)


def _bulk_lookup(path: Path) -> "BulkLookup":
    from lexguess.fst.bulk import BulkLookup  # A few words are spared the import of numpy.

    return BulkLookup(path)


def _accepted(text: str, loose: LooseSpelling, acceptor: Acceptor) -> list[str]:
    return loose.accepted(text, acceptor.start, acceptor.step, acceptor.is_final)


def _in_order(results: list[tuple[str, float]]) -> list[str]:
    if len(results) > 1:
        results.sort(key=lambda result: (round(result[1], 3), result[0]))
    return list(dict(results))


class _Additions:
    """Entries that no transducer has yet."""

    def __init__(
        self, sublexicons: Sublexicons, realiser: Realiser, shown: Callable[[str], str | None]
    ) -> None:
        self._shown = shown
        self._sublexicons = sublexicons
        self._realiser = realiser
        self.alphabet = frozenset(s for m in sublexicons[ROOT] for s in realiser.split(m.lower))
        # What a word must begin with to be a form of each entry.
        self._by_start: dict[str, dict[Morph, None]] = defaultdict(dict)
        for morph in sublexicons[ROOT]:
            trails = realiser.advance(realiser.start, realiser.read(morph))
            for start in [""] if START in sublexicons else [text for _, text in trails]:
                self._by_start[start][morph] = None
        # A first part or a base may change the end of the stem, and its capital.
        self._heads = {start[: max(len(start) - 2, 2)].lower() for start in self._by_start}

    def may_be_in(self, text: str) -> bool:
        return any(map(text.lower().__contains__, self._heads))

    def analyze(self, word: str) -> _Weighted:
        starts = (word[:length] for length in range(len(word) + 1))
        entries = [morph for start in starts for morph in self._by_start.get(start, ())]
        if not entries:
            return ()
        traces = trace_word({**self._sublexicons, ROOT: entries}, self._realiser, word)
        whole = (trace for trace, _ in traces if trace.is_whole)
        return [(text, trace.weight) for trace in whole if (text := self._shown(trace.analysis))]

    def generate(self, analysis: str) -> _Weighted:
        return [
            (form, trace.weight)
            for trace in trace_analysis(self._sublexicons, analysis)
            if trace.is_whole
            for form in self._realiser.surfaces(self._realiser.read(*trace.morphs))
        ]
