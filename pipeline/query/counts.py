"""Count documents by topic, by a column's value and by period."""

from collections.abc import Sequence

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.periods import NO_PERIOD
from pipeline.core.tree import Tree
from pipeline.query.statements import main_statements, once_per_topic
from pipeline.store.collection import Collection
from pipeline.store.contents import Placement
from pipeline.store.fields import Field
from pipeline.topics.topic import Topic


def topic_sizes(collection: Collection, statements: Mask) -> Ints:
    """Count the documents in each opening topic, by its id."""
    return np.bincount(once_per_topic(collection, statements)[1], minlength=collection.topics.last_id + 1)


def topic_counts(collection: Collection, statements: Mask) -> list[tuple[Topic, int]]:
    """Count the documents in each visible topic. The largest subject is first, and general topics are last."""
    sizes = topic_sizes(collection, statements)
    counts = ((topic, int(sizes[topic.id])) for topic in collection.topics.visible)
    return sorted(counts, key=lambda pair: (pair[0].general, -pair[1]))


def tree_counts(collection: Collection, tree: Tree, statements: Mask) -> Ints:
    """Count the documents in or below each node."""
    return tree.counts(statements, collection.statements.document)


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


def document_placements(collection: Collection) -> Ints:
    """Return each document's `Placement`. It is on the map if any of its statements is."""
    return collection.dots.placement[main_statements(collection)]


def unmapped_counts(collection: Collection, statements: Mask) -> list[tuple[Placement, int]]:
    """Count the documents that are off the map, for each reason that occurs in the collection."""
    placement = document_placements(collection)
    counts = np.bincount(placement[collection.statements.documents_with(statements)], minlength=len(Placement))
    return [(reason, int(counts[reason])) for reason in Placement if reason and (placement == reason).any()]


def period_volumes(collection: Collection, statements: Mask) -> Ints:
    """Count the documents in each period."""
    return collection.timeline.volumes(collection.statements.documents_with(statements))


def topic_volumes(collection: Collection, statements: Mask) -> Ints:
    """Count the documents of each topic in each period, shape (topic ids, periods)."""
    topics, timeline = collection.topics, collection.timeline
    period_of = timeline.period_of[collection.statements.document]
    rows, ids = once_per_topic(collection, statements & (period_of != NO_PERIOD))
    shape = (topics.last_id + 1, len(timeline.periods))
    cells = ids.astype(int) * shape[1] + period_of[rows]
    return np.bincount(cells, minlength=shape[0] * shape[1]).reshape(shape)
