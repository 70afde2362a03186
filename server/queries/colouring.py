"""Find the colouring that a link names."""

from pipeline.core.errors import UserError
from pipeline.query.colouring import Colouring, by_category, by_date, by_number, by_topic
from pipeline.store.collection import Collection
from server.links.settings import COLUMN, dot_colourings


def colouring(collection: Collection, by: str) -> Colouring:
    if by == "plain" or by not in dot_colourings(collection):
        raise UserError(f"There is no colouring “{by}”.")
    if by in ("topic", "date"):
        return by_topic(collection) if by == "topic" else by_date(collection)
    column = collection.fields[by.removeprefix(COLUMN)]
    return by_number(collection, column) if column.is_number else by_category(collection, column)
