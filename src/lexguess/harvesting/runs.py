"""Lists of lists as flat arrays: a run is the neighbouring rows that belong together."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexguess.ranking.frequencies import Integers

Flags = NDArray[np.bool_]


def run_starts(*columns: NDArray[Any]) -> Flags:
    """Tell for each row whether it differs from the one before it in some column."""
    starts = np.zeros(len(columns[0]), dtype=bool)
    starts[:1] = True
    for column in columns:
        starts[1:] |= column[1:] != column[:-1]
    return starts


def run_sizes(starts: Flags) -> Integers:
    """Return the length of each run."""
    return np.diff(np.flatnonzero(starts), append=len(starts))


def offsets(sizes: Integers) -> Integers:
    """Return where runs of these sizes begin."""
    return np.asarray(np.cumsum(sizes, dtype=np.int64) - sizes)


def rows_of(firsts: Integers, sizes: Integers) -> Integers:
    """Return the numbers of all the rows in some runs, one run after another."""
    return np.asarray(np.repeat(firsts - offsets(sizes), sizes) + np.arange(sizes.sum()))


def batches(sizes: Integers, rows: int) -> Iterator[slice]:
    """Divide runs into batches of about so many rows."""
    cuts = np.flatnonzero(run_starts(offsets(sizes) // rows)).tolist()
    return (slice(first, last) for first, last in pairwise([*cuts, len(sizes)]))
