"""Measure with a sentence model how near a phrase is to the texts of a topic."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.naming.sample import Sample

Embed: TypeAlias = Callable[[Sequence[str]], Floats]

# When the texts have no embeddings, the model reads the first lines of about this many.
EMBEDDED_TEXTS, EMBEDDED_CHARACTERS = 450, 120
# So much of a phrase's closeness to the whole collection is taken off, which holds back "hotel" and "app".
BACKGROUND_WEIGHT = 0.6


class Cosines(NamedTuple):
    to_texts: Floats
    """Shape (the topic's embedded texts, phrases)."""
    weights: Floats
    """The share of the topic that each of those texts stands for."""
    to_phrases: Floats
    """Shape (phrases, phrases)."""


class Closeness:
    def __init__(self, sample: Sample, phrases: Iterable[str], embeddings: Floats | None, embed: Embed) -> None:
        distinct = sorted(set(phrases))
        self.phrase_vectors = dict(zip(distinct, embed(distinct), strict=True))
        if embeddings is None:
            self.sample = sample.thinned(max(1, EMBEDDED_TEXTS // len(sample.stratum_sizes)))
            self.vectors = embed([text.strip().partition("\n")[0][:EMBEDDED_CHARACTERS] for text in self.sample.texts])
        else:
            self.sample, self.vectors = sample, embeddings[sample.rows]
        self.weights = self.sample.weights
        self.background = BACKGROUND_WEIGHT * (self.weights @ self.vectors).astype(np.float32)

    def measure(self, topic: int, phrases: Sequence[str]) -> Cosines:
        members = self.sample.members(topic)
        vectors = np.array([self.phrase_vectors[phrase] for phrase in phrases])
        weights = self.weights[members] / self.weights[members].sum()
        return Cosines((self.vectors[members] - self.background) @ vectors.T, weights, vectors @ vectors.T)
