"""Give each shape a class code: a model word, and patterns that cut its headwords into stems."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lexguess.grammar.entries import Entry
from lexguess.grammar.symbols import Symbols
from lexguess.learning.classes import EntryClass
from lexguess.learning.morphophonemes import Morphophonemes, Place
from lexguess.learning.names import Names, code_name, plain_name
from lexguess.learning.shapes import Shape, Word
from lexguess.learning.stretches import (
    ANY,
    Alphabet,
    Stretch,
    ends_of,
    listed,
    loose_stretch,
    main_stretch,
    side_stretches,
)
from lexguess.reading.words import letters

_RARE_SHARE = 0.005
_RARE_COUNT = 3
_MOST_TELLING = 2


@dataclass(frozen=True)
class Frame:
    """What the lemmas of a shape have before and after each variable, and then as their suffix."""

    places: tuple[tuple[Place, ...], ...]
    base: Symbols

    def stem(self, variables: Sequence[str]) -> str:
        """Return the stem that has these values of the variables."""
        between = ("".join(place.symbol for place in places) for places in self.places)
        return "".join(map(str.__add__, between, [*variables, ""]))

    def stems(self, lemma: str, stretches: Sequence[Stretch]) -> set[str]:
        """Return each stem that the lemma can be cut into, as the converter will."""
        word = tuple(letters(lemma))
        fixed = [tuple(place.letter for place in places if place.letter) for places in self.places]
        fixed[-1] += self.base
        cuts: list[tuple[int, tuple[str, ...]]] = [(len(fixed[0]), ())]
        for stretch, after in zip(stretches, fixed[1:], strict=True):
            cuts = [
                (end + len(after), (*variables, "".join(word[start:end])))
                for start, variables in cuts
                for end in ends_of(stretch, word, start)
                if word[end : end + len(after)] == after
            ]
        return {self.stem(variables) for end, variables in cuts if end == len(word)}


@dataclass(frozen=True)
class Model:
    """A class code with its words, of which the first is the model word.

    `tight` describes each variable so that all these words convert in one way. `loose` is the
    fallback for other words; a rare shape has none.
    """

    code: str
    class_name: str
    shape: Shape
    words: tuple[Word, ...]
    frame: Frame
    tight: tuple[Stretch, ...]
    loose: tuple[Stretch, ...]

    @property
    def members(self) -> tuple[Word, ...]:
        """The words that have this code. It may have none yet, and only borrow their pattern."""
        return () if self.shape.prefixed_like else self.words

    def entry(self, word: Word) -> Entry:
        """Return the entry of one of the words."""
        return Entry(self.frame.stem(word.variables), self.class_name)


def make_models(
    classes: Sequence[EntryClass], alphabet: Alphabet, morphophonemes: Morphophonemes
) -> list[list[Model]]:
    """Return the models of each class. A class is named after its first."""
    codes = Names()
    totals: Counter[str] = Counter()
    for entry_class in classes:
        totals[entry_class.kind] += entry_class.size
    found = []
    for entry_class in classes:
        models: list[Model] = []
        rare = min(_RARE_COUNT, _RARE_SHARE * totals[entry_class.kind])
        for shape in entry_class.shapes:
            gaps = zip(*entry_class.gaps_by_grade(shape), strict=True)
            places = [morphophonemes.of_prefix(shape.lemma.prefix)]
            places += map(morphophonemes.of_gap, gaps)
            frame = Frame(tuple(map(tuple, places)), tuple(letters(shape.lemma.suffix)))
            for words, tight, loose in _groups(shape, frame, alphabet, rare):
                code = code_name(words[0].table.lemma)
                if shape.prefixed_like:
                    code += f"_as_{plain_name(shape.prefixed_like)}"
                code = codes.unique(code)
                name = models[0].class_name if models else f"{code}/{entry_class.kind}"
                models.append(Model(code, name, shape, words, frame, tight, loose))
        found.append(models)
    return found


def _main_variable(columns: Sequence[Sequence[Symbols]]) -> int:
    """Return the variable that may be anything: the first, unless another is long or varied."""
    first, count = next(values for values in columns if values[0]), len(columns[0])
    other = max(columns, key=lambda values: (len(set(values)), sum(map(len, values))))
    is_long = sum(map(len, other)) > max(sum(map(len, first)), 3 * count)
    return columns.index(other if is_long or len(set(other)) > 2 * len(set(first)) else first)


def _groups(
    shape: Shape, frame: Frame, alphabet: Alphabet, rare: float
) -> Iterator[tuple[tuple[Word, ...], tuple[Stretch, ...], tuple[Stretch, ...]]]:
    """Part a shape's words into groups whose patterns cut each of their lemmas in one way."""
    left = shape.by_length()
    is_productive = len(left) >= rare
    while left:
        columns = [
            [tuple(letters(value)) for value in column]
            for column in zip(*(word.variables for word in left), strict=True)
        ]
        main = _main_variable(columns)
        free = main_stretch(columns[main], alphabet, 0 if is_productive else 1)
        options = [
            [free] * 4 if n == main else [*side_stretches(values, alphabet), listed(values[:1])]
            for n, values in enumerate(columns)
        ]
        # The last option fixes all variables but one, so it never fails the first word.
        for number, tight in enumerate(zip(*options, strict=True)):
            fits = [
                len(columns) == 1 or frame.stems(w.table.lemma, tight) == {frame.stem(w.variables)}
                for w in left
            ]
            if all(fits) or (number >= _MOST_TELLING and any(fits)):
                break
        loose = tuple(
            (ANY.repeated(1, None),) if n == main else loose_stretch(values, alphabet)
            for n, values in enumerate(columns)
        )
        words = tuple(word for word, fit in zip(left, fits, strict=True) if fit)
        yield words, tight, loose if is_productive else ()
        left = [word for word, fit in zip(left, fits, strict=True) if not fit]
        is_productive = False
