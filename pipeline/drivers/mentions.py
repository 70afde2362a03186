"""List which documents mention which opening topics, and in what tone."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import Columnar
from pipeline.query.sentiment import SENTIMENTS, sentiment_class
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

TONES = len(SENTIMENTS)


@dataclass(frozen=True, eq=False)
class Mentions(Columnar):
    """One row for each topic of each document, however often the document returns to it."""

    document: Ints
    topic: Ints
    """An index into the list of topics that was asked for."""
    sentiment: Floats
    """The mean of what the document says about the topic. It is 0 in a collection without sentiment."""

    @property
    def cell(self) -> Ints:
        """Each row's place in a flattened array of shape (topics, tones), with the tones of `SENTIMENTS`."""
        return self.topic * TONES + sentiment_class(self.sentiment)

    def counts(self, topics: int, documents: Mask) -> Ints:
        """Count the documents that are negative, neutral and positive about each topic, shape (topics, tones)."""
        return np.bincount(self.cell[documents[self.document]], minlength=topics * TONES).reshape(topics, TONES)


def mentions_of(collection: Collection, topics: list[Topic], statements: Mask) -> Mentions:
    """Gather the statements that are in any of `topics`, which are of the opening level."""
    index_of = np.full(collection.topics.last_id + 1, -1)
    index_of[[topic.id for topic in topics]] = np.arange(len(topics))
    indexes = index_of[collection.topics.of_statement]
    rows = np.flatnonzero(statements & collection.mapped & (indexes >= 0))
    keys = collection.statements.document[rows].astype(np.int64) * len(topics) + indexes[rows]
    keys, mention, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    sentiment = collection.dots.sentiment
    means = np.zeros(len(keys)) if sentiment is None else np.bincount(mention, sentiment[rows]) / sizes
    documents, mentioned = np.divmod(keys, max(1, len(topics)))
    return Mentions(documents, mentioned, means)
