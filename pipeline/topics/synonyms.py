"""Find clusters that are one subject under two words, by the other words that are used with them.

A sentence model does not know a trade's jargon. But people say the same things of a word as of its synonym, and seldom
use both in one statement. Subjects that are only related, as waiting and cancelling are, often come together.
"""

import numpy as np
from scipy import sparse

from pipeline.core.arrays import Ints, Mask
from pipeline.core.norms import unit_length

# Two clusters' contexts must have this cosine, and this many times that of a typical cluster to its nearest, because
# all cosines rise with the number and the length of the statements.
SAME_CONTEXT, STANDS_OUT = 0.36, 1.35
MOST_TOGETHER = 0.06  # statements that have the other cluster's word, for each statement of the smaller cluster


def find_synonyms(words: sparse.csr_array, clusters: Ints) -> Mask:
    """Mark such pairs, shape (clusters, clusters). `words` says which words each statement has."""
    members = sparse.csr_array((np.ones(len(clusters), np.float32), (clusters, np.arange(len(clusters)))))
    counts, sizes = (members @ words).toarray(), np.bincount(clusters)
    if not counts.size:
        return np.zeros((len(sizes), len(sizes)), bool)
    expected = np.outer(sizes / sizes.sum(), counts.sum(axis=0))
    # Anscombe's transform gives rare and common words the same noise.
    surplus = np.log1p((np.sqrt(counts + 3 / 8) - np.sqrt(expected + 3 / 8)).clip(0))
    own_words = (counts**2 / counts.sum(axis=0).clip(1)).argmax(axis=1)
    surplus[np.arange(len(sizes)), own_words] = 0
    contexts = unit_length(surplus)
    cosines = contexts @ contexts.T
    np.fill_diagonal(cosines, 0)
    are_alike = cosines > max(SAME_CONTEXT, STANDS_OUT * np.median(cosines.max(axis=1)))
    together = counts[:, own_words] + counts[:, own_words].T
    return are_alike & (together < MOST_TOGETHER * np.minimum.outer(sizes, sizes))
