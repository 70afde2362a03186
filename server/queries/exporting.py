"""Choose the rows that `textonic export` prints."""

from collections.abc import Iterator, Sequence

import numpy as np

from pipeline.core.errors import UserError
from pipeline.export.mentions import mention_rows
from pipeline.export.rows import export_rows
from server.collections.entry import Entry
from server.links.view import View
from server.saved.boards import groups_on


def export_table(entry: Entry, period: str | None, topics: Sequence[str], mentions: bool) -> Iterator[list[str]]:
    """Yield the header and the rows of documents, or of `mentions`. A period has its frame's positions."""
    collection = entry.open()
    view = View.from_pairs(collection, [("peak", topic) for topic in topics])
    if view.dropped:
        raise UserError(f"Cannot export {view.dropped[0]}. `textonic topics {entry.name} --json` lists their ids.")
    statements, positions = view.selected(), collection.positions
    if period is not None:
        index = collection.timeline.place_of(period)
        statements &= collection.timeline.frame(index)[collection.statements.document]
        positions = collection.frame_positions(index)
    if mentions:
        return mention_rows(collection, statements, positions)
    rows = np.flatnonzero(collection.statements.documents_with(statements))
    return export_rows(collection, rows, positions, groups_on(collection, entry.board))
