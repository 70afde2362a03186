"""Give the drivers of a view, the change in its score, and links to the documents behind each figure."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pipeline.core.periods import first_days
from pipeline.core.spans import Span
from pipeline.drivers.advice import complaints_by
from pipeline.drivers.growth import Growth, growth, latest_periods
from pipeline.drivers.heat_map import HeatMap, heat_map, usual_column
from pipeline.drivers.impact import Drivers, drivers
from pipeline.drivers.model import FEWEST_RATED
from pipeline.drivers.waterfall import ScoreChange, waterfall
from pipeline.findings.evidence import FEWEST_TO_CHOOSE_FROM, Quote, quote_of
from pipeline.query.caching import recent
from pipeline.query.changes.comparison import Side
from pipeline.query.changes.ranges import read_range
from pipeline.query.counts import period_volumes
from pipeline.query.quotes import typical_statements
from pipeline.query.sentiment import with_sentiment, without_mildest
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic
from server.links.filters.table import TIME_KEYS
from server.links.settings import COLUMN, columns_to_cross
from server.links.view import View
from server.queries.comparison import ViewComparison, comparison_of, way_of
from server.queries.findings import findings_of


@dataclass(frozen=True)
class ViewScoreChange(ScoreChange):
    views: tuple[View, View]
    """Each side's documents."""


def drivers_of(view: View) -> Drivers:
    return _drivers(view.collection, view.chosen())


_drivers = recent(drivers)  # several panels ask for the same view


def growth_of(view: View) -> Growth | None:
    """A single period has no trend, so the view's is set aside."""
    return growth(view.collection, view.chosen(ignoring=["period"]))


def heat_map_of(view: View) -> HeatMap | None:
    """Cross the view's topics with its column, or with the usual one. It is None if the collection has no column."""
    if not (column := _crossed_column(view)):
        return None
    is_of_sentiment = view.settings.get("cells") == "sentiment"
    return heat_map(view.collection, column, view.chosen(), "sentiment" if is_of_sentiment else "share")


def complaints_by_group(view: View) -> HeatMap | None:
    """Cross the view's complaints with the column of its heat map, if that has named groups."""
    collection, column = view.collection, _crossed_column(view)
    field = collection.fields.get(column or "")
    if not field or field.is_number or field.is_derived or collection.dots.sentiment is None:
        return None
    return complaints_by(collection, field.name, view.chosen())


def _crossed_column(view: View) -> str | None:
    if not (columns := list(columns_to_cross(view.collection).values())):
        return None
    return view.settings.get("across", "").removeprefix(COLUMN) or usual_column(view.collection, columns)


def score_comparison(view: View) -> ViewComparison:
    """Return the view's comparison. If it names no sides, they are those of the top finding that moved the score."""
    if way_of(view) == "period" and not view.settings.keys() & {"before", "after"} and not view.value("period"):
        for finding in findings_of(view):
            if finding.score and min(finding.documents, _documents_in(view, finding.before)) >= FEWEST_RATED:
                sides = {"before": finding.before.value, "after": finding.after.value}
                return comparison_of(replace(view, settings=view.settings | sides))
    return comparison_of(view)


def score_change(comparison: ViewComparison) -> ViewScoreChange:
    """Split the change over the topics. Unlike a comparison of topics, it counts documents that are off the map."""
    before, after = (_side_view(comparison, side) for side in (comparison.before, comparison.after))
    change = waterfall(comparison.collection, before.chosen(), after.chosen())
    names = comparison.before.name, comparison.after.name
    return ViewScoreChange(change, names, comparison.is_of_time, (before, after))


def score_change_between(collection: Collection, before: str, after: str, by: str | None) -> ViewScoreChange:
    """Split the change between two periods or ranges, or between two values of the column `by`."""
    if not by:
        read_range(collection.timeline, before)  # it says best what is wrong with the dates
    settings = {"by": f"is.{by}" if by else "period", "before": before, "after": after}
    return score_change(comparison_of(View(collection, settings=settings)))


def typical_complaint(view: View, topic: Topic) -> Quote | None:
    """Quote an unhappy statement of the view about a topic or, without sentiment, any.

    Under a list, it has the topic as its main one if any has, so that two topics do not share a quote. It is from the
    latest periods if they have enough, because the advice is about now.
    """
    collection = view.collection
    statements = view.chosen() & collection.topics.members(topic)
    if collection.dots.sentiment is not None:
        statements = without_mildest(collection, statements & with_sentiment(collection, "negative"))
    if (mainly := statements & (collection.topics.of_statement == topic.id)).any():
        statements = mainly
    if periods := latest_periods(period_volumes(collection, view.chosen())):
        lately = statements & collection.statements.of_documents(collection.timeline.period_of >= periods[0])
        if np.count_nonzero(lately) >= FEWEST_TO_CHOOSE_FROM:
            statements = lately
    return next((quote_of(collection, row) for row in typical_statements(collection, statements, 1)), None)


def topic_keys(view: View, topic: Topic) -> dict[str, Any]:
    """Return keys that narrow a view to a topic. It is selected on the map, unless that would undo a selection."""
    return {"topic" if view.has_selection else "peak": topic.id}


def period_keys(view: View, first: int, last: int) -> dict[str, Any]:
    """Return keys that narrow a view to a range of periods, in place of any that it is on."""
    timeline = view.collection.timeline
    if first == last and timeline.window == 1:
        return {"period": timeline.periods[first]}
    starts = first_days(timeline)
    return _span_keys(view, Span(starts[first].item(), (starts[last + 1] - 1).item()))


def _span_keys(view: View, span: Span) -> dict[str, Any]:
    """Return keys for a range of dates, which leave the view's own limits in force."""
    first, last = str(span.first), str(span.last)
    return {"period": "", "from": max(first, view.value("from")), "to": min(last, view.value("to") or last)}


def _documents_in(view: View, span: Span) -> int:
    collection = view.collection
    return int((collection.statements.documents_with(view.chosen()) & span.holds(collection.dates)).sum())


def _side_view(comparison: ViewComparison, side: Side) -> View:
    view = comparison.view
    if side.span:
        if view.settings.keys() & {"before", "after"}:  # named sides replace the limits of time, as on the Changes page
            view = replace(view, filters=tuple(item for item in view.filters if item.key not in TIME_KEYS))
        keys = _span_keys(view, side.span)
    else:
        keys = {"q": "", "with": side.value} if comparison.by == "q" else {comparison.by: side.value}
    return View.parse(view.collection, view.link(**keys))
