"""Gather what a PowerPoint briefing says about a view."""

from typing import IO

from pipeline.core.errors import UserError
from pipeline.export.briefing import write_briefing
from pipeline.query.changes.comparison import Comparison
from pipeline.query.counts import topic_counts
from pipeline.query.statements import count_documents
from server.links.view import View
from server.queries.comparison import comparison_of


def write_view_briefing(title: str, view: View, picture: bytes, output: IO[bytes]) -> None:
    """Write the briefing to `output`. `picture` is a PNG of the map."""
    subtitle = " · ".join([view.count, *(item.chip for item in view.filters)])
    shown = view.shown(ignoring=["topic"]) & view.collection.mapped
    counts, documents = topic_counts(view.collection, shown), count_documents(view.collection, shown)
    comparison: Comparison | str
    try:
        comparison = comparison_of(view)
    except UserError as nothing_to_compare:
        comparison = str(nothing_to_compare)
    write_briefing(title, subtitle, picture, counts, documents, comparison, output)
