"""Read a column of text cells as numbers."""

import re
import unicodedata
from collections import Counter

import numpy as np

from pipeline.core.arrays import Floats

STRAY_SHARE = 0.05  # of a number column's cells may be words, besides blanks and errors such as #DIV/0!
_MISSING = frozenset(["", "-", "n/a", "na", "nan", "inf", "null", "none"])
_NUMBER = re.compile(r"[$€£]?\s?([-+−]?(?!0\d)\d[\d.,' ]{0,13}(?:[eE][-+]?\d\d?)?|[-+]?\.\d+|-?\d+\.\d+)\s?[%$€£]?")


def as_numbers(cells: list[str]) -> Floats | None:
    """Return the column as numbers, or None if it holds something else. Postcodes and long ids are not numbers."""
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
