"""Ragged arrays in the CSR (compressed sparse row) layout: flat values, and where each group is.

The groups `[[a, b], [c], [d, e]]` are the rows `a b c d e`, with sizes `2 1 2` and offsets `0 2 3`.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexguess.ranking.frequencies import Integers

Mask = NDArray[np.bool_]


def group_starts(*columns: NDArray[Any]) -> Mask:
    """Tell for each row whether it differs from the one before it in some column."""
    starts = np.zeros(len(columns[0]), dtype=bool)
    starts[:1] = True
    for column in columns:
        starts[1:] |= column[1:] != column[:-1]
    return starts


def group_sizes(starts: Mask) -> Integers:
    """Return the number of rows in each group."""
    return np.diff(np.flatnonzero(starts), append=len(starts))


def offsets(sizes: Integers) -> Integers:
    """Return where groups of these sizes begin."""
    return np.asarray(np.cumsum(sizes, dtype=np.int64) - sizes)


def group_rows(firsts: Integers, sizes: Integers) -> Integers:
    """Return the numbers of all the rows in some groups, one group after another."""
    return np.asarray(np.repeat(firsts - offsets(sizes), sizes) + np.arange(sizes.sum()))


def batches(sizes: Integers, rows: int) -> Iterator[slice]:
    """Divide groups into batches of about so many rows."""
    cuts = np.flatnonzero(group_starts(offsets(sizes) // rows)).tolist()
    return (slice(first, last) for first, last in pairwise([*cuts, len(sizes)]))
