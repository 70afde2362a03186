"""Read a column of text cells as categories to filter by."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Ints, ranges
from pipeline.read.hierarchy import steps

LONGEST_VALUE = 300  # a category is cut here; the document keeps the whole cell
FEW_NUMBERS = 12  # a column with no more numbers than this, such as stars, is also a category
_LIST_SEPARATOR = re.compile(r"\s*(?:;|\|)\s*")
_WHOLE_NUMBER = re.compile(r"(-?\d+)[.,]00?")  # three zeros may be thousands
_TRUTH_VALUES = frozenset(["TRUE", "True", "FALSE", "False"])


@dataclass(frozen=True)
class Categories:
    """There is one entry for each value of each document, so a cell such as "wheat; corn" has two."""

    values: list[str]
    """Commonest first."""
    rows: Ints
    codes: Ints


def plain_spelling(value: str) -> str:
    """Return "1" for "1.0", and "true" for "TRUE". "1.10" may be a version, so it stays as it is."""
    if value.endswith("0") and (match := _WHOLE_NUMBER.fullmatch(value)):
        return match[1]
    return value.lower() if value in _TRUTH_VALUES else value


def with_spellings_joined(categories: Categories) -> Categories:
    """Make one value of those with the same `plain_spelling`, as programs differ in how they export it."""
    keys = list(map(plain_spelling, categories.values))
    if len(set(keys)) == len(keys):
        return categories
    spelled = Counter(keys)
    values = [key if spelled[key] > 1 else value for key, value in zip(keys, categories.values, strict=True)]
    joined, code_of = np.unique(np.array(values, object), return_inverse=True)
    rows, codes = np.unique(np.stack([categories.rows, code_of[categories.codes]]), axis=1).astype(np.int32)
    commonest = np.argsort(-np.bincount(codes), kind="stable")
    return Categories(joined[commonest].tolist(), rows, np.argsort(commonest).astype(np.int32)[codes])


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
    entries = ranges(starts, own)
    return Categories(list(code_of), np.repeat(np.arange(len(cell_of), dtype=np.int32), own), codes[entries])


def _items(cell: str) -> list[str]:
    items = _LIST_SEPARATOR.split(cell) if ";" in cell or "|" in cell else [cell]
    return list(dict.fromkeys(item[:LONGEST_VALUE] for item in items if item))


def _folders(cell: str) -> list[str]:
    paths = map(steps, _items(cell))
    return list(dict.fromkeys("/".join(path[: depth + 1]) for path in paths for depth in range(len(path))))
