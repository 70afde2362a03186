"""Show the tag cloud and its keyword box. The server picks the words, and the browser measures and places them."""

from dataclasses import asdict
from typing import Any

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html

from components.controls import aria, bare_figure, data, labelled, sets, toggles
from components.view_state import CHOSEN, COLLECTION, open_view
from pipeline.query.cloud import cloud_words, suggestions
from pipeline.query.entities import entity_cloud
from server.access.roles import Role, requires

CLOUD_STORES = ("cloud-preview", "cloud-words", "cloud-size")


def cloud_panel() -> html.Section:
    blank = bare_figure([], xaxis={"visible": False}, yaxis={"visible": False})
    box = dbc.Input(id="keyword", placeholder="Add a keyword", size="sm", autocomplete="off", maxlength=100)
    finder = [
        labelled("Keyword", box, hidden=True),
        html.Div(id="suggestions", role="group", **aria(label="Suggestions")),
    ]
    kinds = [
        html.Button(label, className="shows-view", **sets(cloud=key))
        for key, label in [("", "Words"), ("entities", "Entities")]
    ]
    return html.Section(
        [
            html.Header(
                [html.H2(kinds, id="cloud-kinds"), html.H2(id="cloud-heading"), html.Div(finder, className="finder")]
            ),
            html.Div(dcc.Graph(id="cloud", figure=blank, responsive=True, config={"staticPlot": True}), id="cloud-box"),
            *(dcc.Store(id=store) for store in CLOUD_STORES),
        ],
        className="cloud",
        **aria(label="Tag cloud"),
    )


@callback(Output("cloud-words", "data"), CHOSEN, COLLECTION)
@requires(Role.ANONYMOUS)
def update(query: str, collection: dict[str, str]) -> list[dict[str, Any]]:
    view = open_view(query, collection)
    cloud = entity_cloud if view.settings.get("cloud") == "entities" else cloud_words
    return [asdict(word) for word in cloud(view.collection, view.chosen())]


@callback(
    Output("suggestions", "children"),
    Input("keyword", "value"),
    State("chosen", "data"),
    COLLECTION,
    prevent_initial_call=True,
)
@requires(Role.ANONYMOUS)
def suggest(typed: str | None, query: str, collection: dict[str, str]) -> list[Any]:
    if not typed or not typed.strip():
        return []
    view = open_view(query, collection)
    found = [
        html.Button(html.Span(word), className="choice", **data(count=f"{count:,}"), **toggles("word", word))
        for word, count in suggestions(view.collection, view.chosen(ignoring=["word"]), typed)
    ]
    return found or [html.P("No such keyword in these documents.", className="empty")]


clientside_callback(
    ClientsideFunction("textonic", "cloudFigure"),
    Output("cloud", "figure"),
    [Input(store, "data") for store in CLOUD_STORES],
    prevent_initial_call=True,
)
