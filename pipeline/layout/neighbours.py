"""Each document's most similar documents: candidates from its heaviest terms, then exact scores."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from sparse_dot_topn import sp_matmul_topn

from pipeline.arrays import Floats, Ints
from pipeline.layout.vectors import Vectors
from pipeline.parallel import CORES, in_blocks

NEIGHBOURS = 20
CANDIDATES = 60
HEAVIEST_TERMS = 32
_SCORED_AT_ONCE = 64  # documents whose dense rows are in the cache together


@dataclass(frozen=True)
class Neighbours:
    """One row a document, nearest first. Where there are too few, the similarity is 0."""

    rows: Ints
    similarity: Floats


def find_neighbours(vectors: Vectors, of: Ints | None = None) -> Neighbours:
    """The neighbours of every document, or only those `of` some."""
    of = np.arange(len(vectors), dtype=np.int32) if of is None else of
    candidates = _candidates(vectors.words, of)

    def choose(block: slice) -> tuple[Ints, Floats]:
        similarity = _similarity(vectors, of[block], candidates[block])
        similarity[candidates[block] == of[block, None]] = 0
        best = np.argsort(-similarity, axis=1, kind="stable")[:, :NEIGHBOURS]
        return np.take_along_axis(candidates[block], best, 1), np.take_along_axis(similarity, best, 1).clip(0)

    rows, similarity = zip(*in_blocks(choose, len(of), _SCORED_AT_ONCE), strict=True)
    return Neighbours(np.concatenate(rows), np.concatenate(similarity))


def _candidates(words: sparse.csr_array, of: Ints) -> Ints:
    """A document with too few candidates has itself in the other places."""
    heavy = sparse.csr_matrix(sparse.vstack(in_blocks(lambda block: _heaviest(words[block]), words.shape[0], 2000)))
    found = sp_matmul_topn(heavy[of], heavy.T.tocsr(), CANDIDATES + 1, n_threads=CORES)
    candidates = np.repeat(of.astype(np.int32)[:, None], CANDIDATES + 1, axis=1)
    candidates[np.arange(CANDIDATES + 1) < np.diff(found.indptr)[:, None]] = found.indices
    return candidates


def _heaviest(words: sparse.csr_array) -> sparse.csr_array:
    row = np.repeat(np.arange(words.shape[0]), np.diff(words.indptr))
    order = np.argsort(2.0 * row - words.data)  # by row, then heaviest first: no weight exceeds 1
    kept = order[np.arange(len(order)) - words.indptr[row] < HEAVIEST_TERMS]
    starts = np.append(0, np.diff(words.indptr).clip(max=HEAVIEST_TERMS).cumsum()).astype(np.int32)
    return sparse.csr_array((words.data[kept], words.indices[kept], starts), words.shape)


def _similarity(vectors: Vectors, rows: Ints, candidates: Ints) -> Floats:
    # The rows lie end to end in one dense vector, and each candidate's terms are shifted to point
    # into its own row's stretch. One sparse product then gives every pair's dot product.
    count, each = candidates.shape
    terms = vectors.words.shape[1]
    others = vectors.words[candidates.ravel()]
    others.indices += np.repeat(np.arange(count, dtype=np.int32) * terms, np.diff(others.indptr[::each]))
    shifted = sparse.csr_array((others.data, others.indices, others.indptr), (count * each, count * terms))
    by_words = (shifted @ vectors.words[rows].toarray().ravel()).reshape(count, each)
    by_dense = np.einsum("rcd,rd->rc", vectors.dense[candidates], vectors.dense[rows])
    return (1 - vectors.dense_share) * by_words + vectors.dense_share * by_dense
