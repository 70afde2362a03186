"""Ranked full-text search. The index finds each word or phrase; AND, OR and NOT are done on arrays."""

import functools
from dataclasses import dataclass

import numpy as np

from pipeline.arrays import Floats, Mask
from pipeline.query.search_syntax import Group, Query, Words, parse_query
from pipeline.store.collection import Collection
from pipeline.text.language import Language
from pipeline.text.spelling import IDEOGRAPH, PIECE

# A match counts triple in a title, and little in quoted replies and code.
_RANKED = "SELECT rowid, -bm25(search, 3, 1, 0.3) FROM search WHERE search MATCH ?"


@dataclass(frozen=True)
class Phrase:
    """One or more words in a row, as the index spells them."""

    keys: tuple[str, ...]
    is_prefix: bool = False


@dataclass(frozen=True)
class Hits:
    found: Mask
    scores: Floats
    wanted: tuple[Phrase, ...] = ()
    """What to highlight."""


@functools.lru_cache(maxsize=16)  # every panel asks for the same search
def search(collection: Collection, text: str) -> Hits:
    query = parse_query(text)
    return _evaluate(collection, query) if query else Hits(np.zeros(len(collection), bool), np.zeros(len(collection)))


def _evaluate(collection: Collection, query: Query) -> Hits:
    if isinstance(query, Words):
        parts = [_find(collection, phrase) for phrase in _phrases(query, collection.language)]
    else:
        parts = [_evaluate(collection, part) for part in query.parts]
    operator = query.operator if isinstance(query, Group) else "AND"
    if operator == "NOT":
        return Hits(~parts[0].found, np.zeros(len(collection), np.float32))
    combine = np.logical_or if operator == "OR" else np.logical_and
    return Hits(
        combine.reduce([part.found for part in parts]),
        np.sum([part.scores for part in parts], axis=0),
        tuple(phrase for part in parts for phrase in part.wanted),
    )


def _phrases(words: Words, language: Language) -> list[Phrase]:
    """Chinese and Japanese are typed without spaces, so there one run of letters may be several words."""
    texts = [words.text]
    if not words.quoted and IDEOGRAPH.search(words.text):
        pieces = PIECE.findall(words.text)
        texts = [text for _, run, word in pieces for text in (language.segment(run) if run else [word]) if text]
    return [Phrase(tuple(language.search_keys(text)), words.text.endswith("*")) for text in texts or [words.text]]


def _find(collection: Collection, phrase: Phrase) -> Hits:
    quoted = " ".join(phrase.keys).replace('"', " ")
    matches = np.array(collection.select(_RANKED, f'"{quoted}"' + "*" * phrase.is_prefix)).reshape(-1, 2)
    found, scores = np.zeros(len(collection), bool), np.zeros(len(collection), np.float32)
    rows = matches[:, 0].astype(int)
    found[rows], scores[rows] = True, matches[:, 1]
    return Hits(found, scores, (phrase,))
