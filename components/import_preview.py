"""Show what was read from an upload: a summary, warnings, the first documents and their dates."""

from typing import Any

import dash_bootstrap_components as dbc
import numpy as np
from dash import dcc, html

from components.controls import bare_figure, counted
from components.period_axis import period_ticks
from pipeline.core.periods import NO_PERIOD, Timeline, describe_period, make_timeline
from pipeline.read.columns import describe_guess
from pipeline.read.corpus import Corpus
from pipeline.text.language import NAMES

MOST_TICKS = 8
MOST_WARNINGS = 12
_CELL_CHARACTERS = 300


def import_preview(corpus: Corpus, found: dict[str, Any]) -> list[Any]:
    """Lay out `found`, which is the result of `preview(corpus)`."""
    span = f"{found['first_date']} to {found['last_date']}" if found["dated"] else "no dates"
    timeline = make_timeline(corpus.dates)
    chart = (
        dcc.Graph(figure=histogram(timeline), config={"displayModeBar": False}, className="histogram")
        if timeline.periods
        else None
    )
    filters = [name for name in corpus.filters if any(corpus.fields[name])]
    return [
        html.H2(f"{counted(found['records'], 'document')} · {span} · {NAMES[found['language']]}"),
        _warnings(found["warnings"]),
        _guesses(found["guesses"], found["columns"]["score"]),
        chart,
        _sample(found["sample"], found["columns"]),
        html.P(f"Also kept, as filters: {', '.join(filters)}.", className="hint") if filters else None,
    ]


def describe_plan(unit: str, score: str | None) -> str:
    """Say what a dot will be, and which column is the score."""
    noun = "review" if score else "document"
    dots = (
        f"Each {noun} will be cut into statements, so that it counts under every subject that it raises."
        if unit == "statement"
        else f"Each {noun} will stay whole, as one dot."
    )
    return f"{dots} The score is the column “{score}”." if score else dots


def histogram(timeline: Timeline) -> dict[str, Any]:
    names = [describe_period(period, timeline.unit) for period in timeline.periods]
    counts = np.bincount(timeline.period_of[timeline.period_of != NO_PERIOD], minlength=len(names))
    bars = {
        "type": "bar",
        "customdata": names,
        "y": counts.tolist(),
        "hovertemplate": "%{customdata}: %{y:,}<extra></extra>",
        "marker": {"color": "#3d939b"},
    }
    return bare_figure(
        [bars],
        height=110,
        margin={"l": 24, "r": 24, "t": 4, "b": 22},
        xaxis=period_ticks(timeline, MOST_TICKS) | {"fixedrange": True, "zeroline": False},
        yaxis={"visible": False, "fixedrange": True},
    )


def _warnings(warnings: list[str]) -> dbc.Alert | None:
    more = [f"And {len(warnings) - MOST_WARNINGS:,} more."] if len(warnings) > MOST_WARNINGS else []
    return (
        dbc.Alert(html.Ul(list(map(html.Li, warnings[:MOST_WARNINGS] + more))), color="warning") if warnings else None
    )


def _guesses(guesses: list[str], score: str | None) -> html.P | None:
    """State the guesses. The plan above the preview names the score already."""
    stated = [guess for guess in guesses if not score or guess != describe_guess("score", [score], {})]
    words: list[Any] = [html.Strong("Guessed. "), " ".join(stated), " You can change any of this."]
    return html.P(words, id="guesses", className="hint") if stated else None


def _sample(documents: list[dict[str, Any]], columns: dict[str, Any]) -> html.Table:
    roles = [role for role in ("title", "text", "date") if columns[role]]
    rows = [
        html.Tr(
            [
                html.Td(
                    html.Div(_shown(role, document[role] or "")),
                    className=role,
                )
                for role in roles
            ]
        )
        for document in documents
    ]
    return html.Table(
        [html.Thead(html.Tr([html.Th(role.capitalize()) for role in roles])), html.Tbody(rows)], className="sample"
    )


def _shown(role: str, value: str) -> str:
    """Return a cell of the sample. It is one run of text, so a dot keeps answers and paragraphs apart."""
    return value.replace("T", " ") if role == "date" else value[:_CELL_CHARACTERS].replace("\n\n", " · ")
