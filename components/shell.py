"""What every page has: the HTML around it, the header, and a place for messages."""

import logging
from typing import Any

import dash
import dash_bootstrap_components as dbc
from dash import State, html

from components.controls import aria, does, icon_button
from pipeline.errors import UserError

INDEX_PAGE = """<!DOCTYPE html>
<html lang="en">
  <head>{%metas%}<title>{%title%}</title>{%favicon%}{%css%}</head>
  <body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""

# Dash merges the query string into a page's arguments, which loses repeated keys. So pages get it whole.
ADDRESS: dict[str, Any] = {part: State("_pages_location", part) for part in ("pathname", "search")}


def header(*middle: Any) -> html.Header:
    # Links load a whole page: each visit then starts with a fresh WebGL context and no stale callbacks.
    brand = html.A([html.Img(src=dash.get_asset_url("logo.svg"), alt=""), "Textonic"], href="/", className="brand")
    failure = dbc.Alert(id="failure", color="danger", is_open=False, dismissable=True, className="floating")
    return html.Header(
        [brand, *middle, icon_button("theme", "Light or dark", **does("theme")), failure], className="top"
    )


def plain_page(heading: str, *content: Any) -> html.Div:
    links = [html.A("Collections", href="/"), html.A("Import", href="/import")]
    return html.Div(
        [
            header(html.Nav(links, className="me-auto", **aria(label="Pages"))),
            html.Main([html.H1(heading), *content], className="sheet"),
        ]
    )


def show_failure(error: Exception) -> None:
    """Any callback that fails says so on the page."""
    if not isinstance(error, UserError):
        logging.error("A callback failed", exc_info=error)
    message = str(error) if isinstance(error, UserError) else "Something went wrong on the server. Reload to try again."
    dash.set_props("failure", {"children": message, "is_open": True})
