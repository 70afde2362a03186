"""Ask an editor about statements: doubtful ones to teach the list, or random ones to measure it.

The server sends a round of statements. assets/js/topics/teaching.js steps through them, and sends the answers back.
"""

import json
import logging
from typing import Any

import dash_bootstrap_components as dbc
from dash import ClientsideFunction, Input, Output, callback, clientside_callback, dcc, html, set_props

from components.controls import aria, counted, data, does, swatch
from components.overview.panel import empty, panel
from components.topics.state import entry_of, follows_list, problem_note, show_version
from components.view_state import COLLECTION
from pipeline.coding.topic_list import OTHER
from pipeline.core.errors import UserError
from pipeline.core.statements import Part
from pipeline.store.collection import Collection
from pipeline.text.snippets import opening
from server.access.roles import Role, requires
from server.collections.entry import Entry
from server.topics import lists, teaching

ROUND = 10  # statements; the list learns from each round before the next is chosen
CONTEXT = 130  # characters on each side of a statement
LONGEST_QUOTE = 900  # characters; a whole document may run to pages
_TITLES = {"review": "Review doubtful statements", "check": "Check a random sample"}
_QUESTIONS = {
    "review": "The marked topics are Textonic’s guess. Confirm them, or put them right.",
    "check": "Choose its topics. Textonic’s guess is not shown, so that it cannot sway you.",
}
_KEPT = "Your last answers are kept on this page. Open Review or Check to try saving them again."
_KEYS = {"Enter": "choose and go on", "Shift+Enter": "add or remove a topic", "↑ ↓": "move among the topics"}


def teaching_panel() -> html.Section:
    return panel("teach", "Teach and check")


@follows_list("teach", Role.EDITOR)
def show_progress(entry: Entry) -> Any:
    own = lists.current(entry)
    if not own.topics:
        return empty("Once you have a list, you can teach it by example, and measure how often it is right.")
    taught = [
        counted(len(some), noun) for some, noun in [(own.corrections, "answer"), (own.coded, "coded document")] if some
    ]
    checked = [counted(len(own.checks), "statement")] if own.checks else []
    return [
        _offer("review", "Review", "Teach it where it is least sure.", taught),
        _offer("check", "Check", "Measure how often it is right.", checked),
    ]


def _offer(kind: str, label: str, explanation: str, done: list[str]) -> html.Div:
    button = html.Button(label, className="btn btn-outline-secondary", **data(teach=kind))
    so_far = html.Small(f"{' and '.join(done) or 'Nothing'} so far")
    return html.Div([html.P([explanation, so_far]), button], className="offer")


def teaching_dialog() -> html.Div:
    keys = [html.Span([html.Kbd(key), meaning]) for key, meaning in _KEYS.items()]
    body = [
        html.Div(id="round-statements", **aria(live="polite")),
        html.Div(id="round-finder"),
        html.Div(id="round-topics"),
    ]
    steps = [
        html.Button([label, html.Kbd(key, **aria(hidden=True))], className=f"btn btn-{look}", **does(action))
        for action, label, key, look in [
            ("previous-statement", "Back", "←", "outline-secondary"),
            ("skip-statement", "Skip", "→", "outline-secondary"),
            ("answer-statement", "Confirm", "↵", "primary"),
        ]
    ]
    parts = [
        dbc.ModalHeader([dbc.ModalTitle(id="round-title"), html.Span(id="round-progress", role="status")]),
        dbc.ModalBody([*body, html.Div(id="round-problem")]),
        dbc.ModalFooter([html.P(keys, className="keys"), *steps]),
    ]
    dialog = dbc.Modal(parts, id="round-dialog", size="xl", labelledby="round-title", class_name="round", fade=False)
    return html.Div([dialog, dcc.Store(id="round-asked"), dcc.Store(id="round")])


