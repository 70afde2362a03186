"""Choose the quotes that show what a topic is about."""

from collections.abc import Sequence

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.naming.sample import checksum

MOST_CONSIDERED = 1000
# A quote of fewer characters only repeats the name, and one of more is not read.
SHORTEST, LONGEST = 40, 180
READABILITY_WEIGHT = 0.25  # in cosine, between the most and the least readable text
VARIETY_WEIGHT = 0.45  # of a text's likeness to the quotes already chosen is taken off its score
SHARED_WORDS = 0.6  # two texts with more of their words in common say the same


def typical_quotes(texts: Sequence[str], members: Ints, vectors: Floats, count: int = 3) -> list[int]:
    """Return up to `count` of `members`: texts that are near the topic's centre, easy to read, and unlike each other.

    `members` are rows of `texts` and of `vectors`, which has shape (texts, dimensions).
    """
    distinct = {checksum(texts[row]): row for row in members.tolist() if texts[row].strip()}
    rows = [distinct[key] for key in sorted(distinct)[:MOST_CONSIDERED]]
    if not rows:
        return []
    units = vectors[rows].astype(np.float32)
    units /= np.linalg.norm(units, axis=1, keepdims=True).clip(1e-9)
    centre = units.mean(axis=0)
    scores = units @ centre / max(float(np.linalg.norm(centre)), 1e-9)
    openings = [texts[row].strip().partition("\n")[0] for row in rows]
    scores += READABILITY_WEIGHT * np.array([_readability(opening) for opening in openings])
    words = [set(texts[row][: 2 * LONGEST].casefold().split()) for row in rows]

    chosen: list[int] = []
    likeness = np.zeros(len(rows))
    while len(chosen) < count and np.isfinite(scores).any():
        best = int((scores - VARIETY_WEIGHT * likeness).argmax())
        chosen.append(rows[best])
        likeness = np.maximum(likeness, units @ units[best])
        scores[[len(some & words[best]) > SHARED_WORDS * len(some | words[best]) for some in words]] = -np.inf
    return chosen


def _readability(text: str) -> float:
    """Return from 0 to 1 how well `text` would stand alone on a slide."""
    size = len(text.encode(errors="replace"))  # in bytes, as an ideograph says as much as three letters
    length = min(size / SHORTEST, LONGEST / len(text), 1)
    plain = sum(character.isalpha() or character in " ,.'’" for character in text[:LONGEST]) / len(text[:LONGEST])
    starts_midway = text[0].islower()
    return length * plain**3 * (0.75 if starts_midway else 1) * (0.5 if text.isupper() else 1)
