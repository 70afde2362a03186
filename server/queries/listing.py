"""List a view's documents, in order and a page at a time."""

import math
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.query.documents import sort_keys
from pipeline.query.search import Phrase, search
from pipeline.query.statements import main_statements
from pipeline.store.documents import Document
from server.links.filters.table import SEARCH_KEYS
from server.links.view import View

PAGE_SIZE = 20


@dataclass(frozen=True)
class Page:
    documents: list[Document]
    number: int
    pages: int
    first: int
    total: int
    matches: list[list[int]]
    """For each of `documents`, the rows of its chosen statements: the best match first, then in reading order."""


def sort_order(view: View) -> str:
    """Return the view's sort key. The default is best match first, else newest first, else the source's order."""
    return view.settings.get("sort") or ("" if view.is_ranked or not view.collection.timeline.periods else "-date")


def ordered_rows(view: View) -> Ints:
    """Return the rows of the view's documents, in its sort order."""
    return _ordered(view, view.chosen())


def page_of(view: View) -> Page:
    chosen = view.chosen()
    rows = _ordered(view, chosen)
    pages = max(1, math.ceil(len(rows) / PAGE_SIZE))
    number = min(pages, int(view.settings.get("page", 1)))
    start = (number - 1) * PAGE_SIZE
    listed = rows[start : start + PAGE_SIZE].tolist()
    documents = list(view.collection.documents.read(listed))
    return Page(documents, number, pages, start + 1, len(rows), _matches(view, chosen, listed))


def wanted_phrases(view: View) -> tuple[Phrase, ...]:
    """Return the phrases to mark in texts: those of the search and of the chosen keywords."""
    searched = [phrase for key in SEARCH_KEYS for phrase in search(view.collection, view.value(key)).wanted]
    keywords = [Phrase(tuple(view.collection.language.search_keys(word))) for word in view.values("word")]
    return (*searched, *(phrase for phrase in keywords if phrase.keys))


def _ordered(view: View, chosen: Mask) -> Ints:
    collection, sort = view.collection, sort_order(view)
    rows = np.flatnonzero(collection.statements.documents_with(chosen))
    if sort:
        keys = sort_keys(collection, sort.lstrip("-"), chosen) * (-1 if sort.startswith("-") else 1)
    else:  # a document ranks as its best statement does
        keys = -np.maximum.reduceat(np.where(chosen, _scores(view), -np.inf), collection.statements.bounds[:-1])
    return rows[np.argsort(keys[rows], kind="stable")]


def _matches(view: View, chosen: Mask, documents: list[int]) -> list[list[int]]:
    """Return each document's chosen statements. Of those that score the same, its main statement is the best."""
    main, scores, matches = main_statements(view.collection, chosen), _scores(view), []
    for document in documents:
        rows = [row for row in view.collection.statements.rows_of(document).tolist() if chosen[row]]
        best = max([int(main[document]), *rows], key=lambda row: scores[row])
        matches.append([best, *(row for row in rows if row != best)])
    return matches


def _scores(view: View) -> Floats:
    return sum((item.score() for item in view.filters if item.score), np.zeros(len(view.collection.statements)))
