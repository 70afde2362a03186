"""Cluster statements' vectors into nested topics: coarse, opening and fine.

k-means alone cuts a large subject into several clusters, and lumps small ones together. So it is asked for too many.
Related ones are merged, and the largest and clearest of those make the opening level. That level is merged further for
the coarse one, and each of its topics is cut again for the fine one.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.norms import unit_length
from pipeline.topics.regions import LEVEL_RATIO
from pipeline.vectors.sampling import sample_rows

SAMPLE = 30_000  # statements; a topic of one in 500 still has 60
SEEDING_SAMPLE = 4000
ITERATIONS = 8
OVERCLUSTERING = 4  # with fewer, a small subject beside a large one is sometimes never told from it
SMALLEST_CLUSTER = 12  # statements, on average, before merging
SMALLEST_FINE_TOPIC = 30  # statements, on average
VAGUE = 0.6  # a cluster with less than this of the median cohesion holds leftovers, and shapes no topic
SIZE_POWER = 0.4  # at 1 merging is Ward's, which evens out sizes; at 0 it leaves outliers as topics
TWINS = 0.66  # two centroids with a higher cosine are one subject
RELATED = 0.55  # two with a lower one are never merged, as no name would be true of both
SIBLINGS = 0.32  # nor are two with a lower one given one parent
GROUP_WEIGHT = 0.8  # in choosing a parent, a shared group of headings counts this much beside the centroids
LARGEST_SHARE = 0.12  # twins stay apart rather than make a topic larger than this
LARGEST_RATIO = 2  # and than this many average ones
SAME = 0.9  # unless they are this alike
LAST_TWINS, LAST_SHARE = 0.62, 0.25  # the same two bounds, for topics that have been refined
# A cluster with under this share of the statements is an accident if its cohesion is under this much of the median.
MINOR_SHARE, ACCIDENT = 0.02, 0.93
FRAGMENT_SIZE, FRAGMENT_COSINE = 0.15, 0.45  # of the median cluster; and to a larger one
CORE = 0.45  # only a statement with this cosine to a topic shapes it, so that leftovers cannot draw it off its subject
SIZE_PRIOR = 0.04  # in cosine; without it, the doubtful statements of a large topic would swamp a small one beside it
FINE_DISCOUNT = 0.3  # a topic that joins twins may have a part that is far from its centre, but near a fine topic
MEMBER = 0.31  # a statement with a lower cosine to its nearest topic is not about it


@dataclass(frozen=True)
class Centroids:
    opening: Floats
    """Unit vectors, shape (opening topics, dimensions)."""
    fine: Floats
    """Unit vectors, shape (fine topics, dimensions)."""
    paths: Ints
    """Each fine topic's coarse topic, opening topic and own number, shape (fine topics, 3). Each counts from 0."""
    sizes: Ints
    """How many statements shaped each opening topic."""


def find_clusters(vectors: Floats, most: int) -> tuple[Ints, Ints]:
    """Find at most `most` clusters among some unit vectors, of which there must be at least one.

    Return the rows that are at the core of a cluster, and the number of each one's cluster.
    """
    rows = sample_rows(vectors, SAMPLE)
    sample = vectors[rows]
    centroids = _kmeans(sample, min(OVERCLUSTERING * most, math.ceil(len(rows) / SMALLEST_CLUSTER)))
    labels = _nearest(sample, centroids)
    cohesion = _cohesion(_sums(sample, labels), np.bincount(labels))
    is_clear = (cohesion >= VAGUE * np.median(cohesion))[labels]
    rows, sample = rows[is_clear], sample[is_clear]
    for _ in range(2):  # refining can bring two topics together
        is_core, labels = _cores(sample, centroids)
        sums, sizes = _sums(sample[is_core], labels), np.bincount(labels)
        merged = _merge(sums, sizes, most, RELATED)
        sums, sizes = _sums(sums, merged), np.bincount(merged[labels])
        best = np.argsort(-sizes * _cohesion(sums, sizes) ** 2, kind="stable")[:most]
        centroids = _refine(sample, unit_length(sums[best]), CORE)
    is_core, labels = _cores(sample, centroids)
    # The last twins are merged without refining, which would let the larger topic draw in vague statements.
    sums, sizes = _sums(sample[is_core], labels), np.bincount(labels)
    return rows[is_core], _merge(sums, sizes, most, twins=LAST_TWINS, largest_share=LAST_SHARE)[labels]


