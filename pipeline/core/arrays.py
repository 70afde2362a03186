"""Name the kinds of array that the stages hand to each other, and work with runs in them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[np.integer[Any]]
Floats: TypeAlias = NDArray[np.floating[Any]]
Mask: TypeAlias = NDArray[np.bool_]
Dates: TypeAlias = NDArray[np.datetime64]


def run_starts(*columns: np.ndarray) -> Mask:
    """Mark the first row, and each row that differs from the one before it in any of the columns."""
    starts = np.ones(len(columns[0]), bool)
    starts[1:] = np.logical_or.reduce([column[1:] != column[:-1] for column in columns])
    return starts


def ranges(starts: Ints, counts: Ints) -> Ints:
    """Return `arange(start, start + count)` for each start and count, end to end."""
    return np.arange(counts.sum()) + np.repeat(starts - (counts.cumsum() - counts), counts)


def distinct(numbers: np.ndarray) -> np.ndarray:
    """Return the sorted distinct values. For millions of them, this is many times quicker than `np.unique`."""
    ordered = np.sort(numbers)
    return ordered.compress(run_starts(ordered))
