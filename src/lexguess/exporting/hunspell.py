"""A Hunspell dictionary that accepts the lexicon's forms and nothing else."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping

import regex

from lexguess.exporting.affix_classes import MOST_FLAGS, NEEDS_AFFIX, AffixClasses
from lexguess.exporting.respelling import Respelling
from lexguess.exporting.stems import BARE, Affixes, spelt_out, stems
from lexguess.exporting.words import Word, Words
from lexguess.reading.loose_spelling import nfd
from lexguess.reading.orthography import Orthography
from lexguess.reading.words import APOSTROPHES, is_alphabetic

# A word processor hands over one word at a time, without the punctuation around it.
_WORD = regex.compile(rf"[\p{{L}}\p{{M}}\p{{N}}\u200c\u200d{APOSTROPHES}\u2010:·.\-]+")
_LAST_KNOWN_LETTER = "\u017f"
"""Hunspell's own table of letters is old. Those past Latin Extended-A are named to it."""

_Stem = tuple[str, Affixes]


class Hunspell:
    """The stems of all words. Each set of affixes is kept once, so no list of forms is made."""

    def __init__(self, words: Words, respelling: Respelling) -> None:
        self._respelling = respelling
        self.words = self.forms = 0
        kinds: dict[Affixes, Affixes] = {}
        self._stems: set[_Stem] = set()
        for found, sizes in words.map(lambda batch: self._cut(words.standard(batch))):
            self._stems.update((stem, kinds.setdefault(own, own)) for stem, own in found)
            self.words, self.forms = self.words + len(sizes), self.forms + sum(sizes)
        self._classes, least = self._with_classes(), 2
        while self._classes.flags > MOST_FLAGS:
            self._spell_out(least)
            self._classes, least = self._with_classes(), 2 * least

    def _cut(self, batch: Iterable[Word]) -> tuple[list[_Stem], list[int]]:
        same: dict[Affixes, Affixes] = {}  # A pickle holds each object once.
        found, sizes = [], []
        for word in batch:
            sizes.append(len(word.forms))
            forms = {form for _, form in word.forms}
            if not "".join(forms).isalpha():
                parts = (part for form in forms for part in _WORD.findall(form))
                forms = {part.rstrip(":") for part in parts if any(map(is_alphabetic, part))}
            # To Hunspell, the affix 0 is no affix.
            whole = {form for form in forms if "0" in form}
            found += [(form, BARE) for form in whole]
            for variant in self._respelling.variants(forms - whole):
                found += ((stem, same.setdefault(own, own)) for stem, own in stems(variant))
        return found, sizes

    def _with_classes(self) -> AffixClasses:
        uses = Counter(affixes for _, affixes in self._stems)
        return AffixClasses(sorted(uses, key=lambda affixes: (-uses[affixes], affixes)))

    def _spell_out(self, least: int) -> None:
        """Write form by form the stems whose affixes fewer than `least` stems have."""
        uses = Counter(affixes for _, affixes in self._stems)
        rare = {stem for stem in self._stems if uses[stem[1]] < least}
        self._stems -= rare
        self._stems.update((form, BARE) for stem in rare for form in spelt_out(*stem))

    def dic_text(self) -> str:
        """Return the `.dic`: the number of stems, and a line for each."""
        lines = sorted({stem + self._classes.marks[affixes] for stem, affixes in self._stems})
        return "\n".join([str(len(lines)), *lines, ""])

    def aff_text(self) -> str:
        """Return the `.aff`."""
        counts = self._letter_counts()
        letters = sorted(counts, key=lambda letter: (-counts[letter], letter))
        foreign = self._respelling.foreign(counts)
        signs = (c for c in {*letters, *"".join(foreign)} if _needs_naming(c))
        lines = ["# Written by lexguess. Edit the lexicon, and export it again.", "SET UTF-8"]
        lines += ["FLAG num", f"NEEDAFFIX {NEEDS_AFFIX}", f"TRY {''.join(letters)}"]
        if named := "".join(sorted(signs)):
            lines.append(f"WORDCHARS {named}")
        if Orthography(letters, written=lambda: "".join(s for s, _ in self._stems)).is_dotless:
            lines += ["# This makes I the capital of ı, and İ that of i.", "LANG tr"]
        lines += ["# Two words with a hyphen between them are not for that a word.", "BREAK 0"]
        lines += _table("ICONV", [f"{other} {own}" for other, own in foreign.items()])
        lines += _table("MAP", list(_related(letters)))
        return "\n".join([*lines, "", *self._classes.lines(), ""])

    def _letter_counts(self) -> Mapping[str, int]:
        """Count the letters of one form of each stem, and of each set of affixes once."""
        counts = Counter("".join(stem for stem, _ in self._stems))
        for affixes in self._classes.marks:
            counts.update(set("".join(prefix + ends for prefix, ends in affixes)) - {"\n"})
        return counts


def _needs_naming(character: str) -> bool:
    return not character.isalpha() or character > _LAST_KNOWN_LETTER


def _related(letters: Iterable[str]) -> Iterator[str]:
    """Yield the groups of small letters that differ in their accents only."""
    groups: dict[str, str] = defaultdict(str)
    for letter in filter(str.islower, letters):
        if all(map(unicodedata.combining, nfd(letter)[1:])):
            groups[nfd(letter)[0]] += letter
    return (group for group in groups.values() if len(group) > 1)


def _table(name: str, rows: Collection[str]) -> list[str]:
    return [f"{name} {row}" for row in (len(rows), *rows)] if rows else []
