"""What the dots and the land can be coloured by, with each document's value and the legend."""

from dataclasses import dataclass, field

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.core.errors import UserError
from pipeline.core.periods import NO_PERIOD, describe_period
from pipeline.store.collection import Collection
from pipeline.store.fields import Field

COLUMN = "column."
# Okabe and Ito's colours, which colour-blind readers can tell apart, without the yellow of a selection.
PALETTE = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#5b3794")
OTHER = "#8a949a"
HIGHLIGHT_COLOURS = ("#f5a300", "#1e90ff", "#f0432e", "#12b886", "#b45cff", "#ff7ac2", "#9acd1e")
"""Bright enough for the land and for the night sky."""


@dataclass(frozen=True)
class Colouring:
    """It has `classes`, and a value is a place among them; or else `ends`, and a value is a number."""

    title: str
    values: Floats
    """NaN where a document has none."""
    classes: list[tuple[str, str]] = field(default_factory=list)
    """Name and colour."""
    ends: list[tuple[str, float]] = field(default_factory=list)
    """Name and value of the lowest and the highest."""


def dot_colourings(collection: Collection) -> dict[str, str]:
    dated = {"date": "Date"} if collection.timeline.periods else {}
    columns = {COLUMN + name: name for name, column in collection.fields.items() if column.values or column.is_number}
    return {"plain": "One colour", "topic": "Topic"} | dated | columns


def land_colourings(collection: Collection) -> dict[str, str]:
    numbers = {COLUMN + name: f"Average {name}" for name, column in collection.fields.items() if column.is_number}
    return {"height": "Height", "change": "Change"} | numbers


def heights(collection: Collection) -> dict[str, str]:
    counted = {"density": "Documents", "epanechnikov": "Documents, with sharper coasts", "search": "The search words"}
    return counted | {key: name for key, name in land_colourings(collection).items() if key.startswith(COLUMN)}


def colouring(collection: Collection, by: str) -> Colouring:
    if by == "plain" or by not in dot_colourings(collection):
        raise UserError(f"There is no colouring “{by}”.")
    if by in ("topic", "date"):
        return _by_topic(collection) if by == "topic" else _by_date(collection)
    column = collection.fields[by.removeprefix(COLUMN)]
    return _by_number(collection, column) if column.is_number else _by_category(collection, column)


def _by_topic(collection: Collection) -> Colouring:
    topics = collection.topics
    place = np.full(topics.last_id + 1, np.nan)
    place[[topic.id for topic in topics.visible]] = np.arange(len(topics.visible))
    return Colouring("Topic", place[topics.of_statement], [(topic.name, topic.colour) for topic in topics.visible])


def _by_date(collection: Collection) -> Colouring:
    timeline = collection.timeline
    days = np.where(timeline.period_of == NO_PERIOD, np.nan, collection.dates.astype("M8[D]").astype(int))
    first, last = (describe_period(timeline.periods[end], timeline.unit) for end in (0, -1))
    return Colouring("Date", days, ends=[(first, float(np.nanmin(days))), (last, float(np.nanmax(days)))])


def _by_number(collection: Collection, column: Field) -> Colouring:
    numbers = column.numbers
    # One freak value should not leave all the others one colour.
    ends = np.nanquantile(numbers, [0, 1] if column.values else [0.02, 0.98], method="nearest").tolist()
    return Colouring(column.name, numbers, ends=[(f"{end:.6g}", end) for end in ends])


def _by_category(collection: Collection, column: Field) -> Colouring:
    """A document with several values gets the colour of the commonest."""
    categories = column.categories
    values = np.full(len(collection), np.nan)
    np.fmin.at(values, categories.rows, categories.codes.clip(max=len(PALETTE)))
    other = [("Other", OTHER)] if column.values > len(PALETTE) else []
    return Colouring(column.name, values, [*zip(categories.values, PALETTE, strict=False), *other])
