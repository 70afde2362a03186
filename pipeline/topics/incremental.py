"""Give later documents their topics. Earlier ones keep theirs, and a new subject becomes a new topic."""

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.layout.terrain import cells_of, density
from pipeline.topics.describe import Namer, describe_topics
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.topics.regions import LEVEL_RATIO, divide, opening_count
from pipeline.topics.topic import NO_TOPIC, Topics

BLUR = 0.03


def extend_topics(
    earlier: Topics, positions: Floats, dense: Floats, subjects: Ints, ranker: KeywordRanker, namer: Namer | None
) -> Topics:
    """`earlier.paths` has a row for every document, with NO_TOPIC for newcomers. `subjects` is -1 or a number."""
    paths, regions, last_id = earlier.paths.copy(), earlier.regions.copy(), earlier.last_id
    cells, depth = cells_of(positions), len(regions)
    for subject in range(subjects.max() + 1):
        members = subjects == subject
        own = density(positions[members], BLUR).ravel()
        land = own > np.maximum(density(positions[~members], BLUR).ravel(), 0.005 * own.max())
        # A subject that is a large part of the collection is as many topics as that part would get.
        count = opening_count(len(positions)) * members.mean()
        counts = [max(1, round(count * LEVEL_RATIO ** (level - earlier.opening_level))) for level in range(depth)]
        for level, region_of_cell in enumerate(divide(positions[members], dense[members], counts)):
            numbers = last_id + 1 + np.unique(region_of_cell, return_inverse=True)[1]
            regions[level, land], paths[members, level] = numbers[land], numbers[cells[members]]
            last_id = int(numbers.max())
    unassigned = paths[:, 0] == NO_TOPIC
    paths[unassigned] = regions[:, cells[unassigned]].T
    # A topic whose documents have all left is kept, so that links to it open and its name can return.
    return Topics(
        earlier.by_id | describe_topics(paths, earlier.opening_level, ranker, namer, earlier.by_id),
        paths,
        regions,
        earlier.opening_level,
        last_id,
    )
