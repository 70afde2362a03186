"""Score a map by labels and by word similarities that Textonic never sees."""

import numpy as np
from scipy.ndimage import gaussian_filter
from scipy.spatial.distance import pdist
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.neighbors import NearestNeighbors

from pipeline.core.arrays import Floats, Ints

NEAREST = 10
RECALL_SAMPLE = 1000


def agreement(positions: Floats, labels: list[str], of: str = "") -> float:
    """Return how often a document's nearest on the map have its label. Unlabelled documents take no part."""
    labelled = np.flatnonzero(np.array(labels) != "")
    names = np.array(labels)[labelled]
    shares = (names[_nearest(positions[labelled])] == names[:, None]).mean(axis=1)
    return float(shares[names == of].mean() if of else shares.mean())


def recall(positions: Floats, texts: list[str]) -> float:
    """Return how many of a document's nearest by plain TF-IDF are also among its nearest on the map."""
    plain = TfidfVectorizer(
        stop_words="english", min_df=3, max_df=0.5, sublinear_tf=True, token_pattern=r"\b[^\W\d_]{2,}\b"
    )
    words = plain.fit_transform(texts)
    sample = np.random.default_rng(0).permutation(len(texts))[:RECALL_SAMPLE]
    similarity = (words[sample] @ words.T).toarray()
    similarity[np.arange(len(sample)), sample] = -1
    by_words = np.argpartition(-similarity, NEAREST, axis=1)[:, :NEAREST]
    return float((by_words[:, :, None] == _nearest(positions)[sample, None]).any(axis=2).mean())


def relief(positions: Floats) -> float:
    """Return the share of the documents that lie on the highest tenth of the land."""
    counts = np.histogram2d(positions[:, 0], positions[:, 1], 256)[0]
    heights = gaussian_filter(counts, 3.5)
    tree_line = np.quantile(heights[heights > heights.max() / 50], 0.9)
    return float(counts[heights >= tree_line].sum() / counts.sum())


def move(before: Floats, after: Floats) -> float:
    """Return the mean distance travelled, as a share of the map's diagonal."""
    return float(np.hypot(*(after - before).T).mean() / np.hypot(*np.ptp(before, axis=0)))


def stress(positions: Floats, vectors: Floats) -> float:
    """Return Kruskal's stress against cosine distance, with the map at the scale that suits it best."""
    drawn, true = pdist(positions), pdist(vectors, "cosine")
    return float(np.sqrt(1 - (drawn @ true) ** 2 / (drawn @ drawn) / (true @ true)))


def _nearest(positions: Floats) -> Ints:
    return NearestNeighbors(n_neighbors=NEAREST).fit(positions).kneighbors(return_distance=False)
