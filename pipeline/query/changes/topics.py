"""Find which topics are new, growing, fading or gone. Shares are compared, never counts."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.query.changes.comparison import Comparison
from pipeline.query.changes.effective_counts import effective_counts
from pipeline.query.changes.statistics import discoveries, fisher
from pipeline.query.counts import topic_sizes
from pipeline.topics.topic import Topic

Kind: TypeAlias = Literal["new", "growing", "steady", "fading", "gone"]

FALSE_DISCOVERY_RATE = 0.025
LEAST_RATIO = 1.2  # of two shares: in a large collection, even a trifle is significant
# A side has only strays, and not the topic, if its share is this many times smaller, and tiny in itself.
STRAY_RATIO, STRAY_DOCUMENTS, STRAY_SHARE = 15, 5, 0.0025
FEWEST_DOCUMENTS = 10  # in a topic, on both sides together, for "steady" to mean anything


@dataclass(frozen=True)
class TopicChange:
    topic: Topic
    kind: Kind
    before: int
    after: int
    share_before: float
    share_after: float

    @property
    def has_too_few(self) -> bool:
        return self.kind == "steady" and self.before + self.after < FEWEST_DOCUMENTS

    @property
    def is_rising(self) -> bool:
        return self.share_after > self.share_before

    @property
    def notability(self) -> float:
        """Score the change. It is large when the share moves much, both in points and in proportion."""
        floor = 0.002
        ratio = (self.share_after + floor) / (self.share_before + floor)
        return (self.share_after - self.share_before) * math.log(ratio)


def topic_changes(comparison: Comparison) -> list[TopicChange]:
    """Return the change of every topic with documents on either side, the most notable first.

    A general topic says less than any subject, so it comes after them.
    """
    topics, totals = comparison.collection.topics, (len(comparison.before), len(comparison.after))
    before, after = (topic_sizes(comparison.collection, side.members) for side in (comparison.before, comparison.after))
    ids = np.flatnonzero(before + after)
    is_real = _differs(comparison, ids, after[ids] * totals[0] > before[ids] * totals[1])
    changes = []
    for topic_id, differs in zip(ids.tolist(), is_real, strict=True):
        counts = int(before[topic_id]), int(after[topic_id])
        shares = counts[0] / max(1, totals[0]), counts[1] / max(1, totals[1])
        kind = _kind(*shares, counts[shares[1] < shares[0]]) if differs and not comparison.has_too_few else "steady"
        changes.append(TopicChange(topics.by_id[topic_id], kind, *counts, *shares))
    return sorted(changes, key=lambda change: (change.kind == "steady", change.topic.general, -change.notability))


def findings(changes: list[TopicChange]) -> list[TopicChange]:
    """Keep the changes that are not steady."""
    return [change for change in changes if change.kind != "steady"]


def _differs(comparison: Comparison, ids: Ints, is_rising: Mask) -> Mask:
    """Test which topics' shares differ when each source counts once, and in the direction that the documents show."""
    (before, after), (total_before, total_after) = effective_counts(comparison, ids)
    agrees = (after * total_before > before * total_after) == is_rising
    return discoveries(fisher(before, after, total_before, total_after), FALSE_DISCOVERY_RATE) & agrees


def _kind(before: float, after: float, fewer: int) -> Kind:
    low, high = sorted([before, after])
    if high < LEAST_RATIO * low:
        return "steady"
    if high >= STRAY_RATIO * low and (fewer <= STRAY_DOCUMENTS or low < STRAY_SHARE):
        return "new" if after > before else "gone"
    return "growing" if after > before else "fading"
