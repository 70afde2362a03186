"""Sample vectors by their values, so that the order of the rows cannot change what is fitted to them."""

import numpy as np

from pipeline.core.arrays import Floats, Ints


def sample_rows(vectors: Floats, most: int) -> Ints:
    """Return up to `most` rows, evenly spaced along a fixed direction and in the order that they have along it."""
    direction = np.random.default_rng(0).standard_normal(vectors.shape[1], np.float32)
    order = np.argsort(vectors @ direction, kind="stable")
    return order if len(order) <= most else order[np.arange(most) * len(order) // most]
