"""Look into Other: suggest topics that the list lacks, and tell when it is growing."""

import math
from dataclasses import dataclass

import numpy as np

from pipeline.coding.coding import code
from pipeline.coding.grouping import name_groups
from pipeline.coding.starting import topic_of_statements, unused_name
from pipeline.coding.topic_list import OTHER, ListedTopic, TopicList
from pipeline.query.quotes import typical_statements
from pipeline.query.statements import count_documents, quotes
from pipeline.store.collection import Collection
from pipeline.topics.clustering import find_clusters
from pipeline.topics.discovery import STATEMENTS_A_TOPIC

MOST_SUGGESTIONS = 8
FEWEST_DOCUMENTS = 5  # for a suggestion, and for a rise to be told
SURE_RISE, LEAST_RISE = 3, 1.2  # standard errors, and a ratio of shares


@dataclass(frozen=True)
class Suggestion:
    topic: ListedTopic
    """It is ready to be added, and its name is automatic."""
    documents: int
    """Those in Other that it was found in. Once added, it may have more."""
    quotes: list[str]


def suggestions(collection: Collection, topic_list: TopicList) -> list[Suggestion]:
    """Cluster what has a subject but fits no topic, and return the largest clusters. `collection` is as built."""
    coding, found = code(collection, topic_list), collection.found_topics
    space = coding.space
    places = np.flatnonzero((collection.mapped & ~found.is_general)[space.rows] & ~(coding.scores > 0).any(axis=1))
    if len(places) < FEWEST_DOCUMENTS:
        return []
    most = max(2, min(2 * MOST_SUGGESTIONS, len(places) // STATEMENTS_A_TOPIC))
    core, labels = find_clusters(space.vectors[places], most)
    taken = {OTHER.casefold(), *(topic.name.casefold() for topic in topic_list.topics)}
    return [
        Suggestion(
            topic_of_statements(collection, unused_name(name, taken), members),
            documents,
            quotes(collection, np.array(typical_statements(collection, members), int)),
        )
        for name, members in name_groups(collection, space.rows[places[core]], labels)
        if (documents := count_documents(collection, members)) >= FEWEST_DOCUMENTS and name.casefold() not in taken
    ][:MOST_SUGGESTIONS]


def other_growth(collection: Collection) -> str:
    """Say that Other is growing, if it holds clearly more of the documents that were added since the build.

    `collection` has the list applied. General praise and blame do not count, as no new topic would take them in.
    """
    topics, table = collection.topics, collection.statements
    if not topics.other:
        return ""
    added = ~table.documents_with(~collection.dots.added)
    subjects = collection.mapped & ~collection.found_topics.is_general
    said, unlisted = (
        np.bincount(table.document[own], minlength=len(collection))
        for own in (subjects, subjects & (topics.of_statement == topics.other))
    )
    # Nearly every long review has something in Other, so each document counts by its share there.
    shares = unlisted / said.clip(1)
    new, old = shares[(said > 0) & added], shares[(said > 0) & ~added]
    if np.count_nonzero(new) < FEWEST_DOCUMENTS or not len(old):
        return ""
    error = shares[said > 0].std() * math.sqrt(1 / len(new) + 1 / len(old))
    if new.mean() <= max(old.mean() + SURE_RISE * error, LEAST_RISE * old.mean()):
        return ""
    return (
        f"Other is growing: {new.mean():.0%} of what the added documents say is not on the list, "
        f"against {old.mean():.0%} before. The Topics page suggests topics for it."
    )
