"""Map a CSV file by TF-IDF, SVD and UMAP, for comparison: `python umap_peer.py IN.csv OUT.npy`"""

import csv
import sys

import numpy as np
from sklearn.decomposition import TruncatedSVD
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.pipeline import make_pipeline
from umap import UMAP

if __name__ == "__main__":
    csv.field_size_limit(2**30)
    steps = make_pipeline(
        TfidfVectorizer(stop_words="english", min_df=3, max_df=0.5, sublinear_tf=True, dtype=np.float32),
        TruncatedSVD(100, n_iter=4),
        UMAP(metric="cosine", compatibility_layout=False),
    )
    with open(sys.argv[1], encoding="utf-8", newline="") as file:  # noqa: PTH123
        np.save(sys.argv[2], steps.fit_transform([f"{row['title']} {row['text']}" for row in csv.DictReader(file)]))
