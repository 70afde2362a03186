"""List the most notable changes of a chosen period or comparison, beside the map."""

from typing import Any

from dash import html

from components.controls import icon, sets
from pipeline.core.errors import UserError
from pipeline.query.changes import sentences
from pipeline.query.changes.topics import TopicChange, findings, topic_changes
from server.links.view import View
from server.queries.comparison import ViewComparison, comparison_of
from server.queries.finding_links import finding_link_keys


def period_changes(view: View, most: int) -> list[Any]:
    try:
        comparison = comparison_of(view)
    except UserError as nothing_to_compare:
        return [html.P(str(nothing_to_compare), className="empty")]
    title = comparison.title + (" (part-finished)" if comparison.is_of_single_periods and comparison.notes else "")
    nothing = "Too few documents to tell." if comparison.has_too_few else "No topic changed by more than chance."
    lines: list[Any] = [_line(comparison, change) for change in findings(topic_changes(comparison))[:most]]
    return [html.P(title, title=" ".join([title, *comparison.notes])), *(lines or [html.P(nothing, className="empty")])]


def _line(comparison: ViewComparison, change: TopicChange) -> html.Button:
    shares = " → ".join(map(sentences.percent, (change.share_before, change.share_after)))
    direction = "rising" if change.is_rising else "sinking"
    return html.Button(
        [icon(direction), html.Span(change.topic.name), html.Small(shares)],
        className=direction,
        title=f"{sentences.verdict(comparison, change)}. {sentences.topic_sentence(comparison, change)}",
        **sets(**finding_link_keys(comparison, change)),
    )
