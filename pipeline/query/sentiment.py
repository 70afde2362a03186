"""Sort statements into negative, neutral and positive, and say how documents feel about each topic."""

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.tree import Tree
from pipeline.sentiment import NEUTRAL
from pipeline.store.collection import Collection

SENTIMENTS = ("negative", "neutral", "positive")
LABELS = {"positive": "Happy", "neutral": "Neutral", "negative": "Unhappy"}
"""What users read for each of `SENTIMENTS`."""


def sentiment_class(sentiment: Floats | float) -> Ints:
    """Return each value's index in `SENTIMENTS`."""
    values = np.asarray(sentiment)
    return 1 + (values >= NEUTRAL).astype(int) - (values <= -NEUTRAL)


def with_sentiment(collection: Collection, name: str) -> Mask:
    """Mark the mapped statements that have one of `SENTIMENTS`."""
    assert collection.dots.sentiment is not None
    return collection.mapped & (sentiment_class(collection.dots.sentiment) == SENTIMENTS.index(name))


def sentiment_counts(collection: Collection, tree: Tree, statements: Mask) -> Ints:
    """Count the documents that are negative, neutral and positive about each node, shape (nodes, 3).

    A document counts once in a node, by the mean of what it says there. Without sentiment, every count is 0.
    """
    sentiment, shape = collection.dots.sentiment, (len(tree.keys), len(SENTIMENTS))
    if sentiment is None:
        return np.zeros(shape, int)
    rows, nodes, is_first = tree.entries(statements, collection.statements.document)
    mention = is_first.cumsum() - 1
    classes = sentiment_class(np.bincount(mention, sentiment[rows]) / np.bincount(mention))
    return np.bincount(nodes[is_first] * shape[1] + classes, minlength=shape[0] * shape[1]).reshape(shape)


def document_sentiments(collection: Collection, statements: Mask) -> Floats:
    """Return each document's mean sentiment over those of the statements that are mapped, or NaN if it has none."""
    sentiment, counted = collection.dots.sentiment, statements & collection.mapped
    if sentiment is None:
        return np.full(len(collection), np.nan)
    documents = collection.statements.document[counted]
    counts = np.bincount(documents, minlength=len(collection))
    return np.bincount(documents, sentiment[counted], len(collection)) / np.where(counts, counts, np.nan)
