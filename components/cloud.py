"""The tag cloud. The server picks the words; the browser, which can measure them, lays them out."""

from dataclasses import asdict
from typing import Any

from dash import ClientsideFunction, Input, Output, callback, clientside_callback, dcc, html

from components.controls import aria, bare_figure
from components.view_state import COLLECTION, SHOWN, open_view
from pipeline.query.cloud import cloud_words


def cloud_panel() -> html.Section:
    blank = bare_figure([], xaxis={"visible": False}, yaxis={"visible": False})
    return html.Section(
        [
            html.H2("Distinctive words"),
            html.Div(
                dcc.Graph(id="cloud", figure=blank, responsive=True, config={"displayModeBar": False}), id="cloud-box"
            ),
            dcc.Store(id="cloud-words"),
            dcc.Store(id="cloud-size"),
        ],
        className="cloud",
        **aria(label="Tag cloud"),
    )


@callback(Output("cloud-words", "data"), SHOWN, COLLECTION)
def update(query: str, collection: dict[str, str]) -> list[dict[str, Any]]:
    return [asdict(word) for word in cloud_words(open_view(query, collection))]


clientside_callback(
    ClientsideFunction("textonic", "cloudFigure"),
    Output("cloud", "figure"),
    Input("cloud-words", "data"),
    Input("cloud-size", "data"),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("textonic", "cloudClick"), Input("cloud", "clickData"), prevent_initial_call=True
)
