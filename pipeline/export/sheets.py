"""Make the sheets that follow the documents in an Excel workbook: topics, mentions and findings."""

import datetime
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from pipeline.core.arrays import Mask
from pipeline.drivers.impact import Driver, Drivers
from pipeline.drivers.mentions import mentions_of
from pipeline.export.mentions import mention_rows
from pipeline.export.rows import SEPARATOR
from pipeline.findings.finding import Finding
from pipeline.query.counts import topic_counts
from pipeline.store.collection import Collection

Cell: TypeAlias = str | float | datetime.date | None
Sheet: TypeAlias = Iterable[Sequence[Cell]]
"""The header, and then the rows."""

DECIMALS = 4
_IMPACTS = ["impact", "impact_low", "impact_high", "impact_of_complaints", "impact_of_praise"]
_NUMBERS_OF_MENTIONS = ("start", "end", "topic", "sentiment", "x", "y")


def topic_sheet(collection: Collection, statements: Mask, found: Drivers) -> Iterator[list[Cell]]:
    """List the topics of some statements, the largest subject first. `found` is their drivers."""
    counted = [(topic, count) for topic, count in topic_counts(collection, statements) if count]
    mentions = mentions_of(collection, [topic for topic, _ in counted], statements)
    tones = mentions.counts(len(counted), collection.statements.documents_with(statements)).tolist()
    impacts = {driver.topic.id: _impacts(driver) for driver in found.topics if driver.impact}
    felt = ["complaints", "neutral", "praise"] if found.has_sentiment else []
    yield ["topic", "topic_label", "keywords", "documents", "share", *felt, *(_IMPACTS if impacts else [])]
    for (topic, count), own in zip(counted, tones, strict=True):
        size = [count, round(count / found.documents, DECIMALS), *(own if felt else [])]
        yield [topic.id, topic.name, ", ".join(topic.keywords), *size, *impacts.get(topic.id, [])]


def _impacts(driver: Driver) -> list[Cell]:
    whole, parts = driver.impact, (driver.complaints.impact, driver.praise.impact)
    assert whole
    points = [whole.points, whole.low, whole.high, *(part.points for part in parts if part)]
    return [round(each, DECIMALS) for each in points]


def mention_sheet(collection: Collection, statements: Mask) -> Iterator[Sequence[Cell]]:
    table = mention_rows(collection, statements, collection.positions)
    yield (header := next(table))
    are_numbers = [name in _NUMBERS_OF_MENTIONS for name in header]
    for cells in table:
        yield [float(cell) if cell and is_number else cell for cell, is_number in zip(cells, are_numbers, strict=True)]


def finding_sheet(findings: Sequence[Finding]) -> Iterator[list[Cell]]:
    figures = [f"{measure}_{side}" for measure in ("share", "score", "unhappy") for side in ("before", "after")]
    yield ["kind", "start", "end", "headline", "sentence", "topics", *figures]
    for each in findings:
        row: list[Cell] = [each.kind, each.start, each.end, each.headline, each.sentence]
        row.append(SEPARATOR.join(topic.name for topic in each.topics + each.other_topics))
        for change in (each.share, each.score, each.unhappy):
            row += [round(change.before, DECIMALS), round(change.after, DECIMALS)] if change else [None, None]
        yield row
