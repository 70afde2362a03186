"""Average vectors by group."""

from typing import Any

import numpy as np

from pipeline.core.arrays import Floats, Ints


def group_means(vectors: Any, groups: Ints) -> Floats:
    """Return each group's mean of the dense or sparse `vectors`, shape (groups, dimensions)."""
    from scipy import sparse

    shares = (1 / np.bincount(groups)[groups]).astype(np.float32)
    means = sparse.csr_array((shares, (groups, np.arange(len(groups))))) @ vectors
    return means.toarray() if sparse.issparse(means) else means
