"""Say how many points each topic adds to the score or takes from it."""

import statistics
from dataclasses import dataclass, replace

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.periods import NO_PERIOD
from pipeline.drivers.growth import clear_changes, latest_periods, name_periods
from pipeline.drivers.mentions import COMPLAINT, NEUTRAL, Mentions, mentions_of
from pipeline.drivers.model import FALSE_DISCOVERY_RATE, FEWEST_RATED, columns_of, subjects_of
from pipeline.drivers.regression import Estimate, Fit
from pipeline.drivers.score import Score, score_of
from pipeline.query.changes.statistics import discoveries
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

ASSOCIATION = "These figures show what goes with a higher or lower score. They do not prove what causes it."
DOCUMENTS_AN_EFFECT = 10  # the usual rule of thumb for a regression
LEAST_SPREAD = 0.5  # of the whole collection's; scores that vary less were probably filtered on


@dataclass(frozen=True)
class Tone:
    """The documents that speak of a topic in one tone."""

    documents: int
    effect: Estimate | None = None
    """The points by which one such document's score differs, other topics held equal."""
    impact: Estimate | None = None
    """The points that they all add to the overall score: `effect` times their share of the rated documents."""


@dataclass(frozen=True)
class Lately:
    """The share of the latest documents that complain of a topic or, without sentiment, mention it."""

    share: float
    periods: str


@dataclass(frozen=True)
class Driver:
    topic: Topic
    documents: int
    complaints: Tone
    neutral: Tone
    """In a collection without sentiment, every mention is here."""
    praise: Tone
    impact: Estimate | None = None
    """The sum over the three tones. It is None if there is no score, or too few documents have one."""
    is_clear: bool = False
    """Whether `impact` stands out from chance, allowing for the number of topics."""
    lately: Lately | None = None
    """It is given only if it clearly differs from the share of the earlier documents."""

    @property
    def tones(self) -> tuple[Tone, Tone, Tone]:
        return self.complaints, self.neutral, self.praise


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

    def format(self, points: float) -> str:
        """Write an impact. If the typical interval would round to nothing, all get another decimal place."""
        assert self.score
        margin = statistics.median(each.impact.high - each.impact.points for each in self.topics if each.impact)
        return self.score.format_change(points, finer=0 < margin < 0.1 ** (self.score.decimals + 1))


def drivers(collection: Collection, among: Mask | None = None) -> Drivers:
    """Explain the score of the documents that have a statement in `among`, by those statements.

    A score belongs to a whole document, so all else that those documents say is held equal, in `among` or not.
    """
    subjects, score = subjects_of(collection), score_of(collection)
    kept = np.ones(len(collection), bool) if among is None else collection.statements.documents_with(among)
    said = subjects.mentions if among is None else mentions_of(collection, subjects.topics, among)
    has_sentiment, rated = collection.dots.sentiment is not None, kept & score.rated if score else np.zeros_like(kept)
    sizes, counts = said.sizes(len(subjects.topics), kept), said.counts(len(subjects.topics), kept)
    lately = _lately(collection, kept, said, len(subjects.topics))
    found = {
        at: _counted(topic, int(sizes[at]), counts[at], lately.get(at))
        for at, topic in enumerate(subjects.topics)
        if sizes[at] and topic in collection.topics.visible
    }
    if score and found and rated.sum() >= FEWEST_RATED:
        fit, notes = _fit(collection, score, rated, said)
        shares = said.counts(len(subjects.topics), rated) / rated.sum()
        listed = _marked([_with_impact(driver, shares[at], fit, columns_of(at)) for at, driver in found.items()])
    else:
        reason = f"Fewer than {FEWEST_RATED} of these documents have a score" if score else "There is no score"
        order = "their unhappy documents" if has_sentiment else "their number of documents"
        listed, notes = list(found.values()), [f"{reason}, so topics are ranked by {order}."] if found else []
    listed.sort(
        key=lambda each: (each.impact.points if each.impact else 0, -each.complaints.documents, -each.documents)
    )
    overall = score.mean(kept) if score else None
    return Drivers(score, overall, int(kept.sum()), int(rated.sum()), has_sentiment, listed, notes)


def _fit(collection: Collection, score: Score, rated: Mask, said: Mentions) -> tuple[Fit, list[str]]:
    """Fit to the `rated` documents if they are a fair sample, and otherwise to the whole collection."""
    subjects, notes = subjects_of(collection), [ASSOCIATION]
    if rated.sum() < score.rated.sum() and not _is_fair_sample(collection, score, rated, said):
        rated = score.rated
        notes.append("What a mention is worth is learned from the whole collection.")
    if not subjects.has_baseline:
        notes.append("Each document has one topic, so a topic is compared with the average document.")
    return subjects.fit(score.values, rated), notes


def _is_fair_sample(collection: Collection, score: Score, rated: Mask, said: Mentions) -> bool:
    """Tell whether there are enough documents, and they were chosen neither for what they say nor for their score."""
    subjects = subjects_of(collection)
    count, is_visible = len(subjects.topics), [topic in collection.topics.visible for topic in subjects.topics]
    counts = subjects.mentions.counts(count, rated)
    return bool(
        rated.sum() >= DOCUMENTS_AN_EFFECT * np.count_nonzero(counts)
        and (said.counts(count, rated) == counts)[is_visible].all()
        and said.sizes(count, rated).max() < rated.sum()
        and score.values[rated].std() >= LEAST_SPREAD * score.values[score.rated].std()
    )


def _lately(collection: Collection, kept: Mask, said: Mentions, topics: int) -> dict[int, Lately]:
    """Return the topics, by index, that the latest of the `kept` documents complain of clearly more or less often."""
    timeline = collection.timeline
    if not (periods := latest_periods(timeline.volumes(kept))):
        return {}
    is_recent = kept & (timeline.period_of >= periods[0])
    sides = kept & ~is_recent & (timeline.period_of != NO_PERIOD), is_recent
    tone = NEUTRAL if collection.dots.sentiment is None else COMPLAINT
    earlier, recent = (said.counts(topics, side)[:, tone] for side in sides)
    sizes, name = (int(sides[0].sum()), int(sides[1].sum())), name_periods(timeline, periods)
    changed = np.flatnonzero(clear_changes(earlier, recent, sizes)).tolist()
    return {at: Lately(float(recent[at] / sizes[1]), name) for at in changed}


def _counted(topic: Topic, documents: int, counts: Ints, lately: Lately | None) -> Driver:
    complaints, neutral, praise = map(Tone, counts.tolist())
    return Driver(topic, documents, complaints, neutral, praise, lately=lately)


def _with_impact(driver: Driver, shares: Floats, fit: Fit, columns: slice) -> Driver:
    """Add the estimates to a topic's counts. `shares` is of the rated documents, by tone."""
    complaints, neutral, praise = (
        Tone(tone.documents, fit.total(columns, only) if share else None, fit.total(columns, only * share))
        for tone, share, only in zip(driver.tones, shares, np.eye(len(shares)), strict=True)
    )
    return replace(driver, complaints=complaints, neutral=neutral, praise=praise, impact=fit.total(columns, shares))


def _marked(found: list[Driver]) -> list[Driver]:
    p_values = np.array([driver.impact.p_value if driver.impact else 1 for driver in found])
    is_clear = discoveries(p_values, FALSE_DISCOVERY_RATE).tolist()
    return [replace(driver, is_clear=clear) for driver, clear in zip(found, is_clear, strict=True)]
