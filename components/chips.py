"""What is on show, in words: a chip for each filter, and the count."""

import dash_bootstrap_components as dbc
from dash import Output, callback, html

from components.controls import aria, does, icon, icon_button, sets, toggles
from components.view_state import COLLECTION, SHOWN, open_view
from pipeline.query.view import View

_LONGEST_NOTICE = 500


def chips_bar(view: View) -> html.Div:
    return html.Div(
        [
            icon_button("filter", "Filters", **does("rail"), **aria(controls="rail")),
            html.Div(_chips(view), id="chips", className="chips"),
            html.Div(_count(view), id="count", role="status", className="count"),
            _dropped_notice(view.dropped),
        ],
        className="chips-bar",
    )


@callback(Output("chips", "children"), Output("count", "children"), SHOWN, COLLECTION, prevent_initial_call=True)
def update(query: str, collection: dict[str, str]) -> tuple[list[html.Button], str]:
    view = open_view(query, collection)
    return _chips(view), _count(view)


def _chips(view: View) -> list[html.Button]:
    chips = [
        html.Button(
            [html.Span(item.chip), icon("close")],
            className="chip",
            title=item.chip,
            **aria(label=f"Remove {item.chip}"),
            **toggles(item.key, item.value),
        )
        for item in sorted(view.filters, key=lambda item: ("." in item.key, item.key, item.chip))
    ]
    clear = html.Button("Clear all", className="quiet-button", **sets(**{item.key: "" for item in view.filters}))
    return [*chips, clear] if len(chips) > 1 else chips


def _count(view: View) -> str:
    return f"{view.shown().sum():,} of {len(view.collection):,} documents"


def _dropped_notice(dropped: tuple[str, ...]) -> dbc.Alert | None:
    if not dropped:
        return None
    message = f"Part of this link could not be used and was dropped: {'; '.join(dropped)[:_LONGEST_NOTICE]}."
    return dbc.Alert(message, color="warning", dismissable=True, className="floating")
