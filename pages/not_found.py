"""An address that leads nowhere."""

from dash import html

from components.shell import plain_page


def layout(message: str = "", /, **_: object) -> html.Div:
    return plain_page(
        "Nothing here",
        html.P(message or "There is no page at this address."),
        html.A("See all collections", href="/", className="btn btn-primary"),
    )
