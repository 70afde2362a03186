"""Show the topics against the values of a column, with the real differences marked."""

from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import html

from components.controls import labelled, select_options
from components.overview.charts import chart, label, named_axis, plotted
from components.overview.panel import Links, draws, empty, panel
from pipeline.drivers.heat_map import MARKS, HeatMap, Value
from pipeline.drivers.sentences import cell_figure, meaning_of_cells
from server.links.settings import COLUMN, columns_to_cross, measures
from server.links.view import View
from server.queries.drivers import heat_map_of

ROW_HEIGHT, LONGEST_NAME, TOLD = 24, 34, 4
NAMES_WIDTH = 220  # pixels, which hold the longest name
COLOURS = {"share": ("133,96,192", "232,118,12"), "sentiment": ("207,51,80", "99,165,50")}
FAINTEST_MARK, UNMARKED = 0.22, 0.2  # of full colour: the least that a marked cell has, and the most for any other


def heat_map_panel(view: View) -> html.Section | None:
    return panel("heat-map", "Who says what") if columns_to_cross(view.collection) else None


@draws("heat-map", "crossed")
def update(view: View, links: Links) -> list[Any]:
    found = heat_map_of(view)
    assert found  # the page has this panel only if there is a column
    collection, column = view.collection, found.column
    menus = [
        ("Topics by", "across", columns_to_cross(collection), COLUMN + column),
        ("Show", "cells", measures(collection), found.measure),
    ]
    form = html.Div(
        [labelled(name, dbc.Select(select_options(options), value, name=key)) for name, key, options, value in menus],
        className="choosing",
    )
    if not found.cells.size:
        return [form, empty(f"None of these documents has both a topic and a value of {column}.")]
    names = [collection.fields[column].written(value.label) for value in found.values]
    addresses = [[links.to(topic, **_value_keys(column, value)) for value in found.values] for topic in found.topics]
    told = _told(found, names, addresses)
    return [form, html.Div([html.Div(told), _chart(found, names, addresses)], className="told-and-drawn")]


def _value_keys(column: str, value: Value) -> dict[str, Any]:
    if value.bounds:
        return {f"min.{column}": value.bounds[0], f"max.{column}": value.bounds[1]}
    return {f"is.{column}": value.label}


def _told(found: HeatMap, names: list[str], addresses: list[list[str]]) -> list[Any]:
    """List the most striking differences, no two of one topic."""
    striking = found.most_striking()[:TOLD]
    lines = []
    for row, at in striking:
        own, others = (cell_figure(found.measure, each[row, at]) for each in (found.cells, found.others))
        group = names[at] if names[at][:1].isalpha() else f"{found.column} {names[at]}"
        link = html.A([html.Span(found.topics[row].name), html.Strong(own)], href=addresses[row][at])
        lines.append(html.Li([link, html.Small(f"{group}, against {others} for the rest")]))
    topics = int(found.marks.any(axis=1).sum())
    lead = f"{topics} of {len(found.topics)} topics" if topics else "No topic"
    return [
        html.P(
            f"{lead} {'differ' if topics > 1 else 'differs'} by {found.column}.", className="lead-line", role="status"
        ),
        html.Ul(lines) if lines else None,
        html.P(meaning_of_cells(found.measure), className="hint"),
    ]


def _chart(found: HeatMap, names: list[str], addresses: list[list[str]]) -> html.Div:
    gaps = np.nan_to_num(found.cells - found.others)
    strengths = gaps / (abs(gaps[found.marks != 0]).max() if found.marks.any() else abs(gaps).max() or 1)
    marked = found.marks * (FAINTEST_MARK + (1 - FAINTEST_MARK) * abs(strengths))
    shades = np.where(found.marks, marked, UNMARKED * strengths.clip(-1, 1))
    texts, details = ([[""] * len(names) for _ in found.topics] for _ in range(2))
    for row, at in np.argwhere(np.isfinite(found.cells)):
        own, others = (cell_figure(found.measure, each[row, at]) for each in (found.cells, found.others))
        texts[row][at] = label(own) + MARKS[found.marks[row, at]]
        details[row][at] = (
            f"{label(found.topics[row].name)}<br>{label(names[at])}: {label(own)}, from {found.documents[row, at]:,} "
            f"of its {found.values[at].documents:,} documents<br>The rest: {label(others)}"
        )
    low, high = COLOURS[found.measure]
    scale = [[0, f"rgba({low},0.6)"], [0.5, "rgba(138,154,162,0.07)"], [1, f"rgba({high},0.6)"]]
    cells = {"type": "heatmap", "z": plotted(shades), "zmin": -1, "zmax": 1, "colorscale": scale, "showscale": False}
    cells |= {"text": texts, "texttemplate": "%{text}", "textfont": {"size": 11}, "xgap": 2, "ygap": 2}
    cells |= {"hovertext": details, "hoverinfo": "text", "customdata": addresses}
    drawn = chart(
        f"A heat map of topics by {found.column}",
        [cells],
        ROW_HEIGHT * len(found.topics),
        margin={"l": NAMES_WIDTH, "r": 0, "t": 0, "b": 0},
        xaxis={"visible": False, "fixedrange": True},
        yaxis=named_axis(
            [label(topic.name, LONGEST_NAME) for topic in found.topics], autorange="reversed", automargin=False
        ),
    )
    # The headings are outside the chart, so that they can stay in sight as it scrolls.
    headings = [html.Span(name, title=name) for name in names]
    return html.Div([html.Div(headings, className="column-headings", style={"paddingLeft": NAMES_WIDTH}), drawn])
