"""Define what a build learns from its documents, which is stored so that an addition can apply it."""

from dataclasses import dataclass, field

from pipeline.embeddings.encoder import Encoder


@dataclass(frozen=True, eq=False)
class Fitted:
    """A part is None if the collection was built without it."""

    encoder: Encoder | None = field(default=None, metadata={"table": Encoder})
