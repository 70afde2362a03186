"""Documents as vectors whose dot product is their similarity."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Floats, Ints
from pipeline.text.terms import SMALL_COLLECTION, Terms

PHRASE_WEIGHT = 0.6  # its words are counted too
COMMONEST_SHARE = 0.7  # a term in more of the documents than this tells none of them apart
SVD_COMPONENTS = 50
SVD_SAMPLE = 20_000  # documents; the broad themes of a larger collection are the same
# Themes find documents that say one thing in different words; alone, they blur small subjects.
SVD_SHARE = 0.35
EMBEDDING_SHARE = 0.5


@dataclass(frozen=True)
class Vectors:
    """Similarity is `1 - dense_share` of the dot product in `words` plus `dense_share` of that in `dense`."""

    words: sparse.csr_array
    dense: Floats
    dense_share: float = SVD_SHARE
    sizes: Floats | None = None
    """If `words` are sets of entities: how many each document has. Shared ones then count against the larger set."""

    @property
    def has_embeddings(self) -> bool:
        return self.dense_share > SVD_SHARE

    def __len__(self) -> int:
        return len(self.dense)

    def take(self, rows: Ints) -> "Vectors":
        return Vectors(
            self.words[rows], self.dense[rows], self.dense_share, None if self.sizes is None else self.sizes[rows]
        )


def tfidf(terms: Terms) -> sparse.csr_array:
    """Sublinear TF-IDF, in rows of unit length."""
    counts = terms.counts
    documents = counts.shape[0]
    holders = np.bincount(counts.indices, minlength=counts.shape[1])
    weights = np.log(documents / holders.clip(1)) + 0.5
    weights[[" " in key for key in terms.keys]] *= PHRASE_WEIGHT
    if documents >= SMALL_COLLECTION:
        # Faint, not zero: they still place a document that has no other words.
        weights[(holders > COMMONEST_SHARE * documents) | (holders < 3)] *= 0.05
    data = (1 + np.log(counts.data, dtype=np.float32)) * weights.astype(np.float32)[counts.indices]
    return unit_rows(sparse.csr_array((data, counts.indices, counts.indptr), counts.shape))


def unit_rows(matrix: sparse.csr_array) -> sparse.csr_array:
    squares = sparse.csr_array((matrix.data**2, matrix.indices, matrix.indptr), matrix.shape)
    matrix.data /= np.repeat(np.sqrt(squares.sum(axis=1)), np.diff(matrix.indptr))
    return matrix


def unit_length(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True).clip(1e-12)


def word_vectors(words: sparse.csr_array) -> Vectors:
    """Add each document's broad themes: its place in a truncated SVD."""
    sample = words[:: -(-words.shape[0] // SVD_SAMPLE)]
    return Vectors(words, unit_length(words @ _leading_directions(sample)))


def with_embeddings(vectors: Vectors, meanings: Floats) -> Vectors:
    """Mix the sentence model's similarity into that of the words."""
    shares = np.array([(1 - EMBEDDING_SHARE) * vectors.dense_share, EMBEDDING_SHARE], np.float32)
    of_svd, of_embeddings = np.sqrt(shares / shares.sum())
    dense = np.hstack([of_svd * vectors.dense, of_embeddings * meanings.astype(np.float32)])
    return Vectors(vectors.words, dense, float(shares.sum()))


def _leading_directions(matrix: sparse.csr_array) -> Floats:
    """Randomised subspace iteration. scikit-learn's takes longer to import than this takes to run."""
    count = min(SVD_COMPONENTS, *matrix.shape)
    basis = np.random.default_rng(0).standard_normal((matrix.shape[0], min(count + 10, *matrix.shape)), np.float32)
    for _ in range(3):
        basis = np.linalg.qr(matrix @ (matrix.T @ basis))[0]
    directions = matrix.T @ basis
    strengths, turn = np.linalg.eigh((directions.T @ directions).astype(float))
    real = np.flatnonzero(strengths > 1e-6 * strengths[-1])[-count:]
    return directions @ (turn[:, real] / np.sqrt(strengths[real])).astype(np.float32)
