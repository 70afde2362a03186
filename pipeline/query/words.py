"""Find which statements hold which terms, and count their documents."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask, run_starts
from pipeline.core.spelling import fold
from pipeline.query.caching import kept, recent
from pipeline.query.sampling import is_sampled, thinned
from pipeline.query.search import rows_with_terms, search, search_statements
from pipeline.query.statements import is_cut, whole_documents
from pipeline.store.collection import Collection
from pipeline.text.language import NAMES, WRITTEN_IN, Language
from pipeline.topics.keywords import KEYWORDS, keywords, naming_scores

ENOUGH_TO_RANK, ENOUGH_TO_TELL_LANGUAGES = 20_000, 200_000  # statements
FOREIGN_SHARE = 0.25  # of a word's documents; less than half, because short texts often pass for the main language
_DOCUMENTS_AT_ONCE = 2000  # each thread keeps the most memory that it has ever needed


@recent
def document_frequency(collection: Collection, statements: Mask) -> Ints:
    """Count, for each term, the documents that hold it in any of the statements."""
    count = np.count_nonzero(statements)
    incomplete = whole_documents(collection, ~statements) if 2 * count > len(statements) else statements
    if np.count_nonzero(incomplete) + np.count_nonzero(incomplete & statements) >= count:
        return _count(collection, statements)
    # It is less work to take the documents that lack a statement out of the total, and count what is left of them.
    return overall_frequency(collection) - _count(collection, incomplete) + _count(collection, incomplete & statements)


def estimated_frequency(collection: Collection, statements: Mask) -> Ints:
    """Return `document_frequency`, which in a large collection comes from a sample. It is for ranking, not to show."""
    if not is_sampled(collection):
        return document_frequency(collection, statements)
    rows, share = thinned(collection, statements, ENOUGH_TO_RANK)
    counts = _count_rows(collection, rows)
    # One sighting proves one document, and not all that it stands for: a rare word must not pass for a common one.
    return np.minimum(
        np.rint(counts + (counts - 1).clip(0) * (1 / share - 1)).astype(int), overall_frequency(collection)
    )


@kept
def overall_frequency(collection: Collection) -> Ints:
    """Count, for each term, all the documents that hold it."""
    everything = np.ones(len(collection.statements), bool)
    return _count(collection, everything) if is_cut(collection) else collection.terms.frequency


@kept
def label_candidates(collection: Collection) -> Mask:
    """Mark the terms that are fit to show. A build knows only the stop words of the collection's main languages.

    Another language's stop word stays if it is mostly used in the main ones, as the Spanish "final" is in English.
    """
    terms = collection.terms
    rows, _ = thinned(collection, np.ones(len(collection.statements), bool), ENOUGH_TO_TELL_LANGUAGES)
    is_foreign, codes = _in_other_languages(collection, rows)
    if not is_foreign.any():
        return terms.is_label_candidate
    stop_words = Language(tuple(codes)).stop_words - collection.language.stop_words
    is_candidate = terms.is_label_candidate.copy()
    foreign, own = (_count_rows(collection, rows[side]) for side in (is_foreign, ~is_foreign))
    for term in np.flatnonzero(foreign > FOREIGN_SHARE * (foreign + own)):
        words = fold(terms.shown[term]).split()
        is_candidate[term] &= stop_words.isdisjoint(words[:1] + words[-1:])
    return is_candidate


def _in_other_languages(collection: Collection, rows: Ints) -> tuple[Mask, list[str]]:
    """Mark those of some statements that are in none of the main languages, and list what they may be in.

    With very few such documents no languages are stored, but those documents may have gathered in a topic.
    """
    topics, main = collection.topics, collection.language.codes
    others = [code for code in NAMES if code not in main]
    if collection.languages is None:
        gathered = [topic for topic in topics.opening if topic.name.startswith(WRITTEN_IN)]
        return topics.members_of_any(gathered)[rows], others
    names = collection.languages.names[collection.statements.document[rows]]
    return ~np.isin(names, [NAMES[code] for code in main]), [code for code in others if (names == NAMES[code]).any()]


def keywords_of(collection: Collection, members: Mask) -> list[str]:
    """Return the terms that set the members apart from the other mapped statements."""
    inside, terms = document_frequency(collection, members), collection.terms
    count, total = (int(np.count_nonzero(each)) for each in (members, collection.mapped))
    scores = naming_scores(inside, overall_frequency(collection), count, total)
    scores *= label_candidates(collection)
    return [terms.shown[term] for term in islice(keywords(scores, inside, terms.keys), KEYWORDS)]


def statements_with(collection: Collection, words: Sequence[str], rows: Ints | None = None) -> list[Mask]:
    """Tell, for each keyword, which statements hold it, of all or of `rows`. One that is no term is searched for."""
    term_of, counts = _term_numbers(collection), collection.terms.counts
    counts = counts if rows is None else counts[rows]

    def holding(word: str) -> Mask:
        if word not in term_of:
            found = search_statements(collection, f'"{word}"')
            return found if rows is None else found[rows]
        return rows_with_terms(counts, [term_of[word]])

    return list(map(holding, words))


def occurrences(collection: Collection, text: str, rows: Ints) -> Floats:
    """Count a search's words in some statements. One that has them in a form that is no term counts once."""
    counts = collection.terms.counts[rows] @ _searched_terms(collection, text).astype(np.float32)
    return np.maximum(counts, search_statements(collection, text).take(rows))


@recent
def _searched_terms(collection: Collection, text: str) -> Mask:
    wanted = search(collection, text).wanted
    exact = {" ".join(phrase.keys) for phrase in wanted}
    starts = tuple(" ".join(phrase.keys) for phrase in wanted if phrase.is_prefix)
    keys = collection.terms.keys
    is_searched = np.fromiter(map(exact.__contains__, keys), bool, len(keys))
    if starts:
        is_searched |= np.array([key.startswith(starts) and " " not in key for key in keys], bool)
    return is_searched


def _count(collection: Collection, statements: Mask) -> Ints:
    return _count_rows(collection, np.flatnonzero(statements))


def _count_rows(collection: Collection, rows: Ints) -> Ints:
    from scipy import sparse  # the web process starts without it

    terms = collection.terms
    bounds = np.append(np.flatnonzero(run_starts(collection.statements.document.take(rows))), len(rows))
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


@kept
def _term_numbers(collection: Collection) -> dict[str, int]:
    return {word: term for term, word in enumerate(collection.terms.shown)}
