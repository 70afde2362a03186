"""Find the few things that an analyst should know happened, the most notable first."""

from dataclasses import replace

from pipeline.core.arrays import Mask
from pipeline.findings.complaints import grown_complaints
from pipeline.findings.events import find_events
from pipeline.findings.finding import Finding
from pipeline.findings.measuring import most_important
from pipeline.findings.readings import FEWEST_DOCUMENTS, read_documents
from pipeline.findings.sentences import headline, sentence
from pipeline.findings.series import daily_series
from pipeline.findings.shifts import told_as_steps
from pipeline.findings.trends import find_trends
from pipeline.store.collection import Collection

MOST_FINDINGS = 6


def find_findings(collection: Collection, among: Mask, most: int | None = MOST_FINDINGS) -> list[Finding]:
    """Search the dated documents that have any of the statements in `among`."""
    readings = read_documents(collection, among)
    if len(readings.rows) < FEWEST_DOCUMENTS:
        return []
    series = daily_series(readings)
    events, calm = find_events(series)
    stepped = told_as_steps(series, events)
    trends = [trend for trend in find_trends(calm, series) if not stepped[trend.columns].any()]
    found = most_important(readings, series, events + trends, most)
    found = [replace(facts, complaints=grown_complaints(collection, among, facts)) for facts in found]
    return [
        Finding(**vars(facts), headline=headline(facts, readings.score), sentence=sentence(facts, readings.score))
        for facts in found
    ]
