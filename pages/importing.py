"""Upload files, check what was read, and build a collection or add to one."""

from dash import html

from components.import_form import import_form
from components.job_list import job_list
from components.shell import plain_page
from components.upload import drop_zone
from pages import not_found
from pipeline.core.errors import UserError
from server.access.visitor import is_editor
from server.collections import library


def layout(to: object = "", **_: object) -> html.Div:
    if not is_editor():
        return not_found.layout("Only an editor can import documents.")
    try:
        target = library.get(str(to)) if to else None
    except UserError as error:
        return not_found.layout(str(error))
    heading = f"Add documents to {target.title}" if target else "Import documents"
    return plain_page(heading, drop_zone(), job_list(), import_form(target))
