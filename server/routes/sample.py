"""Serve the sample reviews as a spreadsheet, to try Import with."""

import io

from flask import Response, send_file

from pipeline.read.sample import NAME
from server.access.roles import Role, requires
from server.routes.blueprint import routes

SAMPLE_ADDRESS = f"/{NAME}.xlsx"


@routes.get(SAMPLE_ADDRESS)
@requires(Role.ANONYMOUS)
def sample_spreadsheet() -> Response:
    from pipeline.read.sample.workbook import sample_workbook

    return send_file(io.BytesIO(sample_workbook()), as_attachment=True, download_name="invented-reviews.xlsx")
