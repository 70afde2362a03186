"""Declare the keys of a link that are not filters. A new setting is one entry in one of these tables."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from pipeline.store.collection import Collection

VERSION = "1"
"""The version of the link format. A link without `v` is version 1."""

COLUMN = "column."
"""A value that starts so names one of the source's columns."""

_FEW_VALUES, _FEW_DOCUMENTS = 20, 4
_NUMBER = r"-?\d{1,4}(\.\d+)?"


@dataclass(frozen=True)
class Setting:
    name: str
    accepts: Callable[[Collection, str], bool]
    default: str = ""


@dataclass(frozen=True)
class Slider:
    name: str
    low: float
    high: float
    default: float

    def accepts(self, _collection: Collection, value: str) -> bool:
        return re.fullmatch(_NUMBER, value, re.ASCII) is not None and self.low <= float(value) <= self.high


@dataclass(frozen=True)
class Choice:
    name: str
    options: Callable[[Collection], dict[str, str]]
    """It returns the label of each allowed value."""
    default: str

    def accepts(self, collection: Collection, value: str) -> bool:
        return value in self.options(collection)


AnySetting: TypeAlias = Setting | Slider | Choice
DESIGNS = {"usual": "Suit the view", "island": "Island", "earthy": "Earthy", "greeny": "Greeny", "heat": "Heat map"}
SCALES = {"linear": "Linear", "root": "Square root", "squared": "Squared", "log": "Logarithmic"}


def _matching(pattern: str) -> Callable[[Collection, str], bool]:
    return lambda _, value: re.fullmatch(pattern, value, re.ASCII) is not None


def _is_design(collection: Collection, value: str) -> bool:
    return value in DESIGNS or collection.annotations.link_state("design", value) is not None


def _on_or_off(_collection: Collection) -> dict[str, str]:
    return {"on": "On", "off": "Off"}


def _by_sentiment(collection: Collection) -> dict[str, str]:
    return {} if collection.dots.sentiment is None else {"sentiment": "Sentiment"}


def dot_colourings(collection: Collection) -> dict[str, str]:
    """Return the label of each way to colour the dots."""
    dated = {"date": "Date"} if collection.timeline.periods else {}
    columns = {COLUMN + name: name for name, column in collection.fields.items() if column.values or column.is_number}
    return {"plain": "One colour", "topic": "Topic"} | _by_sentiment(collection) | dated | columns


def land_colourings(collection: Collection) -> dict[str, str]:
    """Return the label of each way to colour the land."""
    numbers = {COLUMN + name: f"Average {name}" for name, column in collection.fields.items() if column.is_number}
    return {"height": "Height"} | _by_sentiment(collection) | {"change": "Change"} | numbers


def heights(collection: Collection) -> dict[str, str]:
    """Return the label of each measure that the land's height can show."""
    counted = {"density": "Documents", "epanechnikov": "Documents, with sharper coasts", "search": "The search words"}
    return counted | {key: name for key, name in land_colourings(collection).items() if key.startswith(COLUMN)}


def _textures(collection: Collection) -> dict[str, str]:
    return {"usual": "Mosaic", "none": "None"} if collection.has_pictures else {"usual": "None", "words": "Words"}


def _divisions(collection: Collection) -> dict[str, str]:
    columns = {COLUMN + name: name for name, field in collection.fields.items() if field.values > 1}
    return {"topics": "Topics", "distance": "By distance", "seeds": "From seeds that I click"} | columns


def columns_to_cross(collection: Collection) -> dict[str, str]:
    """Return the label of each column that the topics can be crossed with: one whose values recur, or numbers."""
    most = max(_FEW_VALUES, len(collection) // _FEW_DOCUMENTS)
    fields = collection.fields.values()
    return {
        COLUMN + each.name: each.name
        for each in fields
        if 1 < each.values <= most or (each.is_number and not each.values)
    }


def measures(collection: Collection) -> dict[str, str]:
    """Return the label of each measure that the cells of the Overview's heat map can show."""
    return {"share": "How often they come up"} | _by_sentiment(collection)


DISPLAY: dict[str, AnySetting] = {
    "dots": Choice("dot colour", dot_colourings, "plain"),
    "land": Choice("land colour", land_colourings, "height"),
    "design": Setting("design", _is_design, "usual"),
    "terrain": Choice("height shows", heights, "density"),
    "texture": Choice("texture", _textures, "usual"),
    "regions": Choice("regions", _divisions, "topics"),
    "gap": Slider("distance", 0.5, 5, 2),
    "borders": Choice("borders", _on_or_off, "on"),
    "spider": Choice("neighbour lines", _on_or_off, "on"),
    "height": Slider("height", 0.2, 2.5, 1),
    "scale": Choice("height scale", lambda _: SCALES, "root"),
    "smoothing": Slider("smoothing", 0.5, 2.5, 1),
    "brightness": Slider("brightness", 0.5, 1.25, 1),
    "opacity": Slider("opacity", 0.1, 1, 1),
    "morph": Slider("morph time", 0.2, 10, 1.2),
    "brush": Slider("brush size", 0.02, 0.4, 0.08),
    "torch": Setting("brush colour", _matching("#[0-9a-fA-F]{6}"), "#ffd23f"),
    "labels": Choice("label selection", _on_or_off, "on"),
    "loop": Setting("loop", _matching("1")),
}
BROWSER_ONLY: dict[str, AnySetting] = DISPLAY | {
    "v": Setting("link version", _matching(VERSION)),
    "view": Setting("view", _matching("landscape|flat|galaxy|cards"), "landscape"),
    "cam": Setting("camera position", _matching(",".join([_NUMBER] * 5))),
    "cards": Setting("open cards", _matching(r"(?s)\d.*")),
    "order": Setting("order of topics", _matching("-?(topic|documents|unhappy|impact|complaints|praise|trend)")),
    "embed": Setting("embed mode", _matching("1")),
    "saved": Setting("saved view", _matching(r"[\w-]{1,64}")),
}
"""No panel on the server depends on these."""
LISTING: dict[str, AnySetting] = {
    "sort": Setting("sort order", _matching("-?(title|date|topic)")),
    "page": Setting("page", _matching(r"[1-9]\d{0,6}")),
    "doc": Setting("document", lambda collection, document_id: collection.documents.row_of(document_id) is not None),
}
COMPARING: dict[str, AnySetting] = {
    "by": Setting("kind of comparison", _matching(r"period|q|is\..+")),
    "before": Setting("first side of the comparison", _matching(".+")),
    "after": Setting("second side of the comparison", _matching(".+")),
    "finding": Setting("finding", _matching(r"[a-z]+(-\d{1,9})+")),
}
PANELS: dict[str, AnySetting] = {
    "cloud": Setting("kind of tag cloud", _matching("words|entities"), "words"),
    "board": Setting(
        "set of groups", lambda collection, key: collection.annotations.link_state("board", key) is not None
    ),
}
OVERVIEW: dict[str, AnySetting] = {
    "across": Choice("column of the heat map", columns_to_cross, ""),
    "cells": Choice("measure of the heat map", measures, "share"),
}
SETTINGS = (
    BROWSER_ONLY
    | LISTING
    | COMPARING
    | PANELS
    | OVERVIEW
    | {"match": Setting("way to join keywords", _matching("all|any"), "all")}
)
