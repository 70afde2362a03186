"""Show the drop zone. assets/js/upload.js streams the files to the server and then fills the `upload` store."""

from dash import ClientsideFunction, Input, Output, clientside_callback, dcc, html

from components.controls import icon
from pipeline.read.limits import MAX_FILE_BYTES, MAX_ROWS, in_megabytes
from server.routes.sample import SAMPLE_ADDRESS

FORMATS = "Spreadsheets, CSV, JSON, PDF, Word, PowerPoint, mail, chats, news or literature exports, loose or in a zip"


def drop_zone() -> html.Div:
    return html.Div(
        [
            icon("upload"),
            html.Strong("Drop files here", className="before-upload"),
            html.Div(id="upload-status", role="status"),
            html.Div(id="upload-buttons"),
            html.P(
                f"{FORMATS}. Up to {in_megabytes(MAX_FILE_BYTES)} a file and {MAX_ROWS:,} rows.",
                className="before-upload",
            ),
            html.P(
                ["No file to hand? Try ", html.A("a spreadsheet of invented reviews", href=SAMPLE_ADDRESS), "."],
                className="before-upload",
            ),
            dcc.Store(id="upload-limit", data=MAX_FILE_BYTES),
            dcc.Store(id="upload-ready"),
            dcc.Store(id="upload"),
        ],
        id="drop-zone",
        disable_n_clicks=True,
    )


clientside_callback(
    ClientsideFunction("textonic", "upload"), Output("upload-ready", "data"), Input("upload-limit", "data")
)
