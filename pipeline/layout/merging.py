"""Ways to join Voronoi cells into regions. `pairs` are those that touch, the nearest first; -1 is no region."""

import numpy as np

from pipeline.core.arrays import Ints

MOST_REGIONS = 60
LEAST_SHARE = 0.003  # of the documents, in a region of its own


def components(pairs: Ints, count: int) -> Ints:
    """For each of `count` documents, the lowest that the pairs lead to from it."""
    root = np.arange(count)
    while len(pairs := (ends := root[pairs])[ends[:, 0] != ends[:, 1]]):
        np.minimum.at(root, pairs.max(axis=1), pairs.min(axis=1))
        while ((further := root[root]) != root).any():
            root = further
    return root


def grown(pairs: Ints, seeded: Ints) -> Ints:
    """Each document joins the seed that it can reach with the shortest longest step: Kruskal's way."""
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
    """The large groups, numbered from 0, each with the small ones that are nearest to it."""
    sizes = np.bincount(groups)
    largest = np.argsort(-sizes, kind="stable")[:MOST_REGIONS]
    kept = largest[sizes[largest] >= min(sizes.max(), max(2, LEAST_SHARE * len(groups)))]
    numbers = np.full(len(sizes), -1)
    numbers[kept] = np.arange(len(kept))
    return grown(pairs, numbers[groups])


def by_distance(pairs: Ints, near: int, count: int) -> Ints:
    """Voronoi clustering: the first `near` pairs, those within the threshold, are joined."""
    return without_small(pairs, components(pairs[:near], count))


def by_class(pairs: Ints, classes: Ints) -> tuple[Ints, Ints]:
    """Each document's region, and each region's class. A document with no class, -1, only fills in."""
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
