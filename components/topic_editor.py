"""Rename, merge and hide topics."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import ALL, ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html

from components.controls import does, labelled, select_options, swatch
from components.view_state import COLLECTION
from pipeline.store.collection import Collection
from pipeline.topics.edits import LONGEST_NAME, TopicEdits
from pipeline.topics.topic import Topic
from server.access.roles import Role, requires
from server.collections import editing, library

Row = tuple[int, str, str, bool]
"""A topic's id, its name, the id that it is merged into if any, and whether it is hidden."""


def edits_topics(collection: Collection) -> dict[str, Any]:
    """Return the attribute that makes a button open this dialog or, if there is a list, the Topics page."""
    return does("open-topics" if collection.topics.other else "edit-topics")


def topic_editor() -> html.Div:
    hint = "Changes are for everyone, and last when documents are added. Clear a name to get the automatic one back."
    dialog = [
        dbc.ModalHeader(dbc.ModalTitle("Edit topics", id="topics-heading")),
        dbc.ModalBody(id="topic-rows"),
        dbc.ModalFooter(
            [
                html.P(hint, className="hint"),
                html.Button("Make your own list", className="quiet-button text-nowrap", **does("open-topics")),
                dbc.Button("Save", id="save-topics"),
            ],
            className="in-a-row",
        ),
    ]
    return html.Div(
        [
            dbc.Modal(dialog, id="topic-editor", size="lg", scrollable=True, labelledby="topics-heading"),
            *(dcc.Store(id=store) for store in ("editing", "topics-before", "topics-saved")),
        ]
    )


@callback(
    Output("topic-editor", "is_open"),
    Output("topic-rows", "children"),
    Output("topics-before", "data"),
    Input("editing", "data"),
    COLLECTION,
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def open_editor(_opened: object, collection: dict[str, str]) -> tuple[bool, html.Table, list[Row]]:
    entry = library.get(collection["name"])
    edited = entry.open().found_topics
    topics = sorted(
        (edited.by_id[topic.id] for topic in entry.as_built().topics.opening), key=lambda t: t.name.casefold()
    )
    rows = [(topic.id, topic.name, str(edited.merged.get(topic.id, 0)), topic.id in edited.hidden) for topic in topics]
    head = html.Thead(html.Tr([html.Td(), *(html.Th(name, scope="col") for name in ("Name", "Merge into", "Hide"))]))
    body = html.Tbody([_row(topic, row, topics) for topic, row in zip(topics, rows, strict=True)])
    return True, html.Table([head, body], className="topic-rows"), rows


def _row(topic: Topic, row: Row, topics: list[Topic]) -> html.Tr:
    _, name, target, is_hidden = row
    targets = select_options({"0": "—"} | {str(other.id): other.name for other in topics if other is not topic})
    controls = {
        f"Name of {name}": dbc.Input(id={"topic-name": topic.id}, value=name, maxlength=LONGEST_NAME, size="sm"),
        f"Merge {name} into": dbc.Select(targets, target, id={"topic-target": topic.id}, size="sm"),
        f"Hide {name}": dbc.Checkbox(id={"topic-hidden": topic.id}, value=is_hidden),
    }
    cells = [html.Td(labelled(label, control, hidden=True)) for label, control in controls.items()]
    return html.Tr([html.Td(swatch(topic.colour), title=", ".join(topic.keywords)), *cells])


@callback(
    Output("topics-saved", "data"),
    Input("save-topics", "n_clicks"),
    [State({part: ALL}, "value") for part in ("topic-name", "topic-target", "topic-hidden")],
    State("topics-before", "data"),
    COLLECTION,
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def save(
    _clicks: int, names: list[str], targets: list[str], hidden: list[bool], before: list[Row], collection: Any
) -> bool:
    after = list(zip((row[0] for row in before), names, targets, hidden, strict=True))
    editing.edit(collection["name"], "topics", TopicEdits, lambda edits: with_changes(edits, before, after))
    return True


def with_changes(edits: TopicEdits, before: list[Row], after: list[Row]) -> TopicEdits:
    """Apply only what this user changed, so that a colleague's edits in the meantime stay."""
    regrouped = [now for then, now in zip(before, after, strict=True) if tuple(then[2:]) != now[2:]]
    for then, (topic, name, _, _) in zip(before, after, strict=True):
        edits = edits if name == then[1] else edits.renaming(topic, name or "")
    for topic, *_ in regrouped:
        edits = edits.restoring(topic)
    for topic, _, target, is_hidden in regrouped:
        edits = edits.merging(topic, int(target)) if int(target) else edits.hiding(topic) if is_hidden else edits
    return edits


# The link holds the view, so the page comes back as it was, with every panel and array on the new topics.
clientside_callback(ClientsideFunction("textonic", "reload"), Input("topics-saved", "data"), prevent_initial_call=True)
