"""List running and failed builds. The list is read from the catalog, so it works in any tab."""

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
    no_update,
    set_props,
)

from components.controls import was_clicked
from server import jobs
from server.access import visible_collections
from server.access.roles import Role, requires
from server.access.visitor import is_configured, is_editor

BUSY_MILLISECONDS, IDLE_MILLISECONDS = 500, 2000
_BUILDING = ("Building {}", "{} could not be built")
_UPDATING = ("Updating {}", "There was a problem updating {}")


def job_list(waiting_for: str = "") -> html.Div:
    """Make the list. With `waiting_for`, the page reloads once that collection is built."""
    return html.Div(
        [
            html.Div(id="jobs"),
            dcc.Interval(id="job-clock", interval=IDLE_MILLISECONDS),
            dcc.Store(id="jobs-listed"),
            dcc.Store(id="waiting-for", data=waiting_for),
            dcc.Store(id="go-to"),
        ]
    )


@callback(Output("job-clock", "interval"), Input("job-clock", "n_intervals"), State("jobs-listed", "data"))
@requires(Role.ANONYMOUS)
def update(_ticks: int, listed: list[str] | None) -> Any:
    """Refresh the list. Cards are remade only when a job starts or ends, so that a click on Cancel is never lost.

    They are not outputs: on a slow line, Dash would drop each answer for the next tick's.
    """
    current = visible_jobs()
    for job in current:
        if f"{job.id} working" in (listed or []):
            set_props(f"stage-{job.id}", {"children": job.message})
            set_props(f"progress-{job.id}", {"value": 100 * job.done})
    summary = [f"{job.id} {job.status}" for job in current]
    if summary == listed:
        return no_update
    set_props("jobs", {"children": list(map(_card, current))})
    set_props("jobs-listed", {"data": summary})
    return BUSY_MILLISECONDS if any(job.status == "working" for job in current) else IDLE_MILLISECONDS


@callback(Input({"stop-job": ALL}, "n_clicks"), prevent_initial_call=True)
@requires(Role.EDITOR)
def stop(_clicks: list[int | None]) -> None:
    if was_clicked():
        jobs.stop(ctx.triggered_id["stop-job"])
        set_props("job-clock", {"n_intervals": 0})


@callback(
    Output("go-to", "data"), Input("jobs-listed", "data"), State("waiting-for", "data"), prevent_initial_call=True
)
@requires(Role.ANONYMOUS)
def open_when_built(_listed: list[str], name: str) -> Any:
    return f"/c/{name}" if name and visible_collections.find(name) else no_update


def visible_jobs() -> list[jobs.Job]:
    """Return the jobs that the visitor may see: all for an editor, and else only that of a public demo."""
    return [
        job for job in jobs.active_or_failed() if is_editor() or (job.order["task"] == "demo" and not is_configured())
    ]


def _card(job: jobs.Job) -> html.Div:
    working = job.status == "working"
    stop_button = dbc.Button(
        "Cancel" if working else "Dismiss",
        id={"stop-job": job.id},
        color="secondary",
        outline=True,
        size="sm",
        className="for-editors",
    )
    doing, failed = _UPDATING if job.order["task"] in ("add", "remove") else _BUILDING
    heading = (doing if working else failed).format(job.title)
    bar = dbc.Progress(id=f"progress-{job.id}", value=100 * job.done)
    return html.Div(
        [html.Strong(heading), html.Span(job.message, id=f"stage-{job.id}"), stop_button, bar if working else None],
        className=f"job {job.status}",
        role="status" if working else "alert",
    )


clientside_callback(ClientsideFunction("textonic", "goTo"), Input("go-to", "data"), prevent_initial_call=True)
