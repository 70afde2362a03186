"""Measure each topic's precision and recall on the statements that people checked, which nothing learned from."""

import math
from dataclasses import dataclass

from pipeline.coding.coding import code
from pipeline.coding.topic_list import TopicList
from pipeline.store.collection import Collection

Z = 1.96  # for an interval of 95%


@dataclass(frozen=True)
class Rate:
    right: int
    of: int

    @property
    def value(self) -> float:
        return self.right / self.of

    @property
    def interval(self) -> tuple[float, float]:
        """Return Wilson's 95% interval."""
        centre, half = self.right + Z**2 / 2, Z * math.sqrt(self.right * (1 - self.value) + Z**2 / 4)
        return max(0, (centre - half) / (self.of + Z**2)), min(1, (centre + half) / (self.of + Z**2))

    def __str__(self) -> str:
        low, high = self.interval
        return f"{self.value:.0%} ({low:.0%} to {high:.0%})"


@dataclass(frozen=True)
class Trust:
    checked: int
    """The statements that were checked while the topic was on the list."""
    precision: Rate | None
    """Of those that it was given to, how many have it. None if it was given to none of them."""
    recall: Rate | None
    """Of those that have it, how many it was given to. None if none of them has it."""

    def __str__(self) -> str:
        if not self.checked:
            return "Not checked yet"
        rates = [f"{name} {rate}" for name, rate in (("precision", self.precision), ("recall", self.recall)) if rate]
        return ", ".join(rates).capitalize() or f"Not met among {self.checked:,} checked"


def trust(collection: Collection, topic_list: TopicList) -> dict[int, Trust]:
    """Return each topic's trust, by its id."""
    if not topic_list.checks or not topic_list.topics:
        return {key: Trust(0, None, None) for key in topic_list.ids}
    coding = code(collection, topic_list)
    judged = coding.checks.judged
    given, true = (coding.predicted[coding.checks.places] > 0) & judged, (coding.checks.ranks > 0) & judged
    counts = zip(*(marks.sum(axis=0).tolist() for marks in (judged, given & true, given, true)), strict=True)
    return {
        key: Trust(checked, *(Rate(right, total) if total else None for total in totals))
        for key, (checked, right, *totals) in zip(topic_list.ids, counts, strict=True)
    }
