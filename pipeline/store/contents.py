"""Define all that a collection holds, as typed tables. A field that is declared here is written and read back."""

from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, Literal

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import Columnar
from pipeline.core.neighbours import Neighbours
from pipeline.core.options import MapOptions, TextUnit
from pipeline.core.periods import Timeline
from pipeline.core.statements import Statements
from pipeline.core.tree import Tree
from pipeline.entities.entity import Entities
from pipeline.galaxy.layout import Galaxy
from pipeline.layout.voronoi import Voronoi
from pipeline.read.corpus import Corpus
from pipeline.text.tokens import Tokens
from pipeline.topics.topic import Topics

if TYPE_CHECKING:  # they bring SciPy, which the web process loads only when it is needed
    from pipeline.store.fitted import Fitted
    from pipeline.text.terms import Terms


class Placement(IntEnum):
    """Whether a statement is on the map, and if not, why."""

    MAPPED = 0
    EMPTY = 1
    NO_ANSWER = 2
    NO_SHARED_WORDS = 3

    @property
    def reason(self) -> str:
        return ("", "No text", "No real answer", "No words to place it by")[self]


@dataclass(frozen=True, eq=False)
class Dots(Columnar):
    """One row a statement: where it lies on the base map, and how it feels."""

    positions: Floats = field(metadata={"missing": np.nan})
    """Shape (statements, 2), each within ±1; NaN for a statement that is not on the map."""
    placement: Ints = field(metadata={"missing": Placement.NO_SHARED_WORDS})
    added: Mask = field(metadata={"missing": True})
    """Whether it came after the map was laid out."""
    sentiment: Floats | None = field(default=None, metadata={"missing": np.nan})
    """From -1 to 1. A collection with no opinions in it has none."""
    parent_positions: Floats | None = field(default=None, metadata={"missing": np.nan})
    """For a map of a selection, where it lies on the map that it was selected on."""

    @property
    def mapped(self) -> Mask:
        return self.placement == Placement.MAPPED


@dataclass(frozen=True, eq=False)
class Embeddings(Columnar):
    vectors: Floats
    """Shape (statements, dimensions), in the sentence model's space. A row is of unit length, or all zeros."""


@dataclass(frozen=True, eq=False)
class Languages(Columnar):
    names: np.ndarray
    """The name of each document's language."""


@dataclass(frozen=True)
class Method:
    """How the map was made. An addition is treated in the same way."""

    options: MapOptions
    """As the user gave them."""
    languages: tuple[str, ...]
    unit: TextUnit = "document"
    topics_from: Literal["hills", "clusters"] = "hills"
    """Whether topics are read off the terrain, or found among the statements before the map is drawn."""
    sentence_model: str | None = None
    """The model whose embeddings are stored, if any are."""
    score: str | None = None
    """The column with each document's rating, if there is one."""
    notes: tuple[str, ...] = ()
    """What users should know about the build, in whole sentences."""
    map_scale: float = 1
    """The t-SNE units in one unit of the map."""


@dataclass(frozen=True, eq=False)
class Contents:
    method: Method
    fitted: "Fitted | None"
    """None for a subset, which is never added to, and must hold nothing that was learned from the rest."""

    # These have a row for each document.
    corpus: Corpus
    tokens: Tokens
    entities: Entities
    timeline: Timeline
    languages: Languages | None
    """None unless the documents are in several."""

    # These have a row for each statement.
    statements: Statements
    statement_tokens: Tokens | None
    """None when each document is one statement, because `tokens` serves for both."""
    terms: "Terms"
    embeddings: Embeddings | None
    neighbours: Neighbours
    dots: Dots
    topics: Topics

    # These refer to statements by their rows.
    frames: dict[str, Floats]
    """For each period, the positions of its frame's mapped statements, in the order of their rows."""
    voronoi: Voronoi
    hierarchy: Tree | None
    """The user's own."""
    galaxy: Galaxy | None
    """The layout of `hierarchy`."""

    search_index: bytes | None = None
    """The result of `index_image`, if it was made beside another stage. Otherwise the writer indexes the tokens."""
