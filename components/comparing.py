"""Choose what the Changes page compares."""

from typing import Any
from urllib.parse import urlencode

import dash_bootstrap_components as dbc
from dash import html

from components.controls import aria, labelled, select_options
from pipeline.periods import Timeline, describe_period
from pipeline.query.changes.comparison import THROUGH, Comparison, span_of, way_of, ways_to_compare
from pipeline.query.view import View

SIDES = {"before": "First side", "after": "Second side"}


def comparison_form(view: View, comparison: Comparison | None) -> list[Any]:
    by = way_of(view)
    values = {side: view.settings.get(side, "") for side in SIDES} | (comparison.keys if comparison else {})
    ways = {_keys(by=way, before="", after=""): name for way, name in ways_to_compare(view).items()}
    sides = [
        html.Div(_side(view, by, side, values), className=f"compared {side}", role="group", **aria(label=label))
        for side, label in SIDES.items()
    ]
    return [
        labelled("Compare", _setter(ways, _keys(by=by, before="", after=""))),
        sides[0],
        html.Span("with"),
        sides[1],
    ]


def _side(view: View, by: str, side: str, values: dict[str, str]) -> list[html.Label]:
    collection, label = view.collection, SIDES[side]
    if by not in ways_to_compare(view):
        return []
    if by == "q":
        box = dbc.Input(name=side, value=values[side], placeholder="Words to search for")
        return [labelled(label, box)]
    if by == "period":
        return _stretch(collection.timeline, side, values)
    choices = collection.categories(collection.fields[by.partition(".")[2]]).values
    options = {_keys(**values | {side: choice}): choice for choice in choices}
    return [labelled(label, _setter(options, _keys(**values)))]


def _stretch(timeline: Timeline, side: str, values: dict[str, str]) -> list[html.Label]:
    """Moving the start of a single period moves the period; moving its end makes it a stretch."""
    is_known = set(values[side].split(THROUGH)) <= set(timeline.periods)
    first, last = span_of(timeline, values[side]) if is_known else (-1, -1)

    def keys(start: int, end: int) -> str:
        ends = dict.fromkeys([timeline.periods[start], timeline.periods[end]])
        return _keys(**values | {side: THROUGH.join(ends)})

    names = list(enumerate(describe_period(period, timeline.unit) for period in timeline.periods))
    starts = {keys(start, start if first == last else max(start, last)): name for start, name in names}
    ends = {keys(first, end): name for end, name in names if end >= first >= 0}
    current = keys(first, last) if is_known else ""
    return [labelled("From", _setter(starts, current)), labelled("To", _setter(ends, current))]


def _setter(options: dict[str, str], value: str) -> dbc.Select:
    return dbc.Select(select_options(options), value, name="*")


def _keys(**values: str) -> str:
    return urlencode(values)
