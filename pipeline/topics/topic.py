"""Define the table of topics, which also says what statements belong to each."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.columnar import take

NO_TOPIC = 0


@dataclass(frozen=True)
class Topic:
    id: int
    level: int
    parent: int
    name: str
    keywords: list[str]
    colour: str
    general: bool = False
    """Whether it is praise or blame that names no subject."""


@dataclass(frozen=True)
class Topics:
    by_id: dict[int, Topic]
    paths: Ints
    """Shape (statements, levels): each statement's topic ids, coarse to fine."""
    regions: Ints
    """Shape (levels, terrain cells): the topic id of each cell."""
    opening_level: int
    last_id: int
    """The highest id ever given. Ids are not used twice, so an old link never opens another topic."""
    merged: dict[int, int] = field(default_factory=dict)
    """From a topic that a user has merged away, to the one that took it in."""
    hidden: frozenset[int] = frozenset()

    def take(self, rows: Ints) -> "Topics":
        return replace(self, paths=take(self.paths, rows, NO_TOPIC))

    @property
    def of_statement(self) -> Ints:
        """Each statement's topic at the level that the map opens on."""
        return self.paths[:, self.opening_level]

    @cached_property
    def is_general(self) -> Mask:
        """For each statement, whether it is praise or blame with no subject."""
        return np.isin(self.of_statement, [topic.id for topic in self.by_id.values() if topic.general])

    @cached_property
    def opening(self) -> list[Topic]:
        """These are the topics that the map opens on, without those that have no statements."""
        return [self.by_id[topic_id] for topic_id in np.unique(self.of_statement).tolist() if topic_id != NO_TOPIC]

    @cached_property
    def visible(self) -> list[Topic]:
        return [topic for topic in self.opening if self.hidden.isdisjoint(self.lineage(topic.id))]

    def lineage(self, topic_id: int) -> list[int]:
        """Return a topic's ancestors from coarse to fine, and then the topic itself."""
        return [*self.lineage(self.by_id[topic_id].parent), topic_id] if topic_id != NO_TOPIC else []

    def members(self, topic: Topic) -> Mask:
        return self.paths[:, topic.level] == topic.id
