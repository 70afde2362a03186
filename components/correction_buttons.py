"""Make the buttons by which an editor corrects statements in the reader. components/correction.py saves the choice."""

import json
from collections.abc import Sequence
from typing import Any

from dash import html

from components.controls import aria, data, icon_button
from components.sentiment import sentiment_name
from pipeline.query.likely_topics import likely_topics
from pipeline.query.sentiment import LABELS
from pipeline.query.statements import Statement
from pipeline.store.collection import Collection
from pipeline.store.contents import Placement

OFFERED_TOPICS = 3
MOST_OFFERS = 60  # statements of a document; buttons for hundreds would make it slow to open
_CORRECTABLE = (Placement.MAPPED, Placement.NO_SHARED_WORDS)


def correction_buttons(collection: Collection, alike: Sequence[Statement]) -> list[Any]:
    """Return a pencil and the likeliest corrections for statements that are marked alike, or nothing for a blank."""
    rows = [each.row for each in alike if collection.dots.placement[each.row] in _CORRECTABLE]
    if not rows:
        return []
    table, named = collection.statements, json.dumps(rows)
    pencil = icon_button("edit", "Correct the topic or sentiment", **data(correct=named))
    if rows[0] - table.bounds[table.document[rows[0]]] >= MOST_OFFERS:
        return [pencil]
    topics = [
        html.Button(topic.name, title=f"Correct to {topic.name}", **data(choice=f"only {topic.id}"))
        for topic in likely_topics(collection, rows, OFFERED_TOPICS)
    ]
    offers = [html.Span(sentiment_choices(alike[0].sentiment)), html.Span(topics)]
    return [pencil, html.Span(offers, className="offers", role="group", **aria(label="Correct to"), **data(rows=named))]


def sentiment_choices(sentiment: float | None) -> list[html.Button]:
    """Return a button for each sentiment, or none for a statement that shows no sentiment."""
    now = sentiment_name(sentiment)
    return [
        html.Button(label, **data(choice=f"sentiment {name}"), **aria(pressed=name == now))
        for name, label in LABELS.items()
        if now
    ]
