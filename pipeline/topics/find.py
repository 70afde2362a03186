"""Give the regions of a map their ids, names and colours."""

from collections.abc import Mapping

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.layout.terrain import cells_of
from pipeline.topics.colours import topic_colour
from pipeline.topics.keyword_ranker import KeywordRanker
from pipeline.topics.keywords import NAME_TERMS, name_after_parts, name_from
from pipeline.topics.regions import find_regions
from pipeline.topics.topic import NO_TOPIC, Topic, Topics

# A region inherits an earlier topic's id when they share more than this much of their joint documents.
SAME_TOPIC = 0.5


def find_topics(positions: Floats, dense: Floats, ranker: KeywordRanker, earlier: Topics | None = None) -> Topics:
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
    return Topics(describe_topics(paths, opening, ranker, {}), paths, regions, opening, last_id)


def describe_topics(paths: Ints, opening: int, ranker: KeywordRanker, known: Mapping[int, Topic]) -> dict[int, Topic]:
    """A `Topic` for every id in `paths`. Those that are `known` keep their names.

    The opening level is named first, and by itself. A finer topic is named for how it differs from its parent,
    and a coarser one after its largest parts.
    """
    topics: dict[int, Topic] = {}
    for level in sorted(range(paths.shape[1]), key=lambda level: abs(level - opening)):
        taken = {topic.name for topic in known.values() if topic.level == level}
        for topic_id in np.unique(paths[:, level]).tolist():
            members = np.flatnonzero(paths[:, level] == topic_id)
            parent = int(paths[members[0], level - 1]) if level else NO_TOPIC
            if level > opening:
                said = topics[parent].keywords[:NAME_TERMS]
                words = ranker.keywords(members, np.flatnonzero(paths[:, level - 1] == parent), said)
            else:
                words = ranker.keywords(members)
            name = name_from(words, taken)
            if level < opening:
                name = name_after_parts([topics[part].name for part in paths[members, level + 1].tolist()])
            name = known[topic_id].name if topic_id in known else name
            taken.add(name)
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
