"""Show one document in full, with what a search found in it."""

from typing import Any

from dash import html

from components.controls import data, does, entity_attributes, icon, icon_button, marked, picture, sets, swatch
from pipeline.entities.entity import name_of
from pipeline.query.documents import day_of, off_map_reason, topic_of
from pipeline.query.entities import annotated, keys_in
from pipeline.query.highlight import highlight
from server.links.view import View
from server.queries.listing import wanted_phrases

MOST_ENTITIES = 100
LONGEST_TEXT = 300_000  # characters; a browser stalls on much more


def reader(view: View) -> list[Any]:
    collection, wanted = view.collection, wanted_phrases(view)
    row = collection.documents.row_of(view.settings["doc"])
    assert row is not None
    document, topic = collection.documents[row], topic_of(collection, row)
    place = (
        html.Button([swatch(topic.colour), topic.name], className="quiet-button", **sets(**{"in": topic.id}))
        if topic
        else f"Not on the map: {off_map_reason(collection, row).lower()}"
    )
    facts = [*document.fields.items(), ("id", document.id)]
    is_cut = len(document.text) > LONGEST_TEXT
    article = [
        html.H2(marked(highlight(document.title, wanted, collection.language))) if document.title else None,
        picture(document),
        html.P([html.Span(day_of(collection, row) or "No date"), place], className="byline"),
        html.Div(marked(annotated(collection, document, LONGEST_TEXT, wanted)), className="text", dir="auto"),
        html.P(f"Only the first {LONGEST_TEXT:,} characters are shown. The export has all.", className="empty")
        if is_cut
        else None,
        _entities(keys_in(collection, row)),
        html.Dl([part for name, value in facts for part in (html.Dt(name), html.Dd(value))]),
    ]
    back = html.Button([icon("left"), "Back to the list"], className="quiet-button", **sets(doc=""))
    # Similar documents are looked for in the whole collection, so the other filters go.
    alone = {item.key: "" for item in view.filters if item.narrows} | {"like": document.id, "sort": "", "doc": ""}
    more = html.Button("More like this", className="quiet-button", **sets(**alone))
    return [
        html.Div([back, more if topic else None], className="reader-bar"),
        html.Article(article, className="scroller reader", tabIndex=0, key=document.id),
    ]


def _entities(keys: list[str]) -> html.Div:
    listed = [
        html.Span(
            [
                html.Button(name_of(key), **entity_attributes(key)),
                icon_button("edit", f"Edit {name_of(key)}", className="for-editors", **data(edit=key)),
            ]
        )
        for key in sorted(keys)[:MOST_ENTITIES]
    ]
    mark = html.Button(
        "Mark an entity",
        className="quiet-button for-editors",
        title="Select its name in the text first",
        **does("mark-entity"),
    )
    return html.Div([*listed, mark], className="entity-list")
