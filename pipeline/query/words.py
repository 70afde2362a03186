"""Find which documents hold which terms."""

import functools
from collections.abc import Sequence
from itertools import islice

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.query.search import search
from pipeline.store.collection import Collection
from pipeline.topics.keywords import KEYWORDS, keywords, naming_scores

_ROWS_AT_ONCE = 2000  # each thread keeps the most memory that it has ever needed


def document_frequency(collection: Collection, documents: Mask) -> Ints:
    """Count, for each term, how many of the documents hold it."""
    terms = collection.terms
    if documents.sum() > len(collection) / 2:
        return terms.frequency - document_frequency(collection, ~documents)
    rows, counts = np.flatnonzero(documents), np.zeros(len(terms.keys), int)
    for start in range(0, len(rows), _ROWS_AT_ONCE):
        counts += terms.take(rows[start : start + _ROWS_AT_ONCE]).frequency
    return counts


def keywords_of(collection: Collection, members: Mask, overall: Ints, documents: int) -> list[str]:
    """Return the terms that set the members apart among `documents`, of which `overall` hold each term."""
    inside, terms = document_frequency(collection, members), collection.terms
    scores = naming_scores(inside, overall, int(members.sum()), documents) * terms.is_label_candidate
    return [terms.shown[term] for term in islice(keywords(scores, inside, terms.keys), KEYWORDS)]


def documents_with(collection: Collection, words: Sequence[str]) -> list[Mask]:
    """Return the documents that hold each keyword. One that is no longer a term is searched for instead."""
    term_of = _term_numbers(collection)
    known = [word for word in words if word in term_of]
    held = collection.terms.counts[:, [term_of[word] for word in known]].astype(bool).toarray().T
    return [held[known.index(word)] if word in term_of else search(collection, f'"{word}"').found for word in words]


def occurrences(collection: Collection, text: str) -> Floats:
    """Count a search's words in each document. One that has them in a form that is no term counts once."""
    hits, terms = search(collection, text), collection.terms
    exact = {" ".join(phrase.keys) for phrase in hits.wanted}
    starts = tuple(" ".join(phrase.keys) for phrase in hits.wanted if phrase.is_prefix)
    is_wanted = np.array([key in exact or (key.startswith(starts) and " " not in key) for key in terms.keys])
    return np.maximum(terms.counts[:, is_wanted].sum(axis=1, dtype=float), hits.found)


@functools.lru_cache(maxsize=2)
def _term_numbers(collection: Collection) -> dict[str, int]:
    return {word: term for term, word in enumerate(collection.terms.shown)}
