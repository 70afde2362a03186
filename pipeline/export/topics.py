"""List the topics that the map opens on, as JSON or as a table."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from pipeline.export.rows import SEPARATOR, rounded_sentiment
from pipeline.query.counts import topic_counts
from pipeline.query.quotes import typical_statements
from pipeline.query.sentiment import document_sentiments
from pipeline.query.statements import quote
from pipeline.store.collection import Collection
from pipeline.text.snippets import opening
from pipeline.topics.topic import Topic

COLUMNS = ["theme", "description", "parent", "examples"]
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
                "general": topic.general,
                "keywords": topic.keywords,
                "quotes": quotes,
            }
        )
    return summaries


def topic_rows(collection: Collection) -> Iterator[list[str]]:
    """Yield the header, and then a row for each visible topic. Its keywords are its description."""
    yield COLUMNS
    for each in topic_summaries(collection):
        examples = SEPARATOR.join(example.replace(";", ",") for example in each["quotes"])
        yield [each["label"], ", ".join(each["keywords"]), each["parent"] or "", examples]


def _parent_name(collection: Collection, topic: Topic) -> str | None:
    """A parent that holds nothing else is not in the tree, and does not count."""
    tree = collection.topic_tree
    ancestors = tree.lineage(tree.node_of[str(topic.id)])[:-1]
    return tree.names[ancestors[-1]] if ancestors else None
