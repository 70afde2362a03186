"""Serve the current documents as CSV or Excel, the topics, and the briefing. The page gives each file its name."""

import io
import tempfile
from collections.abc import Iterable
from itertools import chain

from flask import Response, request, send_file
from PIL import Image

from pipeline.core.errors import UserError
from pipeline.export.rows import csv_lines, export_rows
from server.access import visible_collections
from server.access.roles import Role, requires
from server.queries.listing import ordered_rows
from server.routes.blueprint import COLLECTION, requested_view, routes

_BYTE_ORDER_MARK = "\ufeff"  # without it, Excel misreads UTF-8


@routes.get(f"{COLLECTION}/documents.csv")
@requires(Role.ANONYMOUS)
def as_csv(name: str, version: str) -> Response:
    view = requested_view(name, version)
    return _csv(export_rows(view.collection, ordered_rows(view), view.collection.positions, view.groups))


@routes.get(f"{COLLECTION}/topics.csv")
@requires(Role.EDITOR)
def topics_as_csv(name: str, version: str) -> Response:
    from server.topics.sources import list_rows

    return _csv(list(list_rows(visible_collections.get(name))))


def _csv(rows: Iterable[list[str]]) -> Response:
    lines = chain([_BYTE_ORDER_MARK], csv_lines(rows))
    return Response(lines, mimetype="text/csv", headers={"Content-Disposition": "attachment"})


@routes.get(f"{COLLECTION}/documents.xlsx")
@requires(Role.ANONYMOUS)
def as_workbook(name: str, version: str) -> Response:
    from server.queries.workbook import write_view_workbook

    view, file = requested_view(name, version), tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    write_view_workbook(view, file)
    file.seek(0)
    return send_file(file, as_attachment=True, download_name="documents.xlsx")


@routes.post(f"{COLLECTION}/briefing.pptx")
@requires(Role.ANONYMOUS)
def briefing(name: str, version: str) -> Response:
    """Send the PowerPoint briefing. The request's body is a PNG of the map."""
    from server.queries.briefing import write_view_briefing

    view, picture, deck = requested_view(name, version), request.get_data(), io.BytesIO()
    try:
        Image.open(io.BytesIO(picture), formats=["PNG"]).verify()
    except (OSError, SyntaxError, Image.DecompressionBombError):
        raise UserError("The picture of the map did not arrive whole. Please try again.") from None
    write_view_briefing(visible_collections.get(name).title, view, picture, deck)
    deck.seek(0)
    return send_file(deck, as_attachment=True, download_name="briefing.pptx")
