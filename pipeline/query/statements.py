"""Go between the two grains. A mask marks statements, and every number that a user sees counts their documents."""

import functools
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.statements import Part
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic


@dataclass(frozen=True)
class Statement:
    row: int
    part: Part
    start: int
    """With `end`, the characters of the document's text that a `Part.TEXT` covers."""
    end: int
    topic: Topic | None
    """At the level that the map opens on. A statement that is not on the map has none."""
    sentiment: float | None
    further_topics: tuple[Topic, ...] = ()
    """With a user's list, the topics that it has besides `topic`."""
    question: str = ""
    """The question that a `Part.TEXT` answers, if the documents answer several."""


def is_cut(collection: Collection) -> bool:
    """Tell whether any document has several statements. If none has, the two grains have the same rows."""
    return len(collection.statements) > len(collection)


def count_documents(collection: Collection, statements: Mask) -> int:
    """Count the documents that have any of the statements."""
    return int(collection.statements.documents_with(statements).sum())


def whole_documents(collection: Collection, statements: Mask) -> Mask:
    """Widen a mask to every statement of its documents."""
    return collection.statements.documents_with(statements)[collection.statements.document]


def pointing_at(collection: Collection, documents: Mask, statements: Mask) -> Mask:
    """Mark those of `statements` that lie in `documents`. A document that has none of them is marked as a whole."""
    document = collection.statements.document
    return documents[document] & (statements | ~whole_documents(collection, statements))


def once_per_topic(collection: Collection, statements: Mask) -> tuple[Ints, Ints]:
    """Return the row and the topic's id of the first of the statements that a document has in each opening topic."""
    rows, ids = collection.topics.pairs
    rows, ids = rows[kept := statements[rows]], ids[kept]
    if not is_cut(collection):
        return rows, ids
    keys = collection.statements.document[rows].astype(np.int64) * (collection.topics.last_id + 1) + ids
    firsts = np.unique(keys, return_index=True)[1]
    return rows[firsts], ids[firsts]


def main_statements(collection: Collection, among: Mask | None = None) -> Ints:
    """Return the row of each document's main statement. One that is in `among` comes before any other."""
    order, rank = _by_importance(collection)
    preference = rank if among is None else rank + among * len(rank)
    return order[np.maximum.reduceat(preference, collection.statements.bounds[:-1]) % len(rank)]


def main_statement(collection: Collection, document_row: int) -> int:
    """Return the row of one document's main statement."""
    rows, (_, rank) = collection.statements.rows_of(document_row), _by_importance(collection)
    return int(rows[rank[rows].argmax()])


def terrain_weights(collection: Collection) -> Floats:
    """Return what each statement adds to the land, so that a hill's volume is its number of documents.

    A general topic is scaled down to the median subject, so that it is counted but does not tower over the map.
    """
    topics, mentions = collection.topics, _mentions(collection)
    weights = collection.mapped / np.bincount(mentions)[mentions]
    volumes = np.bincount(topics.of_statement, weights, topics.last_id + 1)
    scales = np.ones(len(volumes))
    if subjects := [topic.id for topic in topics.opening if not topic.general and volumes[topic.id]]:
        general = [topic.id for topic in topics.opening if topic.general]
        typical = np.median(volumes[subjects])
        scales[general] = (typical / volumes[general].clip(1)).clip(max=1)
    return (weights * scales[topics.of_statement]).astype(np.float32)


def statements_of(collection: Collection, document_row: int) -> list[Statement]:
    """Return a document's statements in reading order."""
    table, topics, sentiment = collection.statements, collection.topics, collection.dots.sentiment
    questions = collection.questions
    return [
        Statement(
            row,
            Part(table.part[row]),
            int(table.start[row]),
            int(table.end[row]),
            topics.by_id.get(int(topics.of_statement[row])),
            None if sentiment is None or not collection.mapped[row] else float(sentiment[row]),
            tuple(topics.all_of(row)[1:]),
            "".join(questions.of_statement(row)) if questions and table.part[row] == Part.TEXT else "",
        )
        for row in table.rows_of(document_row).tolist()
    ]


def quote(collection: Collection, row: int) -> str:
    """Return a statement's words. For a whole document that is its text, or its title if it has no text."""
    return quotes(collection, np.array([row]))[0]


def quotes(collection: Collection, rows: Ints) -> list[str]:
    """Return `quote` for each of many rows."""
    table = collection.statements
    documents = collection.documents.read(table.document[rows].tolist())
    return [table.text(row, own.title, own.text) or own.title for row, own in zip(rows, documents, strict=True)]


@functools.lru_cache(maxsize=2)
def _mentions(collection: Collection) -> Ints:
    """Number the statements so that those of one document in one opening topic share a number."""
    topics, document = collection.topics, collection.statements.document.astype(np.int64)
    return np.unique(document * (topics.last_id + 1) + topics.of_statement, return_inverse=True)[1].astype(np.int32)


@functools.lru_cache(maxsize=2)
def _by_importance(collection: Collection) -> tuple[Ints, Ints]:
    """Return the rows from the least to the most fit to stand for their documents, and each row's place among them.

    A statement should be on the map, in a visible topic, about a subject, in the topic that its document has the most
    statements in, long, and early, in that order.
    """
    table, topics, mentions = collection.statements, collection.topics, _mentions(collection)
    is_visible = np.isin(topics.of_statement, [topic.id for topic in topics.visible])
    said, earliness = np.bincount(mentions)[mentions], -np.arange(len(table))
    order = np.lexsort((earliness, table.end - table.start, said, ~topics.is_general, is_visible, collection.mapped))
    return order, np.argsort(order)
