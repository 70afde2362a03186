"""Rank the documents that a search finds. It is apart from the search, as it takes far longer."""

import numpy as np

from pipeline.core.arrays import Floats, run_starts
from pipeline.query.caching import recent
from pipeline.query.sampling import is_sampled
from pipeline.query.search import search, search_statements
from pipeline.query.words import occurrences
from pipeline.store.collection import Collection

MOST_RANKED_BY_INDEX = 3000  # documents with any one of the words, in a large collection
SATURATION, LENGTH_WEIGHT = 1.2, 0.75  # BM25's k1 and b, as in the index


@recent
def relevance(collection: Collection, text: str) -> Floats:
    """Score each document for a search, by BM25."""
    hits = search(collection, text)
    if is_sampled(collection) and hits.commonest > MOST_RANKED_BY_INDEX:
        return _from_terms(collection, text)
    scores = np.zeros(len(collection), np.float32)
    for phrase in hits.wanted:
        scores += collection.search_index.scores(phrase.expression)
    return scores


def _from_terms(collection: Collection, text: str) -> Floats:
    """Score from the table of terms, which is far quicker than the index, but gives a title no extra weight."""
    table, ends = collection.statements, collection.terms.counts.indptr
    rows = np.flatnonzero(search_statements(collection, text))
    owners = table.document.take(rows)
    is_first = run_starts(owners)
    documents = owners.compress(is_first)
    counts = np.bincount(is_first.cumsum() - 1, occurrences(collection, text, rows))
    lengths = ends.take(table.bounds.take(documents + 1)) - ends.take(table.bounds.take(documents))
    relative = lengths * (len(collection) / max(1, ends[-1]))
    scores = np.zeros(len(collection), np.float32)
    scores[documents] = counts / (counts + SATURATION * (1 - LENGTH_WEIGHT + LENGTH_WEIGHT * relative))
    return scores
