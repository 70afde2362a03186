"""The significance tests. SciPy has them, but is too large for the web process; the tests compare with it."""

import math
from collections.abc import Iterable

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask


def fisher(before: Ints, after: Ints, total_before: int, total_after: int) -> Floats:
    """For each pair of counts, Fisher's exact test of equal shares: twice the smaller tail."""
    log_factorial = np.concatenate([[0], np.log(np.arange(1, max(total_before, total_after) + 1)).cumsum()])

    def p_value(observed: int, both: int) -> float:
        first = np.arange(max(0, both - total_after), min(both, total_before) + 1)
        cells = (first, total_before - first, both - first, total_after - both + first)
        log_chance = -np.sum([log_factorial[cell] for cell in cells], axis=0)
        chance = np.exp(log_chance - log_chance.max())
        return min(1, 2 * min(chance[first <= observed].sum(), chance[first >= observed].sum()) / chance.sum())

    return np.array([p_value(one, one + other) for one, other in zip(before.tolist(), after.tolist(), strict=True)])


def rank_shift(strata: Iterable[tuple[Floats, Mask]]) -> float:
    """Van Elteren's test, as a z-score: whether the marked values rank higher, each within its own stratum."""
    excess = variance = 0.0
    for values, marked in strata:
        _, group, ties = np.unique(values, return_inverse=True, return_counts=True)
        ranks = (ties.cumsum() - (ties - 1) / 2)[group] / (len(values) + 1) - 0.5
        excess += ranks[marked].sum()
        variance += marked.sum() * (~marked).sum() * ranks.var() / (len(values) - 1)
    return excess / math.sqrt(variance) if variance else 0


def two_sided(z_score: float) -> float:
    return math.erfc(abs(z_score) / math.sqrt(2))


def discoveries(p_values: Floats, rate: float) -> Mask:
    """Benjamini and Hochberg's procedure: on average, no more than `rate` of these are false."""
    ordered = np.sort(p_values)
    passing = ordered[ordered <= rate * np.arange(1, len(ordered) + 1) / len(ordered)]
    return p_values <= passing.max(initial=-1)
