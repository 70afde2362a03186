import numpy as np

from pipeline.layout.base_map import as_points
from pipeline.layout.tsne import _repulsion


def test_the_grid_agrees_with_summing_all_pairs():
    points = as_points(np.random.default_rng(0).normal(0, 6, (1500, 2)))
    gaps = points[:, None] - points
    kernel = 1 / (1 + abs(gaps) ** 2)
    exact = (kernel**2 * gaps).sum(axis=1) * len(points) / (kernel.sum() - len(points))
    assert np.linalg.norm(_repulsion(points) - exact) < 0.2 * np.linalg.norm(exact)
