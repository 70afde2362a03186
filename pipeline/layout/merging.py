"""Merge Voronoi cells into regions. `pairs` are those that touch, the nearest first; -1 is no region."""

import numpy as np

from pipeline.core.arrays import Ints

MOST_REGIONS = 60
LEAST_SHARE = 0.003  # of the documents, in a region of its own


def components(pairs: Ints, count: int) -> Ints:
    """Return the number of each of `count` dots' connected component."""
    from scipy import sparse

    graph = sparse.coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), (count, count))
    return sparse.csgraph.connected_components(graph, directed=False)[1]


def grown(pairs: Ints, seeded: Ints) -> Ints:
    """Give each dot the region of the seed that a minimax path leads to, by Kruskal's algorithm."""
    root, region = list(range(len(seeded))), seeded.tolist()

    def find(document: int) -> int:
        while root[document] != document:
            root[document] = root[root[document]]
            document = root[document]
        return document

    for one, other in pairs[(seeded[pairs] < 0).any(axis=1)].tolist():
        one, other = find(one), find(other)
        if min(region[one], region[other]) < 0:
            root[other], region[one] = one, max(region[one], region[other])
    return np.array([region[find(document)] for document in range(len(root))])


def without_small(pairs: Ints, groups: Ints) -> Ints:
    """Number the large groups from 0, and merge each small one into the nearest of them."""
    sizes = np.bincount(groups)
    largest = np.argsort(-sizes, kind="stable")[:MOST_REGIONS]
    kept = largest[sizes[largest] >= min(sizes.max(), max(2, LEAST_SHARE * len(groups)))]
    numbers = np.full(len(sizes), -1)
    numbers[kept] = np.arange(len(kept))
    return grown(pairs, numbers[groups])


def by_distance(pairs: Ints, near: int, count: int) -> Ints:
    """Merge the first `near` pairs, which are those within the threshold."""
    return without_small(pairs, components(pairs[:near], count))


def by_class(pairs: Ints, classes: Ints) -> tuple[Ints, Ints]:
    """Merge touching dots of one class. Return each dot's region and each region's class, where -1 is none."""
    alike = components(
        pairs[(classes[pairs[:, 0]] == classes[pairs[:, 1]]) & (classes[pairs[:, 0]] >= 0)], len(classes)
    )
    regions, sizes = without_small(pairs, alike), np.bincount(alike)
    class_of = np.zeros(regions.max() + 1, int)
    by_size = np.argsort(sizes[alike], kind="stable")
    class_of[regions[by_size]] = classes[by_size]  # the last word goes to the group that it grew from
    # Regions of one class that have come to touch are one.
    joined = components(pairs[class_of[regions[pairs[:, 0]]] == class_of[regions[pairs[:, 1]]]], len(classes))
    _, first, numbers = np.unique(joined, return_index=True, return_inverse=True)
    return numbers, class_of[regions[first]]
