"""Show what happened, and what to fix first."""

from typing import Any

from dash import html

from components.controls import data
from components.overview.panel import Links, draws, empty, panel
from pipeline.drivers import sentences
from pipeline.drivers.advice import Fix, what_to_fix_first
from pipeline.drivers.heat_map import HeatMap
from pipeline.drivers.impact import Drivers
from pipeline.findings.sentences import nothing_found
from server.links.view import View
from server.queries.drivers import complaints_by_group, drivers_of, typical_complaint
from server.queries.findings import ViewFinding, findings_of

FINDINGS, FIXES = 4, 3


def stories(view: View, can_advise: bool) -> html.Div:
    panels = [
        panel("happened", "What happened") if view.collection.timeline.periods else None,
        panel("to-fix", "What to fix first") if can_advise else None,
    ]
    return html.Div(panels, className="stories")


@draws("happened", "chosen")
def show_findings(view: View, links: Links) -> Any:
    found = findings_of(view)
    if not found:
        return empty(nothing_found(view.collection, view.shown()))
    items = [_finding(finding, links) for finding in found]
    rest = html.Details([html.Summary(f"{len(found) - FINDINGS} more"), html.Ul(items[FINDINGS:])])
    return [html.Ul(items[:FINDINGS]), rest if found[FINDINGS:] else None]


def _finding(finding: ViewFinding, links: Links) -> html.Li:
    heading = html.H3(html.A(finding.headline, href=f"{links.page}?{finding.link}"))
    return html.Li(
        [html.Header([heading, html.Small(finding.when)]), html.P(finding.sentence)],
        **data(sentiment=finding.tone or "neutral"),
    )


@draws("to-fix", "crossed")
def show_advice(view: View, links: Links) -> Any:
    found = drivers_of(view)
    if not (worst := what_to_fix_first(found, FIXES)):
        return empty(sentences.why_nothing_to_fix(found))
    by_group = complaints_by_group(view)
    return [html.Ol([_advice(found, fix, by_group, links) for fix in worst]), html.P(found.notes[0], className="hint")]


def _advice(found: Drivers, fix: Fix, by_group: HeatMap | None, links: Links) -> html.Li:
    keys = {"sentiment": "negative"} if found.has_sentiment else {}
    address, quoted = links.to(fix.topic, **keys), typical_complaint(links.view, fix.topic)
    points = html.A(found.format(fix.cost.points), href=address) if fix.cost else None
    return html.Li(
        [
            html.Header([html.H3(html.A(fix.topic.name, href=address)), points]),
            html.P(sentences.advice(found, fix, by_group)),
            html.A(html.Q(quoted.text), href=links.to(fix.topic, **keys, doc=quoted.document_id)) if quoted else None,
        ]
    )
