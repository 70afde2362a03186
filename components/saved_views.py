"""Save the current view, list the saved ones, make one public, and show the note of the one that was opened."""

import time
from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, Input, Output, State, callback, ctx, dcc, html, set_props

from components.controls import aria, data, icon_button, labelled, opens, popup, was_clicked
from components.view_state import COLLECTION, WHOLE_VIEW, open_view
from server.access import visible_collections
from server.access.roles import Role, requires
from server.access.visitor import is_editor
from server.collections.entry import Entry
from server.links.view import View
from server.saved import saved_views
from server.saved.saved_views import LONGEST_NAME, LONGEST_NOTE, SavedView

_PUBLIC_WARNING = "Anyone with the link will be able to read and export this view’s documents, with no login."


def views_panel() -> html.Div:
    form = [
        html.H2("Save this view"),
        labelled("View name", dbc.Input(id="view-name", maxlength=LONGEST_NAME, autocomplete="off")),
        labelled("Note", dbc.Textarea(id="view-note", maxlength=LONGEST_NOTE, rows=2)),
        dbc.Button("Save view", id="save-view", color="primary"),
    ]
    stores = [dcc.Store(id=store) for store in ("saving", "views-changed")]
    content = [html.Div(form, className="fields for-editors"), html.Ul(id="saved-views"), *stores]
    button = icon_button("saved", "Saved views", **opens("views"))
    return html.Div([button, popup("views", "Saved views", content)], className="opener")


def saved_note(entry: Entry, view: View) -> dbc.Alert | None:
    if entry.alias:
        saved = saved_views.with_token(entry.alias.removeprefix(visible_collections.PUBLIC))
    else:
        saved = next((each for each in _views_of(entry) if each.slug == view.settings.get("saved")), None)
    if not saved:
        return None
    content = [html.Strong(saved.name), html.P(saved.note) if saved.note else None]
    return dbc.Alert(content, color="light", dismissable=True, className="saved-note over-map")


@callback(
    Output("saved-views", "children"),
    Input("saving", "data"),
    Input("views-changed", "data"),
    COLLECTION,
    prevent_initial_call=True,
)
@requires(Role.ANONYMOUS)
def update(_opened: object, _changed: object, collection: dict[str, str]) -> list[html.Li]:
    return list(map(_item, _views_of(visible_collections.get(collection["name"])))) or [
        html.Li("None yet.", className="empty")
    ]


@callback(
    inputs={
        "_clicks": [
            Input("save-view", "n_clicks"),
            Input("view-name", "n_submit"),
            *(Input({action: ALL}, "submit_n_clicks") for action in ("delete-view", "publish-view", "revoke-view")),
        ]
    },
    state={
        "name": State("view-name", "value"),
        "note": State("view-note", "value"),
        "query": WHOLE_VIEW,
        "collection": COLLECTION,
    },
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def change(_clicks: Any, name: str | None, note: str | None, query: str, collection: dict[str, str]) -> None:
    if not was_clicked():
        return
    owner = visible_collections.get(collection["name"]).name
    if isinstance(ctx.triggered_id, str):
        saved_views.save(owner, name or "", note or "", open_view(query, collection).to_query(without=["embed"]))
        for box in ("view-name", "view-note"):
            set_props(box, {"value": ""})
    else:
        [(action, slug)] = ctx.triggered_id.items()
        if action == "delete-view":
            saved_views.delete(owner, slug)
        else:
            saved_views.set_public(owner, slug, action == "publish-view")
    set_props("views-changed", {"data": time.time()})


def _views_of(entry: Entry) -> list[SavedView]:
    """Return the saved views. Someone who sees only a subset gets none, as a name or note may reveal the rest."""
    return [] if entry.subset else saved_views.of_collection(entry.name)


def _item(saved: SavedView) -> html.Li:
    def button(label: str, **attributes: Any) -> html.Button:
        return html.Button(label, className="quiet-button", **aria(label=f"{label}: {saved.name}"), **attributes)

    def confirmed(label: str, action: str, warning: str) -> dcc.ConfirmDialogProvider:
        return dcc.ConfirmDialogProvider(button(label), id={action: saved.slug}, message=warning)

    public = saved.public_link if is_editor() else ""
    actions: list[Any] = [
        button("Copy link", **data(copy=saved.link)),
        button("Copy embed code", **data(embed=public or saved.link)),
    ]
    if public:
        actions += [
            button("Copy public link", **data(copy=public)),
            confirmed("Revoke", "revoke-view", "The public link will stop working."),
        ]
    elif is_editor():
        actions.append(confirmed("Make public", "publish-view", _PUBLIC_WARNING))
    if is_editor():
        actions.append(confirmed("Delete", "delete-view", f"Delete “{saved.name}”? Its links will stop working."))
    return html.Li(
        [html.A(saved.name, href=saved.link), html.P(saved.note), html.Footer(actions)],
        key=f"{saved.slug} {bool(public)}",
    )
