"""Find names with a token-classification model. This needs the `names` extra."""

import functools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from pipeline.core.errors import UserError
from pipeline.entities import gazetteers
from pipeline.entities.entity import LONGEST_NAME, Mentions

LONGEST_TEXT = 20_000  # characters; the rest of a longer one is not read
LEAST_SCORE = 0.6
OVERLAP = 32  # tokens, between the windows of a long text
_TYPES = {"PER": "person", "ORG": "organisation", "LOC": "place"}

Recogniser = Callable[[str], list[dict[str, Any]]]


@functools.lru_cache(maxsize=1)
def recogniser(name: str) -> Recogniser:
    """Load the model, or say why it cannot be loaded."""
    try:
        from transformers import pipeline
    except ImportError:
        raise UserError(
            'Finding names with a model needs an extra. In Textonic’s folder: pip install ".[names]"'
        ) from None
    try:
        return pipeline("token-classification", model=name, aggregation_strategy="first", stride=OVERLAP)
    except (OSError, ValueError) as error:
        raise UserError(f"The model “{name}” cannot be loaded: {str(error).splitlines()[0]}") from None


def recognised(
    recognise: Recogniser, texts: Sequence[str], rows: list[int], on_step: Callable[[float], None]
) -> Iterator[Mentions]:
    """Yield the names that the model is sure of in the texts at `rows`."""
    for done, row in enumerate(rows):
        on_step(done / len(rows))
        text = texts[row][:LONGEST_TEXT]
        for found in recognise(text) if text.strip() else ():
            kind, form = _TYPES.get(found["entity_group"]), " ".join(text[found["start"] : found["end"]].split())
            if kind and found["score"] >= LEAST_SCORE and 1 < len(form) <= LONGEST_NAME:
                name = gazetteers.countries().get(gazetteers.plain(form), form) if kind == "place" else form
                yield Mentions(f"{kind}:{name}", form, [row])
