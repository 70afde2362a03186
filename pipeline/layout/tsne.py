"""Run t-SNE's gradient descent, with springs that can hold dots to a place.

Positions are complex numbers. Attraction runs along the neighbour graph; repulsion between all pairs
is a convolution on a grid.
"""

import functools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import fft, sparse

from pipeline.core.arrays import Floats, Mask
from pipeline.core.neighbours import Neighbours

Points: TypeAlias = NDArray[np.complex64]

PERPLEXITY = 10  # about how many neighbours really pull on a document
CELL = 0.5  # of the repulsion grid, in units of the kernel's width; finer measured no better
LARGEST_GRID = 512
MOMENTUM = 0.8
LONGEST_STEP = 5
SPRING_STEPS = 2


@dataclass(frozen=True)
class Phase:
    steps: int
    exaggeration: float
    """How much stronger attraction is than in plain t-SNE. More gives steeper, more separate hills."""


def compute_affinities(neighbours: Neighbours) -> sparse.csr_array:
    """Return t-SNE's symmetric affinities as an upper triangle. Those of one row add up to about 1."""
    count, each = neighbours.rows.shape
    real = neighbours.similarity > 0
    distance = neighbours.similarity.max(axis=1, keepdims=True) - neighbours.similarity
    perplexity = min(PERPLEXITY, max(1.5, count / 4))
    low, high = np.full((count, 1), -3, np.float32), np.full((count, 1), 10, np.float32)
    for _ in range(10):  # bisect each document's sharpness, on a log scale
        middle = (low + high) / 2
        pull = np.exp(-distance * np.exp(middle)) * real + np.float32(1e-12)
        pull /= pull.sum(axis=1, keepdims=True)
        too_even = -(pull * np.log(pull)).sum(axis=1, keepdims=True) > np.log(perplexity)
        low, high = np.where(too_even, middle, low), np.where(too_even, high, middle)
    starts = np.arange(count + 1, dtype=np.int32) * each
    directed = sparse.csr_array(((pull * real).ravel() / 2, neighbours.rows.ravel(), starts), (count, count))
    return sparse.triu(directed + directed.T, 1, format="csr")


def optimize(
    start: Points,
    affinities: sparse.csr_array,
    phases: Sequence[Phase],
    tether: Floats | float = 0,
    on_step: Callable[[float], None] = lambda _: None,
    free: Mask | bool = True,
) -> Points:
    """Run the gradient descent. `tether` is the stiffness of a spring from each point to where it started.

    Only `free` points move, but all of them push and pull.
    """
    points, attraction = start.copy(), _Attraction(affinities)
    done, steps = 0, sum(phase.steps for phase in phases)
    for phase in phases:
        velocity, gain = np.zeros(2 * len(points), np.float32), np.ones(2 * len(points), np.float32)
        for _ in range(phase.steps):
            force = _repulsion(points) / phase.exaggeration - attraction(points)
            force = (force + tether * (start - points)) / (1 + 4 * tether)  # a stiff spring needs short steps
            push = (force * free).astype(np.complex64).view(np.float32)
            gain = np.where(push * velocity > 0, gain + 0.2, gain * 0.8 + 0.01)
            velocity = (MOMENTUM * velocity + gain * push).clip(-LONGEST_STEP, LONGEST_STEP)
            points += velocity.view(np.complex64)
            done += 1
            on_step(done / steps)
    return points


class _Attraction:
    """This computes the attractive forces. Their kernel changes slowly, so it is not updated at every step."""

    def __init__(self, affinities: sparse.csr_array) -> None:
        self.affinities, self.springs = affinities, affinities.copy()
        self.degrees, self.others = np.diff(affinities.indptr), affinities.indices.astype(np.intp)
        self.stiffness = np.zeros(affinities.shape[0], np.float32)
        self.calls = 0

    def __call__(self, points: Points) -> Points:
        if self.calls % SPRING_STEPS == 0:
            gap = np.repeat(points, self.degrees) - points.take(self.others)
            self.springs.data = self.affinities.data / (1 + gap.real**2 + gap.imag**2)
            self.stiffness = self._spread(np.ones(len(points), np.float32))
        self.calls += 1
        return points * self.stiffness - (self._spread(points.real.copy()) + 1j * self._spread(points.imag.copy()))

    def _spread(self, values: Floats) -> Floats:
        return self.springs @ values + self.springs.T @ values


def _repulsion(points: Points) -> Points:
    x, y = points.real - points.real.min(), points.imag - points.imag.min()
    span = max(float(x.max()), float(y.max()), 1e-3)
    # Cell widths go in steps, so that the kernel's transform can be kept from one call to the next.
    cell = 2 ** (np.ceil(4 * np.log2(max(min(CELL, span / 32), span / (LARGEST_GRID - 2)))) / 4)
    size = fft.next_fast_len(int(span / cell) + 2, real=True)
    spread = _bilinear(x / np.float32(cell), y / np.float32(cell), size)
    mass = (spread.T @ np.ones(len(points), np.float32)).reshape(size, size)
    fields = fft.irfft2(_kernels(size, float(cell)) * fft.rfft2(mass, (2 * size, 2 * size)))[:, :size, :size]
    closeness = max(float((fields[0] * mass).sum()) - 0.9 * len(points), 0.1)  # less each point's own share
    return (spread @ fields[1].ravel() + 1j * (spread @ fields[2].ravel())) * (len(points) / closeness)


def _bilinear(x: Floats, y: Floats, size: int) -> sparse.csr_array:
    """Return each point's share in the four grid nodes around it, shape (points, nodes)."""
    column, row = np.floor(x), np.floor(y)
    x, y, corner = x - column, y - row, (column * size + row).astype(np.int32)
    shares = np.column_stack([(1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y])
    nodes = corner[:, None] + np.array([0, 1, size, size + 1], np.int32)
    starts = np.arange(len(x) + 1, dtype=np.int32) * 4
    return sparse.csr_array((shares.ravel(), nodes.ravel(), starts), (len(x), size * size))


@functools.lru_cache(maxsize=4)
def _kernels(size: int, cell: float) -> NDArray[np.complex64]:
    """Return the Fourier transforms of Student's kernel, and of its gradient along x and along y."""
    offset = (fft.fftfreq(2 * size) * 2 * size * cell).astype(np.float32)
    kernel = 1 / (1 + offset[:, None] ** 2 + offset**2)
    return fft.rfft2(np.stack([kernel, kernel**2 * offset[:, None], kernel**2 * offset]))
