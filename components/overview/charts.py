"""Make what the Overview's charts share. A click on a point opens the address in its `customdata`."""

from html import escape
from typing import Any

import numpy as np
from dash import dcc, html

from components.controls import aria, bare_figure
from pipeline.core.arrays import Floats, Ints

# These read on both the light page and the dark one.
TEAL, PALE_TEAL, GREY, RED, GREEN = "#2a8f99", "#2a8f9955", "#8a9aa2", "#cf3350", "#63a532"
RULE = "rgba(138,154,162,0.2)"
AXIS = {"fixedrange": True, "showgrid": False, "zeroline": False, "automargin": True}
_HOVER = {"bgcolor": "#1b2a30", "bordercolor": "#1b2a30", "font": {"color": "#fff", "size": 12}, "align": "left"}


def chart(description: str, traces: list[dict[str, Any]], height: int, **layout: Any) -> html.Div:
    figure = bare_figure(traces, hoverlabel=_HOVER, **layout)
    graph = dcc.Graph(figure=figure, responsive=True, config={"displayModeBar": False}, style={"height": height})
    return html.Div(graph, className="chart", role="img", **aria(label=description))


def label(text: str, longest: int = 200) -> str:
    """Write users' words so that Plotly does not take them for markup."""
    return escape(text if len(text) <= longest else f"{text[: longest - 1].rstrip()}…", quote=False)


def named_axis(names: list[str], **more: Any) -> dict[str, Any]:
    """Name the positions 0, 1, 2 and so on. An axis of categories would merge those of one name."""
    return AXIS | {"tickvals": list(range(len(names))), "ticktext": names, "ticks": "", "ticklabelstandoff": 8} | more


def plotted(values: Floats | Ints) -> list[Any]:
    """Return numbers as JSON can carry them, with None for NaN."""
    return np.where(np.isfinite(values), values.round(4), None).tolist()  # type: ignore[call-overload]
