"""This page answers an address that leads nowhere."""

from dash import html

from components.shell import plain_page


def layout(message: str = "", /, missing: object = "", **_: object) -> html.Div:
    what = "There is no such saved view. It may have been deleted." if missing == "view" else ""
    return plain_page(
        "Nothing here",
        html.P(message or what or "There is no page at this address."),
        html.A("See all collections", href="/", className="btn btn-primary"),
    )
