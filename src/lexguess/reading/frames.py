"""DataFrames in and out. pandas is imported only when one is made."""

import csv
import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from lexguess.faults import Fault, LexguessError, renamed
from lexguess.reading.writing import encoded, guard

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import TypeIs

    Frame: TypeAlias = pd.DataFrame
else:
    Frame = Any

Table: TypeAlias = str | os.PathLike[str] | Frame
"""A file's path, or a DataFrame in its place."""

NAME = "DataFrame"
"""What a message calls one, where it would name a file."""


def is_frame(value: object) -> "TypeIs[Frame]":
    """Tell whether a value is a DataFrame, or a Series, which is read as its one column."""
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def new_frame(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> Frame:
    """Return a DataFrame, which has its columns even without any row."""
    import pandas as pd

    return pd.DataFrame(list(rows), columns=list(columns))


@contextmanager
def as_file(table: Table, lone: str | None = None) -> Iterator[Path]:
    """Give a table's path. A DataFrame is saved for the while, so one reader serves both.

    `lone` takes the place of the name of an only column. Errors name the DataFrame, with the lines
    that a spreadsheet would have: the first row is line 2.
    """
    if not is_frame(table):
        yield Path(table)
        return
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="lexguess-") as folder:
        path = Path(folder) / f"{NAME}.tsv"
        path.write_bytes(frame_bytes(table, lone))
        try:
            yield path
        except LexguessError as error:
            raise LexguessError(*in_frame(error.faults, table, path)) from None


def in_frame(faults: Iterable[Fault], table: Table, path: Path) -> tuple[Fault, ...]:
    """Return faults with those in the file that `as_file` gave put in its DataFrame."""
    return tuple(renamed(faults, str(path), NAME) if is_frame(table) else faults)


def frame_bytes(frame: Frame, lone: str | None = None) -> bytes:
    """Return a DataFrame as a file with tabs between its cells.

    An index that is not of numbers, as `pivot` and `value_counts` make, becomes the first columns.
    """
    import pandas as pd

    frame = pd.DataFrame(frame)
    titles = [";".join(map(_text, c)) if isinstance(c, tuple) else c for c in frame.columns]
    columns = [frame.iloc[:, place] for place in range(len(titles))]
    for level, name in reversed(list(enumerate(frame.index.names))):
        values = frame.index.get_level_values(level)
        if len(values) and not pd.api.types.is_numeric_dtype(values) and name not in titles:
            titles.insert(0, str(name or "lemma"))
            columns.insert(0, pd.Series(values))
    if lone and len(titles) == 1:
        titles = [lone]
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    # pandas numbers the columns that have no names.
    writer.writerow(() if all(isinstance(t, int) for t in titles) else map(_text, titles))
    cells = ([guard(_text(x)) for x in c.astype(object).where(c.notna(), "")] for c in columns)
    writer.writerows(zip(*cells, strict=True))
    return encoded("\ufeff" + text.getvalue())


def _text(value: object) -> str:
    """A column of whole numbers with a gap in it holds floats, so 1.0 is the class code 1."""
    if isinstance(value, list | tuple):
        return ", ".join(map(_text, value))
    return f"{value:.15g}" if isinstance(value, float) else str(value)
