"""List the topics that the map opens on, as JSON or as a table."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pipeline.coding.changes import LONGEST_TEXT
from pipeline.coding.topic_list import ListedTopic, TopicList
from pipeline.export.rows import SEPARATOR, rounded_sentiment
from pipeline.query.counts import topic_counts
from pipeline.query.quotes import typical_statements
from pipeline.query.sentiment import document_sentiments
from pipeline.query.statements import quote
from pipeline.store.collection import Collection
from pipeline.text.snippets import opening
from pipeline.topics.topic import Topic

COLUMNS = ["theme", "description", "parent", "examples"]
WORD_COLUMNS = ["always", "never", "search"]
LONGEST_QUOTE = 300  # characters; a whole document may run to pages


def topic_summaries(collection: Collection) -> list[dict[str, Any]]:
    """Describe each visible topic, the largest subject first. Its sentiment is the mean of its documents' own."""
    summaries = []
    for topic, documents in topic_counts(collection, collection.mapped):
        members = collection.topics.members(topic)
        sentiments = document_sentiments(collection, members)
        sentiment = math.nan if np.isnan(sentiments).all() else float(np.nanmean(sentiments))
        quotes = [opening(quote(collection, row), LONGEST_QUOTE) for row in typical_statements(collection, members)]
        summaries.append(
            {
                "topic": topic.id,
                "label": topic.name,
                "parent": _parent_name(collection, topic),
                "documents": documents,
                "sentiment": rounded_sentiment(sentiment),
                "general": topic.general and topic.id != collection.topics.other,
                "keywords": topic.keywords,
                "quotes": quotes,
            }
        )
    return summaries


def portable_topics(collection: Collection, topic_list: TopicList) -> list[ListedTopic]:
    """Define the list's topics, or else the visible found ones, in words that another collection can be coded by.

    A topic that was found, or made from statements, gets its keywords as a description and typical quotes as examples.
    """
    summaries = {each["topic"]: each for each in topic_summaries(collection)}
    found = [ListedTopic(each["label"], parent=each["parent"] or "", id=key) for key, each in summaries.items()]
    return [
        _in_words(topic, summaries.get(topic.id), is_found=not topic_list.topics)
        for topic in topic_list.topics or found
        if not topic.hidden
    ]


def _in_words(topic: ListedTopic, summary: dict[str, Any] | None, is_found: bool) -> ListedTopic:
    absorbed = [text for each in topic.absorbed if each.is_described for text in (each.name, each.description)]
    description = ", ".join(filter(None, [topic.description, *absorbed]))
    examples = tuple(example for each in topic.definitions for example in each.examples)
    if summary and (is_found or any(each.seeds for each in topic.definitions)):
        description, examples = description or ", ".join(summary["keywords"]), examples or tuple(summary["quotes"])
    words = (topic.always, topic.never, topic.search)
    return ListedTopic(topic.name, description[:LONGEST_TEXT], topic.parent, examples, *words)


def topic_rows(collection: Collection, topic_list: TopicList) -> Iterator[list[str]]:
    """Yield the header, and then a row for each topic. The columns of words are there only if some topic has any."""
    topics = portable_topics(collection, topic_list)
    columns = [*COLUMNS, *(part for part in WORD_COLUMNS if any(getattr(topic, part) for topic in topics))]
    yield columns
    for topic in topics:
        cells = [topic.name, *(getattr(topic, part) for part in columns[1:])]
        yield [own if isinstance(own, str) else SEPARATOR.join(each.replace(";", ",") for each in own) for own in cells]


def _parent_name(collection: Collection, topic: Topic) -> str | None:
    """A parent that holds nothing else is not in the tree, and does not count."""
    tree = collection.topic_tree
    ancestors = tree.lineage(tree.node_of[str(topic.id)])[:-1]
    return tree.names[ancestors[-1]] if ancestors else None
