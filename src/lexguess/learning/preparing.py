"""Make tables ready to learn from: give each a lemma, and fill or drop its empty cells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from lexguess.faults import Fault
from lexguess.grammar.entries import by_cell
from lexguess.paradigms.completion import complete_tables
from lexguess.reading.inflection_tables import InflectionTable, part_of_speech, table_title


@dataclass(frozen=True)
class Prepared:
    """Tables with a lemma and no empty cell, each once."""

    tables: Sequence[InflectionTable]
    filled: dict[InflectionTable, dict[str, float]]
    """For the tables that were completed: the confidence of each new form, by its features."""
    gaps: int
    """How many cells are still empty."""
    warnings: Sequence[Fault]


def prepare_tables(tables: Sequence[InflectionTable], complete: bool) -> Prepared:
    """Return the tables that have a form. With `complete`, their empty cells are filled first."""
    confidences: list[dict[str, float]] = [{} for _ in tables]
    if complete:
        done = complete_tables(tables)
        tables, confidences = [one.table for one in done], [one.confidence for one in done]
    ready: dict[InflectionTable, dict[str, float]] = {}
    gaps, warnings = 0, []
    for table, confidence in zip(tables, confidences, strict=True):
        cells = tuple(cell for cell in table.cells if cell[1])
        if cells:
            gaps += len(table.cells) - len(cells)
            ready.setdefault(replace(table, lemma=table.name, cells=cells), confidence)
        else:
            warnings.append(
                table.origin.warning(f"{table_title(table)} has no forms, and is left out.")
            )
    warnings += _formless_lemmas(list(ready))
    filled = {table: confidence for table, confidence in ready.items() if confidence}
    return Prepared(list(ready), filled, gaps, warnings)


def _formless_lemmas(tables: Sequence[InflectionTable]) -> Iterator[Fault]:
    """Warn where the tables seem to lack the cell of the lemma, as a spreadsheet easily does."""
    lacking = [table for table in tables if all(form != table.lemma for _, form in table.cells)]
    if 2 * len(lacking) > len(tables):
        yield lacking[0].origin.warning(
            f'"{lacking[0].lemma}" is none of its own forms, and most lemmas are like it. If they '
            "are words, give them a cell with features, or the analyzer will not know them."
        )


def with_unlisted_cells(tables: Sequence[InflectionTable]) -> Iterator[InflectionTable]:
    """Give each table, as empty cells, those that the tables of its kind have and it has not.

    Tables are of a kind if they have one part of speech, or where none is named, share a cell.
    """
    kinds: dict[str, dict[str, None]] = {}
    cell_sets = dict.fromkeys(tuple(cell for cell, _ in table.cells) for table in tables)
    for cells in filter(None, cell_sets):
        keys = {part_of_speech(cell) or cell for cell in cells}
        joined = {cell: None for key in sorted(keys) for cell in kinds.get(key, ())}
        joined |= dict.fromkeys(cells)
        kinds |= dict.fromkeys((part_of_speech(cell) or cell for cell in joined), joined)
    for table in tables:
        forms = by_cell(table.cells)
        wanted = kinds[part_of_speech(first := next(iter(forms))) or first] if forms else ()
        yield replace(table, cells=tuple((c, form) for c in wanted for form in forms.get(c, [""])))
