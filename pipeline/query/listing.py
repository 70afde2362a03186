"""The documents of a view, in order and a page at a time."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Ints
from pipeline.query.search import Phrase, search
from pipeline.query.view import View
from pipeline.store.collection import Collection
from pipeline.store.contents import Placement
from pipeline.store.documents import Document
from pipeline.topics.topic import Topic

PAGE_SIZE = 20


@dataclass(frozen=True)
class Page:
    documents: list[Document]
    number: int
    pages: int
    first: int
    total: int


def sort_order(view: View) -> str:
    """Unless the user chose: best match first, else newest first, else as in the source."""
    return view.settings.get("sort") or ("" if view.is_ranked or not view.collection.timeline.periods else "-date")


def ordered_rows(view: View) -> Ints:
    collection, sort = view.collection, sort_order(view)
    rows = np.flatnonzero(view.chosen())
    if sort:
        keys = _sort_keys(collection, sort.lstrip("-"))[rows] * (-1 if sort.startswith("-") else 1)
    else:
        keys = -sum((item.score()[rows] for item in view.filters if item.score), np.zeros(len(rows)))
    return rows[np.argsort(keys, kind="stable")]


def page_of(view: View) -> Page:
    rows = ordered_rows(view)
    pages = max(1, -(-len(rows) // PAGE_SIZE))
    number = min(pages, int(view.settings.get("page", 1)))
    start = (number - 1) * PAGE_SIZE
    documents = list(view.collection.documents.read(rows[start : start + PAGE_SIZE].tolist()))
    return Page(documents, number, pages, start + 1, len(rows))


def wanted_phrases(view: View) -> tuple[Phrase, ...]:
    keywords = [Phrase(tuple(view.collection.language.search_keys(word))) for word in view.values("word")]
    return (*search(view.collection, view.value("q")).wanted, *(phrase for phrase in keywords if phrase.keys))


def topic_of(collection: Collection, row: int) -> Topic | None:
    return collection.topics.by_id.get(int(collection.topics.of_statement[row]))


def off_map_reason(collection: Collection, row: int) -> str:
    return Placement(collection.dots.placement[row]).reason


def day_of(collection: Collection, row: int) -> str:
    date = collection.dates[row]
    return "" if np.isnat(date) else str(date.astype("M8[D]"))


def _sort_keys(collection: Collection, column: str) -> np.ndarray:
    """NaN for a missing value, which sorts last in both directions."""
    if column == "date":
        return np.where(np.isnat(collection.dates), np.nan, collection.dates.astype(np.int64))
    if column == "title":
        return np.argsort(collection.title_order)
    topics = collection.topics
    rank = np.full(topics.last_id + 1, np.nan)
    by_name = sorted(topics.opening, key=lambda topic: topic.name.casefold())
    rank[[topic.id for topic in by_name]] = np.arange(len(by_name))
    return rank[topics.of_statement]
