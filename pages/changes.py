"""The Changes page shows what changed between two periods, or differs between two filters."""

from dash import html

from components.chips import filter_chips
from components.controls import icon
from components.findings import findings_panel
from components.toolbar import toolbar
from components.view_state import view_at, view_state
from pages import not_found
from pipeline.core.errors import UserError


def layout(pathname: str, search: str | None, **_: object) -> html.Div:
    try:
        entry, view = view_at(pathname, search)
    except UserError as error:
        return not_found.layout(str(error))
    # The briefing has a picture of the map, so the Explore page makes it.
    briefing = html.A(
        [icon("download"), "Briefing"],
        href=f"/c/{entry.address}#briefing",
        className="btn btn-outline-secondary keeps-view",
    )
    return html.Div(
        [
            toolbar(entry, "Changes", html.Div(className="me-auto"), briefing),
            html.Main([filter_chips(view), findings_panel()], className="sheet changes"),
            view_state("changes", entry, view, ["comparing"]),
        ]
    )
