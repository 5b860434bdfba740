"""Convert a whole list, in which a compound may inflect like a part that is known."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import accumulate

from lexguess.converting.converter import Converted, Converter
from lexguess.converting.parts import JOINTS, Parts
from lexguess.faults import LexguessError
from lexguess.fst.agreement import AgreeingInflector
from lexguess.grammar.entries import Entry
from lexguess.grammar.lexemes import Lexemes
from lexguess.grammar.settings import Compounds
from lexguess.reading.headwords import Headword
from lexguess.reading.words import letters


def convert_all(
    converter: Converter, headwords: Sequence[Headword], lexicon: Lexemes
) -> list[Converted]:
    """Convert headwords in order. A compound's parts are sought among them, then in `lexicon`."""
    compounds = converter.settings.compounds
    if not compounds:
        return list(map(converter.convert, headwords))
    words, results = {}, {}
    for index, headword in enumerate(headwords):
        try:
            words[index] = converter.spelling(headword)
        except LexguessError as error:
            results[index] = Converted(headword, problem=str(error))
    parts = Parts(converter, lexicon, set(words.values()))
    splitter = _Splitter(converter, compounds, parts)
    for index, word in words.items():
        if splitter.has_own_class(headwords[index]):
            results[index] = converter.convert(headwords[index])
            parts.add(word, results[index])
    # Shorter words go first, so that a compound can be the last part of a longer one.
    for index in sorted(words, key=lambda index: len(words[index].lstrip(JOINTS))):
        word = words[index]
        if index in results:
            results[index] = splitter.revise(results[index], word)
        else:
            results[index] = splitter.convert(headwords[index], word)
        parts.add(word, results[index])
    return [results[index] for index in range(len(headwords))]


class _Splitter:
    """Converts headwords that may be compounds."""

    def __init__(self, converter: Converter, compounds: Compounds, parts: Parts) -> None:
        self._converter = converter
        self._inflector = converter.inflector
        self._compounds = compounds
        self._parts = parts
        self._last_part = {"", *compounds.last_part}
        self._both_parts = compounds.both_parts

    def has_own_class(self, headword: Headword) -> bool:
        return headword.code not in self._last_part and headword.code not in self._both_parts

    def convert(self, headword: Headword, word: str) -> Converted:
        """Convert a headword that has no class of its own."""
        if headword.code in self._both_parts:
            wanted = "it does not split into two words that are"
            return self._by_both_parts(headword, word) or _unsplit(headword, wanted)
        return self._by_last_part(headword, word) or _unsplit(headword, "no ending of it is")

    def revise(self, whole: Converted, word: str) -> Converted:
        """Improve on what the patterns made of a headword, if it is a compound."""
        if not whole.lexemes:
            return self._by_last_part_of_its_class(whole.headword, word) or whole
        if whole.problem or not self._compounds.boundary:
            return whole
        return self._with_boundary(whole, word) or whole

    def _splits(self, headword: Headword, word: str) -> Iterator[tuple[str, str, list[Entry]]]:
        """Yield each first part, last part and the entries of that, longest last part first."""
        spelt, kind = letters(word), self._converter.kind(headword)
        cuts = accumulate(map(len, spelt[: max(len(spelt) - self._compounds.shortest, 0)]))
        for last in filter(self._parts.endings.__contains__, [word[cut:] for cut in cuts]):
            if entries := self._parts.last(last, kind):
                yield word.removesuffix(last), last, entries

    def _joined(self, first: str, last: Entry) -> Entry:
        return Entry(first + self._compounds.boundary + last.stem, last.entry_class)

    def _noted(self, headword: Headword, entries: Sequence[Entry], note: str) -> Converted:
        converted = self._converter.with_lemmas(headword, entries)
        # The first part may hold anything, so a compound without forms is no fault of the tables.
        return replace(converted, note=note, is_grammar_fault=False)

    def _like(self, headword: Headword, first: str, last: str, lasts: list[Entry]) -> Converted:
        entries = [self._joined(first, entry) for entry in lasts]
        return self._noted(headword, entries, f"last part: {last}")

    def _by_last_part(self, headword: Headword, word: str) -> Converted | None:
        splits = {split[0]: split for split in self._splits(headword, word)}
        return self._like(headword, *splits[self._parts.likeliest([*splits])]) if splits else None

    def _by_last_part_of_its_class(self, headword: Headword, word: str) -> Converted | None:
        """Convert a compound whose class has patterns for simple words only."""
        for first, last, entries in self._splits(headword, word):
            with suppress(LexguessError):
                results = self._converter.results(replace(headword, word=last))
                if same := [entry for entry in entries if entry in results]:
                    return self._like(headword, first, last, same)
        return None

    def _with_boundary(self, whole: Converted, word: str) -> Converted | None:
        """Mark the boundary in a compound with a class of its own, if that changes its forms."""
        (lexeme,) = whole.lexemes
        entry = lexeme.entry
        for first, last, entries in self._splits(whole.headword, word):
            for part in entries:
                if entry == (first + part.stem, part.entry_class):
                    if self._inflector.inflect_alike(self._joined(first, part), entry):
                        break
                    if lexeme.lemma != word or self._parts.make_compound(first, last):
                        return self._like(whole.headword, first, last, [part])
        return None if lexeme.lemma == word else self._spelt_as(whole.headword, word, entry)

    def _spelt_as(self, headword: Headword, word: str, entry: Entry) -> Converted | None:
        """Put a boundary in the first place where it makes the entry's lemma the headword."""
        for first in accumulate(letters(word)):
            if entry.stem.startswith(first):
                marked = self._joined(first, entry._replace(stem=entry.stem.removeprefix(first)))
                if self._inflector.lemmas(marked) == [word]:
                    return self._noted(headword, [marked], f"boundary after: {first}")
        return None

    def _by_both_parts(self, headword: Headword, word: str) -> Converted | None:
        inflector = self._inflector
        assert isinstance(inflector, AgreeingInflector)  # The settings demand an agreement.
        for first, last, lasts in self._splits(headword, word):
            # A hyphen or a space between the parts stays with the last one.
            form = first.rstrip(JOINTS)
            lasts = [Entry(first[len(form) :] + stem, name) for stem, name in lasts]
            # Before a last part that has no singular, the first is not in its base form.
            firsts = self._parts.first(form) or list(self._parts.with_form(form))
            for entry in sorted(firsts, key=lambda entry: -len(inflector.first_forms(entry))):
                joined = (inflector.join(entry, part) for part in lasts)
                if entries := [both for both in joined if inflector.lemmas(both) == [word]]:
                    return self._noted(headword, entries, f"both parts inflect: {form} + {last}")
        return None


def _unsplit(headword: Headword, wanted: str) -> Converted:
    code = headword.code
    reason = f"it is a compound of class {code}" if code else "it has no class code"
    kind = f" as {headword.pos}" if headword.pos else ""
    return Converted(headword, problem=f"{reason}, and {wanted} in the list or the lexicon{kind}.")
