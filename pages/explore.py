"""The landscape, with the panels that are linked to it."""

from urllib.parse import unquote

from dash import html

from components.chips import chips_bar
from components.cloud import cloud_panel
from components.controls import aria
from components.documents import documents_panel
from components.filter_rail import filter_rail
from components.job_list import job_list
from components.landscape import landscape
from components.shell import plain_page
from components.timeline import timeline
from components.toolbar import toolbar
from components.view_state import view_state
from pages import not_found
from pipeline.errors import UserError
from pipeline.query.view import View
from server import jobs, library


def layout(pathname: str, search: str | None, **_: object) -> html.Div:
    name = unquote(pathname).removeprefix("/c/").rstrip("/")
    try:
        entry = library.get(name)
        view = View.parse(entry.open(), (search or "").removeprefix("?"))
    except UserError as error:
        if any(job.name == name for job in jobs.noteworthy()):
            return plain_page("This collection is being built", job_list(waiting_for=name))
        return not_found.layout(str(error))
    return html.Div(
        [
            toolbar(entry, view),
            filter_rail(),
            html.Main([chips_bar(view), landscape(view), timeline(view)], className="centre"),
            html.Aside([cloud_panel(), documents_panel()], className="side", **aria(label="Words and documents")),
            view_state(entry, view),
        ],
        className="explore",
    )
