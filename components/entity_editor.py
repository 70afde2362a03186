"""Correct an entity: retype it, merge it into another, remove it, or mark one that was missed."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import (
    ALL,
    ClientsideFunction,
    Input,
    Output,
    State,
    callback,
    clientside_callback,
    ctx,
    dcc,
    html,
    set_props,
)

from components.controls import aria, labelled, select_options, was_clicked
from components.view_state import COLLECTION, open_view
from pipeline.core.entity_types import TYPES
from pipeline.entities.edits import EntityEdits
from pipeline.entities.entity import LONGEST_NAME, key_of, name_of, type_of
from pipeline.query.entities import commonest
from server.access.roles import Role, requires
from server.collections.editing import edit

SUGGESTED = 1500
_HINT = "To merge two, give this one the other’s name and type. Changes are for everyone, and outlast additions."


def entity_editor() -> html.Div:
    name = dbc.Input(id="entity-name", maxlength=LONGEST_NAME, list="entity-names", autocomplete="off")
    kind = dbc.Select(select_options({each: each.capitalize() for each in TYPES}), id="entity-type")
    body = [
        html.Div([labelled("Entity name", name), labelled("Entity type", kind)], className="fields"),
        html.Datalist(id="entity-names"),
        html.P(_HINT, className="hint"),
        html.Div(id="entity-history"),
    ]
    buttons = [
        dbc.Button("Remove entity", id="remove-entity", color="secondary", outline=True),
        dbc.Button("Save entity", id="save-entity"),
    ]
    dialog = [dbc.ModalHeader(dbc.ModalTitle(id="entity-heading")), dbc.ModalBody(body), dbc.ModalFooter(buttons)]
    stores = [dcc.Store(id=store) for store in ("entity-editing", "entity-saved")]
    return html.Div([dbc.Modal(dialog, id="entity-editor", centered=True, labelledby="entity-heading"), *stores])


@callback(Output("entity-editor", "is_open"), Input("entity-editing", "data"), COLLECTION, prevent_initial_call=True)
@requires(Role.EDITOR)
def open_editor(editing: dict[str, str], collection: dict[str, str]) -> bool:
    """Open the dialog. `editing` has the `key` of an entity, or else the `text` that was selected in the reader."""
    stored, key = open_view("", collection).collection, editing.get("key", "")
    names = dict.fromkeys(name_of(each) for each, _ in commonest(stored, stored.mapped, SUGGESTED))
    set_props("entity-heading", {"children": f"Edit {name_of(key)}" if key else "Mark an entity"})
    set_props("entity-name", {"value": name_of(key) or editing.get("text", "")})
    set_props("entity-type", {"value": type_of(key) or "person"})
    set_props("entity-names", {"children": [html.Option(value=name) for name in names]})
    set_props("remove-entity", {"disabled": not key})
    set_props("entity-history", {"children": _history(stored.annotations.entities)})
    return True


def _history(edits: EntityEdits) -> html.Details | None:
    said = dict.fromkeys(edits.marked, "was marked")
    said |= {
        key: f"is now {name_of(new)} ({type_of(new)})" if new else "was removed" for key, new in edits.renamed.items()
    }
    lines = [
        html.P(
            [
                f"{name_of(key)} {what}. ",
                html.Button(
                    "Undo", id={"undo-entity": key}, className="quiet-button", **aria(label=f"Undo: {name_of(key)}")
                ),
            ],
            className="hint",
        )
        for key, what in said.items()
    ]
    return html.Details([html.Summary("Earlier changes"), *lines]) if lines else None


@callback(
    inputs={
        "_clicks": [Input(button, "n_clicks") for button in ("save-entity", "remove-entity", {"undo-entity": ALL})]
    },
    state={
        "editing": State("entity-editing", "data"),
        "name": State("entity-name", "value"),
        "kind": State("entity-type", "value"),
        "collection": COLLECTION,
    },
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def save(_clicks: Any, editing: dict[str, str], name: str | None, kind: str, collection: dict[str, str]) -> None:
    if not was_clicked():
        return
    trigger = ctx.triggered_id

    def change(edits: EntityEdits) -> EntityEdits:
        if isinstance(trigger, dict):
            return edits.undoing(trigger["undo-entity"])
        if "key" not in editing:
            return edits.marking(key_of(kind, name or ""))
        return edits.renaming(editing["key"], "" if trigger == "remove-entity" else key_of(kind, name or ""))

    edit(collection["name"], "entities", EntityEdits, change)
    set_props("entity-saved", {"data": True})


clientside_callback(ClientsideFunction("textonic", "reload"), Input("entity-saved", "data"), prevent_initial_call=True)
