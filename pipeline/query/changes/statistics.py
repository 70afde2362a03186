"""Test for significance. SciPy is imported on first use, so that a web process starts without it."""

import math
from collections.abc import Iterable

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask


def fisher(before: Ints, after: Ints, total_before: Ints | int, total_after: Ints | int) -> Floats:
    """Run Fisher's exact test of equal shares on each pair of counts. The p-value is twice the smaller tail."""
    from scipy.stats import hypergeom

    shape = (total_before + total_after, before + after, total_before)
    tail = np.minimum(hypergeom.cdf(before, *shape), hypergeom.sf(before - 1, *shape))
    return np.nan_to_num(2 * tail, nan=1).clip(0, 1)  # it is NaN when both sides are empty


def van_elteren(strata: Iterable[tuple[Floats, Mask]]) -> tuple[float, float]:
    """Test whether the marked values rank higher within their strata. Return the z-score and its two-sided p-value."""
    from scipy.stats import norm, rankdata

    excess = variance = 0.0
    for values, marked in strata:
        ranks = rankdata(values) / (len(values) + 1) - 0.5
        excess += ranks[marked].sum()
        variance += marked.sum() * (~marked).sum() * ranks.var() / (len(values) - 1)
    z_score = excess / math.sqrt(variance) if variance else 0
    return z_score, 2 * norm.sf(abs(z_score))


def discoveries(p_values: Floats, rate: float) -> Mask:
    """Apply Benjamini and Hochberg's procedure. On average, no more than `rate` of the marked results are false."""
    from scipy.stats import false_discovery_control

    return np.atleast_1d(false_discovery_control(p_values.astype(float))) <= rate