@callback(Output("round", "data"), Input("round-asked", "data"), COLLECTION, prevent_initial_call=True)
@requires(Role.EDITOR)
def next_round(asked: dict[str, Any], collection: dict[str, str]) -> Any:
    """Save the `answers`, and unless the editor `is_leaving`, send more statements, without the `skipped` ones."""
    kind, skipped = asked["kind"], asked["skipped"]
    choose = teaching.check_sample if kind == "check" else teaching.review_queue
    try:
        entry = save_answers(entry_of(collection), asked["answers"])
    except Exception as error:  # the usual advice is to reload, which would lose the answers
        if not isinstance(error, UserError):
            logging.exception("Answers could not be saved")
        problem = str(error) if isinstance(error, UserError) else "Something went wrong on the server."
        if asked["is_leaving"]:
            raise UserError(f"{problem} {_KEPT}" if any(asked["answers"].values()) else problem) from error
        set_props("round-problem", {"children": problem_note(problem)})
        return {"asked": asked["asked"], "state": "failed"}
    if asked["is_leaving"]:
        show_version(entry)
        return {"asked": asked["asked"], "state": "over"}
    rows = [row for row in choose(entry, ROUND + len(skipped)) if row not in skipped][:ROUND]
    statements = [_statement(entry.open(), row, kind) for row in rows]
    content = (
        [html.P(_QUESTIONS[kind], className="hint"), *statements] if rows else empty("Nothing is left to ask about.")
    )
    mark = {"key": str(asked["asked"]), **data(round=str(asked["asked"]))}
    set_props("round-title", {"children": _TITLES[kind]})
    set_props("round-problem", {"children": None})
    set_props("round-statements", {"children": html.Div(content, **mark)})
    set_props("round-topics", {"children": html.Div(_topics(entry), role="group", **aria(label="Topics"), **mark)})
    return {"asked": asked["asked"], "state": "ready"}


def save_answers(entry: Entry, answers: dict[str, dict[str, list[int]]]) -> Entry:
    """Save the topics of each row, by the kind of round. The page sends them all again until they are saved.

    A topic that has been deleted meanwhile is left out, or it would hold up the other answers for good.
    """
    own = teaching.listed(entry)
    known = {*own.ids, *own.merged, own.other}
    for kind, given in answers.items():
        kept = {int(row): left for row, topics in given.items() if (left := [key for key in topics if key in known])}
        if kept:
            entry = (teaching.check if kind == "check" else teaching.correct)(entry, kept)
    return entry


def _statement(collection: Collection, row: int, kind: str) -> html.Blockquote:
    table = collection.statements
    document = collection.documents[int(table.document[row])]
    start, end = int(table.start[row]), int(table.end[row])
    before = after = ""
    if table.part[row] == Part.TEXT:
        before, after = document.text[:start], document.text[end:]
    elif table.part[row] == Part.TITLE:
        after = f" — {document.text}"
    elif document.text and document.title:
        before = f"{document.title} — "
    if len(before) > CONTEXT:
        before = "…" + before[-CONTEXT:].partition(" ")[2]
    if len(after) > CONTEXT:
        after = after[:CONTEXT].rpartition(" ")[0] + "…"
    words = opening(table.text(row, document.title, document.text) or document.title, LONGEST_QUOTE)
    guess = [] if kind == "check" else [topic.id for topic in collection.topics.all_of(row)]
    return html.Blockquote(
        [before, html.Strong(words), after], dir="auto", tabIndex=0, **data(row=str(row), guess=json.dumps(guess))
    )


def _topics(entry: Entry) -> list[html.Button]:
    own, drawn = lists.current(entry), entry.open().topics.by_id
    choices = [
        (topic.id, topic.name, topic.description) for topic in sorted(own.topics, key=lambda each: each.name.casefold())
    ]
    return [
        html.Button(
            [swatch(drawn[key].colour if key in drawn else ""), name],
            title=description or None,
            **data(topic=str(key)),
        )
        for key, name, description in [*choices, (own.other, OTHER, "None of these")]
    ]


clientside_callback(ClientsideFunction("textonic", "showRound"), Input("round", "data"), prevent_initial_call=True)
clientside_callback(
    ClientsideFunction("textonic", "leaveRound"), Input("round-dialog", "is_open"), prevent_initial_call=True
)
