"""Turn statements, and the documents around them, into the numbers that the sentiment model weighs."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Floats, Ints
from pipeline.sentiment.lexicon import Reading

MOST_TERMS = 20_000
SENTENCE_WORDS = 25  # a longer text has more words of either tone without feeling more strongly
# Embeddings put "never had a problem" beside "had a problem", and the English model cannot read emoji.
LOW_TRUST = 0.2


def valences(readings: Sequence[Reading]) -> Floats:
    """Return the lexicon's verdict on each text, from -1 to 1."""
    lengths = np.array([max(1, len(reading.terms) / SENTENCE_WORDS) for reading in readings])
    return np.tanh(np.array([reading.valence for reading in readings]) / np.sqrt(lengths))


def trust(readings: Sequence[Reading]) -> Floats:
    """Return how much the learned weights count for each text, beside the lexicon."""
    return np.where([reading.is_reversed or reading.is_only_emoji for reading in readings], LOW_TRUST, 1.0)


def common_terms(readings: Sequence[Reading]) -> list[str]:
    """Return the terms that more than one text has, commonest first."""
    counts = Counter(term for reading in readings for term in set(reading.terms))
    repeated = [term for term, count in counts.items() if count > 1]
    return sorted(repeated, key=lambda term: (-counts[term], term))[:MOST_TERMS]


def term_matrix(readings: Sequence[Reading], terms: list[str]) -> sparse.csr_array:
    """Return which terms each text has, shape (texts, terms), in rows of unit length."""
    column_of = {term: column for column, term in enumerate(terms)}
    rows = [sorted({column_of[term] for term in reading.terms if term in column_of}) for reading in readings]
    sizes = np.array([len(row) for row in rows], np.int64)
    values = np.repeat(1 / np.sqrt(np.maximum(sizes, 1)), sizes)
    columns = np.array([column for row in rows for column in row], np.int64)
    return sparse.csr_array((values, columns, np.r_[0, sizes.cumsum()]), shape=(len(rows), len(terms)))


def neighbours(values: Floats, documents: Ints) -> Floats:
    """Return the mean of the other statements in each one's document, shrunk towards 0 where they are few."""
    return (np.bincount(documents, values)[documents] - values) / np.bincount(documents)[documents]


def with_context(own: Floats, context: Floats) -> Floats:
    """Let `context` settle what a statement leaves open. Both are from -1 to 1. A clear statement keeps its sign."""
    return own + (1 - np.abs(own)) * context
