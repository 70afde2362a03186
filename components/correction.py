"""Let an editor correct a statement's topic or sentiment in the reader. One click on the right one saves it."""

from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, dcc, html, set_props

from components.controls import aria, data, icon, swatch
from components.correction_buttons import sentiment_choices
from components.topics.state import entry_of, problem_note
from components.view_state import COLLECTION
from pipeline.coding.topic_list import OTHER
from pipeline.core.errors import UserError
from pipeline.query.sentiment import LABELS
from pipeline.query.statements import quotes
from pipeline.store.collection import Collection
from pipeline.text.snippets import opening
from server.access.roles import Role, requires
from server.collections.entry import Entry
from server.topics import lists, teaching

LONGEST_QUOTE = 200  # characters
_LEARNS = "A correction always stands, and similar statements learn from it."
_STARTS_A_LIST = "Correcting a topic makes the found topics your own list, on the Topics page."
_STARTED_A_LIST = "The found topics are now your own list."


def correction_dialog() -> html.Div:
    """assets/js/topics/correction.js opens it, and passes on what is clicked in it."""
    parts = [
        dbc.ModalHeader(dbc.ModalTitle("Correct this", id="correction-title")),
        dbc.ModalBody([html.Div(id="correction-choices"), html.Div(id="correction-problem")]),
    ]
    undo = html.Button("Undo", id="undo-correction", className="quiet-button")
    return html.Div(
        [
            dbc.Modal(parts, id="correction", labelledby="correction-title", class_name="correction", fade=False),
            dbc.Alert([html.Span(id="correction-said"), undo], id="correction-note", is_open=False, dismissable=True),
            *(dcc.Store(id=store) for store in ("correcting", "correction-chosen", "offer-chosen", "corrected")),
        ]
    )


@callback(
    Output("correction", "is_open"),
    Output("correction-choices", "children"),
    Input("correcting", "data"),
    COLLECTION,
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def open_dialog(asked: dict[str, Any], collection: dict[str, str]) -> tuple[bool, list[Any]]:
    """The reader joins neighbours that are marked alike, so there may be several `rows` to choose among."""
    entry, rows = entry_of(collection), asked["rows"]
    shown = entry.open()
    texts = [opening(text, LONGEST_QUOTE) for text in quotes(shown, np.array(rows))]
    options = [{"value": row, "label": f"“{text}”"} for row, text in zip(rows, texts, strict=True)]
    set_props("correction-problem", {"children": None})
    return True, [
        html.Div(dbc.Checklist(options, rows, id="correction-rows"), hidden=len(rows) == 1),
        html.P(html.Q(texts[0]), dir="auto") if len(rows) == 1 else None,
        _sentiments(shown, rows[0]),
        _topics(entry, rows[0]),
        html.P(_LEARNS if shown.topics.other else _STARTS_A_LIST, className="hint"),
    ]


def _sentiments(collection: Collection, row: int) -> html.Fieldset | None:
    if collection.dots.sentiment is None or not collection.mapped[row]:
        return None
    buttons = map(html.Span, sentiment_choices(float(collection.dots.sentiment[row])))
    return html.Fieldset([html.Legend("Sentiment"), *buttons])


def _topics(entry: Entry, row: int) -> html.Fieldset:
    topics = entry.open().topics
    names = {topic.id: topic.name for topic in lists.current(entry).topics or topics.opening}
    now = {topic.id for topic in topics.all_of(row)}

    def choice(key: int, name: str) -> html.Span:
        colour = swatch(topics.by_id[key].colour if key in topics.by_id else "")
        only = html.Button([colour, name], **data(choice=f"only {key}"), **aria(pressed=key in now))
        action, label, sign = (
            ("remove", f"Remove {name}", "close") if key in now else ("add", f"Add {name} as well", "plus")
        )
        too = html.Button(icon(sign), title=label, **aria(label=label), **data(choice=f"{action} {key}"))
        return html.Span([only, too if key in names else None])

    ordered = sorted(names.items(), key=lambda pair: pair[1].casefold())
    return html.Fieldset([html.Legend("Topic"), *(choice(*pair) for pair in [*ordered, (topics.other or 0, OTHER)])])


@callback(Input("correction-chosen", "data"), State("correction-rows", "value"), COLLECTION, prevent_initial_call=True)
@requires(Role.EDITOR)
def save(chosen: dict[str, str], rows: list[int], collection: dict[str, str]) -> None:
    try:
        _correct(entry_of(collection), rows, chosen["choice"])
    except UserError as problem:
        set_props("correction-problem", {"children": problem_note(problem)})
    else:
        set_props("correction", {"is_open": False})


@callback(
    Input("offer-chosen", "data"),
    COLLECTION,
    running=[(Output("documents", "className"), "documents correcting", "documents")],
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def save_offer(chosen: dict[str, Any], collection: dict[str, str]) -> None:
    """Save a correction that was offered beside the statement, with no dialog."""
    _correct(entry_of(collection), chosen["rows"], chosen["choice"])


def _correct(entry: Entry, rows: list[int], choice: str) -> None:
    if not rows:
        raise UserError("Tick the statements to correct.")
    action, value = choice.split()
    had_list = bool(entry.open().topics.other)
    if action == "sentiment":
        saved, said = teaching.correct_sentiment(entry, rows, value), LABELS[value]
    else:
        saved = teaching.correct(entry, {row: _topics_after(entry, row, action, int(value)) for row in rows})
        said = ", ".join(topic.name for topic in saved.open().topics.all_of(rows[0])) or "no topic"
    if saved.list_version != entry.list_version:
        started = f" {_STARTED_A_LIST}" if saved.open().topics.other and not had_list else ""
        set_props("correction-said", {"children": f"Corrected to {said}.{started}"})
        set_props("correction-note", {"is_open": True})
        _show(saved)


def _topics_after(entry: Entry, row: int, action: str, topic_id: int) -> list[int]:
    """While there is no list, Other has the id 0."""
    others = [] if action == "only" else [each.id for each in entry.open().topics.all_of(row) if each.id != topic_id]
    return [*others, topic_id] if topic_id and action != "remove" else others


@callback(Input("undo-correction", "n_clicks"), State("corrected", "data"), COLLECTION, prevent_initial_call=True)
@requires(Role.EDITOR)
def undo(clicks: int | None, corrected: dict[str, str], collection: dict[str, str]) -> None:
    if clicks:
        _show(lists.undo(entry_of(collection), corrected["version"]))
        set_props("correction-note", {"is_open": False})


def _show(entry: Entry) -> None:
    set_props("corrected", {"data": {"api": entry.api, "version": entry.list_version}})


clientside_callback(ClientsideFunction("textonic", "corrected"), Input("corrected", "data"), prevent_initial_call=True)
