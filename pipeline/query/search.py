"""Search the full text. The index finds each word or phrase; AND, OR and NOT are done on arrays."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.core.spelling import IDEOGRAPH, PIECE
from pipeline.query.caching import kept, recent
from pipeline.query.sampling import is_sampled
from pipeline.query.search_syntax import Group, Query, Words, parse_query
from pipeline.query.statements import is_cut, pointing_at
from pipeline.store.collection import Collection
from pipeline.text.language import Language

if TYPE_CHECKING:
    from scipy import sparse

_ENTRIES_AT_ONCE = 500_000
_MOST_SCANNED = 6  # words; each takes a pass over the table of terms


@dataclass(frozen=True)
class Phrase:
    """One or more words in a row, as the index spells them."""

    keys: tuple[str, ...]
    is_prefix: bool = False

    @property
    def expression(self) -> str:
        quoted = " ".join(self.keys).replace('"', " ")
        return f'"{quoted}"*' if self.is_prefix else f'"{quoted}"'


@dataclass(frozen=True)
class Hits:
    found: Mask
    """By document."""
    wanted: tuple[Phrase, ...] = ()
    """What to highlight, and to rank by."""
    commonest: int = 0
    """How many documents have the commonest of `wanted`."""


@recent
def search(collection: Collection, text: str) -> Hits:
    """Find the documents that match. The words of an AND may stand in different statements."""
    query = parse_query(text)
    return _evaluate(collection, query) if query else Hits(np.zeros(len(collection), bool))


@recent
def search_statements(collection: Collection, text: str) -> Mask:
    """Mark the statements with a wanted word in each document that matches, or all of its own if none has one."""
    hits = search(collection, text)
    return with_phrases(collection, hits.found, hits.wanted)


def with_phrases(collection: Collection, documents: Mask, phrases: Sequence[Phrase]) -> Mask:
    """Mark the documents' statements that hold any of the phrases. A document with none is marked as a whole."""
    if not phrases or not is_cut(collection):
        return collection.statements.of_documents(documents)
    if is_sampled(collection) and (terms := _terms_for(collection, phrases)):  # this is far quicker than the index
        return pointing_at(collection, documents, rows_with_terms(collection.terms.counts, terms))
    either = " OR ".join(phrase.expression for phrase in phrases)
    return pointing_at(collection, documents, collection.statement_index.matches(either))


def rows_with_terms(counts: "sparse.csr_array", terms: Sequence[int]) -> Mask:
    """Mark the rows of a table of term counts that have any of some terms."""
    holds, row_starts = np.zeros(counts.shape[0], bool), counts.indptr
    for term in terms:
        for start in range(0, counts.nnz, _ENTRIES_AT_ONCE):
            entries = np.flatnonzero(counts.indices[start : start + _ENTRIES_AT_ONCE] == term) + start
            # Only the rows of this block are searched, and in the index's own type, which saves converting it.
            ends = np.array([start, start + _ENTRIES_AT_ONCE], row_starts.dtype)
            first, last = row_starts.searchsorted(ends, "right")
            holds[first - 1 + row_starts[first:last].searchsorted(entries.astype(row_starts.dtype), "right")] = True
    return holds


def _terms_for(collection: Collection, phrases: Sequence[Phrase]) -> list[int]:
    """Return the phrases' terms if each is one word that is a term, and otherwise none."""
    term_of = _word_terms(collection)
    words = [" ".join(phrase.keys) for phrase in phrases if not phrase.is_prefix]
    terms = [term_of[word] for word in words if word in term_of]
    return terms if len(terms) == len(phrases) <= _MOST_SCANNED else []


@kept
def _word_terms(collection: Collection) -> dict[str, int]:
    return {key: term for term, key in enumerate(collection.terms.keys) if " " not in key}


def _evaluate(collection: Collection, query: Query) -> Hits:
    if isinstance(query, Words):
        parts = [_hits(collection, phrase) for phrase in _phrases(query, collection.language)]
    else:
        parts = [_evaluate(collection, part) for part in query.parts]
    operator = query.operator if isinstance(query, Group) else "AND"
    if operator == "NOT":
        return Hits(~parts[0].found)
    combine = np.logical_or if operator == "OR" else np.logical_and
    return Hits(
        functools.reduce(combine, [part.found for part in parts]),
        tuple(phrase for part in parts for phrase in part.wanted),
        max(part.commonest for part in parts),
    )


def _hits(collection: Collection, phrase: Phrase) -> Hits:
    found = collection.search_index.matches(phrase.expression)
    return Hits(found, (phrase,), int(np.count_nonzero(found)))


def _phrases(words: Words, language: Language) -> list[Phrase]:
    """Turn typed words into phrases. In Chinese and Japanese, one run of letters may be several words."""
    texts = [words.text]
    if not words.quoted and IDEOGRAPH.search(words.text):
        pieces = PIECE.findall(words.text)
        texts = [text for _, run, word in pieces for text in (language.segment(run) if run else [word]) if text]
    return [Phrase(tuple(language.search_keys(text)), words.text.endswith("*")) for text in texts or [words.text]]
