"""Confirm the guessed columns, and build. Reading and building both run as background callbacks."""

from dataclasses import asdict
from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, ctx, dcc, html, no_update, set_props

from components.controls import labelled
from components.import_preview import import_preview
from components.map_settings import MAP_SETTINGS, chosen_options, map_settings
from pipeline.errors import UserError
from pipeline.options import MapOptions, ReadOptions
from pipeline.read.corpus import Corpus, make_corpus
from pipeline.read.inputs import read_table
from pipeline.read.table import Columns, Table
from server import jobs, library, uploads

POLL_MILLISECONDS = 300
ROLES = ("id", "title", "date")
CHOICES = (*ROLES, "text", "sheet", "date_order")
NONE = "\N{EM DASH} none \N{EM DASH}"
_DATE_ORDERS = {"dmy": "Day first (31/12/2024)", "mdy": "Month first (12/31/2024)", "ymd": "Year first (24/12/31)"}


def import_form() -> html.Div:
    def choice(label: str, name: str, **options: Any) -> html.Div:
        return html.Div(labelled(label, dbc.Select(id=f"read-{name}", **options)), id=f"read-{name}-field")

    choices = [
        labelled("Name", dbc.Input(id="new-title", maxlength=100)),
        choice("Sheet", "sheet"),
        labelled("Text", dcc.Dropdown(id="read-text", multi=True, clearable=False)),
        choice("Title", "title"),
        choice("Date", "date"),
        choice("Does the day or the month come first?", "date_order", options=_DATE_ORDERS),
        choice("Id", "id"),
        html.Details([html.Summary("More settings"), map_settings(MapOptions())]),
        dbc.Button("Build the landscape", id="build", color="primary"),
    ]
    return html.Div(
        [
            html.Div([dbc.Spinner(size="sm"), "Reading…"], id="reading", className="reading", hidden=True),
            dbc.Alert(id="import-problem", color="danger", is_open=False),
            html.Div([html.Div(choices, className="fields"), html.Div(id="preview")], id="import-form", hidden=True),
        ]
    )


@callback(
    output={name: Output(f"read-{name}", "value") for name in CHOICES},
    inputs={"upload": Input("upload", "data"), "choices": {name: Input(f"read-{name}", "value") for name in CHOICES}},
    running=[(Output("reading", "hidden"), False, True)],
    background=True,
    interval=POLL_MILLISECONDS,
    prevent_initial_call=True,
)
def read(upload: dict[str, str], choices: dict[str, Any]) -> dict[str, Any]:
    """New files, or another sheet, are guessed afresh. Otherwise the user's choices hold."""
    is_new = ctx.triggered_id == "upload"
    options = (
        ReadOptions()
        if is_new
        else ReadOptions(sheet=choices["sheet"])
        if ctx.triggered_id == "read-sheet"
        else _options(choices)
    )
    if is_new:
        set_props("new-title", {"value": upload["title"]})
        set_props("import-form", {"hidden": True})
    try:
        table = read_table(uploads.contents(upload["id"]), options)
        _offer_choices(table)
        corpus = make_corpus(table, options)
        set_props("preview", {"children": import_preview(corpus)})
    except UserError as error:
        set_props("preview", {"children": None})
        _show_problem(str(error))
        return dict.fromkeys(CHOICES) if is_new else dict.fromkeys(CHOICES, no_update)
    _show_problem("")
    set_props("read-date_order-field", {"hidden": not (corpus.ambiguous_date or options.date_order)})
    return _chosen(corpus, table, options)


@callback(
    Output("go-to", "data", allow_duplicate=True),
    inputs={"_clicks": Input("build", "n_clicks")},
    state={
        "upload": State("upload", "data"),
        "title": State("new-title", "value"),
        "choices": {name: State(f"read-{name}", "value") for name in CHOICES},
        "settings": MAP_SETTINGS,
    },
    running=[(Output("import-form", "className"), "building", ""), (Output("job-clock", "interval"), 500, 2000)],
    background=True,
    interval=POLL_MILLISECONDS,
    prevent_initial_call=True,
)
def build(
    _clicks: int, upload: dict[str, str], title: str | None, choices: dict[str, Any], settings: dict[str, Any]
) -> Any:
    """The job list shows its progress and can cancel it, here or in any later tab."""
    title = (title or "").strip() or upload["title"]
    options = {"read": asdict(_options(choices)), "map": asdict(chosen_options(settings, MapOptions()))}
    job = jobs.run(jobs.submit(_free_name(title), title, {"source": "upload", "upload": upload["id"], **options}))
    return f"/c/{job.name}" if job.status == "done" else no_update


def _options(choices: dict[str, Any]) -> ReadOptions:
    id_, title, date = ("" if choices[role] == NONE else choices[role] for role in ROLES)
    return ReadOptions(Columns(id_, title, tuple(choices["text"] or ()), date), choices["date_order"], choices["sheet"])


def _chosen(corpus: Corpus, table: Table, options: ReadOptions) -> dict[str, Any]:
    columns = corpus.read_with.columns
    was_asked = corpus.ambiguous_date or options.date_order
    return {role: getattr(columns, role) or NONE for role in ROLES} | {
        "text": list(columns.text),
        "sheet": next(iter(table.sheets), None),
        "date_order": corpus.read_with.date_order if was_asked else None,
    }


def _offer_choices(table: Table) -> None:
    for role in ROLES:
        set_props(f"read-{role}", {"options": [NONE, *table.cells]})
    set_props("read-text", {"options": list(table.cells)})
    set_props("read-sheet", {"options": table.sheets})
    set_props("read-sheet-field", {"hidden": len(table.sheets) < 2})
    set_props("import-form", {"hidden": False})


def _show_problem(message: str) -> None:
    set_props("import-problem", {"children": message, "is_open": bool(message)})
    set_props("build", {"disabled": bool(message)})


def _free_name(title: str) -> str:
    """An import never replaces a collection."""
    taken = {entry.name for entry in library.entries()} | {
        job.name for job in jobs.noteworthy() if job.status == "working"
    }
    base = library.name_for(title)
    return next(
        name for copy in range(1, len(taken) + 2) if (name := f"{base}-{copy}" if copy > 1 else base) not in taken
    )
