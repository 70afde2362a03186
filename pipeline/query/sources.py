"""Tell which documents are one piece of evidence: copies of one text, and passages of one source."""

import re

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.query.caching import kept
from pipeline.query.sampling import is_sampled
from pipeline.read.passages import WHOLE
from pipeline.store.collection import Collection

SHORTEST_COPY = 40  # bytes; many people write "good" or "very easy to use" without copying each other
FEWEST_TERMS_OF_COPY = 5  # which is about as many
LONGEST_TIDIED = 400  # characters; a longer copy must be exact, because tidying long texts is slow
MOST_MOMENTS = 3  # at which a source's title is used, as when a speech is both written and spoken
FEWEST_TITLED_SOURCES = 20  # fewer titles than this name groups of writers, such as the waves of a survey
_ROWS_AT_ONCE = 2000
_FORWARDING = re.compile(r"^(?:(?:rt @\w+|fwd?):\s*)+|https?://\S+")


@kept
def source_of(collection: Collection) -> Ints:
    """Number the documents so that those of one source share a number.

    Passages have the same whole document, or the same moment and a title that is seldom used at another.
    Copies have the same text, apart from case, spacing, links and a mark of forwarding. A large collection's texts
    would take too long to read, so there copies have the same terms, and titles are not looked at.
    """
    keys: list[Ints]
    if is_sampled(collection):
        texts, keys = _term_fingerprints(collection), [np.zeros(len(collection), np.int64)]
    else:
        titles, texts = _fingerprints(collection)
        keys = [_dated_titles(titles, collection)]
    if WHOLE in collection.fields and collection.fields[WHOLE].values:
        wholes, categories = np.zeros(len(collection), np.int64), collection.fields[WHOLE].categories
        wholes[categories.rows] = categories.codes + 1
        keys.append(wholes)
    passages = np.minimum.reduce([_first_with_same(key) for key in keys])
    # A passage stays with its source, or else one paragraph that two speeches share would make them one.
    is_alone = np.bincount(passages)[passages] == 1
    return np.where(is_alone, _first_with_same(texts * is_alone), passages).astype(np.int32)


@kept
def shares_source(collection: Collection) -> Mask:
    """Mark the documents whose source has others."""
    return np.bincount(source_of(collection)).take(source_of(collection)) > 1


def sources_among(collection: Collection, documents: Ints) -> Ints:
    """Return, for each of some documents, the place among them of one that stands for its source."""
    sources, place_of = source_of(collection).take(documents), np.empty(len(collection), np.int32)
    place_of[sources] = np.arange(len(documents), dtype=np.int32)
    return place_of.take(sources)


def evidence_weights(sources: Ints) -> Floats:
    """Given each document's source, return weights that add up to 1 for each source."""
    return 1 / np.bincount(sources).take(sources)


def one_per_source(collection: Collection, statements: Mask) -> Mask:
    """Keep the statements of one document of each source. It is chosen at random, but is always the same."""
    table = collection.statements
    rows = np.flatnonzero(table.documents_with(statements))
    if not is_sampled(collection):
        rows = np.random.default_rng(0).permutation(rows)
    sources, first = source_of(collection).take(rows), np.empty(len(collection), np.int32)
    first[sources[::-1]] = rows[::-1]
    is_kept, own = np.zeros(len(collection), bool), np.flatnonzero(statements)
    is_kept[first.take(sources)] = True
    chosen = np.zeros(len(table), bool)
    chosen[own] = is_kept.take(table.document.take(own))
    return chosen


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
    for _, title, text in collection.documents.texts():
        titles.append(hash(title) if title else 0)
        texts.append(hash(text) if len(text) > LONGEST_TIDIED else _tidied_hash(text or title))
    return np.array(titles, np.int64), np.array(texts, np.int64)


def _term_fingerprints(collection: Collection) -> Ints:
    """Hash the terms of each document. One with too few to be a copy gets 0."""
    counts = collection.terms.counts
    numbers = np.random.default_rng(0).integers(2**63, size=counts.shape[1])
    ends = counts.indptr[collection.statements.bounds]
    hashes = []
    for start in range(0, len(collection), _ROWS_AT_ONCE):
        own = ends[start : start + _ROWS_AT_ONCE + 1]
        sums = np.append(0, numbers.take(counts.indices[own[0] : own[-1]]).cumsum())  # they wrap around
        hashes.append(np.diff(sums[own - own[0]]) * (np.diff(own) >= FEWEST_TERMS_OF_COPY))
    return np.concatenate(hashes)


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
    rows, keyed = np.arange(len(keys)), np.flatnonzero(keys)
    _, first, inverse = np.unique(keys[keyed], return_index=True, return_inverse=True)
    rows[keyed] = keyed[first][inverse]
    return rows
