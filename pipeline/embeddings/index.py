"""Find the nearest of many vectors, in time that grows little faster than their number."""

import math
from typing import Any

import numpy as np

from pipeline.core.arrays import Floats, Ints, ranges
from pipeline.core.parallel import in_blocks

# Up to here, comparing every query with every vector is quicker than building an index.
EXACT_VECTORS, EXACT_QUERIES = 8_000, 1_000
# Cells of a fixed size keep the work for each query nearly constant, until choosing among the cells costs more.
VECTORS_A_CELL, MOST_CELLS, CELLS_SEARCHED = 200, 2048, 32
SPARE_CANDIDATES = 20  # the codes rank only roughly
TRAINING_STEPS, TRAINING_VECTORS_A_CENTRE = 6, 64  # rough cells and codes find as much as fine ones
_SCORES_AT_ONCE = 2**22
_QUERIES_AT_ONCE = 1024


def nearest(vectors: Floats, queries: Floats, count: int) -> Ints:
    """Return the rows of `vectors` with the largest dot products, shape (queries, count), nearest first.

    `count` is lowered to the number of vectors. Large inputs get an approximate answer. The vectors that are found
    depend neither on the order of the rows nor on the number of cores, and copies of one come in row order.
    """
    count = min(count, len(vectors))
    if not count or not len(queries):
        return np.zeros((len(queries), count), np.int32)
    # Many copies of one vector would crowd one cell, and each would be searched for again.
    distinct, copy_of = _distinct_rows(vectors)
    asked, query_of = (distinct, copy_of) if queries is vectors else _distinct_rows(queries)
    search = _exact if len(distinct) <= EXACT_VECTORS or len(asked) <= EXACT_QUERIES else _approximate
    return _with_copies(search(distinct, asked, min(count, len(distinct))), copy_of, count)[query_of]


def _distinct_rows(vectors: Floats) -> tuple[Floats, Ints]:
    """Return the distinct rows in an order of their own, and the place among them of each row."""
    vectors = np.ascontiguousarray(vectors, np.float32)
    as_bytes = vectors.view(np.dtype((np.void, vectors.shape[1] * vectors.itemsize))).ravel()
    order = np.argsort(as_bytes)  # np.unique would copy the vectors three times

    def differs(block: slice) -> Ints:
        return as_bytes[order[1:][block]] != as_bytes[order[:-1][block]]

    is_first = np.concatenate([[True], *in_blocks(differs, len(order) - 1, _QUERIES_AT_ONCE)])
    places = np.empty(len(order), np.int32)
    places[order] = is_first.cumsum() - 1
    return vectors[order[is_first]], places


def _exact(vectors: Floats, queries: Floats, count: int) -> Ints:
    def search(block: slice) -> Ints:
        scores = queries[block] @ vectors.T
        best = np.argpartition(scores, -count, axis=1)[:, -count:]
        return np.take_along_axis(best, np.argsort(-np.take_along_axis(scores, best, 1), axis=1), 1)

    return np.concatenate(in_blocks(search, len(queries), math.ceil(_SCORES_AT_ONCE / len(vectors))))


def _approximate(vectors: Floats, queries: Floats, count: int) -> Ints:
    """Scan 4-bit codes in the cells around each query, and rank the best candidates by their true dot products."""
    import faiss

    if vectors.shape[1] % 2:  # each code stands for two dimensions
        vectors, queries = (np.pad(rows, [(0, 0), (0, 1)]) for rows in (vectors, queries))
    dimensions, cells = vectors.shape[1], min(MOST_CELLS, math.ceil(len(vectors) / VECTORS_A_CELL))
    faiss.omp_set_num_threads(1)  # so that sums are taken in the same order on any machine
    index: Any = faiss.index_factory(dimensions, f"IVF{cells},PQ{dimensions // 2}x4fs", faiss.METRIC_INNER_PRODUCT)
    index.cp.niter = index.pq.cp.niter = TRAINING_STEPS
    index.cp.max_points_per_centroid = index.pq.cp.max_points_per_centroid = TRAINING_VECTORS_A_CENTRE
    index.nprobe = CELLS_SEARCHED
    index.train(vectors)
    index.add(vectors)

    def search(block: slice) -> Ints:
        faiss.omp_set_num_threads(1)  # each thread has its own setting
        candidates = index.search(queries[block], count + SPARE_CANDIDATES)[1]
        scores = np.array([vectors[rows] @ query for rows, query in zip(candidates, queries[block], strict=True)])
        scores[candidates < 0] = -np.inf  # the cells held too few
        found = np.take_along_axis(candidates, np.argsort(-scores, axis=1)[:, :count], 1)
        if (is_short := (found < 0).any(axis=1)).any():
            found[is_short] = _exact(vectors, queries[block][is_short], count)
        return found

    return np.concatenate(in_blocks(search, len(queries), _QUERIES_AT_ONCE))


def _with_copies(found: Ints, copy_of: Ints, count: int) -> Ints:
    """Replace each distinct vector in `found` by the rows that hold it, until each query has `count`."""
    rows, copies = np.argsort(copy_of, kind="stable").astype(np.int32), np.bincount(copy_of)
    starts = copies.cumsum() - copies

    def expand(block: slice) -> Ints:
        taken = np.diff(copies[found[block]].cumsum(axis=1).clip(max=count), axis=1, prepend=0).ravel()
        return rows[ranges(starts[found[block]].ravel(), taken)].reshape(-1, count)

    return np.concatenate(in_blocks(expand, len(found), _QUERIES_AT_ONCE))
