"""Give each cell of the terrain to a topic, when topics were found before the map was drawn."""

import numpy as np
from scipy import ndimage

from pipeline.core.arrays import Floats, Ints
from pipeline.layout.terrain import GRID, cells_of

BLUR = 1.5  # cells; enough that one stray dot makes no enclave


def majority_regions(positions: Floats, paths: Ints) -> Ints:
    """Return each cell's topic at each level, shape (levels, cells). `paths` has shape (dots, levels).

    A cell goes to the finest topic with most dots around it, and to that topic's ancestors, so the levels nest.
    A cell with no dots around it goes with the nearest that has some.
    """
    distinct, path_of_dot = np.unique(paths, axis=0, return_inverse=True)
    cells = cells_of(positions)
    most, winner = np.zeros((GRID, GRID), np.float32), np.zeros((GRID, GRID), np.intp)
    for number in range(len(distinct)):
        counts = np.bincount(cells[path_of_dot.ravel() == number], minlength=GRID * GRID).reshape(GRID, GRID)
        density = ndimage.gaussian_filter(counts.astype(np.float32), BLUR, mode="constant")
        winner[density > most] = number
        np.maximum(most, density, out=most)
    nearest = ndimage.distance_transform_edt(most == 0, return_distances=False, return_indices=True)
    return distinct[winner[tuple(nearest)].ravel()].T
