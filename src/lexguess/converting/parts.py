"""The words that can be parts of compounds: those converted so far, and those of the lexicon."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import takewhile

from lexguess.converting.converter import Converted, Converter
from lexguess.grammar.entries import Entry, part_of_speech
from lexguess.grammar.lexemes import Lexemes
from lexguess.reading.words import letters

_BOUND = "-"
"""What a dictionary puts before a word that occurs only as a last part."""
_SHORTEST_FIRST = 4
"""Shorter words start too many simple words to be a sign of a compound."""
_CHANGING_LETTERS = 3
"""How far from the end of a first part its lemma may start to differ from it."""


class Parts:
    """Finds the entries of a compound's parts. `words` are all that will be added."""

    def __init__(self, converter: Converter, lexicon: Lexemes, words: set[str]) -> None:
        self._converter = converter
        self._lexicon = lexicon
        self._listed: dict[str, list[Converted]] = defaultdict(list)
        self._words = words.union(lexicon.lemmas)
        self._is_form = cache(lambda form: any(self.with_form(form)))
        self._ends_compounds = cache(self._mostly_follows_words)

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
        if word not in self._words and _BOUND + word not in self._words:
            return []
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
            for entry in self.first(word):
                if any(cell.form == form for cell in self._converter.inflector.table(entry)):
                    yield entry

    def make_compound(self, first: str, last: str) -> bool:
        """Tell a compound from a simple word that happens to end like another word.

        Its first part is a word too, as it is in most of the words that end like it. That rules
        out an ending which is both a word and a common suffix.
        """
        return self._is_first_part(first) and self._ends_compounds(last)

    def _is_first_part(self, first: str) -> bool:
        is_long = len(letters(first)) >= _SHORTEST_FIRST
        return is_long and (first in self._words or self._is_form(first))

    def _mostly_follows_words(self, last: str) -> bool:
        firsts = [word[::-1].removesuffix(last) for word in _starting(self._backwards, last[::-1])]
        verdicts = [self._is_first_part(first) for first in firsts if first]
        return 2 * sum(verdicts) > len(verdicts)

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
