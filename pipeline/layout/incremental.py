"""Place later documents on a map whose documents stay where they are.

One that belongs to a known subject settles among its neighbours. A group whose members resemble
each other, and not the map, is a new subject, and is given open sea to raise its own hill in.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.neighbours import Neighbours
from pipeline.layout.base_map import EDGE, PHASES, BaseMap, as_points, as_positions, jitter_overlaps
from pipeline.layout.terrain import cells_of, density
from pipeline.layout.tsne import Phase, optimize

NO_SUBJECT = -1
SETTLING = (Phase(20, 4), Phase(50, PHASES[-1].exaggeration))
FEWEST_IN_A_SUBJECT, LEAST_SHARE = 6, 0.003
# How far a row's neighbours must lean to newcomers, between chance (0) and nothing else (1).
NOVELTY = 0.6
SEA_GRID = 33
NARROWEST = 0.08  # the least spread of a new subject, times the root of its share of the documents


def find_subjects(affinities: sparse.csr_array, recent: Mask) -> Ints:
    """Return for each row the number of the new subject that it belongs to, or NO_SUBJECT."""
    affinities = affinities + affinities.T
    novelty = recent.astype(np.float32)
    for _ in range(3):  # its neighbours' neighbours too, so that one thread of replies is not a subject
        novelty = affinities @ novelty / affinities.sum(axis=1).clip(1e-9)
    core = np.flatnonzero(recent & (novelty >= NOVELTY + (1 - NOVELTY) * min(recent.mean(), 0.9)))
    subjects = np.full(len(recent), NO_SUBJECT)
    if len(core):
        inner = affinities[core][:, core]
        groups = connected_components(inner > np.median(inner.data) if inner.nnz else inner, directed=False)[1]
        is_large = np.bincount(groups)[groups] >= max(FEWEST_IN_A_SUBJECT, LEAST_SHARE * len(recent))
        subjects[core[is_large]] = np.unique(groups[is_large], return_inverse=True)[1]
    for _ in range(3 if (subjects >= 0).any() else 0):  # a subject takes in the recent documents that lean on it
        votes = affinities @ (subjects[:, None] == np.arange(subjects.max() + 1)).astype(np.float32)
        joins = recent & (votes.max(axis=1) > 0.4 * affinities.sum(axis=1))
        subjects[joins] = votes.argmax(axis=1)[joins]
    return subjects


def place_new_rows(base: BaseMap, neighbours: Neighbours, affinities: sparse.csr_array, subjects: Ints) -> BaseMap:
    """Place the rows that are NaN in `base`, and move the members of new subjects to open sea."""
    is_free = np.isnan(base.positions[:, 0]) | (subjects != NO_SUBJECT)
    if not is_free.any():
        return base
    positions = _beside_neighbours(np.where(is_free[:, None], np.nan, base.positions), neighbours)
    taken = subjects == NO_SUBJECT
    for subject in np.argsort(-np.bincount(subjects[~taken]), kind="stable"):
        members = subjects == subject
        radius = float(np.clip(0.6 * np.sqrt(members.mean()), 0.06, 0.3))
        positions[members] = open_sea(positions[taken], np.median(positions[members], axis=0), radius)
        taken |= members
    positions[is_free] += np.random.default_rng(0).normal(0, 0.004, (is_free.sum(), 2))

    ends = affinities.tocoo()
    # Links from a new subject to the old map chose its sea. Left to pull, they would drag it ashore.
    weight = (is_free[ends.row] | is_free[ends.col]) * np.where(subjects[ends.row] == subjects[ends.col], 1, 0.05)
    acting = sparse.csr_array(((ends.data * weight).astype(np.float32), ends.coords), affinities.shape)
    acting.eliminate_zeros()
    # A new subject is held lightly to its sea, or the old map would push it over the edge.
    tether = np.where(subjects == NO_SUBJECT, 0, 0.004).astype(np.float32)
    settled = (
        as_positions(optimize(as_points(positions * base.scale), acting, SETTLING, tether, free=is_free)) / base.scale
    )
    for subject in range(subjects.max() + 1):
        settled[subjects == subject] = _rounded(settled[subjects == subject], len(settled))
    return BaseMap(
        np.where(is_free[:, None], _inside(jitter_overlaps(settled)), base.positions).astype(np.float32), base.scale
    )


def _rounded(positions: Floats, documents: int) -> Floats:
    """Give a new subject the width of a hill, because with no rival nearby it would shrink to a streak."""
    variances, axes = np.linalg.eigh(np.cov(positions.T))
    lacking = (NARROWEST**2 * len(positions) / documents - variances).clip(0)
    return positions + np.random.default_rng(0).normal(0, np.sqrt(lacking), positions.shape) @ axes.T


def _beside_neighbours(positions: Floats, neighbours: Neighbours) -> Floats:
    """Put each unplaced dot beside the placed neighbour that has most of its other neighbours near.

    Their average would not do: it lies in the sea when they are on two hills.
    """
    while len(rows := np.flatnonzero(np.isnan(positions[:, 0]))):
        around = positions[neighbours.rows[rows]]
        weight = np.where(np.isnan(around[..., 0]), 0, neighbours.similarity[rows] ** 3)
        spots = as_points(np.nan_to_num(around).reshape(-1, 2)).reshape(weight.shape)
        support = (weight[:, None] / (1 + (abs(spots[:, :, None] - spots[:, None]) / 0.06) ** 2)).sum(axis=2) * (
            weight > 0
        )
        has_neighbour = support.max(axis=1) > 0
        if not has_neighbour.any():
            positions[rows] = open_sea(np.delete(positions, rows, axis=0), np.zeros(2), 0.05)
        best = spots[np.arange(len(rows)), support.argmax(axis=1)]
        positions[rows[has_neighbour]] = as_positions(best[has_neighbour])
    return positions


def open_sea(occupied: Floats, near: Floats, radius: float) -> Floats:
    """Return the emptiest spot with room for a hill; of equally empty ones, the nearest."""
    nodes = np.linspace(radius - EDGE, EDGE - radius, SEA_GRID)
    spots = np.stack(np.meshgrid(nodes, nodes, indexing="ij"), axis=-1).reshape(-1, 2)
    crowding = density(occupied, radius / np.sqrt(2)).ravel()[cells_of(spots)].reshape(SEA_GRID, SEA_GRID)
    cost = crowding / crowding.max().clip(1e-9) + 0.02 * np.hypot(nodes[:, None] - near[0], nodes - near[1])
    return nodes[list(np.unravel_index(cost.argmin(), cost.shape))]


def _inside(positions: Floats) -> Floats:
    """Squeeze positions into the map. Clipping would line them up along its edge."""
    margin = 0.06
    beyond = (abs(positions) - (EDGE - margin)).clip(0)
    return positions - np.sign(positions) * (beyond - margin * beyond / (margin + beyond))
