"""Show a sortable table of the topics. assets/grid-cells.js draws its cells.

In a row, each column has a number to sort by, and under `cells` what to show for it.
"""

from typing import Any

import dash_ag_grid as dag
from dash import Output, html

from components.overview.charts import plotted
from components.overview.panel import Links, draws, panel
from pipeline.drivers import sentences
from pipeline.drivers.growth import Growth
from pipeline.drivers.impact import Driver, Drivers
from pipeline.drivers.score import score_of
from pipeline.query.changes.sentences import percent
from pipeline.store.collection import Collection
from server.links.view import View
from server.queries.drivers import drivers_of, growth_of, period_keys

Cell = dict[str, Any]
ROW_HEIGHT, ROWS_A_PAGE = 34, 12
_OPTIONS = {
    "rowHeight": ROW_HEIGHT,
    "headerHeight": ROW_HEIGHT,
    "animateRows": False,
    "ensureDomOrder": True,
    "suppressColumnVirtualisation": True,
    "suppressMovableColumns": True,
    "suppressMultiSort": True,
    "domLayout": "autoHeight",
    "pagination": True,
    "paginationPageSize": ROWS_A_PAGE,
    "paginationPageSizeSelector": False,
    "localeText": {"noRowsToShow": "No topics to show."},
}


def topic_table(view: View) -> html.Section:
    grid = dag.AgGrid(
        id="topic-grid",
        columnDefs=_columns(view.collection),
        defaultColDef={"cellRenderer": "LinkedFigure", "cellDataType": False, "resizable": False},
        dashGridOptions=_OPTIONS,
        style={"height": None},
    )
    return panel("topic-notes", "Topics", grid)


def _columns(collection: Collection) -> list[dict[str, Any]]:
    has_score, has_sentiment = score_of(collection) is not None, collection.dots.sentiment is not None
    is_dated = len(collection.timeline.periods) > 1
    # Each has a heading, its least width, whether the collection can fill it, and the order that is sorted in first.
    columns = {
        "topic": ("Topic", 190, True, "asc"),
        "documents": ("Documents", 112, True, "desc"),
        "unhappy": ("Unhappy", 112 if has_score else 176, has_sentiment, "desc"),
        "impact": ("Impact", 160, has_score, "asc"),
        "complaints": ("Of complaints", 124, has_score and has_sentiment, "asc"),
        "praise": ("Of praise", 96, has_score and has_sentiment, "desc"),
        "trend": ("Trend", 190, is_dated, "desc"),
    }
    return [
        {
            "field": field,
            "headerName": heading,
            "minWidth": width,
            "flex": width if has_score or field != "documents" else width // 3,  # spare room goes to the charts
            "cellClass": f"{field}-cell",
        }
        | {"sortingOrder": [first, "desc" if first == "asc" else "asc", None]}
        | ({"pinned": "left", "width": 220 if has_score else 260} if field == "topic" else {})
        for field, (heading, width, is_filled, first) in columns.items()
        if is_filled
    ]


@draws("topic-notes", "chosen", Output("topic-grid", "rowData"))
def update(view: View, links: Links) -> tuple[html.P, list[dict[str, Any]]]:
    found, trends = drivers_of(view), growth_of(view)
    widest = max((max(-each.impact.low, each.impact.high) for each in found.topics if each.impact), default=0) or 1
    rows = []
    for driver in found.topics:
        cells = _counts(found, driver, links) | _impacts(found, driver, links, widest) | _trend(trends, driver, links)
        rows.append({field: cell.pop("value") for field, cell in cells.items()} | {"cells": cells})
    return html.P(" ".join(_notes(found, trends)) if rows else "", className="hint"), rows


def _counts(found: Drivers, driver: Driver, links: Links) -> dict[str, Cell]:
    topic, documents, unhappy = driver.topic, driver.documents, driver.complaints.documents
    address = links.to(topic)
    named: Cell = {"value": topic.name.casefold(), "text": topic.name, "title": topic.name, "colour": topic.colour}
    sized: Cell = {"value": documents, "text": f"{documents:,}", "aside": percent(documents / found.documents)}
    felt: Cell = {"value": unhappy / documents, "text": f"{unhappy / documents:.0%}", "share": unhappy / documents}
    felt["title"] = f"{unhappy:,} of its {documents:,} documents complain, and {driver.praise.documents:,} praise"
    cells = {"topic": named | {"href": address}, "documents": sized | {"href": address}}
    if not found.score:  # the rows are then ranked by this count
        felt["aside"] = f"{unhappy:,}"
    if found.has_sentiment:
        cells["unhappy"] = felt | {"href": unhappy and links.to(topic, sentiment="negative")}
    return cells


def _impacts(found: Drivers, driver: Driver, links: Links, widest: float) -> dict[str, Cell]:
    """`widest` is the farthest that any topic's interval reaches from 0."""
    score, impact = found.score, driver.impact
    if not score or not impact:
        return {}
    doubt = "" if driver.is_clear else ". It could be chance"
    cells: dict[str, Cell] = {
        "impact": {
            "value": impact.points,
            "text": found.format(impact.points),
            "title": f"95% interval: {sentences.interval(impact, found.format)}{doubt}",
            "href": links.to(driver.topic),
            "interval": [points / widest for points in (impact.low, impact.points, impact.high)],
            "isFaint": not driver.is_clear,
        }
    }
    for field, tone, name in [("complaints", driver.complaints, "negative"), ("praise", driver.praise, "positive")]:
        if tone.impact and tone.effect:
            each = f"Documents: {tone.documents:,}. For each: {score.format_change(tone.effect.points)}"
            cells[field] = {
                "value": tone.impact.points,
                "text": found.format(tone.impact.points),
                "title": f"{each}. 95% interval: {sentences.interval(tone.impact, found.format)}",
                "href": links.to(driver.topic, sentiment=name),
                "isFaint": tone.impact.low <= 0 <= tone.impact.high,
            }
        else:
            cells[field] = {"value": 0, "text": "–", "isFaint": True}
    return cells


def _trend(trends: Growth | None, driver: Driver, links: Links) -> dict[str, Cell]:
    if not trends:
        return {}
    at = driver.topic.id
    earlier, recent = float(trends.earlier[at]), float(trends.recent[at])
    arrow = ("▲ " if recent > earlier else "▼ ") if trends.is_clear[at] else ""
    cell = {
        "value": recent - earlier,
        "text": f"{arrow}{percent(earlier)} → {percent(recent)}",
        "title": f"{percent(recent)} of documents in {trends.recent_name}, and {percent(earlier)} before",
        "href": links.to(driver.topic, **period_keys(links.view, *trends.recent_periods)),
        "line": plotted(trends.shares[at]),
        "isFaint": not arrow,
    }
    return {"trend": cell}


def _notes(found: Drivers, trends: Growth | None) -> list[str]:
    notes = [sentences.meaning_of_impact(found.score)] if found.score and found.topics[0].impact else []
    notes += found.notes
    if trends:
        notes.append(f"Trend sets a topic's share in {trends.recent_name} against all earlier documents.")
    return [*notes, "Grey figures could be chance."] if trends or found.topics[0].impact else notes
