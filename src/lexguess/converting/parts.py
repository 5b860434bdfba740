"""The words that can be parts of compounds: those converted so far, and those of the lexicon."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import takewhile

from lexguess.converting.converter import Converted, Converter
from lexguess.grammar.entries import Entry, part_of_speech
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.word_shapes import final_letters
from lexguess.reading.words import letters

JOINTS = "- "
_BOUND = "-"
"""What a dictionary puts before a word that occurs only as a last part."""
_SHORTEST_FIRST = 4
"""Shorter words start too many simple words to be a sign of a compound."""
_SHORTEST_RIVAL, _FEWEST_BEGUN = 3, 3
_HALF_LISTED = 20_000
"""About so many words make a list that has half of the first parts of compounds."""
_CHANGING_LETTERS = 3
"""How far from the end of a first part its lemma may start to differ from it."""


class Parts:
    """Finds the entries of a compound's parts. `words` are all that will be added."""

    def __init__(self, converter: Converter, lexicon: Lexemes, words: set[str]) -> None:
        self._converter = converter
        self._lexicon = lexicon
        self._listed: dict[str, list[Converted]] = defaultdict(list)
        self._words = words.union(lexicon.lemmas)
        self.endings = self._words | {word.removeprefix(_BOUND) for word in self._words}
        """All that can be a last part."""
        self._is_form = cache(lambda form: any(self.with_form(form)))
        self._ends_compounds = cache(self._mostly_follows_words)
        self._compounds_begun = cache(self._count_compounds)

    @cached_property
    def _final_letters(self) -> frozenset[str]:
        return final_letters(self._words)

    @cached_property
    def _forwards(self) -> list[str]:
        return sorted(self._words)

    @cached_property
    def _backwards(self) -> list[str]:
        return sorted(word[::-1] for word in self._words)

    def add(self, word: str, converted: Converted) -> None:
        """Remember what a headword with this spelling became, in place of any earlier result."""
        if converted.lexemes:
            # A line that a list repeats counts once.
            same = _listing(converted)
            others = (other for other in self._listed[word] if _listing(other) != same)
            self._listed[word] = [*others, converted]

    def last(self, word: str, kind: str) -> list[Entry]:
        """Return the entries of a last part, of the part of speech `kind` if there is one."""
        return self._entries(word, kind) or [
            Entry(stem.removeprefix(_BOUND), entry_class)
            for stem, entry_class in self._entries(_BOUND + word, kind)
        ]

    def first(self, word: str) -> list[Entry]:
        """Return the entries that have this lemma, in each part of speech that it may have."""
        entries = self._entries(word, "")
        # A list without parts of speech hides that a first part is an adjective.
        for converted in self._listed.get(word, ()):
            if not converted.headword.pos and not converted.note:
                stems = {lexeme.entry.stem for lexeme in converted.lexemes}
                results = self._converter.results(converted.headword)
                entries += sorted(entry for entry in results if entry.stem in stems)
        return list(dict.fromkeys(entries))

    def with_form(self, form: str) -> Iterator[Entry]:
        """Yield the entries that have this form in their core table."""
        start = form[: max(_CHANGING_LETTERS, len(form) - _CHANGING_LETTERS)]
        near = (word for word in _starting(self._forwards, start) if len(word) <= len(form) + 1)
        for word in sorted(near, key=lambda word: not form.startswith(word)):
            yield from (e for e in self.first(word) if self._converter.inflector.has_form(e, form))

    def likeliest(self, firsts: Sequence[str]) -> str:
        """Choose among the first parts that a compound could have, given shortest first.

        A word or a form of one wins: *viikko* in *viikkolehti*, though *kolehti* is a word too.
        So does a combining form, which shows in the many words that it begins.
        """
        if len(firsts) == 1:
            return firsts[0]
        for first in firsts:
            if first[-1] in JOINTS or self._is_word(first, _SHORTEST_RIVAL):
                return first
        long = [first for first in firsts if len(letters(first)) >= _SHORTEST_FIRST]
        best = max(long, key=self._compounds_begun, default=firsts[0])
        needed = max(_FEWEST_BEGUN, self._compounds_begun(firsts[0]) + 1)
        return best if self._compounds_begun(best) >= needed else firsts[0]

    def _count_compounds(self, first: str) -> int:
        rests = (word[len(first) :] for word in _starting(self._forwards, first))
        return sum(len(rest) >= _SHORTEST_FIRST and rest in self._words for rest in rests)

    def make_compound(self, first: str, last: str) -> bool:
        """Tell a compound from a simple word that happens to end like another word.

        Its first part is a word too. So that a suffix which is also a word is ruled out, the other
        words with that ending must not speak against it.
        """
        return self._is_word(first, _SHORTEST_FIRST) and self._ends_compounds(last)

    def _is_word(self, first: str, shortest: int) -> bool:
        is_long = len(letters(first)) >= shortest
        return is_long and (first in self._words or self._is_form(first))

    def _mostly_follows_words(self, last: str) -> bool:
        # A first part that could be a word, but is not listed, says little where few words are.
        unlisted = len(self._words) / (len(self._words) + _HALF_LISTED)
        balance = 0.0
        for word in _starting(self._backwards, last[::-1]):
            if first := word[::-1].removesuffix(last).rstrip(JOINTS):
                if self._is_word(first, _SHORTEST_FIRST):
                    balance += 1
                else:
                    balance -= unlisted if first[-1] in self._final_letters else 1
        return balance > 0

    def _entries(self, word: str, kind: str) -> list[Entry]:
        listed = [
            lexeme.entry
            for converted in self._listed.get(word, ())
            for lexeme in converted.lexemes
            if kind in ("", converted.headword.pos, part_of_speech(lexeme.entry.entry_class))
        ]
        return list(dict.fromkeys(listed)) or [
            lexeme.entry
            for lexeme in self._lexicon.with_lemma(word)
            if kind in ("", part_of_speech(lexeme.entry.entry_class))
        ]


def _listing(converted: Converted) -> tuple[str, str]:
    return converted.headword.code, converted.headword.pos


def _starting(in_order: Sequence[str], start: str) -> Iterator[str]:
    onwards = map(in_order.__getitem__, range(bisect_left(in_order, start), len(in_order)))
    return takewhile(lambda word: word.startswith(start), onwards)
