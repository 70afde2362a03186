"""Give the regions of a map their ids, names and colours."""

from collections.abc import Mapping

import numpy as np

from pipeline.arrays import Floats, Ints
from pipeline.topics.colours import topic_colour
from pipeline.topics.naming import Namer, name_from
from pipeline.topics.regions import find_regions
from pipeline.topics.terrain import cells_of
from pipeline.topics.topic import NO_TOPIC, Topic, Topics

# A region inherits an earlier topic's id when they share more than this much of their joint documents.
SAME_TOPIC = 0.5


def find_topics(positions: Floats, dense: Floats, namer: Namer, earlier: Topics | None = None) -> Topics:
    """`earlier` holds the same documents' topics from before a rebuild, so that ids can carry over."""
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
    return Topics(describe_topics(paths, namer, {}), paths, regions, opening, last_id)


def describe_topics(paths: Ints, namer: Namer, known: Mapping[int, Topic]) -> dict[int, Topic]:
    """A `Topic` for every id in `paths`. Those that are `known` keep their names."""
    topics: dict[int, Topic] = {}
    for level, topic_of in enumerate(paths.T):
        taken = {topic.name for topic in known.values() if topic.level == level}
        for topic_id in np.unique(topic_of).tolist():
            members = np.flatnonzero(topic_of == topic_id)
            words = namer.keywords(members)
            name = known[topic_id].name if topic_id in known else name_from(words, taken)
            taken.add(name)
            parent = int(paths[members[0], level - 1]) if level else NO_TOPIC
            topics[topic_id] = Topic(topic_id, level, parent, name, words, topic_colour(topic_id))
    return topics


def _inherited_id(members: np.ndarray, earlier: Topics, below_opening: int) -> int:
    level = earlier.opening_level + below_opening
    if not 0 <= level < earlier.paths.shape[1]:
        return NO_TOPIC
    topic_of = earlier.paths[:, level]
    likeliest = int(np.bincount(topic_of[members], minlength=2)[1:].argmax()) + 1
    was_member = topic_of == likeliest
    shared = (members & was_member).sum() / ((members & (topic_of != NO_TOPIC)) | was_member).sum().clip(1)
    return likeliest if shared > SAME_TOPIC else NO_TOPIC
