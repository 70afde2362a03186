"""Confirm the guessed columns, and build. Reading and building both run as background callbacks."""

from dataclasses import asdict
from typing import Any

import dash_bootstrap_components as dbc
from dash import Input, Output, State, callback, ctx, dcc, html, no_update, set_props

from components.controls import labelled, select_options
from components.import_preview import describe_plan, import_preview
from components.map_settings import MAP_SETTINGS, chosen_options, chosen_score, map_settings, score_choices
from components.mask_offer import mask_offer, show_personal_data
from pipeline.build.preview import preview
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.read.corpus import Corpus
from pipeline.read.inputs import corpus_from, read_table
from pipeline.read.lines import LINE
from pipeline.read.options import ReadOptions
from pipeline.read.table import FILE, PICTURE, Columns, Table
from server import jobs
from server.access.roles import Role, requires
from server.collections import library
from server.collections.entry import Entry
from server.collections.names import name_for
from server.jobs import uploads
from server.jobs.background import POLL_MILLISECONDS

ROLES = ("id", "title", "date")
CHOICES = (*ROLES, "text", "hierarchy", "sheet", "lines", "date_order", "passages")
NONE = "\N{EM DASH} none \N{EM DASH}"
_DATE_ORDERS = {"dmy": "Day first (31/12/2024)", "mdy": "Month first (12/31/2024)", "ymd": "Year first (24/12/31)"}
_LINES = {"file": "Each file", "line": "Each line"}
_REGUESSING = ("upload", "read-sheet", "read-lines")  # these bring other columns
_PASSAGES = {"0": "Keep whole", "80": "Cut into short passages", "200": "Cut into passages", "500": "Cut into pages"}


def import_form(target: Entry | None) -> html.Div:
    """Make the form. With a `target`, the documents are added to that collection, and its settings hold."""

    def choice(label: str, name: str, **options: Any) -> html.Div:
        return html.Div(labelled(label, dbc.Select(id=f"read-{name}", **options)), id=f"read-{name}-field")

    choices = [
        choice("Sheet", "sheet"),
        choice("One document is", "lines", options=select_options(_LINES)),
        labelled("Text", dcc.Dropdown(id="read-text", multi=True, clearable=False)),
        choice("Title", "title"),
        choice("Date", "date"),
        choice("Does the day or the month come first?", "date_order", options=select_options(_DATE_ORDERS)),
        choice("Id", "id"),
        labelled(
            "Hierarchy: a path, or columns from the top down",
            dcc.Dropdown(id="read-hierarchy", multi=True, placeholder="None"),
        ),
        choice("Long documents", "passages", options=select_options(_PASSAGES)),
        html.Details([html.Summary("More settings"), map_settings(MapOptions())], hidden=bool(target)),
    ]
    keep = dbc.Input(id="keep", type="number", min=1, step=1, placeholder="All")
    timeline = target and target.open().timeline
    start = [
        html.Div(labelled("Name", dbc.Input(id="new-title", maxlength=100)), hidden=bool(target)),
        html.Div(
            labelled(f"Keep only the last … {timeline.unit if timeline else 'period'}s", keep), hidden=not timeline
        ),
        dbc.Button("Add to the landscape" if target else "Build the landscape", id="build"),
    ]
    masking = mask_offer(is_required=bool(target and target.open().read_options.mask))
    found = html.Div([html.P(id="plan", className="plan", role="status"), masking, html.Div(id="preview")])
    form = [html.Div(start, className="start"), html.Div(choices, className="fields"), found]
    return html.Div(
        [
            html.Div([dbc.Spinner(size="sm"), "Reading…"], id="reading", className="reading", hidden=True),
            dcc.Store(id="target", data=target.name if target else None),
            dcc.Store(id="guessed"),
            dbc.Alert(id="import-problem", color="danger", is_open=False),
            html.Div(form, id="import-form", hidden=True),
        ]
    )


