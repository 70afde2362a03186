"""Set up the two sides of a comparison: two stretches of time, or any two sets of documents."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.errors import UserError
from pipeline.core.periods import NO_DATE, NO_PERIOD, Timeline, describe_period, describe_stretch, partly_covered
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

    def __len__(self) -> int:
        return int(self.members.sum())


@dataclass(frozen=True)
class Comparison:
    collection: Collection
    is_of_time: bool
    among: Mask
    """The documents that both sides are drawn from."""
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


def compare_periods(collection: Collection, documents: Mask, earlier: str, later: str) -> Comparison:
    """Compare two periods or stretches of the documents. A side that is left empty gets a default."""
    timeline = collection.timeline
    among = documents & collection.mapped & (timeline.period_of != NO_PERIOD)
    spans = _spans(timeline, among, earlier, later)
    if spans[0][0] <= spans[1][1] and spans[1][0] <= spans[0][1]:
        raise UserError("The two sides share a period. Choose periods that do not overlap.")
    before, after = (_stretch(timeline, among, *span) for span in spans)
    notes = [
        f"{describe_period(timeline.periods[period], timeline.unit)} is part-finished: its documents {limit}."
        for period, limit in partly_covered(timeline, collection.dates).items()
        if any(first <= period <= last for first, last in spans)
    ]
    if notes:
        notes.append("Shares can be compared, but counts cannot.")
    return Comparison(collection, True, among, before, after, notes)


def compare_sets(collection: Collection, documents: Mask, first: Side, second: Side) -> Comparison:
    """Compare two sets of the documents. Those that are in both are left out, and a note says how many."""
    among = documents & collection.mapped
    shared = among & first.members & second.members
    notes = [f"Documents that are on both sides are left out: {shared.sum():,}."] if shared.any() else []
    before, after = (replace(side, members=side.members & among & ~shared) for side in (first, second))
    return Comparison(collection, False, among, before, after, notes)


def _spans(timeline: Timeline, among: Mask, before: str, after: str) -> list[tuple[int, int]]:
    """Return both sides' spans. By default a period meets the last with documents, and all time is cut in half."""
    periods, sizes = np.unique(timeline.period_of[among], return_counts=True)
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


def _stretch(timeline: Timeline, among: Mask, first: int, last: int) -> Side:
    ends = list(dict.fromkeys([timeline.periods[first], timeline.periods[last]]))
    name = describe_stretch(ends[0], ends[-1], timeline.unit)
    return Side(THROUGH.join(ends), name, among & (timeline.period_of >= first) & (timeline.period_of <= last))
