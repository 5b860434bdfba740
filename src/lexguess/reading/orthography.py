"""How the words of people and corpora meet a grammar's alphabet."""

import unicodedata
from collections.abc import Callable, Collection
from functools import cached_property

from lexguess.reading.loose_spelling import LooseSpelling, nfc, nfd
from lexguess.reading.words import (
    APOSTROPHES,
    case_variants,
    clean_word,
    is_alphabetic,
    letters,
    lower_case,
    own_apostrophes,
)

FIRST_APOSTROPHE, LAST_APOSTROPHE = "#'", "'#"
"""Among `Orthography.signs`, these say that a word may begin, or end, with an apostrophe."""

_FEWEST_DOTTED, _DOTTED_TO_ONE = 50, 20
"""A lexicon with so many i, and so many of them for each ı, has its ı from foreign names."""


class Orthography:
    """The apostrophes, the capitals and the loose spellings of one grammar.

    `written` gives the lexicon's own text, with a line break wherever a word may begin or end,
    and a hyphen before a suffix. It is read only when a word turns on it. Where the grammar
    `is_open` and takes any letter, it also tells which letters are in use.
    """

    def __init__(
        self,
        symbols: Collection[str] = (),
        loose: LooseSpelling | None = None,
        written: Callable[[], str] = str,
        is_open: bool = False,
    ) -> None:
        self.loose = loose or LooseSpelling()
        self.is_loose = bool(self.loose)
        self._written, self._is_open = written, is_open
        self._symbols = frozenset(symbols).union(*(s for s in symbols if is_spelt_out(s)))
        self._combining = {s for s in symbols if len(s) == 1 and unicodedata.combining(s)}
        self.has_free_marks = bool(self._combining)
        """Some combining mark is a symbol of its own, so a word may have `equivalents`."""
        self.is_exact = not (self.is_loose or self.has_free_marks)
        """A clean word in small letters stands for itself alone."""

    @cached_property
    def written(self) -> str:
        """The lemmas, the affixes and the words that are written out."""
        return self._written()

    def __contains__(self, symbol: object) -> bool:
        if symbol in self._symbols:
            return True
        return isinstance(symbol, str) and symbol in APOSTROPHES and symbol in self._apostrophes

    def uses(self, letter: str) -> bool:
        """Tell whether a letter is in the alphabet or, where that is open, in the lexicon."""
        return letter in self._symbols or (self._is_open and letter in self.written)

    @cached_property
    def _apostrophes(self) -> frozenset[str]:
        return self._symbols.intersection(APOSTROPHES) or frozenset(filter(self.uses, APOSTROPHES))

    @cached_property
    def signs(self) -> frozenset[str]:
        """The alphabet as the tokeniser needs it, with the places that an apostrophe can have."""
        edges = {
            FIRST_APOSTROPHE: any(f"\n{shape}" in self.written for shape in self._apostrophes),
            LAST_APOSTROPHE: any(f"{shape}\n" in self.written for shape in self._apostrophes),
        }
        return self._symbols.union(self._apostrophes, filter(edges.get, edges))

    @cached_property
    def marks(self) -> set[str]:
        """The combining marks that the grammar writes, alone or in its letters."""
        return marks_in("".join(self._symbols) + (self.written if self._is_open else ""))

    def unknown_letters(self, word: str) -> list[str]:
        """Return the letters of a word that stand for nothing in the alphabet."""
        if self._symbols.issuperset(word):
            return []
        unknown = (x for x in letters(word) if x not in self and not self._symbols.issuperset(x))
        return [x for x in unknown if not self._folded.issuperset(nfd(self.loose.fold(x)))]

    @cached_property
    def _folded(self) -> set[str]:
        if not self.is_loose:
            return set()
        return set(nfd("".join(map(self.loose.fold, self._symbols))))

    def widened(self, symbols: Collection[str]) -> "Orthography":
        """Return the orthography of an alphabet that has these symbols too."""
        return Orthography(self._symbols.union(symbols), self.loose, self._written, self._is_open)

    def clean(self, word: str) -> str:
        """Return a typed word trimmed, composed, and with the grammar's own signs."""
        return clean_word(word, self)

    def with_own_apostrophes(self, word: str) -> str:
        """Return a word with the apostrophe that the grammar has."""
        return own_apostrophes(word, self)

    @cached_property
    def is_dotless(self) -> bool:
        """The capital I stands for ı alone, and İ for i."""
        if not self.uses("ı"):
            return False
        dotted, dotless = map(self.written.count, "iı")
        return dotted < _FEWEST_DOTTED or dotted < _DOTTED_TO_ONE * dotless

    def cases(self, word: str) -> list[str]:
        """Return the word, and then the spellings that its capitals may stand for."""
        if word.islower():
            return [word]
        if "I" in word and self.uses("ı"):
            dotted = [] if self.is_dotless else case_variants(word)
            found = [*dotted, *case_variants(word, dotless=True)]
        else:
            found = case_variants(word)
        if "SS" in word and self.uses("ß"):
            found += [variant.replace("ss", "ß") for variant in found]
        return list(dict.fromkeys(found))

    def lower(self, word: str) -> str:
        """Return a word in small letters."""
        return lower_case(word, "I" in word and self.is_dotless)

    def widest(self, word: str) -> str:
        """Return a small word with the capitals that stand for the most spellings of it."""
        upper = (word.replace("i", "İ") if "i" in word and self.is_dotless else word).upper()
        # Not every letter comes back from its capital: ß becomes SS.
        is_faithful = self.lower(upper) == word and not ("SS" in upper and self.uses("ß"))
        return upper if is_faithful else self.capitalised(word)

    def capitalised(self, word: str) -> str:
        """Return a word with a capital first letter."""
        is_dotted = word[:1] == "i" and self._prefers_dotted
        return ("İ" if is_dotted else word[:1].title()) + word[1:]

    @cached_property
    def _prefers_dotted(self) -> bool:
        if "İ" not in self._symbols or self.is_dotless:
            return self.is_dotless
        return self.written.count("İ") >= self.written.count("I")

    def key(self, word: str) -> str:
        """Return what all the spellings of a corpus type share. As in some lists, ß is ss."""
        if not word.islower():
            word = self.lower(word)
        return (self.loose.fold(word) if self.is_loose else word).casefold()

    @property
    def signature(self) -> object:
        """A value that changes when `key` does."""
        return self.is_dotless, self.loose.signature

    def stands_for(self, word: str, spelt: str) -> bool:
        """Tell whether a word, as a text has it, may be this word of the grammar's."""
        cases = self.cases(word)
        return spelt in cases or (
            self.is_loose and any(self.loose.matches(x, spelt) for x in cases)
        )

    def equivalents(self, word: str) -> list[str]:
        """Return the word with a letter's mark moved to its end, where a suffix would put it.

        Composing a word turns `a` and a suffix U+0304 into `ā`, and a shadda and a fatha around.
        """
        if word.isascii() or self._combining.isdisjoint(text := nfd(word)):
            return []
        found = []
        for place, mark in enumerate(text):
            if mark in self._combining:
                end = place + 1
                while end < len(text) and unicodedata.combining(text[end]):
                    end += 1
                other = nfc(text[:place] + text[place + 1 : end]) + mark + nfc(text[end:])
                if other != word and nfc(other) == word and mark in self._suffix_starts:
                    found.append(other)
        return found

    @cached_property
    def _suffix_starts(self) -> set[str]:
        return {mark for mark in self._combining if f"\n-{mark}" in self.written}


def is_spelt_out(symbol: str) -> bool:
    """Tell a symbol that texts can hold, such as `ts` or `k'`, from a tag or a morphophoneme."""
    return all(is_alphabetic(character) or character in APOSTROPHES for character in symbol)


def marks_in(text: str) -> set[str]:
    """Return the combining marks of a text, those of its composed letters too."""
    return set(filter(unicodedata.combining, nfd("".join(set(text)))))


def unquoted(word: str) -> list[str]:
    """Return a corpus word without a first or last apostrophe, which may be a quotation mark."""
    first, last = word[0] in APOSTROPHES, word[-1] in APOSTROPHES
    if not (first or last):
        return []
    return list({word[first:], word[: len(word) - last], word[first : len(word) - last]} - {word})
