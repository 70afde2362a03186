"""Define a finding: what changed, when, by how much, and how to say it."""

import datetime
from dataclasses import dataclass
from typing import Literal

from pipeline.core.periods import describe_stretch
from pipeline.core.spans import Precision, Span, date_value
from pipeline.findings.shifts import Kind, Shape
from pipeline.topics.topic import Topic


@dataclass(frozen=True)
class Change:
    before: float
    after: float
    back_to: float | None = None
    """For a step, the level in the latest documents, if most of the change has gone by then."""

    @property
    def is_rising(self) -> bool:
        return self.after > self.before


@dataclass(frozen=True)
class Concentration:
    """A value of a column, without whose documents most of a change would not have happened."""

    column: str
    value: str


@dataclass(frozen=True)
class Surge:
    """More documents than usual came in."""

    usual: float
    """Documents in each `unit` before."""
    unit: Precision
    peak: int
    day: datetime.date


@dataclass(frozen=True)
class Facts:
    kind: Kind
    shape: Shape
    start: datetime.date
    end: datetime.date
    """The last day of a burst, before things were back to normal. Anything else runs to the last day with documents."""
    precision: Precision
    """How finely `start` is known."""
    before: Span
    after: Span
    """Every `Change` is from `before` to `after`. For a burst this is its height, which may be over before `end`."""
    documents: int
    """How many there are in `after`."""
    topics: list[Topic]
    """The subjects that are named, the one that moved most first. There are none if only the mood moved."""
    other_topics: list[Topic]
    """Subjects that moved with them."""
    complaints: list[Topic]
    """If only the mood moved, and for the worse, the subjects whose complaints grew the most."""
    share: Change | None
    """Of the documents that speak of any of `topics`."""
    score: Change | None
    """It is given only if it moved, as is `unhappy`."""
    unhappy: Change | None
    surge: Surge | None
    concentration: Concentration | None
    importance: float

    @property
    def tone(self) -> Literal["positive", "negative"] | None:
        """Whether things got better or worse, if the mood moved."""
        if self.score:
            return "positive" if self.score.is_rising else "negative"
        if self.unhappy:
            return "negative" if self.unhappy.is_rising else "positive"
        return None


@dataclass(frozen=True)
class Finding(Facts):
    headline: str
    sentence: str

    @property
    def key(self) -> str:
        """It tells the finding from the others of its view, in a link."""
        return "-".join([self.kind, str(self.start), *(str(topic.id) for topic in self.topics[:1])])

    @property
    def when(self) -> str:
        """Its date in a few characters, to go beside the headline: "13 Dec 2015", or for a trend "2011–2022"."""
        first, last = (date_value(day, self.precision) for day in (self.start, self.end))
        return describe_stretch(first, last if self.kind == "trend" else first, self.precision)
