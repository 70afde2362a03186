"""Measure and cut convex, anticlockwise polygons. Points are complex numbers, for which plain Python is fastest."""

from typing import TypeAlias

Polygon: TypeAlias = list[complex]
NO_NEIGHBOUR = -1


def area(polygon: Polygon) -> float:
    return sum((a.conjugate() * b).imag for a, b in edges(polygon)) / 2


def centroid(polygon: Polygon) -> complex:
    origin = polygon[0]  # a tiny cell far from zero would lose its digits
    weighted = [((a.conjugate() * b).imag, a + b) for a, b in edges([corner - origin for corner in polygon])]
    return origin + sum(weight * pair for weight, pair in weighted) / (3 * sum(weight for weight, _ in weighted))


def edges(polygon: Polygon) -> list[tuple[complex, complex]]:
    return list(zip(polygon, polygon[1:] + polygon[:1], strict=True))


def clip(
    polygon: Polygon, beyond: list[int], normal: complex, offset: float, neighbour: int
) -> tuple[Polygon, list[int]]:
    """Keep the part that reaches no further than `offset` along `normal`. `beyond` has each edge's neighbour."""
    turn = normal.conjugate()
    excess = [(corner * turn).real - offset for corner in polygon]
    if max(excess, default=0) <= 0:
        return polygon, beyond
    kept, kept_beyond = [], []
    for index, corner in enumerate(polygon):
        following = index + 1 - len(polygon)
        here, there = excess[index], excess[following]
        if here <= 0:
            kept.append(corner)
            kept_beyond.append(beyond[index])
        if (here <= 0) != (there <= 0):
            kept.append(corner + (polygon[following] - corner) * here / (here - there))
            kept_beyond.append(neighbour if here <= 0 else beyond[index])
    return kept, kept_beyond


def split(polygon: Polygon, normal: complex, share: float) -> tuple[Polygon, Polygon]:
    """Cut straight across `normal`, so that the first part has that share of the area."""
    reach, beyond = [(corner * normal.conjugate()).real for corner in polygon], [NO_NEIGHBOUR] * len(polygon)
    low, high, wanted = min(reach), max(reach), share * area(polygon)
    for _ in range(16):
        offset = (low + high) / 2
        first = clip(polygon, beyond, normal, offset, NO_NEIGHBOUR)[0]
        low, high = (offset, high) if area(first) < wanted else (low, offset)
    return first, clip(polygon, beyond, -normal, -offset, NO_NEIGHBOUR)[0]
