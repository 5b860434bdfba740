"""The lexicon as a dictionary: an article for each word, in alphabetical order."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from lexguess.exporting.principal_parts import principal_cells
from lexguess.exporting.shapes import Shape, filled, take_apart
from lexguess.exporting.words import Word, Words, first_tag, separate_tags
from lexguess.grammar.entries import Form, Lexeme, by_cell
from lexguess.reading.features import part_of_speech
from lexguess.reading.loose_spelling import nfd

COLUMNS = ("lemma", "part of speech", "principal parts", "model word", "gloss", "note", "entry")

_MOST_MODELS = 1000
"""The principal parts are chosen on so many of the commonest shapes of a part of speech."""

_Taken = tuple[str, Lexeme | None, tuple[str, ...], Shape]


class Article(NamedTuple):
    """A word's row, with a cell for each of the `COLUMNS`, and what it takes to make its table."""

    row: tuple[str, ...]
    pieces: tuple[str, ...]
    shape: int


class Dictionary:
    """The tables are kept as shapes, so the memory grows with the words and not with their forms.

    A model word is the shortest lemma of those that have one shape.
    """

    def __init__(
        self,
        words: Words,
        tag_names: Mapping[str, str],
        annotation: Callable[[Lexeme], tuple[str, str]],
    ) -> None:
        self.tag_names, self._annotation = tag_names, annotation
        self._is_core = cache(words.is_core)
        numbers: dict[Shape, int] = {}
        tag_lines: dict[str, str] = {}
        self._words: list[tuple[str, Lexeme | None, tuple[str, ...], int]] = []
        self._models: dict[int, tuple[str, tuple[str, ...]]] = {}
        for batch in words.map(_taken_apart):
            for lemma, lexeme, pieces, shape in batch:
                if (number := numbers.get(shape)) is None:
                    shape = shape._replace(tags=tag_lines.setdefault(shape.tags, shape.tags))
                    number = numbers[shape] = len(numbers)
                self._words.append((lemma, lexeme, pieces, number))
                if number not in self._models or len(lemma) < len(self._models[number][0]):
                    self._models[number] = lemma, pieces
        self._words.sort(key=lambda word: (_alphabetical(word[0]), word[0]))
        self.shapes = list(numbers)
        kinds = {lines: self._kind(lines.split("\n")) for lines in tag_lines}
        self.kinds = [kinds[shape.tags] for shape in self.shapes]
        """The tag of each shape's part of speech."""
        self._sizes = Counter(word[3] for word in self._words)

    def __len__(self) -> int:
        return len(self._words)

    @property
    def forms(self) -> int:
        """How many forms the tables have in all."""
        return sum(len(list(self.shapes[n].cells())) * size for n, size in self._sizes.items())

    def _kind(self, cells: list[str]) -> str:
        """Return the first tag of the cells, if it is a part of speech: most of them share it."""
        cells = list(filter(self._is_core, cells)) or cells
        tag = first_tag(cells[0])
        if named := part_of_speech(tag):
            return f"+{named}"
        return tag if 4 * sum(tag in separate_tags(c) for c in cells) > 3 * len(cells) else ""

    def articles(self) -> Iterator[Article]:
        """Yield the articles."""
        parts = self._principal_parts()
        for lemma, lexeme, pieces, shape in self._words:
            kind = self.tag_names.get(self.kinds[shape]) or self.kinds[shape].strip("+<>[]")
            shown = ", ".join(" / ".join(filled(f, pieces) for f in cell) for cell in parts[shape])
            model = self._models[shape][0] if parts[shape] else ""
            own = (*self._annotation(lexeme), str(lexeme.entry)) if lexeme else ("", "", "")
            yield Article((lemma, kind, shown, model, *own), pieces, shape)

    def _principal_parts(self) -> list[list[list[str]]]:
        """Return for each shape the forms of its principal cells, or of its first other cells."""
        models: dict[str, list[tuple[str, list[Form], int]]] = defaultdict(list)
        for number, size in self._sizes.most_common():
            if len(some := models[self.kinds[number]]) < _MOST_MODELS:
                lemma, pieces = self._models[number]
                table = [Form(tags, filled(form, pieces)) for tags, form in self._core(number)]
                some.append((lemma, table, size))
        chosen = {kind: principal_cells(some) for kind, some in models.items()}
        parts = []
        for number, shape in enumerate(self.shapes):
            cells = by_cell(self._core(number))
            others = [forms for forms in cells.values() if forms != [shape.lemma]]
            own = [cells[tags] for tags in chosen[self.kinds[number]] if tags in cells]
            parts.append((own or others[:2]) if others else [])
        return parts

    def _core(self, number: int) -> list[tuple[str, str]]:
        cells = list(self.shapes[number].cells())
        return [cell for cell in cells if self._is_core(cell[0])] or cells


def _taken_apart(batch: Iterator[Word]) -> list[_Taken]:
    same: dict[Shape, Shape] = {}  # A pickle holds each object once.
    taken = []
    for lemma, forms, lexeme in batch:
        pieces, shape = take_apart(lemma, forms)
        taken.append((lemma, lexeme, pieces, same.setdefault(shape, shape)))
    return taken


def _alphabetical(word: str) -> str:
    """Letter case, accents and signs count last, as no language's own order is known."""
    plain = (c for c in nfd(word.casefold()) if not unicodedata.combining(c) and c not in "-' ")
    return "".join(plain)
