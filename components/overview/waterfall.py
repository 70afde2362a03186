"""Show the change in the score between two periods or groups as a waterfall over the topics."""

from itertools import accumulate
from typing import Any

from dash import html

from components.comparison_form import comparison_form
from components.overview.charts import AXIS, GREEN, GREY, RED, RULE, TEAL, chart, label, named_axis
from components.overview.panel import Links, draws, empty, panel
from pipeline.core.errors import UserError
from pipeline.drivers import sentences
from pipeline.drivers.impact import ASSOCIATION
from pipeline.drivers.waterfall import Step
from server.links.view import View
from server.queries.drivers import ViewScoreChange, score_change, score_comparison

ROW_HEIGHT, LONGEST_NAME, REASONS = 28, 34, 3
ROOM_FOR_LABELS = 0.14  # of the bars' range, on each side


def waterfall_panel() -> html.Section:
    return panel("waterfall", "What moved the score")


@draws("waterfall", "contrasted")
def update(view: View, links: Links) -> list[Any]:
    comparison = None
    try:
        comparison = score_comparison(view)
        compared = score_change(comparison)
    except UserError as problem:
        return [html.Div(comparison_form(view, comparison), className="choosing"), empty(str(problem))]
    sides = [Links(links.page, side) for side in compared.views]
    clear = [step for step in compared.waterfall.steps if step.is_clear]
    told = [
        html.P(sentences.change_sentence(compared), className="lead-line", role="status"),
        html.Ul([_reason(compared, step, sides) for step in clear[:REASONS]]) if clear else None,
        None if clear else html.P("No topic accounts for more of the difference than chance would."),
        html.P(rest) if clear and (rest := sentences.unexplained(compared)) else None,
        html.P(f"The bars add up to the change. Pale ones could be chance. {ASSOCIATION}", className="hint"),
    ]
    return [
        html.Div(comparison_form(view, comparison), className="choosing"),
        html.Div([html.Div(told), _chart(compared, sides)], className="told-and-drawn"),
    ]


def _address(step: Step, sides: list[Links]) -> str:
    """Link to the topic on the side where it comes up more."""
    return sides[step.shares[1] >= step.shares[0]].to(step.topic)


def _reason(compared: ViewScoreChange, step: Step, sides: list[Links]) -> html.Li:
    points = compared.waterfall.score.format_change(step.contribution.points)
    link = html.A([html.Span(step.topic.name), html.Strong(points)], href=_address(step, sides))
    return html.Li([link, html.Small(sentences.step_reason(step))])


def _chart(compared: ViewScoreChange, sides: list[Links]) -> html.Div:
    """Draw the two levels as dots, since bars from zero would dwarf the steps between them."""
    change, score = compared.waterfall, compared.waterfall.score
    names, points = map(list, zip(*sentences.bars(change), strict=True))
    steps, sums = change.main_steps, names[len(change.main_steps) :]
    levels, last = list(accumulate(points, initial=change.before)), len(points) + 1
    colours = [(GREEN if step.contribution.points > 0 else RED) + ("" if step.is_clear else "66") for step in steps]
    details = [
        f"{label(step.topic.name)}<br>{sentences.step_reason(step)}"
        f"<br>95% interval: {sentences.interval(step.contribution, score.format_change)}"
        for step in steps
    ]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": list(range(1, last)),
        "x": points,
        "base": levels[:-1],
        "width": 0.62,
        "marker": {"color": colours + [GREY] * len(sums)},
        "text": list(map(score.format_change, points)),
        "textposition": "outside",
        "hovertext": details + sums,
        "customdata": [_address(step, sides) for step in steps] + [sides[1].to()] * len(sums),
    }
    ends = {
        "mode": "markers+text",
        "y": [0, last],
        "x": [change.before, change.after],
        "marker": {"color": TEAL, "size": 12},
        "text": [f" <b>{score.format_finely(level)}</b>" for level in (change.before, change.after)],
        "textposition": "middle right",
        "hovertext": [f"{rated:,} documents with a score" for rated in change.rated],
        "customdata": [side.to() for side in sides],
    }
    joints = [
        {"type": "line", "x0": level, "x1": level, "y0": row, "y1": row + 1, "layer": "below"}
        | {"line": {"color": GREY, "width": 1}}
        for row, level in enumerate(levels)
    ]
    first_side, second_side = (f"<b>{label(name, LONGEST_NAME)}</b>" for name in compared.sides)
    names = [first_side, *(label(name, LONGEST_NAME) for name in names), second_side]
    room = ROOM_FOR_LABELS * (max(levels) - min(levels)) or 1
    return chart(
        sentences.change_sentence(compared),
        [trace | {"hoverinfo": "text", "cliponaxis": False} for trace in (bars, ends)],
        ROW_HEIGHT * len(names) + 24,
        margin={"l": 8, "r": 16, "t": 0, "b": 24},
        xaxis=AXIS | {"range": [min(levels) - room, max(levels) + room], "showgrid": True, "gridcolor": RULE},
        yaxis=named_axis(names, range=[last + 0.5, -0.5]),
        shapes=joints,
        hovermode="closest",
    )
