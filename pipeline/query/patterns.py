"""Search by regular expression, within a time limit."""

import math
import re
import time

import numpy as np
import regex

from pipeline.core.arrays import Mask
from pipeline.core.statements import Part
from pipeline.query.caching import recent
from pipeline.query.statements import is_cut, pointing_at
from pipeline.store.collection import Collection

SECONDS = 3
LONGEST = 300
MOST_REPEATS = 5000  # all counted repeats multiplied: compiling unrolls them, and has no time limit


@recent  # every panel asks, and must not wait again for a failure
def matching(collection: Collection, pattern: str) -> Mask | str:
    """Mark the statements that match, ignoring case, or return a string that says what is wrong.

    A document whose match lies within none of its statements is marked as a whole.
    """
    if len(pattern) > LONGEST or _repeats(pattern) > MOST_REPEATS:
        return "is too large"
    try:
        re.compile(pattern)  # the plain syntax only: no recursion, and no fuzzy matching
        return _scan(collection, regex.compile(pattern, regex.IGNORECASE | regex.MULTILINE))
    except (re.error, regex.error) as error:
        return f"is not valid ({error})"
    except (TimeoutError, MemoryError):
        return f"took longer than {SECONDS} seconds"


def _repeats(pattern: str) -> int:
    """Multiply the largest number in each pair of braces."""
    braces = re.findall(r"\{([^}]*)\}", pattern)
    return math.prod(max([1, *map(int, re.findall(r"\d+", inside))]) for inside in braces)


def _scan(collection: Collection, compiled: "regex.Pattern[str]") -> Mask:
    table, deadline = collection.statements, time.monotonic() + SECONDS

    def matches(text: str, start: int = 0, end: int | None = None) -> bool:
        if (left := deadline - time.monotonic()) <= 0:
            raise TimeoutError
        return compiled.search(text, start, end, concurrent=True, timeout=left) is not None

    documents, statements = np.zeros(len(collection), bool), np.zeros(len(table), bool)
    for document, title, text in collection.documents.texts():
        documents[document] = matches(f"{title}\n{text}")
        if documents[document] and is_cut(collection):
            for row in table.rows_of(document).tolist():
                is_title = table.part[row] == Part.TITLE
                statements[row] = matches(title) if is_title else matches(text, table.start[row], table.end[row])
    return pointing_at(collection, documents, statements)