@callback(
    # A dropdown drops a value that its options lack, so the text columns must arrive together with the choice.
    output=[
        [Output(f"read-{name}", "options") for name in ("text", "hierarchy")],
        {name: Output(f"read-{name}", "value") for name in CHOICES},
    ],
    inputs={
        "upload": Input("upload", "data"),
        "choices": {name: Input(f"read-{name}", "value") for name in CHOICES},
        "mask": Input("read-mask", "value"),
    },
    state={"target": State("target", "data")},
    running=[(Output("reading", "hidden"), False, True)],
    background=True,
    interval=POLL_MILLISECONDS,
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def read(upload: dict[str, str], choices: dict[str, Any], mask: bool, target: str | None) -> list[Any]:
    """Read the upload and preview it. Columns are guessed afresh for new files or another sheet, and else kept."""
    if ctx.triggered_id in _REGUESSING:
        kept = () if ctx.triggered_id == "upload" else ("sheet", "lines")
        choices = {name: choices[name] if name in kept else None for name in CHOICES}
    options, table = _options(choices, mask), Table()
    if ctx.triggered_id == "upload":
        set_props("new-title", {"value": upload["title"]})
    try:
        previous_read_options = library.get(target).open().read_options if target else None
        with uploads.contents(upload["id"]) as paths:
            table = read_table(paths, options, previous_read_options)
        _offer_choices(table)
        corpus = corpus_from(table, options, previous_read_options)
    except UserError as error:
        _show(None, None, problem=str(error))
        return [[_names(table) or no_update] * 2, choices]
    found = preview(corpus)
    guessed = {"unit": found["unit"], "score": found["columns"]["score"]}
    if target:
        method = library.get(target).open().method
        guessed = {"unit": method.unit, "score": method.score}
    show_personal_data(corpus.personal_data)
    _show(import_preview(corpus, found), guessed)
    fresh = {"value": "auto"} if ctx.triggered_id in _REGUESSING else {}
    set_props("map-score", {"options": select_options(score_choices(found["numbers"]))} | fresh)
    order = corpus.read_with.date_order
    set_props("read-date_order-field", {"hidden": not (order or options.date_order)})
    set_props("read-date_order", {"placeholder": _DATE_ORDERS.get(order or "", "")})
    return [[_names(table)] * 2, _chosen(corpus, options)]


@callback(
    Output("plan", "children"),
    Input("guessed", "data"),
    *(Input(f"map-{name}", "value") for name in ("unit", "score", "similarity")),
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def show_plan(guessed: dict[str, Any] | None, unit: str, score: str, similarity: str) -> str:
    """Describe the guessed unit and score, or those that were chosen in their place."""
    if not guessed:
        return ""
    if similarity == "entities":  # they belong to whole documents
        unit = "document"
    chosen = chosen_score(score)
    return describe_plan(guessed["unit"] if unit == "auto" else unit, guessed["score"] if chosen is None else chosen)


@callback(
    Output("go-to", "data", allow_duplicate=True),
    inputs={"_clicks": Input("build", "n_clicks")},
    state={
        "upload": State("upload", "data"),
        "title": State("new-title", "value"),
        "target": State("target", "data"),
        "keep": State("keep", "value"),
        "choices": {name: State(f"read-{name}", "value") for name in CHOICES},
        "mask": State("read-mask", "value"),
        "settings": MAP_SETTINGS,
    },
    running=[(Output("import-form", "className"), "building", ""), (Output("job-clock", "interval"), 500, 2000)],
    background=True,
    interval=POLL_MILLISECONDS,
    prevent_initial_call=True,
)
@requires(Role.EDITOR)
def build(
    _clicks: int,
    upload: dict[str, str],
    title: str | None,
    target: str | None,
    keep: float | None,
    choices: dict[str, Any],
    mask: bool,
    settings: dict[str, Any],
) -> Any:
    """Build or add, and then open the collection. The job list shows progress and can cancel it, in any tab."""
    order = {"upload": upload["id"], "read": asdict(_options(choices, mask))}
    if target:
        job_id = jobs.submit(
            target, library.get(target).title, order | {"task": "add", "keep": keep and max(1, int(keep))}
        )
    else:
        title = (title or "").strip() or upload["title"]
        job_id = jobs.submit(
            _free_name(title), title, order | {"task": "build", "map": asdict(chosen_options(settings, MapOptions()))}
        )
    job = jobs.run(job_id)
    return f"/c/{job.name}" if job.status == "done" else no_update


def _options(choices: dict[str, Any], mask: bool) -> ReadOptions:
    id_, title, date = ("" if choices[role] == NONE else choices[role] for role in ROLES)
    hierarchy = () if choices["hierarchy"] is None else tuple(choices["hierarchy"] or [""])
    columns = Columns(id_, title, tuple(choices["text"] or ()), date, hierarchy)
    passages = choices["passages"] and int(choices["passages"])
    lines = choices["lines"] and choices["lines"] == "line"
    return ReadOptions(columns, choices["date_order"], choices["sheet"], passages, lines, mask)


def _chosen(corpus: Corpus, options: ReadOptions) -> dict[str, Any]:
    columns = corpus.read_with.columns
    was_asked = corpus.ambiguous_date or options.date_order
    return {role: getattr(columns, role) or NONE for role in ROLES} | {
        "text": list(columns.text),
        "hierarchy": list(columns.hierarchy),
        "sheet": options.sheet,
        "lines": None if options.lines is None else "line" if options.lines else "file",
        "passages": str(corpus.read_with.passages or 0),
        "date_order": corpus.read_with.date_order if was_asked else None,
    }


def _names(table: Table) -> list[str]:
    return [name for name in table.cells if name != PICTURE]


def _offer_choices(table: Table) -> None:
    for role in ROLES:
        set_props(f"read-{role}", {"options": [NONE, *_names(table)]})
    set_props("read-sheet", {"options": table.sheets, "placeholder": next(iter(table.sheets), "")})
    set_props("read-sheet-field", {"hidden": len(table.sheets) < 2})
    is_cut = table.known.text == (LINE,)
    set_props("read-lines", {"placeholder": _LINES["line" if is_cut else "file"]})
    set_props("read-lines-field", {"hidden": PICTURE in table.cells or not (is_cut or table.known.id == FILE)})
    set_props("import-form", {"hidden": False})


def _show(content: list[Any] | None, guessed: dict[str, Any] | None, problem: str = "") -> None:
    set_props("preview", {"children": content})
    set_props("guessed", {"data": guessed})
    set_props("import-problem", {"children": problem, "is_open": bool(problem)})
    set_props("build", {"disabled": bool(problem)})


def _free_name(title: str) -> str:
    """Return a name that is not in use, because an import never replaces a collection."""
    taken = {entry.name for entry in library.entries()} | {
        job.name for job in jobs.active_or_failed() if job.status == "working"
    }
    base = name_for(title)
    return next(
        name for copy in range(1, len(taken) + 2) if (name := f"{base}-{copy}" if copy > 1 else base) not in taken
    )
