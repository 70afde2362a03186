"""Say which topics have lately come up more often than they used to, or less."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.periods import Timeline, describe_stretch
from pipeline.drivers.model import FALSE_DISCOVERY_RATE
from pipeline.query.changes.statistics import discoveries, fisher
from pipeline.query.counts import period_volumes, topic_volumes
from pipeline.query.thin_periods import unless_thin
from pipeline.store.collection import Collection

RECENT_SHARE = 0.25  # of the documents, as nearly as whole periods allow


@dataclass(frozen=True, eq=False)
class Growth:
    """Each topic's share of the documents. The arrays are by topic id."""

    shares: Floats
    """Shape (topic ids, periods), and NaN where a period has too few documents."""
    earlier: Floats
    recent: Floats
    is_clear: Mask
    """Whether `recent` differs from `earlier` by more than chance, allowing for the number of topics."""
    recent_periods: tuple[int, int]
    """The first and the last."""
    recent_name: str


def growth(collection: Collection, among: Mask) -> Growth | None:
    """Set the latest periods against all before them. It is None unless two periods have documents."""
    totals = period_volumes(collection, among)
    if not (periods := latest_periods(totals)):
        return None
    first, volumes = periods[0], topic_volumes(collection, among)
    earlier, recent = volumes[:, :first].sum(axis=1), volumes[:, first:].sum(axis=1)
    sizes = int(totals[:first].sum()), int(totals[first:].sum())
    shares, name = volumes / unless_thin(totals), name_periods(collection.timeline, periods)
    return Growth(shares, earlier / sizes[0], recent / sizes[1], clear_changes(earlier, recent, sizes), periods, name)


def latest_periods(totals: Ints) -> tuple[int, int] | None:
    """Return the first and the last of the periods that count as recent. `totals` has each period's documents."""
    filled = np.flatnonzero(totals)
    if len(filled) < 2:
        return None
    remaining = totals[::-1].cumsum()[::-1] / totals.sum()
    return int(filled[1:][abs(remaining[filled[1:]] - RECENT_SHARE).argmin()]), int(filled[-1])


def name_periods(timeline: Timeline, periods: tuple[int, int]) -> str:
    return describe_stretch(timeline.periods[periods[0]], timeline.periods[periods[1]], timeline.unit)


def clear_changes(earlier: Ints, recent: Ints, sizes: tuple[int, int]) -> Mask:
    """Mark the topics whose share changed by more than chance. `sizes` has all the earlier and recent documents."""
    is_tested, is_clear = earlier + recent > 0, np.zeros(len(earlier), bool)
    if is_tested.any():
        is_clear[is_tested] = discoveries(fisher(earlier[is_tested], recent[is_tested], *sizes), FALSE_DISCOVERY_RATE)
    return is_clear
