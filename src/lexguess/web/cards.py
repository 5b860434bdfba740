"""Lay candidates out as inflection tables, with the cells where they differ first."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from lexguess.grammar.entries import Form, by_cell
from lexguess.grammar.symbols import name_tags
from lexguess.guessing.dialogue import Dialogue
from lexguess.guessing.guesser import Guess
from lexguess.operations.asking import Desk

SIDE_BY_SIDE = 4
_MOST_ROWS = 400

_Cells = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Spelling:
    """A form in a cell."""

    form: str
    differs: bool
    is_confirmed: bool
    count: int | None
    """How often the corpus has it."""


@dataclass(frozen=True)
class Row:
    """A cell of a table. It is empty where only a rival has the cell."""

    tags: str
    name: str
    spellings: Sequence[Spelling]
    differs: bool
    lines: int
    """The most forms that the cell has in any table beside it."""


@dataclass(frozen=True)
class Card:
    """A candidate with its table."""

    guess: Guess
    kind: str
    """The names of the tags that all its forms have, such as its part of speech."""
    exemplar: str | None
    rows: Sequence[Row]
    label: str
    """Its entry, as people see it."""


def cards(desk: Desk, dialogue: Dialogue) -> list[Card]:
    """Return the best candidates, or the one that is settled."""
    turn, shown = dialogue.turn, 1 if dialogue.result else SIDE_BY_SIDE
    tables = [by_cell(table) for table in turn.tables(shown)]
    spelt = {form for table in turn.tables(shown) for _, form in table}
    counts = desk.corpus.index.counts(spelt) if desk.corpus else {}
    confirmed = {Form("", dialogue.word), *(f for answer in dialogue.answers for f in answer.right)}
    principal = {form.tags for forms in turn.principal_parts(shown) for form in forms}
    names = desk.tag_names
    result = []
    for guess, table in zip(desk.current(turn.candidates[:shown]), tables, strict=True):
        # Tables with the same cells get the same rows, so that they can be read across.
        kin = [other for other in tables if not table.keys().isdisjoint(other)]
        shared = _shared(kin) if len(kin) > 1 else _shared_spellings(table, tables)
        labels = {tags: name_tags(tags, names) for other in kin for tags in other}
        kind = [n for n in next(iter(labels.values()), ()) if all(n in x for x in labels.values())]
        rows = [
            Row(
                tags,
                ", ".join([name for name in label if name not in kind] or label),
                [
                    Spelling(
                        form,
                        (tags, form) not in shared,
                        not confirmed.isdisjoint([(tags, form), ("", form)]),
                        max(1, round(counts[form])) if form in counts else None,
                    )
                    for form in table.get(tags, ())
                ],
                any((tags, form) not in shared for other in kin for form in other.get(tags, ())),
                max(len(other.get(tags, ())) for other in kin),
            )
            for tags, label in labels.items()
        ]
        first = tables.index(kin[0])
        rows.sort(
            key=lambda row: (
                not row.differs,
                not (row.differs and row.tags in principal),
                turn.rarity(first, row.tags),
            )
        )
        exemplar = None if guess.known else desk.guesser.exemplar(guess.entry)
        entry_label = desk.grammar.entry_label(guess.entry)
        result.append(Card(guess, ", ".join(kind), exemplar, rows[:_MOST_ROWS], entry_label))
    return result


def _shared(tables: Sequence[_Cells]) -> set[tuple[str, str]]:
    sets = ({(tags, form) for tags in table for form in table[tags]} for table in tables)
    return set.intersection(*sets)


def _shared_spellings(table: _Cells, tables: Sequence[_Cells]) -> set[tuple[str, str]]:
    """Return a table's forms that all the others spell too, under tags of their own."""
    spelt = set.intersection(*({f for forms in other.values() for f in forms} for other in tables))
    return {(tags, form) for tags in table for form in table[tags] if form in spelt}
