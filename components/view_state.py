"""Carry the view from the address bar to the panels.

The browser owns the query string (assets/js/address.js). It copies it into three stores, each without
the keys that its panels ignore, so that a panel is asked again only when its answer can differ.
"""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback, dcc, html

from pipeline.periods import NO_DATE, NO_PERIOD
from pipeline.query.filters import frame_name
from pipeline.query.view import SETTINGS, View
from server.library import Entry
from server.routes import open_version

IGNORED_KEYS = {
    "listing": ["v", "view", "cam"],
    "shown": [*SETTINGS],
    "matching": [*SETTINGS, "period"],
}
LISTING, SHOWN, MATCHING = (Input(store, "data") for store in IGNORED_KEYS)
COLLECTION = State("collection", "data")


def open_view(query: str, collection: dict[str, str]) -> View:
    return View.parse(open_version(collection["name"], collection["version"]), query)


def view_state(entry: Entry, view: View) -> html.Div:
    return html.Div(
        [
            dcc.Store(id="collection", data={"name": entry.name, "version": entry.version}),
            dcc.Store(id="setup", data=_setup(entry, view)),
            dcc.Store(id="started"),
            *(dcc.Store(id=store, data=view.to_query(without=keys)) for store, keys in IGNORED_KEYS.items()),
        ],
        hidden=True,
    )


def _setup(entry: Entry, view: View) -> dict[str, Any]:
    """What the page's scripts need to know: `Setup` in assets/js/types.js."""
    collection = view.collection
    timeline = collection.timeline
    periods = [
        {"key": key, "name": frame_name(collection, key), "first": timeline.first_in_frame(index), "last": index}
        for index, key in enumerate(timeline.periods)
    ]
    undated = {"key": NO_DATE, "name": frame_name(collection, NO_DATE), "first": NO_PERIOD, "last": NO_PERIOD}
    return {
        "title": entry.title,
        "api": f"/api/c/{entry.name}/{entry.version}",
        "query": view.to_query(),
        "ignoredKeys": IGNORED_KEYS,
        "periods": periods,
        "undated": undated,
        "topics": [
            {"id": topic.id, "name": topic.name, "keywords": topic.keywords} for topic in collection.topics.opening
        ],
    }


# A clientside callback with no Output would not be called when the page appears.
clientside_callback(ClientsideFunction("textonic", "explore"), Output("started", "data"), Input("setup", "data"))
