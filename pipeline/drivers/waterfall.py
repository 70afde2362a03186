"""Split the difference in score between two sets of documents over the topics."""

import math
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Mask
from pipeline.core.errors import UserError
from pipeline.drivers.mentions import COMPLAINT, PRAISE, mentions_of
from pipeline.drivers.model import FALSE_DISCOVERY_RATE, FEWEST_RATED, columns_of, subjects_of
from pipeline.drivers.regression import Estimate, Fit
from pipeline.drivers.score import Score, score_of
from pipeline.query.changes.statistics import discoveries
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

MAIN_STEPS = 8


@dataclass(frozen=True)
class Step:
    topic: Topic
    contribution: Estimate
    is_clear: bool
    """Whether it stands out from chance, allowing for the number of topics."""
    shares: tuple[float, float]
    """The share of the rated documents that mention the topic, before and after."""
    complaint_shares: tuple[float, float]
    praise_shares: tuple[float, float]


@dataclass(frozen=True)
class Waterfall:
    score: Score
    before: float
    after: float
    rated: tuple[int, int]
    """The documents with a score on each side."""
    steps: list[Step]
    """The largest first, whatever their sign. General and hidden topics have none."""

    @property
    def main_steps(self) -> list[Step]:
        """Those that get a bar of their own. A single one is never left over."""
        return self.steps if len(self.steps) <= MAIN_STEPS + 1 else self.steps[:MAIN_STEPS]

    @property
    def change(self) -> float:
        return self.after - self.before

    @property
    def other(self) -> float:
        """The part of the change that no step accounts for."""
        return self.change - sum(step.contribution.points for step in self.steps)


@dataclass(frozen=True)
class ScoreChange:
    """A waterfall, with what its two sides are called."""

    waterfall: Waterfall
    sides: tuple[str, str]
    is_of_time: bool


def waterfall(collection: Collection, before: Mask, after: Mask) -> Waterfall:
    """Explain the change from the documents with a statement in `before` to those with one in `after`.

    This is an Oaxaca-Blinder decomposition: a topic contributes the change in how often it is mentioned in each tone,
    times what such a mention is worth. That is learned from the whole collection, because in a crisis nearly every
    rating is the lowest, whatever is said. The sides are held equal, so that a topic is not blamed merely for being
    common in a bad period.
    """
    score, subjects = score_of(collection), subjects_of(collection)
    if not score:
        raise UserError("This collection has no score, so there is no change in it to explain.")
    sides = [collection.statements.documents_with(side) & score.rated for side in (before, after)]
    sizes = int(sides[0].sum()), int(sides[1].sum())
    if min(sizes) < FEWEST_RATED:
        raise UserError(
            f"Each side needs {FEWEST_RATED} documents with a score. These have {sizes[0]:,} and {sizes[1]:,}."
        )
    means = float(score.values[sides[0]].mean()), float(score.values[sides[1]].mean())
    count, said = len(subjects.topics), [mentions_of(collection, subjects.topics, side) for side in (before, after)]
    shares = np.stack([own.counts(count, side) / side.sum() for own, side in zip(said, sides, strict=True)], axis=1)
    mentioned = np.stack([own.sizes(count, side) / side.sum() for own, side in zip(said, sides, strict=True)], axis=1)
    listed = [at for at, topic in enumerate(subjects.topics) if shares[at].any() and topic in collection.topics.visible]
    if not listed:
        return Waterfall(score, *means, sizes, [])

    fit = subjects.fit(score.values, score.rated, groups=sides)
    contributions = [_contribution(fit, columns_of(at), shares[at], sizes) for at in listed]
    is_clear = discoveries(np.array([each.p_value for each in contributions]), FALSE_DISCOVERY_RATE).tolist()
    steps = [
        Step(
            subjects.topics[at],
            each,
            clear,
            *(tuple(part.tolist()) for part in (mentioned[at], *shares[at].T[[COMPLAINT, PRAISE]])),
        )
        for at, each, clear in zip(listed, contributions, is_clear, strict=True)
    ]
    steps.sort(key=lambda step: -abs(step.contribution.points))
    return Waterfall(score, *means, sizes, steps)


def _contribution(fit: Fit, columns: slice, shares: Floats, sizes: tuple[int, int]) -> Estimate:
    """Estimate one topic's part. `shares` has shape (sides, tones); their sampling error is counted too."""
    estimate, effects = fit.total(columns, shares[1] - shares[0]), fit.coefficients[columns]
    variances = (shares @ effects**2 - (shares @ effects) ** 2) / sizes
    return Estimate(estimate.points, math.sqrt(estimate.error**2 + variances.clip(min=0).sum()))
