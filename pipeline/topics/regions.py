"""Join neighbouring hills, step by step, into the nested regions that become topics."""

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Floats, Ints
from pipeline.layout.terrain import cells_of, density, hills, passes

LEVEL_RATIO = 4  # about how many topics of one level make one of the level above
FEWEST_DOCUMENTS = 3
# Two hills whose average documents are this alike are one subject, however few topics that leaves.
SAME_SUBJECT = 0.97
# So are two that are this much more alike than the typical pair, except at the finest level. Otherwise a subject
# that takes up new words would show as one topic gone and another new.
TWIN_LEAD = 0.6


def opening_count(documents: int) -> int:
    """Return how many topics the map opens on: 19 for 1,000 dots, 34 for 20,000, and never over 40."""
    return int(min(np.clip(3.3 * np.log2(documents) - 13, 15, 40), max(2, np.sqrt(documents))))


def find_regions(positions: Floats, dense: Floats) -> tuple[list[Ints], int]:
    """Return each cell's region at each level, coarse to fine, and the level that the map opens on."""
    count = opening_count(len(positions))
    regions = divide(positions, dense, [count // LEVEL_RATIO, count, count * LEVEL_RATIO])
    levels, opening = useful_levels(*regions)
    return [regions[level] for level in levels], opening


def useful_levels(coarse: Ints, opening: Ints, fine: Ints) -> tuple[list[int], int]:
    """Return which of the three levels divide anything, and the opening level's place among those."""
    count = len(np.unique(opening))
    levels = [1, 2] if len(np.unique(fine)) > count else [1]
    return ([0, *levels], 1) if 3 <= len(np.unique(coarse)) < count else (levels, 0)


def divide(positions: Floats, dense: Floats, counts: list[int]) -> list[Ints]:
    """Divide the terrain once for each of the rising `counts`, into at most that many regions."""
    heights = density(positions, blur=float(np.clip(0.2 * len(positions) ** -0.25, 0.012, 0.08)))
    peaks, hill_of_cell = np.unique(hills(heights), return_inverse=True)
    merger = _RegionMerger(heights, peaks, hill_of_cell, hill_of_cell[cells_of(positions)], dense)
    finest = merger.join_down_to(counts[-1])
    coarser = [merger.join_down_to(count, join_twins=True) for count in reversed(counts[:-1])]
    return [regions[hill_of_cell] for regions in [*reversed(coarser), finest]]


class _RegionMerger:
    """This merges regions that touch, by Ward's method on their dots' vectors."""

    def __init__(self, heights: Floats, peaks: Ints, hill_of_cell: Ints, hill_of_document: Ints, dense: Floats):
        count, documents = len(peaks), np.arange(len(dense))
        members = sparse.csr_array((np.ones(len(dense)), (hill_of_document, documents)), (count, len(dense)))
        self.region_of_hill = np.arange(count)
        self.sizes = members.sum(axis=1) + 1e-6
        self.sums = members @ dense
        self.tops = heights.ravel()[peaks]
        self.passes = passes(hill_of_cell, heights, count)
        self.pairs = np.argwhere(np.triu(self.passes >= 0, 1))
        self.fewest = min(FEWEST_DOCUMENTS, len(dense) / 10)

    def join_down_to(self, count: int, join_twins: bool = False) -> Ints:
        while len(self.pairs):
            cost, is_forced = self._costs(*self.pairs.T)
            if is_forced.any():
                cost[~is_forced] = np.inf
            elif len(np.unique(self.region_of_hill)) <= count:
                cost = TWIN_LEAD - self._leads()
                if not join_twins or cost.min() > 0:
                    break
            self._join(*self.pairs[cost.argmin()])
        return self.region_of_hill.copy()

    def _costs(self, one: Ints, other: Ints) -> tuple[Floats, np.ndarray]:
        sizes, means = self.sizes, self.sums / self.sizes[:, None]
        together = sizes[one] + sizes[other]
        lengths, products = np.linalg.norm(means, axis=1), np.einsum("ij,ij->i", means[one], means[other])
        ward = sizes[one] * sizes[other] / together * (lengths[one] ** 2 + lengths[other] ** 2 - 2 * products)
        dip = 1 - self.passes[one, other] / np.minimum(self.tops[one], self.tops[other])
        similarity = products / (lengths[one] * lengths[other]).clip(1e-9)
        is_forced = (similarity > SAME_SUBJECT) | (np.minimum(sizes[one], sizes[other]) < max(0.5, self.fewest))
        # A deep valley argues against joining. So does size, or vague documents gather into one huge topic.
        return ward * (0.2 + dip) * np.sqrt(together), is_forced

    def _leads(self) -> Floats:
        """Return how much more alike each pair that touches is than the typical pair of regions."""
        directions = self.sums / np.linalg.norm(self.sums, axis=1, keepdims=True).clip(1e-9)
        regions = directions[np.unique(self.region_of_hill)]
        typical = np.median((regions @ regions.T)[np.triu_indices(len(regions), 1)])
        return np.einsum("ij,ij->i", *directions[self.pairs.T]) - typical

    def _join(self, kept: int, absorbed: int) -> None:
        self.sizes[kept] += self.sizes[absorbed]
        self.sums[kept] += self.sums[absorbed]
        self.tops[kept] = max(self.tops[kept], self.tops[absorbed])
        self.passes[kept] = self.passes[:, kept] = np.maximum(self.passes[kept], self.passes[absorbed])
        self.pairs[self.pairs == absorbed] = kept
        self.pairs = self.pairs[self.pairs[:, 0] != self.pairs[:, 1]]
        self.region_of_hill[self.region_of_hill == absorbed] = kept
