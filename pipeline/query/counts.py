"""Count documents by topic, by a column's value and by period."""

from collections.abc import Sequence

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.periods import NO_PERIOD
from pipeline.store.collection import Collection
from pipeline.store.contents import Placement
from pipeline.store.fields import Field
from pipeline.topics.topic import Topic


def topic_counts(collection: Collection, documents: Mask) -> list[tuple[Topic, int]]:
    """Count the documents in each visible topic, largest first."""
    topics = collection.topics
    counts = np.bincount(topics.of_statement[documents], minlength=topics.last_id + 1)
    return sorted(((topic, int(counts[topic.id])) for topic in topics.visible), key=lambda pair: -pair[1])


def category_counts(field: Field, documents: Mask, most: int, always: Sequence[str] = ()) -> list[tuple[str, int]]:
    """Count the `most` commonest values, and those in `always`. Numbers, such as stars, stay in their order."""
    categories = field.categories
    counts = np.bincount(categories.codes[documents[categories.rows]], minlength=field.values)
    common = [code for code in np.argsort(-counts, kind="stable")[:most].tolist() if counts[code]]
    codes = list(dict.fromkeys([*common, *map(categories.values.index, always)]))
    if field.is_number:
        numbers = field.numbers
        codes.sort(key=lambda code: numbers[categories.rows[np.argmax(categories.codes == code)]])
    return [(categories.values[code], int(counts[code])) for code in codes]


def unmapped_counts(collection: Collection, documents: Mask) -> list[tuple[Placement, int]]:
    """Count the documents that are off the map, for each reason that occurs in the collection."""
    placement = collection.dots.placement
    counts = np.bincount(placement[documents], minlength=len(Placement))
    return [(reason, int(counts[reason])) for reason in Placement if reason and (placement == reason).any()]


def topic_volumes(collection: Collection, documents: Mask) -> Ints:
    """Count the documents of each topic in each period, shape (topic ids, periods)."""
    topics, timeline = collection.topics, collection.timeline
    counted = documents & (timeline.period_of != NO_PERIOD)
    shape = (topics.last_id + 1, len(timeline.periods))
    cells = topics.of_statement[counted].astype(int) * shape[1] + timeline.period_of[counted]
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)
