"""Set up the two sides of a comparison: two stretches of time, or any two sets of documents."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.errors import UserError
from pipeline.core.periods import NO_DATE, NO_PERIOD, Timeline, describe_period, describe_stretch, partly_covered
from pipeline.query.statements import count_documents, whole_documents
from pipeline.query.words import document_frequency
from pipeline.store.collection import Collection

THROUGH = ".."
"""Joins the first and the last period of a side: `2020..2022`."""
FEWEST_DOCUMENTS = 20  # on each side, for a share to mean anything


@dataclass(frozen=True)
class Side:
    value: str
    """What the user typed or chose: a period, a stretch, a column's value or a search."""
    name: str
    members: Mask
    """By statement."""
    documents: int

    @classmethod
    def of(cls, collection: Collection, value: str, name: str, members: Mask) -> "Side":
        return cls(value, name, members, count_documents(collection, members))

    def __len__(self) -> int:
        return self.documents


@dataclass(frozen=True)
class Comparison:
    collection: Collection
    is_of_time: bool
    among: Mask
    """The statements that both sides are drawn from."""
    before: Side
    after: Side
    notes: list[str]

    @cached_property
    def document_frequencies(self) -> list[Ints]:
        """For each side, how many of its documents hold each term."""
        return [document_frequency(self.collection, side.members) for side in (self.before, self.after)]

    @property
    def is_of_single_periods(self) -> bool:
        return self.is_of_time and THROUGH not in self.before.value + self.after.value

    @property
    def has_too_few(self) -> bool:
        return min(len(self.before), len(self.after)) < FEWEST_DOCUMENTS

    @property
    def title(self) -> str:
        return f"{self.after.name} against {self.before.name}"


def span_of(timeline: Timeline, value: str) -> tuple[int, int]:
    """Return the indexes of a side's first and last period."""
    ends = [timeline.place_of(period) for period in value.split(THROUGH)]
    return min(ends), max(ends)


def compare_periods(collection: Collection, statements: Mask, earlier: str, later: str) -> Comparison:
    """Compare two periods or stretches of the statements. A side that is left empty gets a default."""
    timeline = collection.timeline
    among = statements & collection.mapped & (timeline.period_of != NO_PERIOD)[collection.statements.document]
    spans = _spans(timeline, collection.statements.documents_with(among), earlier, later)
    if spans[0][0] <= spans[1][1] and spans[1][0] <= spans[0][1]:
        raise UserError("The two sides share a period. Choose periods that do not overlap.")
    before, after = (_stretch(collection, among, *span) for span in spans)
    notes = [
        f"{describe_period(timeline.periods[period], timeline.unit)} is part-finished: its documents {limit}."
        for period, limit in partly_covered(timeline, collection.dates).items()
        if any(first <= period <= last for first, last in spans)
    ]
    if notes:
        notes.append("Shares can be compared, but counts cannot.")
    return Comparison(collection, True, among, before, after, notes)


def compare_sets(collection: Collection, statements: Mask, first: Side, second: Side) -> Comparison:
    """Compare what two sets of documents say in `statements`. Those in both are left out, and a note says how many."""
    among = statements & collection.mapped
    ones, others = (among & whole_documents(collection, side.members) for side in (first, second))
    shared = count_documents(collection, ones & others)
    notes = [f"Documents that are on both sides are left out: {shared:,}."] if shared else []
    before = Side.of(collection, first.value, first.name, ones & ~others)
    after = Side.of(collection, second.value, second.name, others & ~ones)
    return Comparison(collection, False, among, before, after, notes)


def _spans(timeline: Timeline, documents: Mask, before: str, after: str) -> list[tuple[int, int]]:
    """Return both sides' spans. By default a period meets the last with documents, and all time is cut in half."""
    periods, sizes = np.unique(timeline.period_of[documents], return_counts=True)
    filled = periods.tolist()
    if after and after != NO_DATE:
        second = span_of(timeline, after)
        earlier = [period for period in filled if period < second[0]]
        if not before and not earlier:
            raise UserError("There is no earlier period to compare with.")
        return [span_of(timeline, before) if before else (earlier[-1], earlier[-1]), second]
    if len(filled) < 2:
        raise UserError("There are too few periods with documents to compare.")
    middle = int(abs(2 * sizes.cumsum()[:-1] - sizes.sum()).argmin())
    return [(filled[0], filled[middle]), (filled[middle + 1], filled[-1])]


def _stretch(collection: Collection, among: Mask, first: int, last: int) -> Side:
    timeline = collection.timeline
    ends = list(dict.fromkeys([timeline.periods[first], timeline.periods[last]]))
    name = describe_stretch(ends[0], ends[-1], timeline.unit)
    within = (timeline.period_of >= first) & (timeline.period_of <= last)
    return Side.of(collection, THROUGH.join(ends), name, among & within[collection.statements.document])
