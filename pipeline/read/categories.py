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


@dataclass(frozen=True)
class Categories:
    """There is one entry for each value of each document, so a cell such as "wheat; corn" has two."""

    values: list[str]
    """Commonest first."""
    rows: Ints
    codes: Ints


def as_categories(cells: list[str], is_path: bool = False) -> Categories:
    """Split cells into their values. In a path column, a document belongs to its folder and to each one above it."""
    counts = Counter(filter(None, cells))
    split = {cell: _folders(cell) if is_path else _items(cell) for cell in counts}
    uses: Counter[str] = Counter()
    for cell, values in split.items():
        for value in values:
            uses[value] += counts[cell]
    code_of = {value: code for code, (value, _) in enumerate(uses.most_common())}
    entries = [(row, code_of[value]) for row, cell in enumerate(cells) if cell for value in split[cell]]
    rows, codes = np.array(entries, np.int32).reshape(-1, 2).T
    return Categories(list(code_of), rows, codes)


def _items(cell: str) -> list[str]:
    items = _LIST_SEPARATOR.split(cell) if ";" in cell or "|" in cell else [cell]
    return list(dict.fromkeys(item[:LONGEST_VALUE] for item in items if item))


def _folders(cell: str) -> list[str]:
    paths = map(steps, _items(cell))
    return list(dict.fromkeys("/".join(path[: depth + 1]) for path in paths for depth in range(len(path))))
