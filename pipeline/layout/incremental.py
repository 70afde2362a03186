"""Place later documents on a map whose documents stay where they are.

One that belongs to a known subject goes beside a neighbour. A group whose members resemble
each other, and not the map, is a new subject, and is given open sea to raise its own hill in.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.columnar import NO_ROW
from pipeline.core.neighbours import Neighbours
from pipeline.layout.base_map import EDGE, PHASES, BaseMap, as_points, as_positions, jitter_overlaps
from pipeline.layout.terrain import cells_of, density
from pipeline.layout.tsne import Phase, optimize

NO_SUBJECT = -1
SETTLING = (Phase(20, 4), Phase(50, PHASES[-1].exaggeration))
FEWEST_IN_A_SUBJECT, LEAST_SHARE = 6, 0.003
# How far a row's neighbours must lean to newcomers, between chance (0) and nothing else (1).
NOVELTY = 0.6
LEAST_FIXED = 0.25
SEA_GRID = 33
SCATTER = (0.005, 0.015)  # how far a dot lies from the one that it goes beside, on a crowded map and on an empty one
NARROWEST = 0.08  # the least spread of a new subject, times the root of its share of the documents


def find_subjects(affinities: sparse.csr_array, recent: Mask) -> Ints:
    """Return for each row the number of the new subject that it belongs to, or NO_SUBJECT.

    `affinities` come from the neighbours of the `recent` rows alone.
    """
    affinities = affinities + affinities.T
    chance = min(2 * recent.mean() / (1 + recent.mean()), 0.9)  # a link between two recent rows counts for both
    novelty = recent.astype(np.float32)
    for _ in range(3):  # its neighbours' neighbours too, so that one thread of replies is not a subject
        novelty = np.where(recent, affinities @ novelty / affinities.sum(axis=1).clip(1e-9), chance)
    core = np.flatnonzero(recent & (novelty >= NOVELTY + (1 - NOVELTY) * chance))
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


def find_leaders(positions: Floats, neighbours: Neighbours) -> Ints:
    """Return the placed row that each row is to go beside: itself if it is placed, and `NO_ROW` if it has none.

    That is the neighbour that has most of the others near. Their average would lie in the sea if they are on two hills.
    """
    leaders = np.where(np.isnan(positions[:, 0]), NO_ROW, np.arange(len(positions)))
    points = as_points(np.nan_to_num(positions))
    while len(rows := np.flatnonzero(leaders == NO_ROW)):
        around = leaders[neighbours.rows[rows]]
        weight, spots = np.where(around == NO_ROW, 0, neighbours.similarity[rows] ** 3), points[around]
        nearness = 1 / (1 + (abs(spots[:, :, None] - spots[:, None]) / 0.06) ** 2)
        support = np.einsum("rab,rb->ra", nearness, weight) * (weight > 0)
        if not (is_led := support.max(axis=1) > 0).any():
            break
        leaders[rows[is_led]] = around[is_led, support[is_led].argmax(axis=1)]
    return leaders


def place_beside(positions: Floats, leaders: Ints, chance: np.random.Generator) -> Floats:
    """Put each row that is NaN beside its leader, or in open sea if it has none."""
    is_new, placed = np.isnan(positions[:, 0]), positions[leaders]
    if (leaders == NO_ROW).any():
        placed[leaders == NO_ROW] = open_sea(positions[~is_new], np.zeros(2), 0.05)
    scatter = np.clip(0.3 / np.sqrt((~is_new).sum()), *SCATTER)
    placed[is_new] = (placed[is_new] + chance.normal(0, scatter, (is_new.sum(), 2))).clip(-EDGE, EDGE)
    return placed


def settle(base: BaseMap, affinities: sparse.csr_array, is_new: Mask) -> Floats:
    """Let many new rows draw each other into place, while the others stay. The map is scaled up to make them room."""
    scale = base.scale / np.sqrt(max(LEAST_FIXED, 1 - is_new.mean()))
    settled = as_positions(optimize(as_points(base.positions * scale), affinities, SETTLING, free=is_new)) / scale
    return np.where(is_new[:, None], _inside(jitter_overlaps(settled)), base.positions).astype(np.float32)


def raise_hills(base: BaseMap, affinities: sparse.csr_array, subjects: Ints, dots: int) -> Floats:
    """Move the members of each subject to open sea, and lay them out there. `dots` counts those of the whole map."""
    positions, is_free = base.positions.copy(), subjects != NO_SUBJECT
    taken = ~is_free
    for subject in np.argsort(-np.bincount(subjects[is_free]), kind="stable"):
        members = subjects == subject
        radius = float(np.clip(0.6 * np.sqrt(members.sum() / dots), 0.06, 0.3))
        positions[members] = open_sea(positions[taken], np.median(positions[members], axis=0), radius)
        taken |= members
    positions[is_free] += np.random.default_rng(0).normal(0, 0.004, (is_free.sum(), 2))

    ends = affinities.tocoo()
    # Links from a new subject to the old map chose its sea. Left to pull, they would drag it ashore.
    weight = (is_free[ends.row] | is_free[ends.col]) * np.where(subjects[ends.row] == subjects[ends.col], 1, 0.05)
    acting = sparse.csr_array(((ends.data * weight).astype(np.float32), ends.coords), affinities.shape)
    acting.eliminate_zeros()
    # A new subject is held lightly to its sea, or the old map would push it over the edge.
    points = optimize(as_points(positions * base.scale), acting, SETTLING, 0.004, free=is_free)
    settled = as_positions(points) / base.scale
    for subject in np.flatnonzero(np.bincount(subjects[is_free]) > 1):
        settled[subjects == subject] = _rounded(settled[subjects == subject], dots)
    return np.where(is_free[:, None], _inside(jitter_overlaps(settled)), base.positions).astype(np.float32)


def _rounded(positions: Floats, dots: int) -> Floats:
    """Give a new subject the width of a hill, because with no rival nearby it would shrink to a streak."""
    variances, axes = np.linalg.eigh(np.cov(positions.T))
    lacking = (NARROWEST**2 * len(positions) / dots - variances).clip(0)
    return positions + np.random.default_rng(0).normal(0, np.sqrt(lacking), positions.shape) @ axes.T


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
