"""Rank the topics by what their complaints cost now, to say what to fix first."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.drivers.growth import latest_periods
from pipeline.drivers.heat_map import HeatMap, heat_map
from pipeline.drivers.impact import Driver, Drivers, Lately, Tone
from pipeline.drivers.model import FALSE_DISCOVERY_RATE
from pipeline.drivers.regression import Estimate
from pipeline.query.changes.statistics import discoveries
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

FEWEST_TO_FIX = 5  # documents, so that advice never rests on an anecdote
RETIRED = 0.25  # a group is, if its share of the latest documents is under this much of its share of all
# Saying that one is leaving goes with a low score, but is what the faults lead to, and not one of them.
OUTCOMES = frozenset(["uninstalling", "churn", "leaving", "switching"])


@dataclass(frozen=True)
class Fix:
    """A topic to fix. In a collection without sentiment, every mention of it counts as a complaint."""

    topic: Topic
    complaints: Tone
    share: float
    """Of all the documents, those that complain."""
    lately: Lately | None

    @property
    def share_now(self) -> float:
        return self.lately.share if self.lately else self.share

    @property
    def cost(self) -> Estimate | None:
        """The impact that fixing it would undo, at the rate at which it is complained of now."""
        impact, scale = self.complaints.impact, self.share_now / self.share
        return impact and Estimate(scale * impact.points, scale * impact.error)


def is_outcome(topic: Topic) -> bool:
    return topic.name.casefold() in OUTCOMES


def what_to_fix_first(found: Drivers, count: int = 3) -> list[Fix]:
    """Return the topics whose complaints clearly cost the most, or with no impacts, those with the most complaints."""
    fixes = [_fix(found, driver) for driver in found.topics if not is_outcome(driver.topic)]
    if impacts := [fix.complaints.impact for fix in fixes if fix.complaints.impact]:
        is_clear = discoveries(np.array([impact.p_value for impact in impacts]), FALSE_DISCOVERY_RATE)
        fixes = [
            fix for fix, impact, clear in zip(fixes, impacts, is_clear, strict=True) if clear and impact.points < 0
        ]
    elif not found.has_sentiment:
        return []
    fixes = [fix for fix in fixes if fix.complaints.documents >= FEWEST_TO_FIX and fix.share_now]
    return sorted(fixes, key=lambda fix: fix.cost.points if fix.cost else -fix.share_now)[:count]


def complaints_by(collection: Collection, column: str, among: Mask) -> HeatMap:
    """Cross the complaints with the values of `column`, but for those that are retired, as an old version is."""
    table, timeline, groups = collection.statements, collection.timeline, collection.fields[column].categories
    kept = table.documents_with(among)
    if periods := latest_periods(timeline.volumes(kept)):
        overall, lately = (
            np.bincount(groups.codes, side[groups.rows], len(groups.values)) / side.sum()
            for side in (kept, kept & (timeline.period_of >= periods[0]))
        )
        is_current = np.zeros(len(kept), bool)
        is_current[groups.rows[(lately >= RETIRED * overall)[groups.codes]]] = True
        among = among & table.of_documents(is_current)
    return heat_map(collection, column, among, "complaints")


def _fix(found: Drivers, driver: Driver) -> Fix:
    complaints = driver.complaints if found.has_sentiment else driver.neutral
    return Fix(driver.topic, complaints, complaints.documents / found.documents, driver.lately)
