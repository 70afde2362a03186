"""The Explore page's header: the collection menu, the search box and Share."""

import dash_bootstrap_components as dbc
from dash import html

from components.controls import does, icon, labelled, select_options
from components.shell import header
from pipeline.query.filters import LONGEST_SEARCH
from pipeline.query.view import View
from server import library


def toolbar(entry: library.Entry, view: View) -> html.Header:
    links = [(other.title, f"/c/{other.name}") for other in library.entries() if other.name != entry.name]
    menu = dbc.DropdownMenu(
        [
            *(dbc.DropdownMenuItem(title, href=link, external_link=True) for title, link in links),
            dbc.DropdownMenuItem(divider=True) if links else None,
            dbc.DropdownMenuItem("Add documents", href=f"/import?to={entry.name}", external_link=True),
            dbc.DropdownMenuItem("All collections", href="/", external_link=True),
            dbc.DropdownMenuItem("Import a new collection", href="/import", external_link=True),
        ],
        label=entry.title,
        color="link",
        className="collection-menu",
    )
    box = dbc.Input(
        id="search",
        type="search",
        value=view.value("q") or view.value("about"),
        maxlength=LONGEST_SEARCH,
        autocomplete="off",
        placeholder='Search words, "exact phrases", AND, OR, NOT',
    )
    kinds = select_options({"q": "By words", "about": "By meaning"})
    kind = dbc.Select(kinds, "about" if view.value("about") and not view.value("q") else "q", id="search-by")
    by = labelled("Match", kind, hidden=True) if view.collection.map_options.similarity == "meaning" else None
    return header(
        html.H1(entry.title, className="visually-hidden"),
        menu,
        html.Div([icon("search"), labelled("Search", box, hidden=True), by], role="search", className="search"),
        html.Div(id="share-result", role="status", className="share-result"),
        html.Button([icon("link"), "Share"], className="btn btn-primary", **does("share")),
    )
