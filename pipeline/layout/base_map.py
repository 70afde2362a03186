"""Lay out all dots once, so that every period shares one geography."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.core.neighbours import Neighbours
from pipeline.layout.tsne import Phase, Points, compute_affinities, optimize
from pipeline.vectors.vectors import Vectors

PHASES = (Phase(60, 12), Phase(60, 5), Phase(180, 2))
COAST = 0.8  # nearly all documents lie within this radius, which leaves sea for later ones
EDGE = 0.94  # and none lies beyond this one
MIN_SPACING = 0.07  # a twentieth of the distance between documents that are spread evenly
SMALLEST_RADIUS = 6  # in force units; a map of near-identical texts is one hill, and is not blown up


@dataclass(frozen=True)
class BaseMap:
    positions: Floats
    """One x and y a document, each within ±1."""
    scale: float
    """Force units to one unit of the map."""

    def points(self) -> Points:
        return as_points(self.positions * self.scale)


def as_points(positions: Floats) -> Points:
    """Turn rows of x and y into complex numbers."""
    return np.ascontiguousarray(positions, np.float32).view(np.complex64).ravel()


def as_positions(points: Points) -> Floats:
    """Turn complex numbers into rows of x and y."""
    return np.column_stack([points.real, points.imag]).astype(np.float32)


def lay_out(vectors: Vectors, neighbours: Neighbours, on_step: Callable[[float], None] = lambda _: None) -> BaseMap:
    """Run t-SNE on the neighbour graph, starting from the first two principal components."""
    jitter = np.random.default_rng(0).normal(0, 1e-3, (len(vectors), 2))
    start = as_points(0.1 * principal_plane(vectors.dense) + jitter)
    points = optimize(start, compute_affinities(neighbours), PHASES, on_step=on_step)
    return fit_to_map(as_positions(points))


def principal_plane(vectors: Floats) -> Floats:
    """Project onto the first two principal components. Each points to its longer tail, so no run mirrors it."""
    centred = np.pad(vectors - vectors.mean(axis=0), ((0, 0), (0, 1)))
    plane = centred @ np.linalg.eigh(centred.T @ centred)[1][:, :-3:-1]
    return plane * np.where((plane**3).sum(axis=0) < 0, -1, 1)


def fit_to_map(positions: Floats) -> BaseMap:
    """Centre the map, turn its long side to lie along the screen's, and draw far islands in."""
    positions = principal_plane(positions)
    positions -= np.quantile(positions, [0.01, 0.99], axis=0).mean(axis=0)
    scale = max(float(np.quantile(np.hypot(*positions.T), 0.97)), SMALLEST_RADIUS) / COAST
    return BaseMap(within_edge(jitter_overlaps(positions / scale)), scale)


def jitter_overlaps(positions: Floats, rows: Ints | None = None) -> Floats:
    """Scatter documents that the forces have pressed onto one spot, so that each is a dot of its own.

    Each of `rows` always goes the same way, so that it does not jump from frame to frame.
    """
    rows = np.arange(len(positions)) if rows is None else rows
    spacing = MIN_SPACING / np.sqrt(len(positions))
    _, spot, crowd = np.unique(as_points(np.round(positions / (2 * spacing))), return_inverse=True, return_counts=True)
    ways = np.random.default_rng(0).standard_normal((rows.max() + 1, 2), np.float32)[rows]
    pressure = np.maximum(crowd - 10, (crowd - 1) / 30)  # a handful on one spot need only be told apart
    return positions + ways * (spacing * np.sqrt(pressure[spot, None])).astype(np.float32)


def within_edge(positions: Floats) -> Floats:
    """Draw the positions that lie beyond the coast in towards it, so that none passes the edge."""
    radius = np.hypot(*positions.T).clip(COAST)[:, None]
    beyond, room = radius - COAST, EDGE - COAST
    return np.asarray(positions * (COAST + room * beyond / (room + beyond)) / radius, np.float32)
