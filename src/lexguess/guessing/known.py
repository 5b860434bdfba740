"""The words of the lexicon, as they bear on a guess: whole, as last parts, and as examples."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, lru_cache

from lexguess.fst.inflector import Inflector
from lexguess.fst.lookup import Reading, TaggedGuesser
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.settings import Compounds
from lexguess.guessing.features import bare_stem, change
from lexguess.reading.words import case_variants, letters

_CACHE = 2**14
_SHORTEST_FIRST_PART = 2
_ALIKE_LETTERS = 12


class LastParts:
    """Finds the known words that a word ends in. `analyze` is the analyzer's."""

    def __init__(
        self,
        analyze: Callable[[str], Sequence[str]],
        tagged: TaggedGuesser,
        lexicon: Lexemes,
        inflector: Inflector,
        cells: Mapping[str, Sequence[str]],
        compounds: Compounds,
    ) -> None:
        self.boundary = compounds.boundary
        self._shortest = compounds.shortest
        self._analyze = analyze
        self._tagged = tagged
        self._lexicon = lexicon
        self._inflector = inflector
        self._cells = cells
        self._known = lru_cache(_CACHE)(self._read)

    def readings(self, word: str) -> list[tuple[str, str, Reading]]:
        """Return each first part with the lemma and a reading of the known word that follows it.

        The first part is empty where the whole word is known.
        """
        found = [("", lemma, reading) for lemma, reading in self._read(word)]
        spelt = letters(word)
        cut = len("".join(spelt[: _SHORTEST_FIRST_PART - 1]))
        for letter in spelt[_SHORTEST_FIRST_PART - 1 : 1 - self._shortest or None]:
            cut += len(letter)
            if lasts := self._known(word[cut:]):
                found += [
                    (word[:cut], lemma, last) for lemma, last in lasts if self._can_end(lemma, last)
                ]
        return found

    def _can_end(self, lemma: str, last: Reading) -> bool:
        inflects = len(self._cells.get(last.entry.entry_class, ())) > 1
        return inflects and len(letters(lemma)) >= self._shortest

    def _read(self, word: str) -> tuple[tuple[str, Reading], ...]:
        """Return the lemma and the reading of each entry in the lexicon that gives the word."""
        found = []
        analyses = self._analyze(word)
        if analyses and (others := case_variants(word)[1:]):
            # The analyzer reads capitals as small letters too, and an entry must spell the word.
            borrowed = {
                analysis for other in others if other.islower() for analysis in self._analyze(other)
            }
            analyses = [analysis for analysis in analyses if analysis not in borrowed]
        for analysis in analyses:
            lemma, plus, tags = analysis.partition("+")
            tags = plus + tags
            entries = [lexeme.entry for lexeme in self._lexicon.with_lemma(lemma)]
            entries = [entry for entry in entries if self._begins_alike(entry, tags)]
            if len(set(entries)) > 1:
                entries = self._giving(entries, tags, word)
            found += [(lemma, Reading(entry, tags, 0.0)) for entry in entries]
        return tuple(dict.fromkeys(found))

    def _giving(self, entries: Sequence[Entry], tags: str, word: str) -> list[Entry]:
        """Return those of some homonyms that have this form."""
        table = self._inflector.table
        if self._inflector.is_core(tags):
            return [entry for entry in entries if (tags, word) in table(entry)]
        # All the forms of an entry are thousands, and the guesser knows the same far sooner.
        guessed = {reading[:2] for reading in self._tagged.readings(word)}
        found = [entry for entry in entries if (entry, tags) in guessed]
        return found or [entry for entry in entries if (tags, word) in table(entry, True)]

    def _begins_alike(self, entry: Entry, tags: str) -> bool:
        """Tell an entry's analyses from those of a homonym that is written out in `lexc/`."""
        first = tags.split("+", 2)[:2]
        return any(cell.split("+", 2)[:2] == first for cell in self._cells.get(entry[1], ()))


class Exemplars:
    """Finds a word of the lexicon that inflects like an entry."""

    def __init__(self, lexicon: Lexemes) -> None:
        self._lexicon = lexicon
        self._alike = lru_cache(_CACHE)(self._nearest)

    def find(self, entry: Entry, lemma: str) -> str | None:
        """Return another lemma of the same class and change, whose stem ends most alike."""
        stem = bare_stem(lemma, entry.stem)
        alike = self._alike(entry.entry_class, change(lemma, stem), stem[-_ALIKE_LETTERS:])
        return next((other for other in alike if other != lemma), None)

    @cached_property
    def _by_class(self) -> dict[str, list[tuple[str, str]]]:
        words = defaultdict(list)
        for text, lemma in zip(self._lexicon.entries, self._lexicon.lemmas, strict=True):
            stem, _, name = text.rpartition(" ")
            words[name].append((stem, lemma))
        return words

    def _nearest(self, name: str, edit: str, ending: str) -> list[str]:
        """Return two lemmas, since one may be the entry's own."""
        tiers = [self._by_class.get(name, [])]
        while tiers[-1] and len(tiers) <= len(ending):
            end = ending[-len(tiers) :]
            tiers.append([word for word in tiers[-1] if word[0].endswith(end)])
        found: list[str] = []
        for tier in reversed(tiers):
            for stem, lemma in sorted(tier, key=lambda word: len(word[1])):
                if lemma not in found and change(lemma, bare_stem(lemma, stem)) == edit:
                    found.append(lemma)
                    if len(found) == 2:
                        return found
        return found