def are_accidents(embeddings: Floats, labels: Ints) -> Mask:
    """Mark the small clusters that share a word but not a meaning, as "run", "class" or "friend" would make.

    `embeddings` are the statements as the model read them, whole.
    """
    sizes = np.bincount(labels)
    cohesion = _cohesion(_sums(unit_length(embeddings - embeddings.mean(axis=0)), labels), sizes)
    return (sizes < MINOR_SHARE * len(labels)) & (cohesion < ACCIDENT * np.median(cohesion))


def join_fragments(embeddings: Floats, labels: Ints) -> Ints:
    """Join each cluster that is far smaller than most to a large one that it is near. Return the new labels.

    Such a cluster is one stock phrase about the other's subject. `embeddings` are as for `are_accidents`.
    """
    sizes = np.bincount(labels)
    centres = unit_length(_sums(unit_length(embeddings - embeddings.mean(axis=0)), labels))
    is_small = sizes < FRAGMENT_SIZE * np.median(sizes)
    cosines = np.where(is_small, -1, centres @ centres.T)
    joined = np.where(is_small & (cosines.max(axis=1) > FRAGMENT_COSINE), cosines.argmax(axis=1), np.arange(len(sizes)))
    return np.unique(joined[labels], return_inverse=True)[1]


def nest_clusters(vectors: Floats, clusters: Ints, labels: Ints, groups: Ints) -> Centroids:
    """Make the opening topics that `labels` numbers from 0, and find a level above and one below.

    `clusters` has each vector's cluster before twins were joined, which the fine topics keep apart. `groups` has a
    number for each opening topic, or -1. Those with one number are drawn to one coarse topic.
    """
    opening, sizes = unit_length(_sums(vectors, labels)), np.bincount(labels)
    kinship = unit_length(np.hstack([opening, GROUP_WEIGHT * (groups[:, None] == np.arange(groups.max() + 1))]))
    coarse = _merge(kinship * sizes[:, None], sizes, math.ceil(len(opening) / LEVEL_RATIO), SIBLINGS)
    parts = [
        np.vstack([_subtopics(vectors[clusters == own], sizes.mean()) for own in np.unique(clusters[labels == topic])])
        for topic in range(len(opening))
    ]
    parents = np.repeat(np.arange(len(opening)), [len(part) for part in parts])
    return Centroids(
        opening, np.vstack(parts), np.column_stack([coarse[parents], parents, np.arange(len(parents))]), sizes
    )


def nearest_paths(centroids: Centroids, vectors: Floats) -> tuple[Ints, Floats]:
    """Return each vector's path, shape (vectors, 3), and its cosine to that opening topic, adjusted for its size."""
    priors = SIZE_PRIOR * np.log(centroids.sizes / np.median(centroids.sizes), dtype=np.float32)
    to_opening, to_fine = centroids.opening @ vectors.T, centroids.fine @ vectors.T
    for opening, cosines in zip(centroids.paths[:, 1], to_fine, strict=True):
        np.maximum(to_opening[opening], cosines - FINE_DISCOUNT, out=to_opening[opening])
    to_opening += priors[:, None]
    nearest, fine = to_opening.argmax(axis=0), np.zeros(len(vectors), np.intp)
    for opening in np.unique(centroids.paths[:, 1]):
        rows, parts = np.flatnonzero(nearest == opening), np.flatnonzero(centroids.paths[:, 1] == opening)
        fine[rows] = parts[to_fine[np.ix_(parts, rows)].argmax(axis=0)]
    return centroids.paths[fine], to_opening.max(axis=0)


