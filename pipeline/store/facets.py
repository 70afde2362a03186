"""Turn the source's other columns into things to filter by: categories and numbers."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

import numpy as np

from pipeline.arrays import Floats, Ints
from pipeline.read.hierarchy import steps

LONGEST_VALUE = 300  # a category is cut here; the document keeps the whole cell
FEW_NUMBERS = 12  # a column with no more numbers than this, such as stars, is also a category
STRAY_SHARE = 0.05  # of a number column's cells may be words, besides blanks and errors such as #DIV/0!
_LIST_SEPARATOR = re.compile(r"\s*(?:;|\|)\s*")
_MISSING = frozenset(["", "-", "n/a", "na", "nan", "inf", "null", "none"])
_NUMBER = re.compile(r"[$€£]?\s?([-+−]?(?!0\d)\d[\d.,' ]{0,13}(?:[eE][-+]?\d\d?)?|[-+]?\.\d+|-?\d+\.\d+)\s?[%$€£]?")


@dataclass(frozen=True)
class Categories:
    """One entry for each value of each document: a cell such as "wheat; corn" has two."""

    values: list[str]
    """Commonest first."""
    rows: Ints
    codes: Ints


def as_numbers(cells: list[str]) -> Floats | None:
    """The column as numbers, if that is what it holds. Postcodes and long ids are not numbers."""
    counts = Counter(cell for cell in cells if cell.lower() not in _MISSING and not cell.startswith("#"))
    matches = {cell: _NUMBER.fullmatch(unicodedata.normalize("NFKC", cell[:40])) for cell in counts}
    digits = {cell: re.sub(r"['\s]", "", match[1]).replace("−", "-") for cell, match in matches.items() if match}
    others = counts.keys() - digits.keys()
    if any(map(str.isdigit, others)) or sum(map(counts.__getitem__, others)) > STRAY_SHARE * counts.total():
        return None
    # One convention holds for the whole column. A comma before three digits proves nothing.
    decimal_comma = any(re.search(r",(\d{1,2}|\d{4,})$|\.\d{3}[.,]|^-?0,", text) for text in digits.values())
    table = str.maketrans({".": "", ",": "."} if decimal_comma else {",": ""})
    try:
        numbers = {cell: float(text.translate(table)) for cell, text in digits.items()}
    except ValueError:
        return None
    return np.array([numbers.get(cell, np.nan) for cell in cells]) if numbers else None


def as_categories(cells: list[str], is_path: bool = False) -> Categories:
    """In a path column, a document belongs to its folder and to each folder above it."""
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
