"""What people have added to a collection. It is kept outside the file, which never changes."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from pipeline.entities.edits import EntityEdits
from pipeline.topics.edits import TopicEdits

Kind: TypeAlias = Literal["selection", "design", "board"]


@dataclass(frozen=True)
class Annotations:
    topics: TopicEdits = field(default_factory=TopicEdits)
    entities: EntityEdits = field(default_factory=EntityEdits)
    stashed: Callable[[Kind, str], Any] = lambda _kind, _key: None
    """What a link refers to by a short id, or None."""
