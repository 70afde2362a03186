"""Make what the Overview's panels share: a frame, its loading and failed states, and links to documents."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from dash import Input, Output, callback, html

from components.controls import aria
from components.view_state import COLLECTION, open_view
from pipeline.core.errors import UserError
from pipeline.topics.topic import Topic
from server.access.roles import Role, requires
from server.links.settings import COMPARING, OVERVIEW
from server.links.view import View
from server.queries.drivers import topic_keys

FAILED = "This part could not be worked out. Reload to try again."


@dataclass(frozen=True)
class Links:
    """Makes addresses of the Explore page, which list some of a view's documents."""

    page: str
    view: View

    def to(self, topic: Topic | None = None, /, **keys: Any) -> str:
        narrowed = topic_keys(self.view, topic) if topic else {}
        return f"{self.page}?{self.view.link(**dict.fromkeys([*COMPARING, *OVERVIEW], '') | narrowed | keys)}"


def panel(panel_id: str, heading: str, *more: Any) -> html.Section:
    body = html.Div(empty("Loading…"), id=panel_id, className="panel-body")
    return html.Section([html.H2(heading), *more, body], className=f"panel {panel_id}", **aria(label=heading))


def empty(reason: str) -> html.P:
    return html.P(reason, className="empty")


def draws(panel_id: str, store: str, *lists: Output) -> Callable[[Callable[[View, Links], Any]], Any]:
    """Register a function that draws a panel whenever a store changes. If it fails, the panel says why.

    The function returns the panel's children or, if there are `lists`, a tuple of those and a list for each.
    """

    def register(draw: Callable[[View, Links], Any]) -> Any:
        @callback(Output(panel_id, "children"), *lists, Input(store, "data"), COLLECTION)
        @requires(Role.ANONYMOUS)
        def update(query: str, collection: dict[str, str]) -> Any:
            try:
                view = open_view(query, collection)
                return draw(view, Links(f"/c/{collection['name']}", view))
            except UserError as problem:
                message = empty(str(problem))
            except Exception:
                logging.exception("A panel failed")
                message = html.P(FAILED, className="empty", role="alert")
            return (message, *([] for _ in lists)) if lists else message

        return draw

    return register
