"""Divide a polygon into weighted Voronoi cells (a power diagram) of given areas, keeping an arrangement."""

import numpy as np

from pipeline.core.arrays import Floats, Ints
from pipeline.galaxy.polygons import NO_NEIGHBOUR, Polygon, area, centroid, clip, edges, split

MOST_AT_ONCE = 150  # the solver is cubic, so more siblings are first cut into two groups
ROUNDING_STEPS = 3
NEWTON_STEPS, HALVINGS = 25, 12
ROUGH, FINE = 0.1, 0.01  # the largest relative error in an area, on the way and at the end

Cell = tuple[Polygon, list[int]]


def divide(polygon: Polygon, places: Floats, shares: Floats) -> list[Polygon]:
    """Divide a polygon into cells with areas in proportion to `shares`, arranged like `places` at any scale."""
    if len(shares) == 1:
        return [polygon]
    if len(shares) > MOST_AT_ONCE:
        halves = _halves(polygon, places, shares)
        cells = {
            index: cell
            for part, own in halves
            for index, cell in zip(own, divide(part, places[own], shares[own]), strict=True)
        }
        return [cells[index] for index in range(len(shares))]
    centre, size = centroid(polygon), area(polygon) ** 0.5
    unit = [(corner - centre) / size for corner in polygon]
    sites, wanted = _spread(unit, places, shares), shares / shares.sum()
    for tolerance in [ROUGH] * ROUNDING_STEPS + [FINE]:  # Lloyd's steps make the cells compact
        found = _fit_weights(unit, sites, wanted, tolerance)
        sites = np.array([centroid(cell) for cell, _ in found])
    return [[centre + size * corner for corner in cell] for cell, _ in found]


def _halves(polygon: Polygon, places: Floats, shares: Floats) -> list[tuple[Polygon, Ints]]:
    """Cut the polygon across its longer way, with half of the weight on each side."""
    axis = int(np.ptp(np.imag(polygon)) > np.ptp(np.real(polygon)))
    order = np.argsort(places[:, axis], kind="stable")
    passed = shares[order].cumsum() / shares.sum()
    last = int(abs(passed[:-1] - 0.5).argmin())
    return list(zip(split(polygon, 1j if axis else 1, passed[last]), np.split(order, [last + 1]), strict=True))


def _spread(polygon: Polygon, places: Floats, shares: Floats) -> np.ndarray:
    """Choose a site for each cell inside the polygon, with about the room around it that it will need."""
    sites = np.full(len(shares), centroid(polygon))
    for part, own in _halves(polygon, places, shares) if len(shares) > 1 else []:
        sites[own] = _spread(part, places[own], shares[own])
    return sites


def _fit_weights(polygon: Polygon, sites: np.ndarray, wanted: Floats, tolerance: float) -> list[Cell]:
    """Fit the weights by Newton's method, halving each step until it leaves no cell empty and comes nearer."""
    weights = np.zeros(len(sites))
    cells, areas = _diagram(polygon, sites, weights)
    least = min(areas.min(), wanted.min()) / 2
    for _ in range(NEWTON_STEPS):
        if (abs(areas - wanted) < tolerance * wanted).all():
            break
        step = np.linalg.solve(_slopes(cells, sites) + 1 / len(sites), wanted - areas)
        for _ in range(HALVINGS):
            tried, tried_areas = _diagram(polygon, sites, weights + step)
            if tried_areas.min() >= least and np.linalg.norm(tried_areas - wanted) < np.linalg.norm(areas - wanted):
                weights, cells, areas = weights + step, tried, tried_areas
                break
            step /= 2
    return cells


def _slopes(cells: list[Cell], sites: np.ndarray) -> Floats:
    """Return the derivative of each cell's area by each weight."""
    slopes = np.zeros((len(sites), len(sites)))
    for own, (cell, beyond) in enumerate(cells):
        for (start, end), other in zip(edges(cell), beyond, strict=True):
            if other != NO_NEIGHBOUR:
                slopes[own, other] -= abs(end - start) / (2 * abs(sites[own] - sites[other]))
    return slopes - np.diag(slopes.sum(axis=1))


def _diagram(polygon: Polygon, sites: np.ndarray, weights: Floats) -> tuple[list[Cell], Floats]:
    ways = sites - sites[:, None]
    lengths = abs(ways) + np.eye(len(sites))
    # How far from each site its border with each other lies.
    borders = (lengths**2 + weights[:, None] - weights) / (2 * lengths)
    np.fill_diagonal(borders, np.inf)
    normals, cells = (ways / lengths).tolist(), []
    for site, directions, distances, order in zip(
        sites.tolist(), normals, borders.tolist(), borders.argsort().tolist(), strict=True
    ):
        cell, beyond = [corner - site for corner in polygon], [NO_NEIGHBOUR] * len(polygon)
        for other in order:
            if not cell or distances[other] > max(map(abs, cell)):
                break
            cell, beyond = clip(cell, beyond, directions[other], distances[other], other)
        cells.append(([corner + site for corner in cell], beyond))
    return cells, np.array([area(cell) for cell, _ in cells])
