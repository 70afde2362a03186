"""Work out what a change to a list would do: how many documents each topic has, which come and which go."""

from dataclasses import dataclass

import numpy as np

from pipeline.coding.coding import code
from pipeline.coding.topic_list import OTHER, TopicList
from pipeline.core.arrays import Ints, Mask
from pipeline.store.collection import Collection
from pipeline.topics.edits import TopicEdits


@dataclass(frozen=True, eq=False)
class Effect:
    topic: int
    name: str
    before: int
    """With `after`, its number of documents."""
    after: int
    coming: Ints
    """The row of one statement of each document that it gains, in random order, so that the first few are fair."""
    going: Ints


def effects(collection: Collection, before: TopicList, after: TopicList, edits: TopicEdits) -> list[Effect]:
    """Return the effect on each topic that is new, is gone, or gains or loses documents. New topics come first."""
    old, new = (_members(collection, each, edits) for each in (before, after))
    table, nothing, found = collection.statements, ("", np.zeros(len(collection.statements), bool)), []

    def only_in(statements: Mask, others: Mask) -> Ints:
        rows = np.flatnonzero(statements & ~table.documents_with(others)[table.document])
        return np.random.default_rng(0).permutation(rows[np.unique(table.document[rows], return_index=True)[1]])

    for key in new | old:
        (old_name, had), (name, has) = old.get(key, nothing), new.get(key, nothing)
        counts = (int(table.documents_with(each).sum()) for each in (had, has))
        effect = Effect(key, name or old_name, next(counts), next(counts), only_in(has, had), only_in(had, has))
        if len(effect.coming) or len(effect.going) or not (effect.name == OTHER or (name and old_name)):
            found.append(effect)
    return sorted(found, key=lambda each: (each.name == OTHER, each.topic in old, -len(each.coming) - len(each.going)))


def _members(collection: Collection, topic_list: TopicList, edits: TopicEdits) -> dict[int, tuple[str, Mask]]:
    if not topic_list.topics:
        found = edits.applied_to(collection.found_topics)
        return {topic.id: (topic.name, found.members(topic)) for topic in found.opening}
    coding = code(collection, topic_list)
    has = np.zeros((len(topic_list.topics), len(collection.statements)), bool)
    has[:, coding.space.rows] = coding.scores.T > 0
    members = {topic.id: (topic.name, own) for topic, own in zip(topic_list.topics, has, strict=True)}
    return members | {topic_list.other: (OTHER, collection.mapped & ~has.any(axis=0))}
