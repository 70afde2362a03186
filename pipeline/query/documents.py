"""Look up a document's id and date, and the keys that documents are sorted by. A row here is a document's."""

import numpy as np

from pipeline.core.arrays import Dates, Ints, Mask
from pipeline.core.columnar import invert
from pipeline.query.caching import kept
from pipeline.query.statements import main_statement, main_statements
from pipeline.store.collection import Collection
from pipeline.store.contents import Placement

_FEW = 0.1  # of the documents; up to this, reading them is quicker than going through every id


def ids_of_rows(collection: Collection, rows: Ints) -> dict[int, str]:
    """Return the id of each of these rows, and perhaps of others."""
    if len(rows) > _FEW * len(collection):
        return {row: key for key, row in collection.documents.rows_by_id().items()}
    return {each.row: each.id for each in collection.documents.read(rows.tolist())}


def off_map_reason(collection: Collection, row: int) -> str:
    """Say why a document is not on the map. It is empty if the document is."""
    return Placement(collection.dots.placement[main_statement(collection, row)]).reason


def day_of(collection: Collection, row: int) -> str:
    """Return a document's date in ISO form, or an empty string."""
    date = collection.dates[row]
    return "" if np.isnat(date) else str(date.astype("M8[D]"))


def sort_keys(collection: Collection, column: str, documents: Ints, among: Mask | None = None) -> np.ndarray:
    """Return the documents' keys for "date", "title" or "topic". NaN is missing, and sorts last both ways.

    A document's topic is that of its main statement `among` these.
    """
    if column == "date":
        dates = collection.dates.take(documents)
        return np.where(np.isnat(dates), np.nan, dates.view(np.int64))
    if column == "title":
        return invert(collection.title_order, len(collection))[documents]
    topics = collection.topics
    rank = np.full(topics.last_id + 1, np.nan)
    by_name = sorted(topics.opening, key=lambda topic: topic.name.casefold())
    rank[[topic.id for topic in by_name]] = np.arange(len(by_name))
    return rank[topics.of_statement[main_statements(collection, among)[documents]]]


@kept
def days_of(collection: Collection) -> Dates:
    """Return each document's day."""
    return collection.dates.astype("M8[D]")
