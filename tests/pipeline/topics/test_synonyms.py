import numpy as np
from scipy import sparse

from pipeline.topics.synonyms import find_synonyms

CLUSTERS, SIZE, CONTEXT = 12, 200, 20


def test_words_with_one_context_are_synonyms_unless_they_are_used_together():
    """Clusters 0 and 1 share their contexts. So do 2 and 3, but a third of 2's statements have 3's word too."""
    random, clusters = np.random.default_rng(0), np.repeat(np.arange(CLUSTERS), SIZE)
    context_of = np.array([0, 0, 2, 2, *range(4, CLUSTERS)])[clusters]
    own = np.eye(CLUSTERS, dtype=bool)[clusters]
    own[:, 3] |= (clusters == 2) & (random.random(len(clusters)) < 1 / 3)
    rates = np.where(np.repeat(np.arange(CLUSTERS), CONTEXT) == context_of[:, None], 0.15, 0.005)
    words = sparse.csr_array(np.hstack([own, random.random(rates.shape) < rates]), dtype=np.float32)
    assert np.argwhere(find_synonyms(words, clusters)).tolist() == [[0, 1], [1, 0]]
