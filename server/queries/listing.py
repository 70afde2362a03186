"""List a view's documents, in order and a page at a time."""

import math
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Ints
from pipeline.query.documents import sort_keys
from pipeline.query.search import Phrase, search
from pipeline.store.documents import Document
from server.links.view import View

PAGE_SIZE = 20


@dataclass(frozen=True)
class Page:
    documents: list[Document]
    number: int
    pages: int
    first: int
    total: int


def sort_order(view: View) -> str:
    """Return the view's sort key. The default is best match first, else newest first, else the source's order."""
    return view.settings.get("sort") or ("" if view.is_ranked or not view.collection.timeline.periods else "-date")


def ordered_rows(view: View) -> Ints:
    """Return the rows of the view's documents, in its sort order."""
    collection, sort = view.collection, sort_order(view)
    rows = np.flatnonzero(view.chosen())
    if sort:
        keys = sort_keys(collection, sort.lstrip("-"))[rows] * (-1 if sort.startswith("-") else 1)
    else:
        keys = -sum((item.score()[rows] for item in view.filters if item.score), np.zeros(len(rows)))
    return rows[np.argsort(keys, kind="stable")]


def page_of(view: View) -> Page:
    rows = ordered_rows(view)
    pages = max(1, math.ceil(len(rows) / PAGE_SIZE))
    number = min(pages, int(view.settings.get("page", 1)))
    start = (number - 1) * PAGE_SIZE
    documents = list(view.collection.documents.read(rows[start : start + PAGE_SIZE].tolist()))
    return Page(documents, number, pages, start + 1, len(rows))


def wanted_phrases(view: View) -> tuple[Phrase, ...]:
    """Return the phrases to mark in texts: those of the search and of the chosen keywords."""
    keywords = [Phrase(tuple(view.collection.language.search_keys(word))) for word in view.values("word")]
    return (*search(view.collection, view.value("q")).wanted, *(phrase for phrase in keywords if phrase.keys))
