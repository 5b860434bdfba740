"""Extract the abstract paradigms of Ahlberg, Forsberg and Hulden (2014), and generalize them.

Both ring, rang, rung and swim, swam, swum follow x1+i+x2, x1+a+x2, x1+u+x2.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

from lexguess.paradigms.alignment import align
from lexguess.paradigms.graphemes import Graphemes
from lexguess.reading.frames import Frame
from lexguess.reading.inflection_tables import InflectionTable, given_tables, tags


@dataclass(frozen=True, slots=True)
class Variable:
    """A part that differs between members: an x is of the stem, a y of the inflection."""

    kind: Literal["x", "y"]
    number: int

    def __str__(self) -> str:
        return f"{self.kind}{self.number}"


Part = str | Variable


@dataclass(frozen=True, slots=True)
class Member:
    """A table in a paradigm, and the values of its variables: `x[0]` is x1.

    `exact` is false if the table was past the search limit, so that a better alignment may exist.
    """

    table: InflectionTable
    x: tuple[str, ...]
    y: tuple[str, ...] = ()
    exact: bool = True

    @property
    def lemma(self) -> str:
        """The table's lemma, or its first form if it has none."""
        return self.table.name


@dataclass(frozen=True, slots=True)
class Cell:
    """The pattern of one form. A paradigm has one for each variant in a cell of its tables."""

    features: str
    parts: tuple[Part, ...]

    @property
    def tags(self) -> str:
        """The features as tags: `+V+PST`."""
        return tags(self.features)

    def __str__(self) -> str:
        return "+".join(map(str, self.parts))

    def form(self, x: Sequence[str], y: Sequence[str] = ()) -> str:
        """Return the form that these values of the variables give."""
        return "".join(
            part if isinstance(part, str) else (x if part.kind == "x" else y)[part.number - 1]
            for part in self.parts
        )


@dataclass(frozen=True, slots=True)
class Paradigm:
    """Patterns, and the tables that follow them. The first member is the model word."""

    cells: tuple[Cell, ...]
    members: tuple[Member, ...]

    def inflect(self, x: Sequence[str], y: Sequence[str] = ()) -> list[tuple[str, str]]:
        """Return the features and form of each cell for these values of the variables."""
        return [(cell.features, cell.form(x, y)) for cell in self.cells]


def extract_paradigms(tables: Iterable[InflectionTable] | Frame) -> list[Paradigm]:
    """Return the paradigms of the tables, the commonest first.

    Tables share a paradigm when they have the same cells, in any order, with the same patterns.
    Empty cells are left out, and so is a table that has no form.
    """
    found: dict[frozenset[tuple[str, tuple[str, ...]]], tuple[list[Cell], list[Member]]] = {}
    for table in given_tables(tables):
        given = [cell for cell in dict.fromkeys(table.cells) if cell[1]]
        if not given:
            continue
        alignment = align([form for _, form in given])
        patterns = [(features, alignment.constants[form]) for features, form in given]
        key = frozenset(patterns)
        if key not in found:
            found[key] = [Cell(features, _parts(around)) for features, around in patterns], []
        found[key][1].append(Member(table, alignment.variables, exact=alignment.exact))
    return _commonest_first(found.values())


def generalize_paradigms(paradigms: Iterable[Paradigm]) -> list[Paradigm]:
    """Return the second-order paradigms of Silfverberg et al. (2018), the commonest first.

    Each distinct constant of a paradigm becomes a y variable, and equal paradigms collapse.

    In a short word the fewest infixes can be an accident: x1=e and x2=e stand side by side at the
    end of etenee. A word that is alone in its shape therefore joins another generalized paradigm,
    if its variables fit that one at their leftmost places.
    """
    found: dict[tuple[Cell, ...], tuple[list[Cell], list[Member]]] = {}
    numbering: dict[tuple[Cell, ...], list[int]] = {}

    def add(cells: Sequence[Cell], members: Iterable[Member]) -> None:
        key, constants = _second_order(cells)
        if key not in found:
            shown = _constants(cells)
            found[key] = _with_y(cells, shown), []
            numbering[key] = [constants.index(constant) for constant in shown]
        y = tuple(constants[place] for place in numbering[key])
        found[key][1].extend(replace(member, y=y or member.y) for member in members)

    for paradigm in paradigms:
        add(paradigm.cells, paradigm.members)
    for key, (_, members) in list(found.items()):
        if len(members) == 1 and len(members[0].x) > 1:
            cells = _leftmost_cells(members[0])
            if (other := _second_order(cells)[0]) != key and other in found:
                add(cells, found.pop(key)[1])
    return _commonest_first(found.values())


def _second_order(cells: Iterable[Cell]) -> tuple[tuple[Cell, ...], list[str]]:
    """Return the cells in an order that all paradigms share, with y variables, and their values."""
    ordered = sorted(cells, key=_shape)
    constants = _constants(ordered)
    return tuple(_with_y(ordered, constants)), constants


def _leftmost_cells(member: Member) -> list[Cell]:
    given = [cell for cell in dict.fromkeys(member.table.cells) if cell[1]]
    graphemes = Graphemes.of(form for _, form in given)
    cells = []
    for features, form in given:
        constants, rest = [], graphemes.pack(form)
        for variable in member.x:
            before, _, rest = rest.partition(graphemes.pack(variable))
            constants.append(before)
        cells.append(Cell(features, _parts([*map(graphemes.unpack, [*constants, rest])])))
    return cells


def _commonest_first(groups: Iterable[tuple[list[Cell], list[Member]]]) -> list[Paradigm]:
    paradigms = [Paradigm(tuple(cells), tuple(members)) for cells, members in groups]
    return sorted(paradigms, key=lambda paradigm: -len(paradigm.members))


@cache
def _x(number: int) -> Variable:
    return Variable("x", number)


def _parts(constants: Sequence[str]) -> tuple[Part, ...]:
    parts: list[Part] = [constants[0]]
    for number, constant in enumerate(constants[1:], 1):
        parts += [_x(number), constant]
    return tuple(part for part in parts if part)


def _shape(cell: Cell) -> tuple[str, list[str], list[tuple[int, str]]]:
    variables = ["" if isinstance(part, str) else str(part) for part in cell.parts]
    return cell.features, variables, [(len(p), p) for p in cell.parts if isinstance(p, str)]


def _constants(cells: Iterable[Cell]) -> list[str]:
    parts = (part for cell in cells for part in cell.parts)
    return list(dict.fromkeys(part for part in parts if isinstance(part, str)))


def _with_y(cells: Iterable[Cell], constants: Sequence[str]) -> list[Cell]:
    y: dict[Part, Part] = {text: Variable("y", n) for n, text in enumerate(constants, 1)}
    return [Cell(cell.features, tuple(y.get(part, part) for part in cell.parts)) for cell in cells]
