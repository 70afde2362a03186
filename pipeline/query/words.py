"""Find which statements hold which terms, and count their documents."""

import functools
from collections.abc import Sequence
from itertools import islice

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.query.search import search, search_statements
from pipeline.query.statements import is_cut, whole_documents
from pipeline.store.collection import Collection
from pipeline.topics.keywords import KEYWORDS, keywords, naming_scores

_DOCUMENTS_AT_ONCE = 2000  # each thread keeps the most memory that it has ever needed


def document_frequency(collection: Collection, statements: Mask) -> Ints:
    """Count, for each term, the documents that hold it in any of the statements."""
    incomplete = whole_documents(collection, ~statements)
    if incomplete.sum() + (incomplete & statements).sum() >= statements.sum():
        return _count(collection, statements)
    # It is less work to take the documents that lack a statement out of the total, and count what is left of them.
    return overall_frequency(collection) - _count(collection, incomplete) + _count(collection, incomplete & statements)


@functools.lru_cache(maxsize=2)
def overall_frequency(collection: Collection) -> Ints:
    """Count, for each term, all the documents that hold it."""
    everything = np.ones(len(collection.statements), bool)
    return _count(collection, everything) if is_cut(collection) else collection.terms.frequency


def keywords_of(collection: Collection, members: Mask) -> list[str]:
    """Return the terms that set the members apart from the other mapped statements."""
    inside, terms = document_frequency(collection, members), collection.terms
    scores = naming_scores(inside, overall_frequency(collection), int(members.sum()), int(collection.mapped.sum()))
    scores *= terms.is_label_candidate
    return [terms.shown[term] for term in islice(keywords(scores, inside, terms.keys), KEYWORDS)]


def statements_with(collection: Collection, words: Sequence[str]) -> list[Mask]:
    """Return the statements that hold each keyword. One that is no longer a term is searched for instead."""
    term_of = _term_numbers(collection)
    known = [word for word in words if word in term_of]
    held = collection.terms.counts[:, [term_of[word] for word in known]].astype(bool).toarray().T
    return [
        held[known.index(word)] if word in term_of else search_statements(collection, f'"{word}"') for word in words
    ]


def occurrences(collection: Collection, text: str) -> Floats:
    """Count a search's words in each statement. One that has them in a form that is no term counts once."""
    hits, terms = search(collection, text), collection.terms
    exact = {" ".join(phrase.keys) for phrase in hits.wanted}
    starts = tuple(" ".join(phrase.keys) for phrase in hits.wanted if phrase.is_prefix)
    is_wanted = np.array([key in exact or (key.startswith(starts) and " " not in key) for key in terms.keys])
    return np.maximum(terms.counts[:, is_wanted].sum(axis=1, dtype=float), search_statements(collection, text))


def _count(collection: Collection, statements: Mask) -> Ints:
    from scipy import sparse  # the web process starts without it

    rows, terms = np.flatnonzero(statements), collection.terms
    bounds = np.append(np.flatnonzero(np.diff(collection.statements.document[rows], prepend=-1)), len(rows))
    counts = np.zeros(len(terms.keys), int)
    for start in range(0, len(bounds) - 1, _DOCUMENTS_AT_ONCE):
        own = bounds[start : start + _DOCUMENTS_AT_ONCE + 1]
        held = terms.counts[rows[own[0] : own[-1]]]
        if held.shape[0] >= len(own):  # join each document's rows into one
            entries = (np.ones(held.nnz, bool), held.indices, held.indptr[own - own[0]])
            held = sparse.csr_array(entries, (len(own) - 1, len(counts)))
            held.sum_duplicates()
        counts += np.bincount(held.indices, minlength=len(counts))
    return counts


@functools.lru_cache(maxsize=2)
def _term_numbers(collection: Collection) -> dict[str, int]:
    return {word: term for term, word in enumerate(collection.terms.shown)}
