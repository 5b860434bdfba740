"""What the cells of all the grammar's tables have in common."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from lexguess import limits
from lexguess.faults import Fault, Origin, gathering
from lexguess.grammar.symbols import CONTROL
from lexguess.reading.tables import Row, read_number, read_table


def read_rows(
    paths: Iterable[Path],
    columns: Mapping[str, Sequence[str]],
    required: Sequence[str],
    encoding: str | None,
    faults: list[Fault],
) -> Iterator[Row]:
    """Yield the rows of several tables. What cannot be read goes to `faults`."""
    for path in paths:
        rows: Sequence[Row] = ()
        with gathering(faults):
            rows = read_table(path, columns, required, encoding, faults)
        for row in rows:
            found = [
                row.origin.error(
                    f"{column}: the cell holds a line break or another control character "
                    f"(U+{ord(control[0]):04X}). Take it out."
                )
                for column in columns
                if column != "COMMENT" and (control := CONTROL.search(row[column]))
            ]
            faults += found
            if not found:
                yield row


def read_weight(text: str, origin: Origin, faults: list[Fault]) -> float:
    """Return the weight in a cell: 0 where it is empty or faulty."""
    weight = read_number(text) if text else 0.0
    if weight is None:
        faults.append(origin.error(f'the weight "{text}" is not a number.'))
    elif abs(weight) > limits.WEIGHT:
        faults.append(origin.error(f"the weight {text} is past the limit of {limits.WEIGHT:,}."))
    else:
        return weight
    return 0.0


def read_styles(text: str) -> frozenset[str]:
    """Return the styles in a cell. A row is on while any one of them is."""
    return frozenset(text.replace(",", " ").lower().split())


def is_on(row_styles: frozenset[str], styles: Iterable[str]) -> bool:
    """Tell whether a row belongs to a build with these styles."""
    return not row_styles or not row_styles.isdisjoint(styles)
