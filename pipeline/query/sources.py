"""Tell which documents are one piece of evidence: copies of one text, and passages of one source."""

import functools
import re

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.read.passages import WHOLE
from pipeline.store.collection import Collection

SHORTEST_COPY = 40  # bytes; many people write "good" or "very easy to use" without copying each other
LONGEST_TIDIED = 400  # characters; a longer copy must be exact, because tidying long texts is slow
MOST_MOMENTS = 3  # at which a source's title is used, as when a speech is both written and spoken
FEWEST_TITLED_SOURCES = 20  # fewer titles than this name groups of writers, such as the waves of a survey
_ROWS_AT_ONCE = 2000
_FORWARDING = re.compile(r"^(?:(?:rt @\w+|fwd?):\s*)+|https?://\S+")


@functools.lru_cache(maxsize=2)
def source_of(collection: Collection) -> Ints:
    """Number the documents from 0 so that those of one source share a number.

    Passages have the same whole document, or the same moment and a title that is seldom used at another.
    Copies have the same text, apart
    from case, spacing, links and a mark of forwarding.
    """
    titles, texts = _fingerprints(collection)
    keys = [_dated_titles(titles, collection)]
    if WHOLE in collection.fields and collection.fields[WHOLE].values:
        wholes, categories = np.zeros(len(collection), np.int64), collection.fields[WHOLE].categories
        wholes[categories.rows] = categories.codes + 1
        keys.append(wholes)
    passages = np.minimum.reduce([_first_with_same(key) for key in keys])
    # A passage stays with its source, or else one paragraph that two speeches share would make them one.
    is_alone = np.bincount(passages)[passages] == 1
    return np.unique(np.where(is_alone, _first_with_same(texts * is_alone), passages), return_inverse=True)[1]


def evidence_weights(collection: Collection, documents: Mask) -> Floats:
    """Return a weight for each document, so that those of one source add up to 1. The unmarked weigh nothing."""
    sources = source_of(collection)
    return documents / np.bincount(sources, documents)[sources].clip(1)


def one_per_source(collection: Collection, statements: Mask) -> Mask:
    """Keep the statements of one document of each source. It is chosen at random, but is always the same."""
    rows = np.random.default_rng(0).permutation(np.flatnonzero(collection.statements.documents_with(statements)))
    kept = np.zeros(len(collection), bool)
    kept[rows[np.unique(source_of(collection)[rows], return_index=True)[1]]] = True
    return statements & kept[collection.statements.document]


def source_frequency(collection: Collection, statements: Mask) -> Ints:
    """Count, for each term, the sources that hold it in any of the statements."""
    from scipy import sparse  # the web process starts without it

    rows, counts = np.flatnonzero(statements), collection.terms.counts
    sources = source_of(collection)[collection.statements.document[rows]]
    joining = sparse.csr_array(
        (np.ones(len(rows), bool), (sources, np.arange(len(rows)))), (len(collection), len(rows))
    )
    return np.bincount((joining @ counts[rows].astype(bool)).indices, minlength=counts.shape[1])


def _fingerprints(collection: Collection) -> tuple[Ints, Ints]:
    """Hash each document's title and its text. An empty title, and a text too short to be a copy, get 0."""
    titles, texts = [], []
    query = "SELECT title, text FROM documents WHERE row >= ? AND row < ? ORDER BY row"
    for start in range(0, len(collection), _ROWS_AT_ONCE):
        for title, text in collection.file.select(query, start, start + _ROWS_AT_ONCE):
            titles.append(hash(title) if title else 0)
            texts.append(hash(text) if len(text) > LONGEST_TIDIED else _tidied_hash(text or title))
    return np.array(titles, np.int64), np.array(texts, np.int64)


def _tidied_hash(text: str) -> int:
    words = text.lower()
    if words.startswith(("rt @", "fw")) or "://" in words:
        words = _FORWARDING.sub("", words)
    squeezed = words.encode(errors="replace").translate(None, b" \t\r\n")
    return hash(squeezed) if len(squeezed) >= SHORTEST_COPY else 0


def _dated_titles(titles: Ints, collection: Collection) -> Ints:
    """Number each title at each moment, if it names a source. One that often recurs, such as "Feedback", gets 0."""
    first, moments = _first_with_same(titles), np.unique(collection.dates.view(np.int64), return_inverse=True)[1]
    pairs, pair_of = np.unique(first * len(titles) + moments, return_inverse=True)
    is_source = np.bincount(pairs // len(titles))[first] <= MOST_MOMENTS
    return (pair_of + 1) * (is_source & (len(pairs) >= FEWEST_TITLED_SOURCES) & ~np.isnat(collection.dates))


def _first_with_same(keys: Ints) -> Ints:
    """Return, for each row, the first row that has its key. A key of 0 matches no other."""
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    return np.where(keys == 0, np.arange(len(keys)), first[inverse])
