"""Show the Highlights panel, where users colour the documents that match a search or a date."""

from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import html

from components.controls import aria, data, does, labelled, popup, select_options
from pipeline.core.periods import NO_PERIOD
from pipeline.store.collection import Collection
from server.links.filters.dates import MONTHS, WEEKDAYS

MOST_YEARS = 40  # beyond that, the table has decades
KINDS = {"q": "Words", "named": "An entity", "re": "A regular expression", "during": "A date range"}


def highlight_panel(collection: Collection) -> html.Div:
    is_dated = bool(collection.timeline.periods)
    kinds = {key: label for key, label in KINDS.items() if is_dated or key != "during"}
    dates = [
        labelled(label, dbc.Input(id=f"marker-{end}", type="date", size="sm"))
        for end, label in [("from", "First day"), ("to", "Last day")]
    ]
    form = [
        labelled("Highlight by", dbc.Select(select_options(kinds), "q", id="marker-kind", size="sm")),
        html.Div(
            labelled("Look for", dbc.Input(id="marker-text", size="sm", autocomplete="off")), className="marker-text"
        ),
        html.Div(dates, className="marker-dates"),
        html.Button("Highlight", className="btn btn-primary", **does("mark")),
    ]
    return popup(
        "marker", "Highlights", [html.Div(form, className="fields"), *(_calendar(collection) if is_dated else [])]
    )


def _calendar(collection: Collection) -> list[Any]:
    years = np.unique(collection.dates[collection.timeline.period_of != NO_PERIOD].astype("M8[Y]")).astype(int) + 1970
    spans = years.astype(str) if len(years) <= MOST_YEARS else [f"{decade}s" for decade in np.unique(years // 10 * 10)]
    rows = [
        html.Div(
            [html.Button(name, **data(when=name, highlight=f"when:{name}")) for name in map(str, names)],
            className="calendar",
            role="group",
            **aria(label=label),
        )
        for label, names in [("Weekdays", WEEKDAYS), ("Months", MONTHS), ("Years", spans)]
    ]
    return [html.P("Point at a day, month or year to light its documents. Click to keep it.", className="hint"), *rows]
