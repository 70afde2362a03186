"""Show what happened, beside the map and as marks on the timeline. assets/js/findings.js plays the chosen one."""

from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

import numpy as np
from dash import Output, callback, html, set_props

from components.controls import aria, data, icon, icon_button, sets, word_list
from components.language_model.summary import model_summary
from components.period_changes import period_changes
from components.view_state import COLLECTION, COMPARED, open_view
from pipeline.core.periods import first_days
from pipeline.findings.sentences import nothing_found
from server.access.roles import Role, requires
from server.links.filters.table import TIME_KEYS
from server.links.settings import COMPARING
from server.links.view import View
from server.queries.finding_links import time_keys
from server.queries.findings import ViewFinding, findings_of

SHOWN = 3
MARK_WIDTH = 4.0  # per cent of the narrowest timeline
MARK_ROWS = 3


def top_findings_panel(name: str, view: View) -> html.Section | None:
    if len(view.collection.timeline.periods) < 2 and "by" not in view.settings:
        return None
    more = [
        html.A("See all", href=f"/c/{name}/{page}", className=f"quiet-button keeps-view to-{page}")
        for page in ("overview", "changes")
    ]
    return html.Section(
        [
            html.Header([html.H2("What changed"), *more]),
            html.Div(html.P("Looking…", className="empty"), id="highlights"),
        ],
        className="highlights",
        **aria(label="What changed"),
    )


@callback(Output("highlights", "children"), COMPARED, COLLECTION)
@requires(Role.ANONYMOUS)
def update(query: str, collection: dict[str, str]) -> list[Any]:
    """Show the chosen finding, or else the changes of a chosen period or comparison, or else the top findings."""
    view = open_view(query, collection)
    all_time = replace(view, filters=tuple(item for item in view.filters if item.key not in TIME_KEYS))
    found = findings_of(all_time)
    chosen = next((finding for finding in found if finding.is_open_in(view)), None)
    if view.collection.timeline.periods:
        set_props("event-marks", {"children": _marks(found, chosen)})
    if chosen:
        return [_story(chosen, model_summary(collection["name"], view, "finding"))]
    if view.value("period") or view.settings.keys() & {"by", "before", "after"}:
        return period_changes(view, SHOWN)
    return [*map(_line, found[:SHOWN])] or [html.P(nothing_found(view.collection, all_time.shown()), className="empty")]


def _line(finding: ViewFinding) -> html.Button:
    change = finding.score or finding.share or finding.unhappy
    direction = "rising" if change and change.is_rising else "sinking"
    return html.Button(
        [icon(direction), html.Span(finding.headline), html.Small(finding.when)],
        className=f"top-finding {direction}",
        title=finding.sentence,
        **_plays(finding),
    )


def _story(finding: ViewFinding, summary: html.Div | None) -> html.Article:
    evidence = finding.evidence
    close = icon_button(
        "close", "Close this finding", **sets(**dict.fromkeys([*TIME_KEYS, *COMPARING, "peak", "land", "sort"], ""))
    )
    words = html.P([html.Span(f"{evidence.words_label}: "), word_list(evidence.words)], className="words")
    quotes = [html.Li(html.Button(f"“{quote.text}”", **sets(doc=quote.document_id))) for quote in evidence.quotes]
    return html.Article(
        [
            html.Header(
                [html.H3(finding.headline), icon_button("play", "Replay this finding", **_plays(finding)), close]
            ),
            html.P(finding.sentence),
            summary,
            words if evidence.words else None,
            html.Ul(quotes, **aria(label="Quotes")),
        ],
        className="story",
    )


def _marks(found: list[ViewFinding], chosen: ViewFinding | None) -> list[html.Button]:
    """Mark each event's first day on the timeline."""
    events = [finding for finding in found if finding.kind != "trend"]
    places = [_place(event) for event in events]
    marks = []
    for event, place, row in zip(events, places, mark_rows(places), strict=True):
        if row is not None:
            label, style = f"{event.when}: {event.headline}", {"left": f"{place:.2f}%", "--row": row}
            marks.append(
                html.Button(title=label, style=style, **aria(label=label, current=event is chosen), **_plays(event))
            )
    return marks


def _place(event: ViewFinding) -> float:
    """Return how far along the timeline an event starts, in per cent. Every period is equally wide."""
    starts = first_days(event.view.collection.timeline).astype(int)
    return float(np.interp(np.datetime64(event.start).astype(int), starts, np.linspace(0, 100, len(starts))))


def mark_rows(places: list[float]) -> list[int | None]:
    """Give each mark the highest row in which it covers no earlier one, or None if there is no such row."""
    rows: list[int | None] = []
    for place in places:
        taken = {row for other, row in zip(places, rows, strict=False) if abs(other - place) < MARK_WIDTH}
        rows.append(next((row for row in range(MARK_ROWS) if row not in taken), None))
    return rows


def _plays(finding: ViewFinding) -> dict[str, Any]:
    """Return the attributes that make a click show the days before a finding, and then morph to the finding."""
    before = time_keys(finding.before) | {"land": "", "peak": ""}
    return data(
        finding=urlencode(finding.keys | {"peak": finding.keys["peak"] or ""}, doseq=True), before=urlencode(before)
    )
