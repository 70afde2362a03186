"""Saved views: name the current one, list them, and show the note of the one that was opened."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, set_props

from components.controls import aria, data, icon_button, labelled, opens, popup
from components.view_state import COLLECTION, open_view
from pipeline.query.view import View
from server import saved_views
from server.saved_views import LONGEST_NAME, LONGEST_NOTE, SavedView


def views_panel() -> html.Div:
    form = [
        html.H2("Save this view"),
        labelled("View name", dbc.Input(id="view-name", maxlength=LONGEST_NAME, autocomplete="off")),
        labelled("Note", dbc.Textarea(id="view-note", maxlength=LONGEST_NOTE, rows=2)),
        dbc.Button("Save view", id="save-view", color="primary"),
    ]
    content = [html.Div(form, className="fields"), html.Ul(id="saved-views"), dcc.Store(id="saving")]
    button = icon_button("saved", "Saved views", **opens("views"))
    return html.Div([button, popup("views", "Saved views", content)], className="opener")


def saved_note(name: str, view: View) -> dbc.Alert | None:
    saved = saved_views.find(view.settings["saved"]) if "saved" in view.settings else None
    if not saved or saved.collection != name:
        return None
    content = [html.Strong(saved.name), html.P(saved.note) if saved.note else None]
    return dbc.Alert(content, color="light", dismissable=True, className="saved-note over-map")


@callback(
    Output("saved-views", "children"),
    Input("saving", "data"),
    Input("save-view", "n_clicks"),
    Input("view-name", "n_submit"),
    Input({"delete-view": ALL}, "submit_n_clicks"),
    State("view-name", "value"),
    State("view-note", "value"),
    COLLECTION,
    prevent_initial_call=True,
)
def update(
    saving: dict[str, str], _clicks: int, _submits: int, _deletions: Any, name: str, note: str, collection: Any
) -> list[html.Li]:
    trigger = ctx.triggered_id if ctx.triggered[0]["value"] else None
    if trigger in ("save-view", "view-name"):
        query = open_view(saving["query"], collection).to_query(without=["embed"])
        saved_views.save(collection["name"], name or "", note or "", query)
        for box in ("view-name", "view-note"):
            set_props(box, {"value": ""})
    elif isinstance(trigger, dict):
        saved_views.delete(collection["name"], trigger["delete-view"])
    return list(map(_item, saved_views.of_collection(collection["name"])))


def _item(saved: SavedView) -> html.Li:
    def button(label: str, **attributes: Any) -> html.Button:
        return html.Button(label, className="quiet-button", **aria(label=f"{label}: {saved.name}"), **attributes)

    warning = f"Delete “{saved.name}”? Its short link will stop working."
    actions = [
        button("Copy link", **data(copy=saved.link)),
        button("Copy embed code", **data(embed=saved.link)),
        dcc.ConfirmDialogProvider(button("Delete"), id={"delete-view": saved.slug}, message=warning),
    ]
    return html.Li([html.A(saved.name, href=saved.link), html.P(saved.note), html.Footer(actions)], key=saved.slug)
