"""Search by regular expression, within a time limit."""

import functools
import math
import re
import time

import numpy as np
import regex

from pipeline.core.arrays import Mask
from pipeline.store.collection import Collection

SECONDS = 3
LONGEST = 300
MOST_REPEATS = 5000  # all counted repeats multiplied: compiling unrolls them, and has no time limit


@functools.lru_cache(maxsize=16)  # every panel asks, and must not wait again for a failure
def matching(collection: Collection, pattern: str) -> Mask | str:
    """Return the documents whose title or text matches, ignoring case, or a string that says what is wrong."""
    repeats = [max(1, *map(int, re.findall(r"\d+", count)), 1) for count in re.findall(r"\{([^}]*)\}", pattern)]
    if len(pattern) > LONGEST or math.prod(repeats) > MOST_REPEATS:
        return "is too large"
    found, deadline = np.zeros(len(collection), bool), time.monotonic() + SECONDS
    try:
        re.compile(pattern)  # the plain syntax only: no recursion, and no fuzzy matching
        compiled = regex.compile(pattern, regex.IGNORECASE | regex.MULTILINE)
        for start in range(0, len(collection), 2000):
            for row, text in collection.file.select(
                "SELECT row, title || char(10) || text FROM documents WHERE row >= ? LIMIT 2000", start
            ):
                if (left := deadline - time.monotonic()) <= 0:
                    raise TimeoutError
                found[row] = compiled.search(text, concurrent=True, timeout=left) is not None
    except (re.error, regex.error) as error:
        return f"is not valid ({error})"
    except (TimeoutError, MemoryError):
        return f"took longer than {SECONDS} seconds"
    return found
