"""Say which complaints came with a turn for the worse that no one subject leads."""

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.drivers.advice import is_outcome
from pipeline.drivers.growth import clear_changes
from pipeline.findings.finding import Facts
from pipeline.query.counts import topic_sizes
from pipeline.query.sentiment import with_sentiment
from pipeline.query.statements import count_documents
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

MOST_NAMED = 3


def grown_complaints(collection: Collection, among: Mask, facts: Facts) -> list[Topic]:
    """Return the subjects that clearly more documents complain of after the change, the largest rise first."""
    if facts.topics or facts.tone != "negative" or collection.dots.sentiment is None:
        return []
    table, unhappy = collection.statements, with_sentiment(collection, "negative")
    sides = [among & table.of_documents(span.holds(collection.dates)) for span in (facts.before, facts.after)]
    before, after = (topic_sizes(collection, side & unhappy) for side in sides)
    sizes = count_documents(collection, sides[0]), count_documents(collection, sides[1])
    rises = np.where(clear_changes(before, after, sizes), after / sizes[1] - before / sizes[0], 0)
    subjects = [topic for topic in collection.topics.visible if not topic.general and not is_outcome(topic)]
    return sorted((topic for topic in subjects if rises[topic.id] > 0), key=lambda topic: -rises[topic.id])[:MOST_NAMED]
