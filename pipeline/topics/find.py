"""Make topics of the regions of a map, and give them their ids."""

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.layout.terrain import cells_of
from pipeline.topics.describe import Namer, describe_topics
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.topics.regions import find_regions
from pipeline.topics.topic import NO_TOPIC, Topics

# A region inherits an earlier topic's id when they share more than this much of their joint documents.
SAME_TOPIC = 0.5


def find_topics(
    positions: Floats, dense: Floats, ranker: KeywordRanker, namer: Namer | None, earlier: Topics | None = None
) -> Topics:
    """Find the map's topics. `earlier` has the same rows' topics from before a rebuild, so that ids can carry over."""
    levels, opening = find_regions(positions, dense)
    cells = cells_of(positions)
    regions = np.zeros((len(levels), len(levels[0])), np.int32)
    last_id = earlier.last_id if earlier else 0
    # The opening level comes first, so that its topics have the small ids, largest first.
    for level in sorted(range(len(levels)), key=lambda level: level != opening):
        region_of = levels[level][cells]
        sizes = np.bincount(region_of)
        for region in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]:
            inherited = earlier and _inherited_id(region_of == region, earlier, level - opening)
            last_id += not inherited
            regions[level, levels[level] == region] = inherited or last_id
    paths = regions[:, cells].T
    return Topics(describe_topics(paths, opening, ranker, namer, {}), paths, regions, opening, last_id)


def _inherited_id(members: np.ndarray, earlier: Topics, below_opening: int) -> int:
    level = earlier.opening_level + below_opening
    if not 0 <= level < earlier.paths.shape[1]:
        return NO_TOPIC
    topic_of = earlier.paths[:, level]
    likeliest = int(np.bincount(topic_of[members], minlength=2)[1:].argmax()) + 1
    was_member = topic_of == likeliest
    shared = (members & was_member).sum() / ((members & (topic_of != NO_TOPIC)) | was_member).sum().clip(1)
    return likeliest if shared > SAME_TOPIC else NO_TOPIC
