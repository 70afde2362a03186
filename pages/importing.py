"""Upload files, check what was read, and build."""

from dash import html

from components.import_form import import_form
from components.job_list import job_list
from components.shell import plain_page
from components.upload import drop_zone


def layout(**_: object) -> html.Div:
    return plain_page("Import documents", drop_zone(), job_list(), import_form())
