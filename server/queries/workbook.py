"""Gather what an Excel workbook says about a view."""

from typing import IO

from pipeline.export.sheets import Sheet, finding_sheet, mention_sheet, topic_sheet
from pipeline.export.workbook import write_workbook
from server.links.view import View
from server.queries.drivers import drivers_of
from server.queries.findings import findings_of
from server.queries.listing import ordered_rows


def write_view_workbook(view: View, output: IO[bytes]) -> None:
    collection, chosen = view.collection, view.chosen()
    sheets: dict[str, Sheet] = {
        "Topics": topic_sheet(collection, chosen, drivers_of(view)),
        "Mentions": mention_sheet(collection, chosen),
        "Findings": finding_sheet(findings_of(view)),
    }
    write_workbook(collection, ordered_rows(view), output, view.groups, sheets)
