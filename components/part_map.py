"""Lay the current documents out again by themselves, and come back."""

from typing import Any

from dash import (
    ClientsideFunction,
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    dcc,
    html,
    no_update,
    set_props,
)

from components.controls import icon
from components.view_state import COLLECTION, open_view
from server import jobs, library, parts
from server.background import POLL_MILLISECONDS


def part_map_button() -> html.Div:
    button = html.Button(
        [icon("closer"), html.Span("Map this selection", id="mapping-label")],
        id="map-part",
        className="btn btn-outline-secondary",
    )
    return html.Div([button, dcc.Store(id="part-ready")], className="part-map")


def way_back(entry: library.Entry) -> html.A | None:
    parent = library.find(entry.parent) if entry.parent else None
    if not parent:
        return None
    return html.A([icon("left"), f"Back to {parent.title}"], href=entry.origin, className="quiet-button way-back")


@callback(
    Output("part-ready", "data"),
    Input("map-part", "n_clicks"),
    State("chosen", "data"),
    COLLECTION,
    running=[
        (Output("map-part", "disabled"), True, False),
        (Output("mapping-label", "children"), "Mapping…", "Map this selection"),
    ],
    background=True,
    interval=POLL_MILLISECONDS,
    prevent_initial_call=True,
)
def map_part(_clicks: int, query: str, collection: dict[str, str]) -> Any:
    name, job_id = parts.order_map(library.get(collection["name"]), open_view(query, collection))
    job = jobs.run(job_id) if job_id else None
    if job and job.status != "done":
        set_props("failure", {"children": job.message, "is_open": job.status == "failed"})
        return no_update
    return f"/c/{name}"


clientside_callback(ClientsideFunction("textonic", "goTo"), Input("part-ready", "data"), prevent_initial_call=True)
