"""Define what a user can choose about building a map. All of it is optional."""

from dataclasses import dataclass
from typing import Any, Literal

from pipeline.core.entity_types import NAME_TYPES
from pipeline.core.periods import Unit, Window

Layout = Literal["neighbours", "clusters"]
TextUnit = Literal["document", "statement"]
Similarity = Literal["auto", "words", "meaning", "entities"]
NAMES_MODEL = "dslim/bert-base-NER"


@dataclass(frozen=True)
class MapOptions:
    period: Unit | None = None
    window: Window = 1
    language: str | None = None
    stop_words: tuple[str, ...] = ()
    layout: Layout = "neighbours"
    unit: Literal["auto"] | TextUnit = "auto"
    similarity: Similarity = "auto"
    model: str | None = None
    """The sentence model. None chooses one by the languages."""
    score: str | None = None
    """The column with each document's rating. None guesses it, and an empty name means that there is none."""
    entity_types: tuple[str, ...] = NAME_TYPES
    """Those that make documents alike."""
    entity_columns: tuple[str, ...] = ()
    """Each is written `COLUMN=TYPE`."""
    names: tuple[str, ...] = ()
    """The keys of the user's own entities."""
    entity_model: str | None = None

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "MapOptions":
        return cls(**with_tuples(stored))


def with_tuples(stored: dict[str, Any]) -> dict[str, Any]:
    """Turn the lists that JSON gives back into tuples."""
    return {name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()}
