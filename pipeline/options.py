"""What a user can choose about reading files and about building a map. All of it is optional."""

from dataclasses import dataclass, field, replace
from typing import Any, Literal

from pipeline.entities.entity import NAME_TYPES
from pipeline.periods import Unit, Window
from pipeline.read.dates import DateOrder
from pipeline.read.table import Columns

Layout = Literal["neighbours", "clusters"]
Similarity = Literal["words", "meaning", "entities"]
DEFAULT_MODEL = "Xenova/all-MiniLM-L6-v2"
NAMES_MODEL = "dslim/bert-base-NER"


@dataclass(frozen=True)
class ReadOptions:
    columns: Columns = field(default_factory=Columns)
    date_order: DateOrder | None = None
    sheet: str | None = None
    passages: int | None = None
    """Cut documents into passages of about this many words."""

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "ReadOptions":
        return replace(cls(**stored), columns=Columns(**_with_tuples(stored["columns"])))


@dataclass(frozen=True)
class MapOptions:
    period: Unit | None = None
    window: Window = 1
    language: str | None = None
    stop_words: tuple[str, ...] = ()
    layout: Layout = "neighbours"
    similarity: Similarity = "words"
    model: str = DEFAULT_MODEL
    entity_types: tuple[str, ...] = NAME_TYPES
    """Those that make documents alike."""
    entity_columns: tuple[str, ...] = ()
    """Each is written `COLUMN=TYPE`."""
    names: tuple[str, ...] = ()
    """The keys of the user's own entities."""
    entity_model: str | None = None

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "MapOptions":
        return cls(**_with_tuples(stored))


def _with_tuples(stored: dict[str, Any]) -> dict[str, Any]:
    return {name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()}
