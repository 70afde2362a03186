"""Choose the quotes that show what a topic is about."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.core.spelling import SEARCH_UNIT
from pipeline.text.sampling import checksum

MOST_CONSIDERED = 1000
# A quote of fewer characters only repeats the name, and one of more is not read.
SHORTEST, LONGEST = 40, 180
READABILITY_WEIGHT = 0.4  # in cosine, between the most and the least readable text
VARIETY_WEIGHT = 0.6  # of a text's squared cosine to the nearest quote already chosen is taken off its score
# A text whose words other members use too is in the topic's main language, and well spelled.
FAMILIARITY_WEIGHT, FAMILIAR_SHARE = 0.15, 0.01
SHARED_WORDS = 0.4  # two texts with more of their words in common say the same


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
    words = [set(SEARCH_UNIT.findall(texts[row][: 2 * LONGEST].casefold())) for row in rows]
    users = Counter(word for some in words for word in some)
    familiar = {word for word, count in users.items() if count > max(1, FAMILIAR_SHARE * len(rows))}
    scores += FAMILIARITY_WEIGHT * np.array([len(some & familiar) / max(len(some), 1) for some in words])

    chosen: list[int] = []
    likeness = np.zeros(len(rows))
    while len(chosen) < count and np.isfinite(scores).any():
        best = int((scores - VARIETY_WEIGHT * likeness**2).argmax())
        chosen.append(rows[best])
        likeness = np.maximum(likeness, units @ units[best])
        scores[best] = -np.inf
        scores[[_share_too_many(some, words[best]) for some in words]] = -np.inf
    return chosen


def _share_too_many(one: set[str], other: set[str]) -> bool:
    shared = len(one & other)
    return shared > SHARED_WORDS * (len(one) + len(other) - shared)


def _readability(text: str) -> float:
    """Return from 0 to 1 how well `text` would stand alone on a slide."""
    size = len(text.encode(errors="replace"))  # in bytes, as an ideograph says as much as three letters
    length = min(size / SHORTEST, LONGEST / len(text), 1)
    shown = text[:LONGEST]
    plain = (sum(map(str.isalpha, shown)) + sum(map(shown.count, " ,.'’"))) / len(shown)
    starts_midway = text[0].islower()
    return length * plain**3 * (0.75 if starts_midway else 1) * (0.5 if text.isupper() else 1)
