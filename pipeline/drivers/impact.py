"""Say how many points each topic adds to the score or takes from it, and what to fix first."""

from dataclasses import dataclass, replace

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.drivers.model import FALSE_DISCOVERY_RATE, FEWEST_RATED, Subjects, columns_of, subjects_of
from pipeline.drivers.regression import Estimate, Fit
from pipeline.drivers.score import Score, score_of
from pipeline.query.changes.statistics import discoveries
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

ASSOCIATION = "These figures show what goes with a higher or lower score. They do not prove what causes it."
FEWEST_TO_FIX = 5  # documents, so that advice never rests on an anecdote


@dataclass(frozen=True)
class Tone:
    """The documents that speak of a topic in one tone."""

    documents: int
    effect: Estimate | None = None
    """The points by which one such document's score differs, other topics held equal."""
    impact: Estimate | None = None
    """The points that they all add to the overall score: `effect` times their share of the rated documents."""


@dataclass(frozen=True)
class Driver:
    topic: Topic
    complaints: Tone
    neutral: Tone
    """In a collection without sentiment, every mention is here."""
    praise: Tone
    impact: Estimate | None = None
    """The sum over the three tones. It is None if there is no score, or too few documents have one."""
    is_clear: bool = False
    """Whether `impact` stands out from chance, allowing for the number of topics."""

    @property
    def documents(self) -> int:
        return self.complaints.documents + self.neutral.documents + self.praise.documents


@dataclass(frozen=True)
class Drivers:
    score: Score | None
    overall: float | None
    documents: int
    rated: int
    has_sentiment: bool
    topics: list[Driver]
    """The costliest first, or else by complaints and then by size. General and hidden topics are left out."""
    notes: list[str]
    """What a reader must know about the figures, in whole sentences."""

    def cost(self, driver: Driver) -> Estimate | None:
        """Return the impact that fixing a topic would undo: that of its complaints, where those can be told apart."""
        return driver.complaints.impact if self.has_sentiment else driver.impact


def drivers(collection: Collection, among: Mask | None = None) -> Drivers:
    """Explain the score of the documents that have a statement in `among`.

    A score belongs to a whole document, so all that those documents say is used, in `among` or not.
    """
    kept = np.ones(len(collection), bool) if among is None else collection.statements.documents_with(among)
    subjects, score = subjects_of(collection), score_of(collection)
    has_sentiment = collection.dots.sentiment is not None
    rated = kept & score.rated if score else np.zeros_like(kept)
    counts = subjects.mentions.counts(len(subjects.topics), kept)
    listed = [at for at, topic in enumerate(subjects.topics) if counts[at].any() and topic in collection.topics.visible]

    if score and listed and rated.sum() >= FEWEST_RATED:
        shares = subjects.mentions.counts(len(subjects.topics), rated) / rated.sum()
        fit, notes = _fit(subjects, score, rated, shares)
        found = _marked([_driver(subjects.topics[at], counts[at], shares[at], fit, columns_of(at)) for at in listed])
    else:
        found = [_counted(subjects.topics[at], counts[at]) for at in listed]
        reason = f"Fewer than {FEWEST_RATED} of these documents have a score" if score else "There is no score"
        order = "their unhappy documents" if has_sentiment else "their number of documents"
        notes = [f"{reason}, so topics are ranked by {order}."] if listed else []
    found.sort(key=lambda each: (each.impact.points if each.impact else 0, -each.complaints.documents, -each.documents))
    return Drivers(
        score, score.mean(kept) if score else None, int(kept.sum()), int(rated.sum()), has_sentiment, found, notes
    )


def what_to_fix_first(found: Drivers, count: int = 3) -> list[Driver]:
    """Return the topics whose complaints clearly cost the most, or with no impacts, those with the most complaints."""
    costs = [(cost, driver) for driver in found.topics if (cost := found.cost(driver))]
    if not costs:
        return [driver for driver in found.topics if driver.complaints.documents >= FEWEST_TO_FIX][:count]
    is_clear = discoveries(np.array([cost.p_value for cost, _ in costs]), FALSE_DISCOVERY_RATE)
    costly = [
        (cost.points, driver)
        for (cost, driver), clear in zip(costs, is_clear, strict=True)
        if clear and cost.points < 0
        if (driver.complaints.documents if found.has_sentiment else driver.documents) >= FEWEST_TO_FIX
    ]
    return [driver for _, driver in sorted(costly, key=lambda pair: pair[0])[:count]]


def _fit(subjects: Subjects, score: Score, rated: Mask, shares: Floats) -> tuple[Fit, list[str]]:
    """Fit to the `rated` documents, or to the whole collection if a filter left none without some topic."""
    notes = [ASSOCIATION]
    if np.isclose(shares.sum(axis=1), 1).any() and rated.sum() < score.rated.sum():
        rated = score.rated
        notes.append("All these documents share a topic, so what a mention is worth comes from the whole collection.")
    if not subjects.has_baseline:
        notes.append("Each document has one topic, so a topic is compared with the average document.")
    return subjects.fit(score.values, rated), notes


def _counted(topic: Topic, counts: Ints) -> Driver:
    complaints, neutral, praise = map(Tone, counts.tolist())
    return Driver(topic, complaints, neutral, praise)


def _driver(topic: Topic, counts: Ints, shares: Floats, fit: Fit, columns: slice) -> Driver:
    """Describe one topic. `counts` and `shares` are by tone."""
    complaints, neutral, praise = (
        Tone(count, fit.total(columns, only) if share else None, fit.total(columns, only * share))
        for count, share, only in zip(counts.tolist(), shares, np.eye(len(shares)), strict=True)
    )
    return Driver(topic, complaints, neutral, praise, fit.total(columns, shares))


def _marked(found: list[Driver]) -> list[Driver]:
    p_values = np.array([driver.impact.p_value if driver.impact else 1 for driver in found])
    is_clear = discoveries(p_values, FALSE_DISCOVERY_RATE).tolist()
    return [replace(driver, is_clear=clear) for driver, clear in zip(found, is_clear, strict=True)]
