"""Fit a lightly penalised linear regression, with errors that hold when the noise is uneven."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from pipeline.core.arrays import Floats

if TYPE_CHECKING:
    from scipy.sparse import csr_array

Z_95 = 1.96  # standard errors on each side of a 95% interval
# Each effect is shrunk as if this many more documents had shown none. A heavier penalty would tame rare topics further,
# but would hand part of a costly topic's effect to those that keep it company.
PENALTY = 1
BLOCK_ROWS = 4096  # rows that are made dense at a time


@dataclass(frozen=True)
class Estimate:
    """A number of points, with its standard error."""

    points: float
    error: float

    @property
    def low(self) -> float:
        """With `high`, the 95% interval."""
        return self.points - Z_95 * self.error

    @property
    def high(self) -> float:
        return self.points + Z_95 * self.error

    @property
    def p_value(self) -> float:
        """The two-sided p-value against no effect."""
        return math.erfc(abs(self.points) / self.error / math.sqrt(2)) if self.error else 1


@dataclass(frozen=True, eq=False)
class Fit:
    coefficients: Floats
    covariance: Floats

    def total(self, columns: slice, weights: Floats) -> Estimate:
        """Estimate a weighted sum of some coefficients."""
        variance = float(weights @ self.covariance[columns, columns] @ weights)
        return Estimate(float(weights @ self.coefficients[columns]), math.sqrt(max(variance, 0)))


def regress(design: "csr_array", values: Floats) -> Fit:
    """Fit a ridge regression of `values`, less their mean, on `design`, shape (documents, columns).

    The covariance is the HC3 sandwich, since ratings vary far more in mixed reviews than in glowing ones. To it is
    added the bias that the penalty would cause in effects as large as the values' spread. That keeps an interval wide
    where the data say little: for a few documents that happen to agree, or two topics that always come together.
    """
    centred, identity = values - values.mean(), np.eye(design.shape[1])
    inverse = np.linalg.inv((design.T @ design).toarray() + PENALTY * identity)
    coefficients = inverse @ (design.T @ centred)
    left_out_residuals = (centred - design @ coefficients) / (1 - _leverages(design, inverse))
    weighted = design.multiply(left_out_residuals[:, None]).tocsr()
    spread = (weighted.T @ weighted).toarray() + PENALTY**2 * centred.var() * identity
    return Fit(coefficients, inverse @ spread @ inverse)


def _leverages(design: "csr_array", inverse: Floats) -> Floats:
    """Return the weight that each row has in its own fitted value."""
    blocks = (design[start : start + BLOCK_ROWS] for start in range(0, design.shape[0], BLOCK_ROWS))
    return np.concatenate([block.multiply(block @ inverse).sum(axis=1) for block in blocks])
