"""Lay a tree out from the top down: each node's cell is divided among its children and its own documents."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.core.tree import ROOT, Tree
from pipeline.galaxy.polygons import Polygon, centroid, edges
from pipeline.galaxy.power import MOST_AT_ONCE, divide

RIM: Polygon = [complex(0.95 * np.cos(turn), 0.72 * np.sin(turn)) for turn in np.linspace(0, 2 * np.pi, 48, False)]
LEAST_SHARE = 0.1  # of an even share among its siblings, so that a small collection can still be pointed at
INSET = 0.88  # stars keep off their cell's border
SCALING_STEPS = 30


@dataclass(frozen=True)
class Galaxy:
    corners: Floats
    """Of all cells, one after another."""
    starts: Ints
    """Where each node's corners start, and where the last one's end."""
    stars: Floats
    """One for each of the tree's entries."""

    def cell(self, node: int) -> Floats:
        return self.corners[self.starts[node] : self.starts[node + 1]]


def lay_out_galaxy(tree: Tree, positions: Floats, features: Floats, weights: Floats | None = None) -> Galaxy:
    """Lay out `tree`. For each of its entries, `positions` has a place on the map and `features` a vector.

    A cell's area goes by the `weights` of its entries, which are equal by default.
    """
    nodes = tree.nodes % (len(tree.keys) + 1)  # the root comes last
    order = np.argsort(nodes, kind="stable")
    own = np.split(order, np.bincount(nodes, minlength=len(tree.keys) + 1).cumsum()[:-1])
    weighed = np.hstack([np.ones((len(nodes), 1)), features])
    if weights is not None:
        weighed *= weights[:, None]
    own_totals = np.array([weighed[entries].sum(axis=0) for entries in own])
    totals = own_totals.copy()
    for node in reversed(range(len(tree.keys))):
        totals[tree.parents[node]] += totals[node]

    cells, stars = {ROOT: RIM}, np.zeros((len(nodes), 2), np.float32)
    for node, children in tree.children.items():
        parts = np.vstack([totals[children], own_totals[node]]) if len(own[node]) else totals[children]
        sizes = parts[:, :1]
        divided = divide(cells[node], _arranged(parts[:, 1:] / sizes), sizes.ravel().clip(LEAST_SHARE * sizes.mean()))
        cells.update(zip(children, divided, strict=False))
        if len(own[node]):
            stars[own[node]] = _inside(divided[-1], positions[own[node]])
    outlines = [cells[node] for node in range(len(tree.keys))]
    corners = np.array([corner for outline in outlines for corner in outline], np.complex64)
    return Galaxy(corners.view(np.float32).reshape(-1, 2), np.cumsum([0, *map(len, outlines)]), stars)


def _arranged(means: Floats) -> Floats:
    """Place vectors in the plane with their distances kept, by stress majorisation from the principal axes."""
    if means.shape[1] == 2 or len(means) < 3:
        return np.pad(means, ((0, 0), (0, 1)))[:, :2]
    directions = means / np.linalg.norm(means, axis=1, keepdims=True).clip(1e-9)
    turned, strengths, _ = np.linalg.svd(directions - directions.mean(axis=0), full_matrices=False)
    places = np.pad(turned * strengths, ((0, 0), (0, 1)))[:, :2]
    if len(means) > MOST_AT_ONCE:
        return places
    wanted = (1 - directions @ directions.T).clip(0) ** 2  # squared, so that the near matter most
    for _ in range(SCALING_STEPS):
        pull = wanted / np.linalg.norm(places[:, None] - places, axis=2).clip(1e-9)
        np.fill_diagonal(pull, 0)
        places = (pull.sum(axis=1)[:, None] * places - pull @ places) / len(places)
    return places


def _inside(cell: Polygon, positions: Floats) -> Floats:
    """Stretch positions to fill a cell. Each keeps its direction from their centre, and its rank in distance."""
    middle = centroid(cell)
    offsets = (positions - np.median(positions, axis=0)) @ [1, 1j]
    directions = np.exp(1j * np.angle(offsets + 1e-7 * np.exp(2.4j * np.arange(len(offsets)))))
    reach = np.sqrt((np.argsort(np.argsort(abs(offsets))) + 0.5) / len(offsets)) ** 1.2 * (len(offsets) > 1)
    starts, ends = (np.array(edges(cell)) - middle).T
    outward = -1j * (ends - starts)
    is_edge = abs(outward) > 1e-12
    speeds = (directions[:, None] * outward[is_edge].conj()).real / (starts * outward.conj()).real[is_edge]
    stars = middle + directions * INSET * reach / speeds.max(axis=1)
    return np.column_stack([stars.real, stars.imag])
