"""Tell a first visitor how to read the landscape. assets/js/hint.js shows and hides it."""

from typing import Any

from dash import html

from components.controls import does
from pipeline.store.collection import Collection


def first_hint(collection: Collection) -> html.Div:
    words: list[Any] = [html.B("Hills"), " are topics. ", html.B("Higher"), " means more documents."]
    if collection.method.unit == "statement":
        words = [html.B("Dots"), " are statements. ", html.B("Hills"), " are what they are about."]
    if len(collection.timeline.periods) > 1:
        words += [" ", html.B("Play"), " moves through time."]
    dismiss = html.Button("Got it", className="quiet-button", **does("dismiss-hint"))
    return html.Div([html.P(words), dismiss], id="first-hint", className="first-hint over-map", role="note")
