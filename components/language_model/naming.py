"""Let an editor choose topics for a model to name. They are sent one at a time, so that no request takes long."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, dcc, html, set_props

from components.controls import aria, counted
from components.language_model.consent import destination, excerpt_list, may_ask
from components.topics.state import entry_of
from components.view_state import COLLECTION
from pipeline.core.errors import UserError
from server.access.roles import Role, requires
from server.language_model import names
from server.language_model.excerpts import fingerprint
from server.language_model.service import Nonsense, configured
from server.topics.teaching import listed

Run = dict[str, Any]
"""It has the ids that are `waiting`, the `answers` so far, and the `click` on Send that began it."""

_AGREED = State("naming-agreed", "data")


def naming_button() -> dbc.Button | None:
    label = "Name with a language model…"
    return dbc.Button(label, id="open-naming", color="secondary", outline=True) if may_ask() else None


def naming_dialog() -> html.Div | None:
    if not may_ask():
        return None
    footer = [
        html.P(id="naming-status", className="hint", role="status"),
        dbc.Button("Cancel", id="cancel-naming", color="secondary", outline=True),
        dbc.Button("Send", id="send-for-names"),
    ]
    parts = [
        dbc.ModalHeader(dbc.ModalTitle("Name and describe topics", id="naming-heading")),
        dbc.ModalBody(id="naming-consent"),
        dbc.ModalFooter(footer, className="in-a-row"),
    ]
    dialog = dbc.Modal(
        parts, id="naming-dialog", size="lg", scrollable=True, backdrop="static", labelledby="naming-heading"
    )
    return html.Div([dialog, *(dcc.Store(id=f"naming-{part}") for part in ("agreed", "run", "answered"))])


@callback(Input("open-naming", "n_clicks"), COLLECTION, prevent_initial_call=True)
@requires(Role.EDITOR)
def show_what_is_sent(_clicks: int, collection: dict[str, str]) -> None:
    service, entry = configured(), entry_of(collection)
    opened, topic_list = entry.open(), listed(entry)
    excerpts = {topic.id: names.excerpts_for(opened, topic) for topic in names.nameable(opened)}
    labels = {key: opened.topics.by_id[key].name for key in excerpts}
    # Names that people gave, or that a model gave before, are not ticked.
    unnamed = [key for key, name in labels.items() if name in topic_list.automatic - topic_list.by_model]
    options = [{"value": key, "label": name} for key, name in labels.items()]
    texts = [html.Details([html.Summary(labels[key]), excerpt_list(own)]) for key, own in excerpts.items()]
    content = [
        destination(service, f"up to {names.EXCERPTS} statements of each ticked topic"),
        html.Button("Tick all or none", id="tick-topics", className="quiet-button"),
        html.Div(
            dbc.Checklist(options, unnamed, id="topics-to-name", className="topics-to-name"),
            role="group",
            **aria(label="Topics to name"),
        ),
        html.Details([html.Summary("Read the text that is sent"), *texts], className="sent-texts"),
        html.P("Nothing changes until you have looked at the proposals and saved them.", className="hint"),
    ]
    set_props("naming-agreed", {"data": {str(key): fingerprint(service, own) for key, own in excerpts.items()}})
    set_props("naming-consent", {"children": content})
    set_props("naming-run", {"data": None})
    _show("")
    set_props("naming-dialog", {"is_open": True})


@callback(
    Output("topics-to-name", "value"),
    Input("tick-topics", "n_clicks"),
    State("topics-to-name", "options"),
    State("topics-to-name", "value"),
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def tick_all_or_none(_clicks: int, options: list[dict[str, Any]], chosen: list[int]) -> list[int]:
    return [] if len(chosen) == len(options) else [option["value"] for option in options]


@callback(Input("send-for-names", "n_clicks"), State("topics-to-name", "value"), prevent_initial_call=True)
@requires(Role.EDITOR)
def start(click: int, chosen: list[int]) -> None:
    if chosen:
        _go_on({"waiting": chosen, "answers": [], "click": click})
    else:
        _show("Tick at least one topic.")


@callback(Input("naming-run", "data"), _AGREED, COLLECTION, prevent_initial_call=True)
@requires(Role.EDITOR)
def ask_for_one(run: Run | None, agreed: dict[str, str], collection: dict[str, str]) -> None:
    """Nonsense concerns one topic. Any other failure would come again, so it ends the run."""
    if not run:
        return
    topic, *waiting = run["waiting"]
    try:
        answers = [{"topic": topic} | names.propose(entry_of(collection), topic, agreed[str(topic)]).model_dump()]
    except Nonsense as problem:
        answers = [{"topic": topic, "problem": str(problem)}]
    except UserError as problem:
        answers, waiting = [{"topic": key, "problem": str(problem)} for key in run["waiting"]], []
    set_props("naming-answered", {"data": run | {"waiting": waiting, "answers": run["answers"] + answers}})


@callback(
    Input("naming-answered", "data"),
    State("naming-run", "data"),
    State("naming-dialog", "is_open"),
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def take_answer(run: Run, current: Run | None, is_open: bool) -> None:
    """Go on to the next topic or to the proposals, unless the editor has closed the dialog since this run began."""
    if not is_open or not current or current["click"] != run["click"]:
        return
    if run["waiting"]:
        _go_on(run)
    elif all("problem" in answer for answer in run["answers"]):
        _show(html.Span(f"The names stay. {run['answers'][-1]['problem']}", className="text-danger-emphasis"))
    else:
        set_props("naming-dialog", {"is_open": False})
        task = {"kind": "proposed", "answers": run["answers"], "asked": f"names {run['click']}"}
        set_props("task-asked", {"data": task})


@callback(Output("naming-dialog", "is_open"), Input("cancel-naming", "n_clicks"), prevent_initial_call=True)
@requires(Role.EDITOR)
def cancel(_clicks: int) -> bool:
    return False


def _go_on(run: Run) -> None:
    done = len(run["answers"])
    _show(f"Naming {done + 1} of {counted(done + len(run['waiting']), 'topic')}…", is_running=True)
    set_props("naming-run", {"data": run})


def _show(status: Any, is_running: bool = False) -> None:
    set_props("naming-status", {"children": status})
    set_props("send-for-names", {"disabled": is_running})
