"""Show a task's form beside what it would do, and save it. assets/js/topics/page.js says when to ask again."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, dcc, html, set_props

from components.controls import aria
from components.overview.panel import empty
from components.topics.effects import effects_of
from components.topics.fields import FIELDS, typed_values
from components.topics.state import entry_of, problem_note, show_version
from components.topics.tasks import TASKS, Task, Unfinished
from components.view_state import COLLECTION
from pipeline.core.errors import UserError
from server.access.roles import Role, requires
from server.topics import lists

_TASK = State("topic-task", "data")
_STALE = (
    "Someone else changed the topics while this was open{latest}, so nothing was saved. What you typed is still here. "
    "Look at its effect on the list as it is now, and save again."
)


def task_dialog() -> html.Div:
    effect = html.Section(
        [html.H3("What would change"), html.Div(id="task-effect", tabIndex=0, **aria(live="polite"))],
        **aria(label="What would change"),
    )
    buttons = [
        html.Div(id="task-problem"),
        dbc.Button("Cancel", id="cancel-task", color="secondary", outline=True),
        dbc.Button("Save", id="save-task"),
    ]
    parts = [
        dbc.ModalHeader(dbc.ModalTitle(id="task-title")),
        dbc.ModalBody([html.Div(id="task-form", tabIndex=0), effect]),
        dbc.ModalFooter(buttons),
    ]
    # A stray click beside the dialog must not throw away what was typed.
    dialog = dbc.Modal(
        parts, id="task-dialog", size="xl", backdrop="static", labelledby="task-title", class_name="task"
    )
    return html.Div([dialog, *(dcc.Store(id=store) for store in ("task-asked", "topic-task", "task-typed"))])


@callback(
    Output("topic-task", "data"),
    Output("task-form", "children"),
    Output("task-dialog", "is_open"),
    Input("task-asked", "data"),
    COLLECTION,
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def open_task(task: Task, collection: dict[str, str]) -> tuple[Task, html.Div, bool]:
    entry = entry_of(collection)
    form = TASKS[task["kind"]][0](entry, task)
    set_props("task-title", {"children": form.title})
    set_props("save-task", {"children": form.button})
    set_props("task-problem", {"children": None})
    set_props("task-effect", {"children": empty("Working it out…")})
    return task | form.noted | {"seen": entry.list_version}, html.Div(form.fields, key=str(task["asked"])), True


@callback(Input("topic-file", "contents"), State("topic-file", "filename"), _TASK, prevent_initial_call=True)
@requires(Role.EDITOR)
def take_file(contents: str | None, name: str, task: Task) -> None:
    if contents:
        set_props("topic-task", {"data": task | {"file": name, "contents": contents}})
        set_props("topic-file-name", {"children": name})
        set_props("task-problem", {"children": None})


@callback(
    Output("task-effect", "children"),
    Input("topic-task", "data"),
    Input("task-typed", "data"),
    FIELDS,
    COLLECTION,
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def preview(task: Task, _typed: object, _fields: object, collection: dict[str, str]) -> Any:
    try:
        entry = entry_of(collection)
        change, _ = TASKS[task["kind"]][1](entry, task, typed_values())
        return effects_of(entry, change, task.get("topic"))
    except Unfinished as prompt:
        return empty(str(prompt))
    except UserError as problem:
        return problem_note(problem)


@callback(
    Input("save-task", "n_clicks"),
    FIELDS,
    _TASK,
    COLLECTION,
    running=[(Output("save-task", "disabled"), True, False)],
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def save(_clicks: int, _fields: object, task: Task, collection: dict[str, str]) -> None:
    try:
        entry = entry_of(collection)
        show_version(lists.save(entry, *TASKS[task["kind"]][1](entry, task, typed_values()), seen=task["seen"]))
        set_props("task-dialog", {"is_open": False})
    except lists.StaleList:
        entry = entry_of(collection)
        latest = "".join(f" ({version.summary})" for version in lists.history(entry)[:1])
        set_props("task-problem", {"children": problem_note(_STALE.format(latest=latest))})
        set_props("topic-task", {"data": task | {"seen": entry.list_version}})
        show_version(entry)
    except UserError as problem:
        set_props("task-problem", {"children": problem_note(problem)})
