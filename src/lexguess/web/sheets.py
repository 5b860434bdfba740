"""A word's table as the pages show it: in grids, under readable names, with its marks."""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from lexguess.grammar.entries import by_cell
from lexguess.grammar.symbols import frame, name_tags
from lexguess.guessing.model_words import WordTable
from lexguess.operations.asking import Desk
from lexguess.web.grids import Grid, common_tags, grids, tags_of

_MOST_CELLS = 1000
_LEMMA = re.compile(r"[^+<]*")
_UNMARKED = {"plural": "singular", "negative": "affirmative", "definite": "indefinite"}


@dataclass(frozen=True)
class Labels:
    """Says tags in words."""

    names: Mapping[str, str]
    listed: Collection[str] = ()
    """The tags that the settings name."""

    def __call__(self, tags: str | Iterable[str]) -> str:
        parts = [tags] if isinstance(tags, str) else tags
        return ", ".join(name for part in parts for name in name_tags(part, self.names))

    def parts(self, analysis: str) -> tuple[str, str]:
        """Return the lemma of an analysis, and its tags in words."""
        cut = len(analysis[:1] + _LEMMA.findall(analysis[1:])[0])
        return analysis[:cut], self(analysis[cut:])

    def beyond(self, cell: str, kind: Collection[str]) -> list[str]:
        """Return those tags of a cell that do not go without saying."""
        return [tag for tag in tags_of(cell) if tag not in kind]

    def column(self, grid: Grid, tags: tuple[str, ...]) -> str:
        """Name a column. One without a tag is named by its contrast with the next."""
        return self(tags) or _UNMARKED.get(self(grid.columns[1]).lower(), "plain")

    def around(self, cell: str) -> tuple[str, str]:
        """Return the words that a cell's form is said between, such as a negative verb."""
        return frame(cell, self.names)

    def grids(self, cells: Collection[str]) -> list[Grid]:
        """Arrange cells. If the settings list all their tags, they come in that order."""
        places = {tag: place for place, tag in enumerate(self.listed)}
        if all(tag in places for cell in cells for tag in tags_of(cell)):
            cells = sorted(cells, key=lambda cell: [places[tag] for tag in tags_of(cell)])
        return grids(tuple(cells))


@dataclass(frozen=True)
class Sheet:
    """A table to be shown. The `cells` that it has no form for are shown empty."""

    table: WordTable
    entry: str = ""
    cells: Collection[str] = ()
    given: Collection[str] = ()
    doubtful: Collection[str] = ()
    counts: Mapping[str, float] = field(default_factory=dict)
    """How often the corpus has each form."""

    @cached_property
    def forms(self) -> dict[str, list[str]]:
        """The forms of each cell."""
        forms = {cell: list[str]() for cell in self.cells} | by_cell(self.table.forms)
        return dict(list(forms.items())[:_MOST_CELLS])

    @property
    def kind(self) -> tuple[str, ...]:
        """The tags that all its cells have."""
        return common_tags(self.forms)

    @property
    def tags(self) -> list[str]:
        """All its tags."""
        return list(dict.fromkeys(tag for cell in self.forms for tag in tags_of(cell)))


def word_classes(desk: Desk) -> dict[str, tuple[str, ...]]:
    """Return the tag of each part of speech that inflects, with the cells of its usual table."""
    tables = dict.fromkeys(desk.guesser.model.tables.cells.values())
    tags = dict.fromkeys(tag for cells in tables if cells[1:] for tag in common_tags(cells)[:1])
    found = {tag: tuple(desk.guesser.models.usual_cells([tag])) for tag in tags}
    return {tag: cells for tag, cells in found.items() if tag in common_tags(cells)}


def with_lacking(table: WordTable, given: Collection[str], usual: Iterable[str]) -> list[str]:
    """Return a table's cells. Where some are said to be lacking, those keep their usual places."""
    own = dict.fromkeys([*by_cell(table.forms), *given])
    if len(own) == len(by_cell(table.forms)) or own.keys().isdisjoint(usual := list(usual)):
        return list(own)
    return list(dict.fromkeys([*usual, *own]))
