"""Draw the bounded sample of texts that topics are named from."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.text.prose import split_prose
from pipeline.text.sampling import checksum

# A document says what it is about in its title and first sentences. More is read when there are few documents.
SHORTEST_OPENING = 480
SAMPLE_CHARACTERS = 4_500_000  # a second or two of work
FEWEST_TEXTS, MOST_TEXTS = 20, 400  # of each finest topic
LONG_TEXT = 200  # characters, on average
_READ_CHARACTERS = 4000  # enough to find the opening after a quoted reply or a block of code


@dataclass(frozen=True)
class Sample:
    """Distinct texts from each stratum, which is the texts that have one path of topics."""

    rows: Ints
    """Where each text is in the collection."""
    texts: list[str]
    paths: Ints
    """Topic ids, shape (texts, levels)."""
    strata: Ints
    """Each text's stratum, in rising order."""
    stratum_sizes: Ints
    """How many of the collection's texts each stratum has."""

    @property
    def weights(self) -> Floats:
        """The share of the collection that each text stands for."""
        return (self.stratum_sizes / np.bincount(self.strata))[self.strata] / self.stratum_sizes.sum()

    @property
    def is_long(self) -> bool:
        """Whether the texts are whole documents rather than statements."""
        return sum(map(len, self.texts)) > LONG_TEXT * len(self.texts)

    def members(self, topic: int) -> Mask:
        return (self.paths == topic).any(axis=1)

    def thinned(self, count: int) -> "Sample":
        """Return the first `count` texts of each stratum."""
        kept = np.flatnonzero(_rank_in_group(self.strata) < count)
        texts = [self.texts[index] for index in kept]
        return Sample(self.rows[kept], texts, self.paths[kept], self.strata[kept], self.stratum_sizes)


def draw_sample(texts: Sequence[str], paths: Ints) -> Sample:
    """Return the openings of a sample of `texts`. They are chosen by checksum, so the order of rows does not matter."""
    checksums = np.array([checksum(text) for text in texts])
    order = np.lexsort((checksums, *paths.T[::-1]))
    opens_stratum = np.append(True, np.diff(paths[order], axis=0).any(axis=1))
    is_distinct = opens_stratum | np.append(True, np.diff(checksums[order]) != 0)
    strata = opens_stratum.cumsum() - 1
    sizes, rows, strata = np.bincount(strata), order[is_distinct], strata[is_distinct]

    length = np.mean([min(len(text), SHORTEST_OPENING) for text in texts]) + 1
    kept = _rank_in_group(strata) < np.clip(SAMPLE_CHARACTERS / length / len(sizes), FEWEST_TEXTS, MOST_TEXTS)
    rows = rows[kept]
    characters = max(SHORTEST_OPENING, SAMPLE_CHARACTERS // len(rows))
    return Sample(rows, [_opening(texts[row], characters) for row in rows], paths[rows], strata[kept], sizes)


def _opening(text: str, characters: int) -> str:
    """Return the start of the author's own words, up to a space so that no word is cut."""
    if len(text) <= characters:
        return text
    prose = split_prose(text[:_READ_CHARACTERS])[0]
    end = prose.find(" ", characters, 2 * characters)
    return prose[: max(end, characters)]


def _rank_in_group(groups: Ints) -> Ints:
    """Return each item's place among those of its group. `groups` is sorted."""
    return np.arange(len(groups)) - np.searchsorted(groups, groups)
