"""Gather what a PowerPoint briefing says about a view."""

from typing import IO

from pipeline.core.errors import UserError
from pipeline.drivers.advice import what_to_fix_first
from pipeline.drivers.score import score_of
from pipeline.export.briefing import write_briefing
from pipeline.export.story import Story
from pipeline.findings.evidence import Evidence
from pipeline.findings.finding import Finding
from pipeline.query.changes.comparison import Comparison
from pipeline.query.counts import topic_counts
from pipeline.query.statements import count_documents
from server.links.settings import COMPARING
from server.links.view import View
from server.queries.comparison import comparison_of
from server.queries.drivers import (
    complaints_by_group,
    drivers_of,
    heat_map_of,
    score_change,
    score_comparison,
    typical_complaint,
)
from server.queries.findings import around_finding, findings_of

FINDINGS = 3


def write_view_briefing(title: str, view: View, picture: bytes, output: IO[bytes]) -> None:
    """Write the briefing to `output`. `picture` is a PNG of the map."""
    view = around_finding(view)
    count = view.count if view.filters else f"{len(view.collection):,} documents"
    subtitle = " · ".join([count, *(item.chip for item in view.filters)])
    shown = view.shown(ignoring=["topic"]) & view.collection.mapped
    counts, documents = topic_counts(view.collection, shown), count_documents(view.collection, shown)
    story = _story(view)
    write_briefing(title, subtitle, picture, counts, documents, story, _comparison(view, story), output)


def _story(view: View) -> Story:
    try:
        change = score_change(score_comparison(view)) if score_of(view.collection) else None
    except UserError:  # there are not two sides with enough documents
        change = None
    compared_first = sorted(findings_of(view), key=lambda each: each.after.value != view.settings.get("after"))
    findings: list[tuple[Finding, Evidence]] = [(each, each.evidence) for each in compared_first[:FINDINGS]]
    among, by_group = view.chosen(ignoring=["period"]), complaints_by_group(view)
    drivers = drivers_of(view)
    complaints = [typical_complaint(view, fix.topic) for fix in what_to_fix_first(drivers)]
    return Story(view.collection, among, findings, drivers, complaints, by_group, change, heat_map_of(view))


def _comparison(view: View, story: Story) -> Comparison | str | None:
    """Return the view's comparison, or why there is none. Findings take the place of one that was not asked for."""
    is_asked_for = view.value("period") or view.settings.keys() & COMPARING.keys()
    if story.findings and not is_asked_for:
        return None
    try:
        return comparison_of(view)
    except UserError as nothing_to_compare:
        return str(nothing_to_compare) if is_asked_for or not view.chosen().any() else None
