"""Show the import form's choices of how to read the files, and turn them into `ReadOptions` and back."""

from typing import Any

import dash_bootstrap_components as dbc
from dash import dcc, html, set_props

from components.controls import labelled, select_options
from pipeline.read.corpus import Corpus
from pipeline.read.lines import LINE
from pipeline.read.options import ReadOptions
from pipeline.read.table import FILE, PICTURE, Columns, Table

ROLES = ("id", "title", "date")
CHOICES = (*ROLES, "text", "hierarchy", "sheet", "lines", "date_order", "passages")
NONE = "\N{EM DASH} none \N{EM DASH}"
_DATE_ORDERS = {"dmy": "Day first (31/12/2024)", "mdy": "Month first (12/31/2024)", "ymd": "Year first (24/12/31)"}
_LINES = {"file": "Each file", "line": "Each line"}
_PASSAGES = {
    "0": "Count each as one document",
    "80": "Cut into short passages",
    "200": "Cut into passages",
    "500": "Cut into pages",
}


def choice_fields() -> list[Any]:
    def choice(label: str, name: str, **options: Any) -> html.Div:
        return html.Div(labelled(label, dbc.Select(id=f"read-{name}", **options)), id=f"read-{name}-field")

    return [
        choice("Sheet", "sheet"),
        choice("One document is", "lines", options=select_options(_LINES)),
        labelled("Text", dcc.Dropdown(id="read-text", multi=True, clearable=False)),
        choice("Title", "title"),
        choice("Date", "date"),
        choice("Does the day or the month come first?", "date_order", options=select_options(_DATE_ORDERS)),
        choice("Id", "id"),
        labelled(
            "Hierarchy: a path, or columns from the top down",
            dcc.Dropdown(id="read-hierarchy", multi=True, placeholder=NONE),
        ),
        choice("Long documents", "passages", options=select_options(_PASSAGES)),
    ]


def read_options(choices: dict[str, Any], mask: bool) -> ReadOptions:
    id_, title, date = ("" if choices[role] == NONE else choices[role] for role in ROLES)
    hierarchy = () if choices["hierarchy"] is None else tuple(choices["hierarchy"] or [""])
    columns = Columns(id_, title, tuple(choices["text"] or ()), date, hierarchy)
    passages = choices["passages"] and int(choices["passages"])
    lines = choices["lines"] and choices["lines"] == "line"
    return ReadOptions(columns, choices["date_order"], choices["sheet"], passages, lines, mask)


def choices_of(corpus: Corpus, options: ReadOptions) -> dict[str, Any]:
    """Return the fields' values that say how `corpus` was read."""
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


def column_names(table: Table) -> list[str]:
    return [name for name in table.cells if name != PICTURE]


def offer_choices(table: Table) -> None:
    for role in ROLES:
        set_props(f"read-{role}", {"options": [NONE, *column_names(table)]})
    set_props("read-sheet", {"options": table.sheets, "placeholder": next(iter(table.sheets), "")})
    set_props("read-sheet-field", {"hidden": len(table.sheets) < 2})
    is_cut = table.known.text == (LINE,)
    set_props("read-lines", {"placeholder": _LINES["line" if is_cut else "file"]})
    set_props("read-lines-field", {"hidden": PICTURE in table.cells or not (is_cut or table.known.id == FILE)})


def offer_date_order(corpus: Corpus, options: ReadOptions) -> None:
    order = corpus.read_with.date_order
    set_props("read-date_order-field", {"hidden": not (order or options.date_order)})
    set_props("read-date_order", {"placeholder": _DATE_ORDERS.get(order or "", "")})