def _cores(vectors: Floats, centroids: Floats) -> tuple[Mask, Ints]:
    """Mark the vectors that are at the core of a cluster, and number their clusters. At least half of them are."""
    cosines = (vectors @ centroids.T).max(axis=1)
    is_core = cosines >= min(CORE, np.median(cosines))
    return is_core, _nearest(vectors[is_core], centroids)


def _subtopics(members: Floats, typical_size: float) -> Floats:
    count = min(round(LEVEL_RATIO * math.sqrt(len(members) / typical_size)), len(members) // SMALLEST_FINE_TOPIC)
    labels = _nearest(members, _kmeans(members, max(1, count)))
    sums = _sums(members, labels)
    return unit_length(_sums(sums, _merge(sums, np.bincount(labels), len(sums))))


def _cohesion(sums: Floats, sizes: Ints) -> Floats:
    """Return the root of the mean cosine between two members of each cluster, which does not flatter small ones."""
    return np.sqrt((((sums**2).sum(axis=1) - sizes) / (sizes * (sizes - 1)).clip(1)).clip(0))


def _kmeans(vectors: Floats, count: int) -> Floats:
    from sklearn.cluster import kmeans_plusplus

    sample = vectors[:: math.ceil(len(vectors) / SEEDING_SAMPLE)]
    return _refine(vectors, kmeans_plusplus(sample, count, random_state=0)[0])


def _refine(vectors: Floats, centroids: Floats, least_cosine: float = -1) -> Floats:
    """Run spherical k-means. A vector further from every centroid than `least_cosine` moves none of them."""
    for _ in range(ITERATIONS):
        cosines = vectors @ centroids.T
        labels = np.unique(cosines.argmax(axis=1), return_inverse=True)[1]
        # Not quite 0, so that a cluster of nothing but outliers keeps a direction.
        centroids = unit_length(_sums(vectors, labels, np.where(cosines.max(axis=1) < least_cosine, 1e-3, 1)))
    return centroids


def _nearest(vectors: Floats, centroids: Floats) -> Ints:
    """Return each vector's nearest centroid, renumbered to skip those that are nearest to none."""
    return np.unique((vectors @ centroids.T).argmax(axis=1), return_inverse=True)[1]


def _sums(vectors: Floats, labels: Ints, weights: Floats | None = None) -> Floats:
    entries = np.ones(len(labels), np.float32) if weights is None else weights.astype(np.float32)
    return sparse.csc_array((entries, labels, np.arange(len(labels) + 1))) @ vectors


def _merge(
    sums: Floats,
    sizes: Ints,
    most: int,
    related: float = -np.inf,
    twins: float = TWINS,
    largest_share: float = LARGEST_SHARE,
) -> Ints:
    """Merge twins, and then the cheapest `related` pairs down to `most` clusters. Return each one's new number."""
    groups = np.arange(len(sums))
    while groups.max() > 0:
        directions, counts = unit_length(_sums(sums, groups)), np.bincount(groups, sizes)
        one, other = np.triu_indices(len(counts), 1)
        cosines, together = (directions @ directions.T)[one, other], counts[one] + counts[other]
        largest = max(largest_share, LARGEST_RATIO / len(counts)) * sizes.sum()
        are_twins = cosines > np.where(together > largest, SAME, twins)
        if are_twins.any():
            pair = np.where(are_twins, cosines, -1).argmax()
        elif len(counts) > most and cosines.max() > related:
            costs = (1 - cosines) * (counts[one] * counts[other] / together) ** SIZE_POWER
            pair = np.where(cosines > related, costs, np.inf).argmin()
        else:
            break
        groups = np.unique(np.where(groups == other[pair], one[pair], groups), return_inverse=True)[1]
    return groups
