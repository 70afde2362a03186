"""Read a column of text cells as categories to filter by."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Ints
from pipeline.read.hierarchy import steps

LONGEST_VALUE = 300  # a category is cut here; the document keeps the whole cell
FEW_NUMBERS = 12  # a column with no more numbers than this, such as stars, is also a category
_LIST_SEPARATOR = re.compile(r"\s*(?:;|\|)\s*")
_WHOLE_NUMBER = re.compile(r"(-?\d+)[.,]00?")  # three zeros may be thousands


@dataclass(frozen=True)
class Categories:
    """There is one entry for each value of each document, so a cell such as "wheat; corn" has two."""

    values: list[str]
    """Commonest first."""
    rows: Ints
    codes: Ints


def without_zero_decimals(value: str) -> str:
    """Return "1" for "1.0", and any other value as it is. "1.10" may be a version, so it is not "1.1"."""
    match = value.endswith("0") and _WHOLE_NUMBER.fullmatch(value)
    return match[1] if match else value


def with_equal_numbers_joined(categories: Categories) -> Categories:
    """Make one value of "1" and "1.0", as exports by different programs write both. It keeps the shorter spelling."""
    keys = list(map(without_zero_decimals, categories.values))
    if len(set(keys)) == len(keys):
        return categories
    _, group_of = np.unique(keys, return_inverse=True)
    rows, groups = np.unique(np.stack([categories.rows, group_of[categories.codes]]), axis=1).astype(np.int32)
    longest_first = sorted(zip(group_of.tolist(), categories.values, strict=True), key=lambda pair: -len(pair[1]))
    spelling, order = dict(longest_first), np.argsort(-np.bincount(groups), kind="stable")
    return Categories([spelling[group] for group in order.tolist()], rows, np.argsort(order).astype(np.int32)[groups])


def categories_of(cells: list[str], cell_of: Ints, is_path: bool) -> Categories:
    """Split a column's distinct `cells` into their values. `cell_of` has each document's index into `cells`.

    In a path column, a document belongs to its folder and to each one above it.
    """
    split = [_folders(cell) if is_path else _items(cell) for cell in cells]
    uses: Counter[str] = Counter()
    for values, count in zip(split, np.bincount(cell_of, minlength=len(cells)).tolist(), strict=True):
        for value in values:
            uses[value] += count
    code_of = {value: code for code, (value, _) in enumerate(uses.most_common())}
    codes = np.array([code_of[value] for values in split for value in values], np.int32)
    sizes = np.array(list(map(len, split)), np.int32)
    starts, own = (sizes.cumsum() - sizes)[cell_of], sizes[cell_of]
    entries = np.arange(own.sum()) + np.repeat(starts - (own.cumsum() - own), own)
    return Categories(list(code_of), np.repeat(np.arange(len(cell_of), dtype=np.int32), own), codes[entries])


def _items(cell: str) -> list[str]:
    items = _LIST_SEPARATOR.split(cell) if ";" in cell or "|" in cell else [cell]
    return list(dict.fromkeys(item[:LONGEST_VALUE] for item in items if item))


def _folders(cell: str) -> list[str]:
    paths = map(steps, _items(cell))
    return list(dict.fromkeys("/".join(path[: depth + 1]) for path in paths for depth in range(len(path))))
