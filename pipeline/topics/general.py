"""Define the two topics for praise and blame that name no subject."""

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.topics.colours import COMPLAINT_COLOUR, PRAISE_COLOUR
from pipeline.topics.topic import NO_TOPIC, Topic

NOT_GENERAL, PRAISE, COMPLAINT = -1, 0, 1
NAMES = ("General praise", "General complaints")
LEAST_BLAME = -0.1  # a verdict that no model can read, such as "gr8", is more often praise
_COLOURS = (PRAISE_COLOUR, COMPLAINT_COLOUR)


def general_kinds(is_general: Mask, sentiment: Floats | None) -> Ints:
    """Return `PRAISE`, `COMPLAINT` or `NOT_GENERAL` for each statement."""
    is_blame = np.zeros(len(is_general), bool) if sentiment is None else sentiment < LEAST_BLAME
    return np.where(is_general, np.where(is_blame, COMPLAINT, PRAISE), NOT_GENERAL)


def general_topics(kind: int, path: list[int]) -> dict[int, Topic]:
    """Return the topics along `path`. A general topic has no parts, so it is the same at every level."""
    return {
        topic_id: Topic(topic_id, level, parent, NAMES[kind], [], _COLOURS[kind], general=True)
        for level, (parent, topic_id) in enumerate(zip([NO_TOPIC, *path], path, strict=False))
    }
