"""The two sides that a view compares: two stretches of time, two values of a column, or two searches."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.errors import UserError
from pipeline.core.periods import NO_DATE, NO_PERIOD, Timeline, describe_period, describe_stretch, partly_covered
from pipeline.query.filter import Unusable
from pipeline.query.filters import TIME_KEYS, make_filter
from pipeline.query.view import View
from pipeline.query.words import document_frequency

THROUGH = ".."
"""Joins the first and the last period of a side: `2020..2022`."""
FEWEST_DOCUMENTS = 20  # on each side, for a share to mean anything
MOST_VALUES = 200  # of a column that is offered for comparing


@dataclass(frozen=True)
class Side:
    value: str
    """As in links."""
    name: str
    members: Mask

    def __len__(self) -> int:
        return int(self.members.sum())


@dataclass(frozen=True)
class Comparison:
    view: View
    by: str
    """The key of the filter that tells the sides apart."""
    among: Mask
    """The documents that pass the view's other filters."""
    before: Side
    after: Side
    notes: list[str]

    @cached_property
    def document_frequencies(self) -> list[Ints]:
        """For each side, how many of its documents hold each term."""
        return [document_frequency(self.view.collection, side.members) for side in (self.before, self.after)]

    @property
    def is_of_time(self) -> bool:
        return self.by == "period"

    @property
    def is_of_single_periods(self) -> bool:
        return self.is_of_time and THROUGH not in self.before.value + self.after.value

    @property
    def has_too_few(self) -> bool:
        return min(len(self.before), len(self.after)) < FEWEST_DOCUMENTS

    @property
    def title(self) -> str:
        return f"{self.after.name} against {self.before.name}"

    @property
    def keys(self) -> dict[str, str]:
        """What a link needs to make the same comparison."""
        return {"by": "" if self.is_of_time else self.by, "before": self.before.value, "after": self.after.value}


def ways_to_compare(view: View) -> dict[str, str]:
    collection = view.collection
    dated = {"period": "Periods"} if len(collection.timeline.periods) > 1 else {}
    columns = {f"is.{name}": name for name, field in collection.fields.items() if 1 < field.values <= MOST_VALUES}
    return dated | columns | {"q": "Two searches"}


def way_of(view: View) -> str:
    return view.settings.get("by") or next(iter(ways_to_compare(view)))


def comparison_of(view: View) -> Comparison:
    """Where the view names no sides, the likeliest are taken."""
    by = way_of(view)
    if by not in ways_to_compare(view):
        raise UserError(f"This collection cannot be compared by “{by.removeprefix('is.')}”.")
    return _of_periods(view) if by == "period" else _of_filters(view, by)


def span_of(timeline: Timeline, value: str) -> tuple[int, int]:
    """The places of a side's first and last period."""
    ends = [timeline.place_of(period) for period in value.split(THROUGH)]
    return min(ends), max(ends)


def _of_periods(view: View) -> Comparison:
    timeline, named = view.collection.timeline, [view.settings.get(side, "") for side in ("before", "after")]
    among = view.shown(ignoring=TIME_KEYS if any(named) else ["period"]) & view.collection.mapped
    among &= timeline.period_of != NO_PERIOD
    spans = _spans(timeline, among, named[0], named[1] or view.value("period"))
    if spans[0][0] <= spans[1][1] and spans[1][0] <= spans[0][1]:
        raise UserError("The two sides share a period. Choose periods that do not overlap.")
    before, after = (_stretch(timeline, among, *span) for span in spans)
    notes = [
        f"{describe_period(timeline.periods[period], timeline.unit)} is part-finished: its documents {limit}."
        for period, limit in partly_covered(timeline, view.collection.dates).items()
        if any(first <= period <= last for first, last in spans)
    ]
    notes += ["Shares can be compared, but counts cannot."] * bool(notes)
    return Comparison(view, "period", among, before, after, notes)


def _spans(timeline: Timeline, among: Mask, before: str, after: str) -> list[tuple[int, int]]:
    """A period goes against the last one before it that has documents; all time, one half against the other."""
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


def _of_filters(view: View, by: str) -> Comparison:
    collection = view.collection
    common = collection.fields[by.partition(".")[2]].categories.values if by != "q" else []
    first = view.settings.get("before") or next((v for v in common if v != view.settings.get("after")), "")
    second = view.settings.get("after") or next((value for value in common if value != first), "")
    if not (first and second):
        raise UserError("Type two searches to compare.")
    among = view.shown(ignoring=[by]) & collection.mapped
    try:
        one, other = (make_filter(collection, by, value).select() & among for value in (first, second))
    except Unusable as problem:
        raise UserError(f"This comparison cannot use {problem}.") from None
    shared = int((one & other).sum())
    notes = [f"Documents that are on both sides are left out: {shared:,}."] if shared else []
    name = "“{}”" if by == "q" else "{}" if not first[0].isdigit() else f"{by.partition('.')[2]} {{}}"
    sides = [(first, one & ~other), (second, other & ~one)]
    before, after = (Side(value, name.replace("{}", value), members) for value, members in sides)
    return Comparison(view, by, among, before, after, notes)
