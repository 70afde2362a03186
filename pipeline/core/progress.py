"""Let a build report which stage it has reached."""

from collections.abc import Callable
from enum import Enum
from typing import TypeAlias


class Stage(Enum):
    """Each stage's name for users, and the part of a typical build that it covers."""

    READ = "Reading the documents", 0.0, 0.1
    WORDS = "Finding words and phrases", 0.1, 0.2
    NAMES = "Reading for names", 0.2, 0.3
    MEANING = "Reading for meaning", 0.3, 0.45
    NEIGHBOURS = "Finding similar documents", 0.45, 0.55
    MAP = "Laying out the map", 0.55, 0.75
    TOPICS = "Naming the topics", 0.75, 0.8
    FRAMES = "Shaping each period", 0.8, 0.95
    SAVE = "Saving", 0.95, 1.0

    @property
    def label(self) -> str:
        return str(self.value[0])

    def overall(self, done: float) -> float:
        """Return the share of the whole build that is over when `done` of this stage is."""
        _, start, end = self.value
        return float(start + (end - start) * done)


Progress: TypeAlias = Callable[[Stage, float], None]


def ignore_progress(_stage: Stage, _done: float) -> None:
    pass
