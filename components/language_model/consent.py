"""Say what would be sent to the language model, and where."""

from dash import html

from components.controls import aria
from server.access.visitor import is_editor
from server.language_model.excerpts import Excerpt
from server.language_model.service import Service, is_on


def may_ask() -> bool:
    return is_on() and is_editor()


def destination(service: Service, what: str) -> html.P:
    return html.P(
        [
            f"This sends {what} to ",
            html.Strong(service.host),
            ", for the model ",
            html.Strong(service.model),
            ". No ids, dates or other columns are sent.",
        ]
    )


def excerpt_list(excerpts: list[Excerpt]) -> html.Ol:
    items = [html.Li(each.text, dir="auto") for each in excerpts]
    return html.Ol(items, className="excerpts", tabIndex="0", **aria(label="Text to send"))
