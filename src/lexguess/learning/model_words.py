"""Give each microclass a model word as its code, and patterns that cut headwords into stems."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lexguess.grammar.entries import Entry
from lexguess.grammar.symbols import Symbols
from lexguess.learning.classes import Ending, EntryClass
from lexguess.learning.constraints import (
    ANY,
    Alphabet,
    Constraint,
    listed,
    loose_constraint,
    main_constraint,
    match_ends,
    side_constraints,
)
from lexguess.learning.microclasses import Gaps, Microclass, Word
from lexguess.learning.morphophonemes import Morphophonemes, Segment
from lexguess.learning.names import Names, code_name, plain_name
from lexguess.reading.words import letters

_RARE_SHARE = 0.005
_RARE_COUNT = 3
_EXACT_OPTION = 2


@dataclass(frozen=True)
class StemTemplate:
    """The segments around each variable of a microclass's stems, and the suffix of its lemmas."""

    segments: tuple[tuple[Segment, ...], ...]
    base: Symbols

    def stem(self, variables: Sequence[str]) -> str:
        """Return the stem that has these values of the variables."""
        between = ("".join(segment.symbol for segment in segments) for segments in self.segments)
        return "".join(map(str.__add__, between, [*variables, ""]))

    def stems(self, lemma: str, constraints: Sequence[Constraint]) -> set[str]:
        """Return each stem that the lemma can be cut into, as the converter will."""
        word = tuple(letters(lemma))
        fixed = [tuple(one.letter for one in part if one.letter) for part in self.segments]
        fixed[-1] += self.base
        cuts: list[tuple[int, tuple[str, ...]]] = [(len(fixed[0]), ())]
        for constraint, after in zip(constraints, fixed[1:], strict=True):
            cuts = [
                (end + len(after), (*variables, "".join(word[start:end])))
                for start, variables in cuts
                for end in match_ends(constraint, word, start)
                if word[end : end + len(after)] == after
            ]
        return {self.stem(variables) for end, variables in cuts if end == len(word)}


@dataclass(frozen=True)
class Model:
    """A class code with its words, of which the first is the model word.

    `tight` describes each variable so that all these words convert in one way. `loose` is the
    fallback for other words; a rare microclass has none.
    """

    code: str
    class_name: str
    microclass: Microclass
    words: tuple[Word, ...]
    template: StemTemplate
    tight: tuple[Constraint, ...]
    loose: tuple[Constraint, ...]

    @property
    def members(self) -> tuple[Word, ...]:
        """The words that have this code. It may have none yet, and only borrow their pattern."""
        return () if self.microclass.prefixed_like else self.words

    def entry(self, word: Word) -> Entry:
        """Return the entry of one of the words."""
        return Entry(self.template.stem(word.variables), self.class_name)

    def form(self, ending: Ending, gaps: Gaps) -> str:
        """Return the model word's form that has these affixes, and these letters in its gaps."""
        stem = "".join(map(str.__add__, self.words[0].variables, gaps))
        own = "" if ending.bare else self.microclass.lemma.prefix
        return ending.prefix + own + stem + ending.suffix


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
        for micro in entry_class.microclasses:
            gaps = zip(*entry_class.gaps_by_grade(micro), strict=True)
            segments = [morphophonemes.of_prefix(micro.lemma.prefix)]
            segments += map(morphophonemes.of_gap, gaps)
            template = StemTemplate(tuple(map(tuple, segments)), tuple(letters(micro.lemma.suffix)))
            for words, tight, loose in _groups(micro, template, alphabet, rare):
                code = code_name(words[0].table.lemma)
                if micro.prefixed_like:
                    code += f"_as_{plain_name(micro.prefixed_like)}"
                code = codes.unique(code)
                name = models[0].class_name if models else f"{code}/{entry_class.kind}"
                models.append(Model(code, name, micro, words, template, tight, loose))
        found.append(models)
    return found


def _main_variable(columns: Sequence[Sequence[Symbols]]) -> int:
    """Return the variable that may be anything: the first, unless another is long or varied."""
    first, count = next(values for values in columns if values[0]), len(columns[0])
    other = max(columns, key=lambda values: (len(set(values)), sum(map(len, values))))
    is_long = sum(map(len, other)) > max(sum(map(len, first)), 3 * count)
    return columns.index(other if is_long or len(set(other)) > 2 * len(set(first)) else first)


def _groups(
    micro: Microclass, template: StemTemplate, alphabet: Alphabet, rare: float
) -> Iterator[tuple[tuple[Word, ...], tuple[Constraint, ...], tuple[Constraint, ...]]]:
    """Part a microclass's words into groups whose patterns cut each of their lemmas in one way."""
    left = micro.by_length()
    is_productive = len(left) >= rare
    while left:
        columns = [
            [tuple(letters(value)) for value in column]
            for column in zip(*(word.variables for word in left), strict=True)
        ]
        main = _main_variable(columns)
        free = main_constraint(columns[main], alphabet, 0 if is_productive else 1)
        options = [
            [free] * 4 if n == main else [*side_constraints(values, alphabet), listed(values[:1])]
            for n, values in enumerate(columns)
        ]
        # The last option fixes all variables but one, so it never fails the first word.
        for number, tight in enumerate(zip(*options, strict=True)):
            fits = [
                len(columns) == 1
                or template.stems(w.table.lemma, tight) == {template.stem(w.variables)}
                for w in left
            ]
            if all(fits) or (number >= _EXACT_OPTION and any(fits)):
                break
        loose = tuple(
            (ANY.repeated(1, None),) if n == main else loose_constraint(values, alphabet)
            for n, values in enumerate(columns)
        )
        words = tuple(word for word, fit in zip(left, fits, strict=True) if fit)
        yield words, tight, loose if is_productive else ()
        left = [word for word, fit in zip(left, fits, strict=True) if not fit]
        is_productive = False
