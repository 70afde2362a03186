"""What a topic is, as it is stored."""

from dataclasses import dataclass

from pipeline.arrays import Ints

NO_TOPIC = 0


@dataclass(frozen=True)
class Topic:
    id: int
    level: int
    parent: int
    name: str
    keywords: list[str]
    colour: str


@dataclass(frozen=True)
class Topics:
    by_id: dict[int, Topic]
    paths: Ints
    """Documents by levels: each document's topic ids, coarse to fine."""
    regions: Ints
    """Levels by terrain cells: the topic id of each cell."""
    opening_level: int
    last_id: int
    """The highest id ever given. Ids are not used twice, so an old link never opens another topic."""

    @property
    def of_document(self) -> Ints:
        return self.paths[:, self.opening_level]

    @property
    def opening(self) -> list[Topic]:
        return [topic for topic in self.by_id.values() if topic.level == self.opening_level]
