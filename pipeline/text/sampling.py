"""Sample texts by their content, so that the order in which they come makes no difference."""

import heapq
import zlib
from collections.abc import Iterable

_CHECKED_CHARACTERS = 4000


def checksum(text: str) -> int:
    """Return a number to shuffle texts by, which is the same in every run."""
    return zlib.crc32(text[:_CHECKED_CHARACTERS].encode(errors="replace"))


def sample_texts(texts: Iterable[str], count: int, characters: int | None = None) -> list[str]:
    """Return the first `characters` of up to `count` texts that differ in them and are not blank."""
    openings = {text[:characters] for text in texts if text and not text.isspace()}
    return heapq.nsmallest(count, openings, key=lambda text: (checksum(text), text))
