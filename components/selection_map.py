"""Offer to map the current documents by themselves, and link back to the map that they came from."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import (
    ClientsideFunction,
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    ctx,
    dcc,
    html,
    no_update,
    set_props,
)

from components.controls import icon, icon_button, opens, popup, select_options
from components.view_state import COLLECTION, WHOLE_VIEW, open_view
from pipeline.core.entity_types import NAME_TYPES, TYPES
from server import jobs
from server.access import visible_collections
from server.access.roles import Role, requires
from server.collections.entry import Entry
from server.jobs import selection_maps
from server.jobs.background import POLL_MILLISECONDS


def selection_map_button() -> html.Div:
    label = [icon("closer"), html.Span("Map this selection", id="mapping-label")]
    options = [
        html.H2("Map it by shared entities"),
        dbc.Checklist(select_options(TYPES), list(NAME_TYPES), id="part-types"),
        dbc.Button("Map by entities", id="map-part-by-entities"),
    ]
    children = [
        html.Button(label, id="map-part", className="btn btn-outline-secondary"),
        icon_button("more", "Other ways to map it", **opens("part-options")),
        popup("part-options", "Other ways to map it", [html.Div(options, className="fields")], "beside"),
        dcc.Store(id="part-ready"),
    ]
    return html.Div(children, className="opener part-map")


def parent_link(entry: Entry) -> html.A | None:
    parent = visible_collections.find(entry.parent) if entry.parent else None
    if not parent:
        return None
    return html.A(
        [icon("left"), html.Span(f"Back to {parent.title}")], href=entry.origin, className="quiet-button way-back"
    )


@callback(
    Output("part-ready", "data"),
    Input("map-part", "n_clicks"),
    Input("map-part-by-entities", "n_clicks"),
    State("part-types", "value"),
    WHOLE_VIEW,
    COLLECTION,
    running=[
        *((Output(button, "disabled"), True, False) for button in ("map-part", "map-part-by-entities")),
        (Output("mapping-label", "children"), "Mapping…", "Map this selection"),
    ],
    background=True,
    interval=POLL_MILLISECONDS,
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def map_selection(_clicks: int, _more_clicks: int, types: list[str], query: str, collection: dict[str, str]) -> Any:
    by = (types or list(NAME_TYPES)) if ctx.triggered_id == "map-part-by-entities" else []
    name, job_id = selection_maps.submit_selection_map(
        visible_collections.get(collection["name"]), open_view(query, collection), by
    )
    job = jobs.run(job_id) if job_id else None
    if job and job.status != "done":
        set_props("failure", {"children": job.message, "is_open": job.status == "failed"})
        return no_update
    return f"/c/{name}"


clientside_callback(ClientsideFunction("textonic", "goTo"), Input("part-ready", "data"), prevent_initial_call=True)
