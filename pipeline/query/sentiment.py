"""Sort statements into negative, neutral and positive, and say how documents feel about each topic."""

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask, run_starts
from pipeline.core.tree import ROOT, Tree
from pipeline.query.caching import kept, recent
from pipeline.sentiment import NEUTRAL
from pipeline.store.collection import Collection

SENTIMENTS = ("negative", "neutral", "positive")
LABELS = {"positive": "Happy", "neutral": "Neutral", "negative": "Unhappy"}
"""What users read for each of `SENTIMENTS`."""


def sentiment_class(sentiment: Floats | float) -> Ints:
    """Return each value's index in `SENTIMENTS`."""
    values = np.asarray(sentiment)
    return 1 + (values >= NEUTRAL).astype(np.int8) - (values <= -NEUTRAL)


@kept
def with_sentiment(collection: Collection, name: str) -> Mask:
    """Mark the mapped statements that have one of `SENTIMENTS`."""
    assert collection.dots.sentiment is not None
    return collection.mapped & (sentiment_class(collection.dots.sentiment) == SENTIMENTS.index(name))


def sentiment_counts(collection: Collection, tree: Tree, statements: Mask) -> Ints:
    """Count the documents that are negative, neutral and positive about each node, shape (nodes, 3).

    A document counts once in a node, by the mean of what it says there. Without sentiment, every count is 0.
    """
    if collection.dots.sentiment is None:
        return np.zeros((len(tree.keys), len(SENTIMENTS)), int)
    return tree_tones(collection, tree, statements)


def tree_tones(collection: Collection, tree: Tree, statements: Mask) -> Ints:
    """Return `sentiment_counts`, with all documents neutral in a collection that has no sentiment."""
    return _tree_tones(collection, tree, statements & collection.mapped)


@recent
def _tree_tones(collection: Collection, tree: Tree, statements: Mask) -> Ints:
    table, feelings, size = collection.statements, _feelings(collection), (len(tree.keys) + 1) * len(SENTIMENTS)
    cells, entries, rows = _entries_by_kind(collection, tree)
    alone, shared = np.bincount(cells.compress(statements), minlength=size), np.zeros(size, int)
    chosen = np.flatnonzero(statements.take(rows))
    entries = entries.take(chosen)
    for batch in table.batches(rows.take(chosen)):
        own, nodes = tree.with_ancestors(entries[batch])
        is_first = run_starts(nodes, table.document.take(own))
        mention = is_first.cumsum() - 1
        means = np.bincount(mention, feelings.take(own)) / np.bincount(mention)
        shared += np.bincount(_cells(nodes.compress(is_first), means), minlength=size)
    alone, shared = (counts.reshape(-1, len(SENTIMENTS))[1:] for counts in (alone, shared))
    return tree.summed_upwards(alone) + shared


@kept
def _entries_by_kind(collection: Collection, tree: Tree) -> tuple[Ints, Ints, Ints]:
    """Set apart the entries that are their document's only one in a top branch. They count once in each ancestor.

    Return the cell of each statement that has just such an entry, or else 0, and the other entries with their rows.
    """
    table, tops, is_alone = collection.statements, np.append(tree.lineages[:, 0], ROOT) - ROOT, []
    for batch in table.batches(tree.rows):
        branches = table.document[tree.rows[batch]].astype(np.int64) << 32 | tops[tree.nodes[batch]]
        _, branch, sizes = np.unique(branches, return_inverse=True, return_counts=True)
        is_first = run_starts(tree.rows[batch])
        is_alone.append((sizes[branch] == 1) & is_first & np.roll(is_first, -1))
    alone, others = np.flatnonzero(np.concatenate(is_alone)), np.flatnonzero(~np.concatenate(is_alone))
    cells = np.zeros(len(table), np.min_scalar_type((len(tree.keys) + 1) * len(SENTIMENTS)))
    cells[tree.rows[alone]] = _cells(tree.nodes[alone], _feelings(collection)[tree.rows[alone]])
    return cells, others.astype(np.int32), tree.rows[others]


def _cells(nodes: Ints, sentiments: Floats) -> Ints:
    """Number each pair of a node and one of `SENTIMENTS`. The first three numbers are for no node."""
    return (nodes - ROOT) * len(SENTIMENTS) + sentiment_class(sentiments)


def _feelings(collection: Collection) -> Floats:
    sentiment = collection.dots.sentiment
    return np.zeros(len(collection.statements), np.float32) if sentiment is None else sentiment


def document_sentiments(collection: Collection, statements: Mask) -> Floats:
    """Return each document's mean sentiment over those of the statements that are mapped, or NaN if it has none."""
    sentiment, counted = collection.dots.sentiment, statements & collection.mapped
    if sentiment is None:
        return np.full(len(collection), np.nan)
    rows = np.flatnonzero(counted)
    documents = collection.statements.document.take(rows)
    counts = np.bincount(documents, minlength=len(collection))
    return np.bincount(documents, sentiment.take(rows), len(collection)) / np.where(counts, counts, np.nan)


def without_mildest(collection: Collection, statements: Mask) -> Mask:
    """Keep the stronger half of some complaints, because the mildest are often no complaint at all.

    Statements that are not all unhappy are returned as they are.
    """
    sentiment = collection.dots.sentiment
    if sentiment is None or not statements.any() or (statements & ~with_sentiment(collection, "negative")).any():
        return statements
    return statements & (sentiment <= np.median(sentiment[statements]))
