"""Find each text's nearest neighbours: take candidates from its heaviest terms, and score those exactly."""

import numpy as np
from scipy import sparse
from sparse_dot_topn import sp_matmul_topn

from pipeline.core.arrays import Floats, Ints
from pipeline.core.neighbours import Neighbours
from pipeline.core.parallel import CORES, in_blocks
from pipeline.embeddings.index import nearest
from pipeline.vectors.vectors import Vectors

NEIGHBOURS = 20
CANDIDATES = 54
HEAVIEST_TERMS = 32
DOCUMENTS_A_TERM = 300  # a term leads only to the documents that weigh it most, which keeps the search linear
VISITS = 4000  # in a large collection, a document has met enough others before it comes to its lighter terms
_SCORED_AT_ONCE = 40  # documents whose dense rows are in the cache together


def find_neighbours(vectors: Vectors, of: Ints | None = None, candidates: int = CANDIDATES) -> Neighbours:
    """Find the neighbours of every row, or only of the rows in `of`."""
    of = np.arange(len(vectors), dtype=np.int32) if of is None else of.astype(np.int32)
    found = _sharing_terms(vectors.words, of, candidates)
    if vectors.has_embeddings:  # texts that mean the same may share no word
        queries = vectors.dense if len(of) == len(vectors) else vectors.dense[of]
        found = np.sort(np.hstack([found, nearest(vectors.dense, queries, 2 * NEIGHBOURS)]), axis=1)
        found[:, 1:] = np.where(found[:, 1:] == found[:, :-1], of[:, None], found[:, 1:])

    def score(block: slice) -> Floats:
        return _similarity(vectors, of[block], found[block]) * (found[block] != of[block, None])

    return _best(found, np.concatenate(in_blocks(score, len(of), _SCORED_AT_ONCE)))


def extend_neighbours(known: Neighbours, vectors: Vectors, new_rows: Ints) -> Neighbours:
    """Find the neighbours of new rows, and offer each new row to those in return."""
    if not len(new_rows):
        return _best(known.rows, known.similarity.astype(np.float32))
    found = find_neighbours(vectors, new_rows)
    starts = np.arange(len(new_rows) + 1) * NEIGHBOURS
    links = sparse.csr_array((found.similarity.ravel(), found.rows.ravel(), starts), (len(new_rows), len(vectors)))
    offers = _heaviest(links.T.tocsr(), NEIGHBOURS)
    filled = np.arange(NEIGHBOURS) < np.diff(offers.indptr)[:, None]
    rows, similarity = np.zeros(filled.shape, np.int32), np.zeros(filled.shape, np.float32)
    rows[filled], similarity[filled] = new_rows[offers.indices], offers.data
    merged = _best(np.hstack([known.rows, rows]), np.hstack([known.similarity, similarity]))
    merged.rows[new_rows], merged.similarity[new_rows] = found.rows, found.similarity
    return merged


def _best(rows: Ints, similarity: Floats) -> Neighbours:
    best = np.argsort(-similarity, axis=1, kind="stable")[:, :NEIGHBOURS]
    return Neighbours(np.take_along_axis(rows, best, 1), np.take_along_axis(similarity, best, 1).clip(0))


def _sharing_terms(words: sparse.csr_array, of: Ints, count: int) -> Ints:
    """Return `count` candidates that share terms with each row. Where there are too few, the row itself fills in."""
    candidates = np.repeat(of[:, None], count + 1, axis=1)
    if not words.nnz:
        return candidates
    heavy = _heaviest(words, HEAVIEST_TERMS)
    index = _heaviest(heavy.T.tocsr(), DOCUMENTS_A_TERM)
    leads = _within_visits(heavy[of], np.diff(index.indptr))
    found = sp_matmul_topn(sparse.csr_matrix(leads), sparse.csr_matrix(index), count + 1, n_threads=CORES)
    candidates[np.arange(count + 1) < np.diff(found.indptr)[:, None]] = found.indices
    return candidates


def _within_visits(heavy: sparse.csr_array, documents_of_term: Ints) -> sparse.csr_array:
    """Keep each row's first terms, until they have led to `VISITS` other rows."""
    visited = np.append(0, documents_of_term[heavy.indices].cumsum())
    kept = visited[:-1] - np.repeat(visited[heavy.indptr[:-1]], np.diff(heavy.indptr)) < VISITS
    starts = np.append(0, kept.cumsum())[heavy.indptr].astype(np.int32)
    return sparse.csr_array((heavy.data[kept], heavy.indices[kept], starts), heavy.shape)


def _heaviest(matrix: sparse.csr_array, count: int) -> sparse.csr_array:
    """Keep only the `count` largest entries of each row, largest first."""

    def in_rows(block: slice) -> Ints:
        starts = matrix.indptr[block.start : block.stop + 1]
        row = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        # One integer key sorts by row and then by weight, which never exceeds 1, and carries its place along.
        lightness = ((1 - matrix.data[starts[0] : starts[-1]]) * 2**19).clip(0).astype(np.int64)
        keys = np.sort(row << 51 | lightness << 31 | np.arange(starts[0], starts[-1]))
        return (keys[np.arange(starts[0], starts[-1]) - starts[row] < count] & (2**31 - 1)).astype(np.int32)

    kept = np.concatenate(in_blocks(in_rows, matrix.shape[0], 2**11))
    starts = np.append(0, np.diff(matrix.indptr).clip(max=count).cumsum()).astype(np.int32)
    return sparse.csr_array((matrix.data[kept], matrix.indices[kept], starts), matrix.shape)


def _similarity(vectors: Vectors, rows: Ints, candidates: Ints) -> Floats:
    # The rows lie end to end in one dense vector, and each candidate's terms are shifted to point
    # into its own row's stretch. One sparse product then gives every pair's dot product.
    count, each = candidates.shape
    terms = vectors.words.shape[1]
    others = vectors.words[candidates.ravel()]
    others.indices += np.repeat(np.arange(count, dtype=np.int32) * terms, np.diff(others.indptr[::each]))
    shifted = sparse.csr_array((others.data, others.indices, others.indptr), (count * each, count * terms))
    by_words = (shifted @ vectors.words[rows].toarray().ravel()).reshape(count, each)
    if vectors.sizes is not None:  # from the cosine, shared / √(a·b), to shared / max(a, b)
        ratio = vectors.sizes[candidates] / vectors.sizes[rows, None]
        by_words *= np.sqrt(np.minimum(ratio, 1 / ratio))
    by_dense = np.einsum("rcd,rd->rc", vectors.dense[candidates], vectors.dense[rows])
    return (1 - vectors.dense_share) * by_words + vectors.dense_share * by_dense
