"""Lay out statements whose topics are already known, so that each topic is one hill or a few that touch.

Plain t-SNE scatters a topic of short texts, because each wording is a clump with no link to the next. Here the links
between topics are weakened, and each statement is also tied to a few others of its own topic.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Floats, Ints
from pipeline.core.neighbours import Neighbours
from pipeline.layout.base_map import PHASES, BaseMap, as_points, as_positions, fit_to_map, principal_plane
from pipeline.layout.tsne import compute_affinities, optimize
from pipeline.vectors.means import group_means

ACROSS_TOPICS = 0.32  # what is left of a link between two opening topics: enough to keep related ones side by side
ACROSS_FINE_TOPICS = 0.5
TIES = (0.01, 0.08, 0.015)  # a statement's pull to its coarse, opening and fine topic; that to its neighbours is 1
TIES_A_LEVEL = 2
SIZE_RATIOS = (0.35, 3)  # the least and the most that a topic's size multiplies its ties by


def lay_out_by_topic(
    vectors: Floats, neighbours: Neighbours, paths: Ints, on_step: Callable[[float], None] = lambda _: None
) -> BaseMap:
    """`paths` has each statement's coarse, opening and fine topic, counted from 0, shape (statements, 3)."""
    centres = sum(group_means(vectors, topics)[topics] for topics in paths.T) / paths.shape[1]
    jitter = np.random.default_rng(0).normal(0, 1e-3, (len(vectors), 2))
    start = as_points(0.1 * principal_plane(np.asarray(centres)) + jitter)
    return fit_to_map(as_positions(optimize(start, topic_affinities(neighbours, paths), PHASES, on_step=on_step)))


def topic_affinities(neighbours: Neighbours, paths: Ints) -> sparse.csr_array:
    """Return how hard each pair pulls, as an upper triangle, as `compute_affinities` does."""
    links = compute_affinities(neighbours).tocoo()
    _, same_opening, same_fine = (paths[links.row] == paths[links.col]).T
    links.data *= np.where(same_fine, 1, np.where(same_opening, ACROSS_FINE_TOPICS, ACROSS_TOPICS))
    # t-SNE spreads a large topic thin. Ties in proportion to its size make the larger topic the higher hill.
    sizes = np.bincount(paths[:, 1])[paths[:, 1]]
    by_size = sparse.diags_array((sizes / np.median(sizes)).clip(*SIZE_RATIOS))
    coarse, opening, fine = (strength * _ties(topics) for strength, topics in zip(TIES, paths.T, strict=True))
    ties = coarse + by_size @ (opening + fine)
    return sparse.csr_array(links + sparse.triu(ties, 1), dtype=np.float32)


def _ties(topics: Ints) -> sparse.csr_array:
    """Link each statement to random others of its topic, symmetrically, with a total weight of about 1."""
    members, sizes = np.argsort(topics, kind="stable"), np.bincount(topics)
    rows = np.repeat(np.arange(len(topics)), TIES_A_LEVEL)
    chosen = (sizes.cumsum() - sizes)[topics[rows]] + np.random.default_rng(0).integers(sizes[topics[rows]])
    ties = sparse.csr_array((np.full(len(rows), 0.5 / TIES_A_LEVEL), (rows, members[chosen])), (len(topics),) * 2)
    return ties + ties.T
