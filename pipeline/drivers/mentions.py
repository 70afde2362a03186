"""List which documents mention which opening topics, and in what tones."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import Columnar
from pipeline.query.sentiment import SENTIMENTS, sentiment_class
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

TONES = len(SENTIMENTS)
COMPLAINT, NEUTRAL, PRAISE = range(TONES)


@dataclass(frozen=True, eq=False)
class Mentions(Columnar):
    """One row for each topic of each document, however often the document returns to it."""

    document: Ints
    topic: Ints
    """An index into the list of topics that was asked for."""
    sentiment: Floats
    """The mean of what the document says about the topic. It is 0 in a collection without sentiment."""
    tones: Mask
    """Shape (rows, tones). As in the filter on sentiment, one statement is enough for a complaint or for praise, so a
    mention may be both. It is neutral if it is neither."""

    def sizes(self, topics: int, documents: Mask) -> Ints:
        """Count the documents that mention each topic."""
        return np.bincount(self.topic[documents[self.document]], minlength=topics)

    def counts(self, topics: int, documents: Mask) -> Ints:
        """Count the documents that mention each topic in each tone, shape (topics, tones)."""
        is_counted = documents[self.document]
        return np.column_stack([np.bincount(self.topic[is_counted & tone], minlength=topics) for tone in self.tones.T])


def mentions_of(collection: Collection, topics: list[Topic], statements: Mask) -> Mentions:
    """Gather the statements that are in any of `topics`, which are of the opening level."""
    index_of = np.full(collection.topics.last_id + 1, -1)
    index_of[[topic.id for topic in topics]] = np.arange(len(topics))
    rows, ids = collection.topics.pairs
    kept = (statements & collection.mapped)[rows] & (index_of[ids] >= 0)
    rows, indexes = rows[kept], index_of[ids[kept]]
    keys = collection.statements.document[rows].astype(np.int64) * len(topics) + indexes
    keys, mention, sizes = np.unique(keys, return_inverse=True, return_counts=True)
    sentiment = np.zeros(len(rows)) if collection.dots.sentiment is None else collection.dots.sentiment[rows]
    tones = np.zeros((len(keys), TONES), bool)
    tones[mention, sentiment_class(sentiment)] = True
    tones[:, NEUTRAL] = ~(tones[:, COMPLAINT] | tones[:, PRAISE])
    documents, mentioned = np.divmod(keys, max(1, len(topics)))
    return Mentions(documents, mentioned, np.bincount(mention, sentiment) / sizes, tones)
