"""Make topics of a map's hills or of its clusters, and give them their ids."""

from dataclasses import replace

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.layout.terrain import cells_of
from pipeline.topics.general import NOT_GENERAL, general_topics
from pipeline.topics.regions import find_regions, useful_levels
from pipeline.topics.territory import majority_regions
from pipeline.topics.topic import NO_TOPIC, Topic, Topics

# A topic inherits an earlier one's id when they share more than this much of their joint statements.
SAME_TOPIC = 0.5


def topics_of_hills(positions: Floats, dense: Floats, earlier: Topics | None) -> Topics:
    """Read topics off the terrain. They are still to be described.

    `earlier` has the same rows' topics from before a rebuild, so that ids can carry over.
    """
    levels, opening = find_regions(positions, dense)
    return _numbered(np.array(levels)[:, cells_of(positions)].T, np.array(levels), opening, earlier)


def topics_of_clusters(positions: Floats, clusters: Ints, general: Ints, earlier: Topics | None) -> Topics:
    """Make topics of `clusters`, shape (dots, 3), and of the general remarks. Only the latter are described yet."""
    levels, opening = useful_levels(*clusters[general == NOT_GENERAL].T)
    labels = np.where(general[:, None] == NOT_GENERAL, clusters, clusters.max() + 1 + general[:, None])[:, levels]
    topics = _numbered(labels, majority_regions(positions, labels), opening, earlier)
    by_id: dict[int, Topic] = {}
    for kind in np.unique(general[general != NOT_GENERAL]).tolist():
        by_id |= general_topics(kind, topics.paths[general == kind][0].tolist())
    return replace(topics, by_id=by_id)


def _numbered(labels: Ints, regions: Ints, opening: int, earlier: Topics | None) -> Topics:
    """Replace labels by ids, in `labels`, shape (dots, levels), and in `regions`, shape (levels, cells)."""
    ids = np.zeros((len(regions), max(labels.max(), regions.max()) + 1), np.int32)
    last_id = earlier.last_id if earlier else 0
    # The opening level comes first, so that its topics have the small ids, largest first.
    for level in sorted(range(len(regions)), key=lambda level: level != opening):
        sizes = np.bincount(labels[:, level])
        for label in np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]:
            inherited = earlier and _inherited_id(labels[:, level] == label, earlier, level - opening)
            last_id += not inherited
            ids[level, label] = inherited or last_id
    return Topics({}, np.take_along_axis(ids, labels.T, 1).T, np.take_along_axis(ids, regions, 1), opening, last_id)


def _inherited_id(members: Mask, earlier: Topics, below_opening: int) -> int:
    level = earlier.opening_level + below_opening
    if not 0 <= level < earlier.paths.shape[1]:
        return NO_TOPIC
    topic_of = earlier.paths[:, level]
    likeliest = int(np.bincount(topic_of[members], minlength=2)[1:].argmax()) + 1
    was_member = topic_of == likeliest
    shared = (members & was_member).sum() / ((members & (topic_of != NO_TOPIC)) | was_member).sum().clip(1)
    return likeliest if shared > SAME_TOPIC else NO_TOPIC
