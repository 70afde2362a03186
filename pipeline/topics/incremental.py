"""Give later statements their topics. Earlier ones keep theirs, and a new subject becomes a new topic."""

from dataclasses import replace

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.layout.terrain import cells_of, density
from pipeline.topics.clustering import Centroids
from pipeline.topics.general import NAMES, NOT_GENERAL, general_topics
from pipeline.topics.regions import LEVEL_RATIO, divide, opening_count
from pipeline.topics.topic import NO_TOPIC, Topics
from pipeline.vectors.means import group_means
from pipeline.vectors.vectors import unit_length

BLUR = 0.03


def centroids_of(topics: Topics, vectors: Floats) -> tuple[Centroids, Ints]:
    """Return the centroids of the topics that have subjects, and each fine one's ids, shape (fine topics, levels)."""
    members = (topics.of_statement != NO_TOPIC) & ~topics.is_general
    ids, fine = np.unique(topics.paths[members], axis=0, return_inverse=True)
    opening = np.unique(ids[:, topics.opening_level], return_inverse=True)[1]
    means = (unit_length(group_means(vectors[members], groups)) for groups in (opening[fine.ravel()], fine.ravel()))
    paths = np.column_stack([opening, opening, np.arange(len(ids))])
    return Centroids(next(means), next(means), paths, np.bincount(opening[fine.ravel()])), ids


def extend_topics(earlier: Topics, positions: Floats, dense: Floats, subjects: Ints, general: Ints) -> Topics:
    """Give a topic to each row that has `NO_TOPIC`, is in a new subject or is general. New ones are not described.

    `subjects` is -1, or the number of a new subject. Any other row without a topic gets that of the land under it.
    """
    paths, regions, last_id, by_id = earlier.paths.copy(), earlier.regions.copy(), earlier.last_id, earlier.by_id
    cells, depth = cells_of(positions), len(regions)
    for subject in range(subjects.max() + 1):
        members = subjects == subject
        land = _land_of(members, positions)
        # A subject that is a large part of the collection is as many topics as that part would get.
        count = opening_count(len(positions)) * members.mean()
        counts = [max(1, round(count * LEVEL_RATIO ** (level - earlier.opening_level))) for level in range(depth)]
        for level, region_of_cell in enumerate(divide(positions[members], dense[members], counts)):
            numbers = last_id + 1 + np.unique(region_of_cell, return_inverse=True)[1]
            regions[level, land], paths[members, level] = numbers[land], numbers[cells[members]]
            last_id = int(numbers.max())
    for kind in np.unique(general[general != NOT_GENERAL]).tolist():
        own = [topic for topic in by_id.values() if topic.general and topic.name == NAMES[kind]]
        path = [topic.id for topic in sorted(own, key=lambda topic: topic.level)]
        if not path:
            path, last_id = list(range(last_id + 1, last_id + 1 + depth)), last_id + depth
            by_id = by_id | general_topics(kind, path)
        paths[general == kind], regions.T[_land_of(general == kind, positions)] = path, path
    unassigned = paths[:, 0] == NO_TOPIC
    paths[unassigned] = regions[:, cells[unassigned]].T
    return replace(earlier, by_id=by_id, paths=paths, regions=regions, last_id=last_id)


def _land_of(members: Mask, positions: Floats) -> Mask:
    """Mark the cells where `members` are denser than all other dots together."""
    own = density(positions[members], BLUR).ravel()
    return own > np.maximum(density(positions[~members], BLUR).ravel(), 0.005 * own.max())
