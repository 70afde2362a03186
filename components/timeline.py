"""Time: the play controls, and a stream of topic volumes whose periods can be clicked."""

from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import Output, callback, dcc, html

from components.controls import aria, bare_figure, does, icon, icon_button, labelled, plotly_text
from components.view_state import COLLECTION, MATCHING, open_view
from pipeline.arrays import Ints
from pipeline.periods import NO_DATE, NO_PERIOD, Timeline, describe_period
from pipeline.query.counts import topic_volumes
from pipeline.query.filters import frame_name
from pipeline.query.view import View
from pipeline.topics.topic import Topic

MOST_TICKS = 8


def timeline(view: View) -> html.Section | None:
    collection = view.collection
    if not collection.timeline.periods:
        return None
    options = [{"label": "All time", "value": ""}]
    options += [
        {"label": describe_period(key, collection.timeline.unit), "value": key} for key in collection.timeline.periods
    ]
    if (collection.timeline.period_of == NO_PERIOD).any():
        options.append({"label": frame_name(collection, NO_DATE), "value": NO_DATE})
    player = [
        icon_button("left", "Previous period", **does("previous")),
        html.Button([icon("play"), html.Span("Play")], id="play", className="btn btn-primary", **does("play")),
        icon_button("right", "Next period", **does("next")),
        labelled(
            "Period",
            dbc.Select(options, view.value("period"), id="period", name="period", size="sm", placeholder="All time"),
            hidden=True,
        ),
    ]
    chart = dcc.Graph(
        id="stream",
        figure=stream_figure([], np.zeros((0, 0), int), collection.timeline),
        responsive=True,
        config={"displayModeBar": False},
    )
    return html.Section(
        [
            html.Div(player, className="player"),
            html.Div([html.Div(id="period-marker", hidden=True), chart], id="periods"),
        ],
        className="timeline",
        **aria(label="Timeline"),
    )


@callback(Output("stream", "figure"), MATCHING, COLLECTION)
def update(query: str, collection: dict[str, str]) -> dict[str, Any]:
    view = open_view(query, collection)
    return stream_figure(view.collection.topics.opening, topic_volumes(view), view.collection.timeline)


def stream_figure(topics: list[Topic], volumes: Ints, time: Timeline) -> dict[str, Any]:
    """A stream graph. Period i takes the stretch from i - ½ to i + ½, and the stream fills the width."""
    count = len(time.periods)
    present = [topic for topic in topics if volumes[topic.id].any()]
    # Early topics below and late ones above, so that change shows as a slope.
    present.sort(key=lambda topic: np.average(np.arange(count), weights=volumes[topic.id]))
    bands = np.array([volumes[topic.id] for topic in present]).reshape(-1, count)
    edges = np.vstack([np.zeros(count), bands.cumsum(axis=0)]) - bands.sum(axis=0) / 2
    x = [-0.5, *range(count), count - 0.5]
    line = {"mode": "lines", "line": {"width": 0, "shape": "spline", "smoothing": 0.8}, "x": x}
    traces = [line | {"y": np.pad(edge, 1, "edge").tolist(), "hoverinfo": "skip"} for edge in edges]
    for trace, topic in zip(traces[1:], present, strict=True):
        trace |= {
            "fill": "tonexty",
            "fillcolor": topic.colour,
            "text": plotly_text(topic.name),
            "hoveron": "fills",
            "hoverinfo": "text",
        }
    step = -(-count // MOST_TICKS)
    ticks = list(range(step // 2, count - step // 3, step))
    return bare_figure(
        traces,
        margin={"l": 0, "r": 0, "t": 4, "b": 20},
        yaxis={"visible": False, "fixedrange": True},
        xaxis={
            "range": [-0.5, count - 0.5],
            "tickvals": ticks,
            "ticktext": [describe_period(time.periods[tick], time.unit) for tick in ticks],
            "tickangle": 0,
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )
