"""Convert a whole list, in which a compound may inflect like a part that is known."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lexguess.converting.converter import Converted, Converter
from lexguess.faults import LexguessError
from lexguess.fst.agreement import AgreeingInflector
from lexguess.grammar.entries import Entry, part_of_speech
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
    codes = {"", *compounds.last_part, *compounds.both_parts}
    parts = _Parts(converter, compounds, lexicon)
    results = {}
    # Shorter words go first, so that a compound can be the last part of a longer one.
    for index in sorted(range(len(headwords)), key=lambda index: len(headwords[index].word)):
        headword = headwords[index]
        convert = parts.convert if headword.code in codes else converter.convert
        results[index] = convert(headword)
        parts.add(results[index])
    return [results[index] for index in range(len(headwords))]


class _Parts:
    """The words that can be parts of compounds."""

    def __init__(self, converter: Converter, compounds: Compounds, lexicon: Lexemes) -> None:
        self._converter = converter
        self._compounds = compounds
        self._lexicon = lexicon
        self._listed: dict[str, list[Converted]] = defaultdict(list)

    def add(self, converted: Converted) -> None:
        if converted.lexemes:
            self._listed[self._converter.spelling(converted.headword)].append(converted)

    def convert(self, headword: Headword) -> Converted:
        try:
            word = self._converter.spelling(headword)
        except LexguessError as error:
            return Converted(headword, problem=str(error))
        both = headword.code in self._compounds.both_parts
        for first, last in self._splits(word):
            entries = self._entries(last, self._converter.kind(headword))
            if entries and (
                joined := self._agreeing(first, entries) if both else self._plain(first, entries)
            ):
                converted = self._converter.with_lemmas(headword, joined)
                note = f"both parts inflect: {first} + {last}" if both else f"last part: {last}"
                return replace(converted, note=note, is_grammar_fault=False)
        reason = (
            f"it is a compound of class {headword.code}"
            if headword.code
            else "it has no class code"
        )
        wanted = "it does not split into two words that are" if both else "no ending of it is"
        kind = f" as {headword.pos}" if headword.pos else ""
        return Converted(
            headword, problem=f"{reason}, and {wanted} in the list or the lexicon{kind}."
        )

    def _splits(self, word: str) -> Iterator[tuple[str, str]]:
        spelt = letters(word)
        for cut in range(1, len(spelt) - self._compounds.shortest + 1):
            yield "".join(spelt[:cut]), "".join(spelt[cut:])

    def _entries(self, word: str, kind: str) -> list[Entry]:
        """Return the entries of a word, of the part of speech `kind` if there is one."""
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

    def _plain(self, first: str, lasts: list[Entry]) -> list[Entry]:
        start = first + self._compounds.boundary
        return [Entry(start + stem, entry_class) for stem, entry_class in lasts]

    def _agreeing(self, first: str, lasts: list[Entry]) -> list[Entry]:
        inflector = self._converter.inflector
        assert isinstance(inflector, AgreeingInflector)  # The settings demand an agreement.
        # A hyphen or a space between the parts stays with the last one.
        word = first.rstrip("- ")
        firsts = self._entries(word, "")
        # A list without parts of speech hides that the first part is an adjective.
        for converted in self._listed.get(word, ()):
            if converted.headword.code in self._converter.codes:
                results = self._converter.results(converted.headword)
                stems = {lexeme.entry.stem for lexeme in converted.lexemes}
                firsts += sorted(entry for entry in results if entry.stem in stems)
        fullest = max(firsts, key=lambda entry: len(inflector.first_forms(entry)), default=None)
        if not fullest or not inflector.first_forms(fullest):
            return []
        joint = first[len(word) :]
        return [inflector.join(fullest, Entry(joint + stem, name)) for stem, name in lasts]
