"""Read the tables of forms that the grammar must, or must not, generate."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from pathlib import Path

from lexguess.faults import Fault, Origin
from lexguess.grammar.cells import is_on, read_rows, read_styles


@dataclass(frozen=True)
class ExpectedForm:
    """A form that an analysis must give or, if `forbidden`, must not."""

    analysis: str
    form: str
    forbidden: bool
    origin: Origin


def read_expected(
    paths: Iterable[Path], styles: Collection[str], encoding: str | None, faults: list[Fault]
) -> list[ExpectedForm]:
    """Return the rows that hold under these styles.

    A row with a style holds while that style is on. A form that a style expects is not forbidden
    by an unstyled row while the style is on.
    """
    expected, allowed = [], set()
    columns: dict[str, list[str]] = {"ANALYSIS": [], "FORM": [], "STYLE": []}
    for row in read_rows(paths, columns, ["ANALYSIS", "FORM"], encoding, faults):
        analysis, form = row["ANALYSIS"], row["FORM"].removeprefix("*").strip()
        if bool(analysis) != bool(form):
            faults.append(row.origin.error("a row needs both an ANALYSIS and a FORM."))
        elif form and is_on(read_styles(row["STYLE"]), styles):
            expected.append(ExpectedForm(analysis, form, row["FORM"][0] == "*", row.origin))
            if row["STYLE"] and not expected[-1].forbidden:
                allowed.add((analysis, form))
    return [row for row in expected if not (row.forbidden and (row.analysis, row.form) in allowed)]
