"""Which documents hold which terms. The stored matrix is read with NumPy alone, to keep the web process small."""

import functools
from collections.abc import Sequence
from itertools import islice

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.query.search import search
from pipeline.store.collection import Collection
from pipeline.topics.keywords import KEYWORDS, keywords, naming_scores

_ROWS_AT_ONCE = 2000  # each thread keeps the most memory that it has ever needed


def holders(collection: Collection, documents: Mask) -> Ints:
    """For each term, how many of the documents hold it."""
    overall = collection.array("terms/holders")
    if documents.sum() > len(collection) / 2:
        return overall - holders(collection, ~documents)
    rows, counts = np.flatnonzero(documents), np.zeros(len(overall), int)
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        entries, _ = _entries(collection, rows[start : start + _ROWS_AT_ONCE])
        counts += np.bincount(collection.array("terms/indices")[entries], minlength=len(overall))
    return counts


def keywords_of(collection: Collection, members: Mask, overall: Ints, documents: int) -> list[str]:
    """What sets the members apart among `documents`, of which `overall` hold each term."""
    inside, terms = holders(collection, members), collection.fact("terms")
    scores = naming_scores(inside, overall, int(members.sum()), documents) * collection.array("terms/telling")
    return [terms["shown"][term] for term in islice(keywords(scores, inside, terms["keys"]), KEYWORDS)]


def documents_with(collection: Collection, words: Sequence[str]) -> list[Mask]:
    """A keyword that an addition has spelled anew, or dropped, is searched for instead."""
    term_of, indices = _term_numbers(collection), collection.array("terms/indices")
    is_wanted = np.zeros(len(collection.array("terms/holders")), bool)
    is_wanted[[term_of[word] for word in words if word in term_of]] = True
    entries = np.flatnonzero(is_wanted[indices])
    rows, terms = np.searchsorted(collection.array("terms/starts"), entries, "right") - 1, indices[entries]
    return [
        np.bincount(rows[terms == term_of[word]], minlength=len(collection)) > 0
        if word in term_of
        else search(collection, f'"{word}"').found
        for word in words
    ]


def occurrences(collection: Collection, text: str) -> Floats:
    """How often each document has a search's words. One that has them in a form that is no term counts once."""
    hits, keys = search(collection, text), collection.fact("terms")["keys"]
    exact = {" ".join(phrase.keys) for phrase in hits.wanted}
    starts = tuple(" ".join(phrase.keys) for phrase in hits.wanted if phrase.is_prefix)
    is_wanted = np.array([key in exact or (key.startswith(starts) and " " not in key) for key in keys])
    entries = np.flatnonzero(is_wanted[collection.array("terms/indices")])
    rows = np.searchsorted(collection.array("terms/starts"), entries, "right") - 1
    return np.maximum(np.bincount(rows, collection.array("terms/counts")[entries], len(collection)), hits.found).astype(
        float
    )


class WordVectors:
    """Some documents as TF-IDF vectors of unit length, over the terms that they hold."""

    def __init__(self, collection: Collection, rows: Ints) -> None:
        entries, self._owners = _entries(collection, rows)
        self.terms, self._columns = np.unique(collection.array("terms/indices")[entries], return_inverse=True)
        rarity = 1 + np.log(len(collection) / collection.array("terms/holders")[self.terms])
        weights = (1 + np.log(collection.array("terms/counts")[entries], dtype=float)) * rarity[self._columns]
        self._weights = weights / np.sqrt(np.bincount(self._owners, weights**2))[self._owners]
        self._count = len(rows)

    def means(self, groups: Ints) -> Floats:
        """Groups by terms. `groups` numbers each document's."""
        sizes = np.bincount(groups)
        sums = np.bincount(
            groups[self._owners] * len(self.terms) + self._columns, self._weights, len(sizes) * len(self.terms)
        )
        return np.asarray(sums.reshape(len(sizes), -1) / sizes[:, None], np.float32)

    def dot(self, direction: Floats) -> Floats:
        return np.bincount(self._owners, self._weights * direction[self._columns], self._count).astype(float)


def _entries(collection: Collection, rows: Ints) -> tuple[Ints, Ints]:
    """Where the rows' terms are in the matrix, and for each which of the rows it belongs to."""
    starts = collection.array("terms/starts")
    lengths = starts[rows + 1] - starts[rows]
    owners = np.repeat(np.arange(len(rows)), lengths)
    return np.arange(len(owners)) + (starts[rows] - (lengths.cumsum() - lengths))[owners], owners


@functools.lru_cache(maxsize=2)
def _term_numbers(collection: Collection) -> dict[str, int]:
    return {word: term for term, word in enumerate(collection.fact("terms")["shown"])}
