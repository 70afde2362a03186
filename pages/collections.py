"""The front page shows every collection, and the builds under way."""

from dash import html

from components.collection_cards import collection_cards
from components.job_list import job_list
from components.manage import manage_dialog
from components.shell import plain_page


def layout(**_: object) -> html.Div:
    return plain_page("Collections", job_list(), collection_cards(), manage_dialog())
