"""Write a row for each statement on the map and each of its topics, with its sentiment."""

from collections.abc import Iterator

import numpy as np

from pipeline.core.arrays import Floats, Mask
from pipeline.core.statements import Part
from pipeline.export.rows import place_cells, sentiment_cell
from pipeline.store.collection import Collection

COLUMNS = ["id", "start", "end", "quote", "topic", "topic_label", "topic_path", "sentiment", "x", "y"]


def mention_rows(collection: Collection, statements: Mask, positions: Floats) -> Iterator[list[str]]:
    """Yield the header, and then a row for each topic of each of the statements that is on the map."""
    table, sentiment = collection.statements, collection.dots.sentiment
    rows = np.flatnonzero(statements & collection.mapped).tolist()
    yield COLUMNS
    for row, document in zip(rows, collection.documents.read(table.document[rows].tolist()), strict=True):
        start, end = (table.start[row], table.end[row]) if table.part[row] == Part.TEXT else (0, len(document.text))
        is_title = table.part[row] == Part.TITLE or not document.text
        words = ["", "", document.title] if is_title else [str(start), str(end), document.text[start:end]]
        x, y, *topic = place_cells(collection, row, positions)
        further = [
            [str(each.id), each.name, "/".join(map(str, collection.topics.lineage(each.id)))]
            for each in collection.topics.all_of(row)[1:]
        ]
        for cells in (topic, *further):
            yield [document.id, *words, *cells, "" if sentiment is None else sentiment_cell(sentiment[row]), x, y]
