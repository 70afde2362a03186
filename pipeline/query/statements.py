"""Convert between statements and documents. A mask marks statements, and users see counts of their documents."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask, distinct, run_starts
from pipeline.core.periods import NO_PERIOD
from pipeline.core.statements import Part
from pipeline.query.caching import kept, recent
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

_MOST_SAID, _LONGEST = 2**10 - 1, 2**18 - 1  # statements in a topic, and characters; more make no difference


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
    """Tell whether any document has several statements. If none has, statements and documents have the same rows."""
    return len(collection.statements) > len(collection)


@recent
def documents_of(collection: Collection, statements: Mask) -> Mask:
    """Mark the documents that have any of the statements."""
    return collection.statements.documents_with(statements)


@recent
def count_documents(collection: Collection, statements: Mask) -> int:
    """Count the documents that have any of the statements."""
    return int(np.count_nonzero(documents_of(collection, statements)))


def whole_documents(collection: Collection, statements: Mask) -> Mask:
    """Widen a mask to every statement of its documents."""
    return collection.statements.of_documents(collection.statements.documents_with(statements))


def pointing_at(collection: Collection, documents: Mask, statements: Mask) -> Mask:
    """Mark those of `statements` that lie in `documents`. A document that has none of them is marked as a whole."""
    table, rows = collection.statements, np.flatnonzero(statements)
    owners, is_whole = table.document.take(rows), documents.copy()
    is_whole[owners] = False
    marked = table.of_documents(is_whole)
    marked[rows] = documents.take(owners)
    return marked


@kept
def dated_statements(collection: Collection) -> Mask:
    """Mark the statements of the documents that are on the timeline."""
    return collection.statements.of_documents(collection.timeline.period_of != NO_PERIOD)


@recent
def once_per_topic(collection: Collection, statements: Mask) -> tuple[Ints, Ints]:
    """Return each pair of a document and an opening topic's id that any of the statements has, in rising order."""
    table, found = collection.statements, []
    for rows in table.marked_rows(statements):
        own, ids = collection.topics.pairs_of(rows)
        pairs = distinct(table.document.take(own).astype(np.int64) << 32 | ids)
        found.append([(pairs >> 32).astype(np.int32), pairs.astype(np.int32)])
    documents, ids = np.concatenate(found, axis=1)
    return documents, ids


def main_statements(collection: Collection, among: Mask | None = None) -> Ints:
    """Return the row of each document's main statement. One that is in `among` comes before any other."""
    main = _main_statements(collection)
    if among is not None and is_cut(collection) and not among.all():
        main, best = main.copy(), most_important(collection, np.flatnonzero(among))
        main[collection.statements.document[best]] = best
    return main


def main_statement(collection: Collection, document_row: int) -> int:
    """Return the row of one document's main statement."""
    return int(_main_statements(collection)[document_row])


def most_important(collection: Collection, rows: Ints) -> Ints:
    """Of some rows in rising order, return for each document the one that is most fit to stand for it."""
    table, found = collection.statements, []
    for batch in table.batches(rows):
        own = rows[batch]
        preference = _importance(collection)[own].astype(np.int64) << 32 | (len(table) - own)  # the earlier wins a tie
        best = np.maximum.reduceat(preference, np.flatnonzero(run_starts(table.document[own])))
        found.append((len(table) - (best & 0xFFFFFFFF)).astype(np.int32))
    return np.concatenate(found)


@kept
def mention_weights(collection: Collection) -> Floats:
    """Return each statement's weight, so that a topic weighs as much as it has documents.

    A general topic is scaled down to the median subject, so that it is counted but does not fill the map.
    """
    topics, weights = collection.topics, collection.mapped / _mention_sizes(collection)
    volumes = np.bincount(topics.of_statement, weights, topics.last_id + 1)
    scales = np.ones(len(volumes))
    if subjects := [topic.id for topic in topics.opening if not topic.general and volumes[topic.id]]:
        general = [topic.id for topic in topics.opening if topic.general]
        typical = np.median(volumes[subjects])
        scales[general] = (typical / volumes[general].clip(1)).clip(max=1)
    weights *= scales[topics.of_statement]
    return weights.astype(np.float32)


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


@kept
def _mention_sizes(collection: Collection) -> Ints:
    """Count, for each statement, those of its document that are in its opening topic."""
    table, sizes = collection.statements, []
    for batch in table.batches(np.arange(len(table), dtype=np.int32)):
        keys = table.document[batch].astype(np.int64) << 32 | collection.topics.of_statement[batch]
        _, mention, counts = np.unique(keys, return_inverse=True, return_counts=True)
        sizes.append(counts.astype(np.min_scalar_type(counts.max(initial=0)))[mention])
    return np.concatenate(sizes)


@kept
def _importance(collection: Collection) -> Ints:
    """Score how fit each statement is to stand for its document.

    It should be on the map, in a visible topic, about a subject, in the topic that its document has the most
    statements in, and long, in that order.
    """
    table, topics = collection.statements, collection.topics
    is_visible = np.isin(np.arange(topics.last_id + 1), [topic.id for topic in topics.visible])[topics.of_statement]
    importance = collection.mapped.astype(np.int32)
    for values, highest in [
        (is_visible, 1),
        (~topics.is_general, 1),
        (_mention_sizes(collection), _MOST_SAID),
        (table.end - table.start, _LONGEST),
    ]:
        importance *= highest + 1
        importance += np.minimum(values, highest, dtype=np.int32)
    return importance


@kept
def _main_statements(collection: Collection) -> Ints:
    return most_important(collection, np.arange(len(collection.statements), dtype=np.int32))
