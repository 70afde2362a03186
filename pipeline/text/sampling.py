"""Sample texts by their content, so that the order in which they come makes no difference."""

import heapq
import zlib
from collections.abc import Iterable


def sample_texts(texts: Iterable[str], count: int, characters: int) -> list[str]:
    """Return the first `characters` of up to `count` texts that differ in them and are not blank."""
    openings = {text[:characters] for text in texts if text and not text.isspace()}
    return heapq.nsmallest(count, openings, key=lambda text: (zlib.crc32(text.encode(errors="replace")), text))
