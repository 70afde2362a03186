"""Find the nearest of many vectors, in time that grows little faster than their number."""

import math

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.core.parallel import in_blocks

# Up to here, comparing every query with every vector is quicker than building an index.
EXACT_VECTORS, EXACT_QUERIES = 12_000, 2_000
LINKS = 16  # of each vector in the graph
BUILD_BREADTH, SEARCH_BREADTH = 64, 64  # candidates kept in hand while walking the graph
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
    # Many copies of one vector would fill each other's links, and cut the graph in pieces.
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
    import faiss

    index = faiss.IndexHNSWFlat(vectors.shape[1], LINKS, faiss.METRIC_INNER_PRODUCT)
    index.hnsw.efConstruction, index.hnsw.efSearch = BUILD_BREADTH, max(SEARCH_BREADTH, count)
    faiss.omp_set_num_threads(1)  # a graph that several threads build differs from run to run
    index.add(vectors)

    def search(block: slice) -> Ints:
        faiss.omp_set_num_threads(1)  # each thread has its own setting
        found = index.search(queries[block], count)[1]
        # The walk can end early in a corner of the graph, which leaves places marked -1.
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
        places = np.repeat(starts[found[block]].ravel() - (taken.cumsum() - taken), taken) + np.arange(taken.sum())
        return rows[places].reshape(-1, count)

    return np.concatenate(in_blocks(expand, len(found), _QUERIES_AT_ONCE))
