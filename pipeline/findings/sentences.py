"""Put a finding into plain words, the same on a page, on the command line and in a briefing."""

import datetime
from collections.abc import Callable, Iterator
from itertools import permutations
from typing import NamedTuple

from pipeline.core.arrays import Mask
from pipeline.core.spans import Precision, Span, describe_date
from pipeline.drivers.score import Score
from pipeline.drivers.sentences import capitalised
from pipeline.findings.finding import Change, Facts
from pipeline.findings.readings import FEWEST_DOCUMENTS
from pipeline.query.changes.sentences import percent
from pipeline.query.counts import period_volumes
from pipeline.store.collection import Collection
from pipeline.topics.topic import Topic

LONG_DAYS = 60  # the end of anything longer is dated to the month
_VERBS = {
    "new": ("appeared", "appeared"),
    "gone": ("disappeared", "disappeared"),
    "trend": ("came up less", "grew"),
    "burst": ("dipped", "surged"),
    "step": ("came up less", "jumped"),
}


class _Figure(NamedTuple):
    name: str
    short_name: str
    change: Change
    written: Callable[[float], str]


def headline(facts: Facts, score: Score | None) -> str:
    """Say what happened in a few words, with no date."""
    mood = ""
    if facts.score and score:
        mood = f"{_score_name(score)} {_verb(facts.score)} to {score.format(facts.score.after)}"
    elif facts.unhappy:
        mood = "sentiment worsened" if facts.unhappy.is_rising else "sentiment improved"
    if facts.complaints:
        return capitalised(f"{mood} as complaints about “{facts.complaints[0].name}” grew")
    if not facts.share:
        return capitalised(mood)
    falling, rising = _VERBS.get(facts.kind) or _VERBS[facts.shape]
    subject = f"“{facts.topics[0].name}” {rising if facts.share.is_rising else falling}"
    return capitalised(f"{mood} as {subject}") if mood else subject


def sentence(facts: Facts, score: Score | None) -> str:
    """Tell the whole finding: what moved and when, what became of it, the volume, and where it was concentrated."""
    told = ", and ".join(_changes(facts, score))
    if facts.kind == "trend":
        parts = [f"{capitalised(told)}."]
    else:
        parts = [f"{_opening(facts)}, {told}.", _outcome(facts, score)]
    if facts.complaints:
        parts.append(f"Complaints grew most about {listed(facts.complaints, 'and')}.")
    if surge := facts.surge:
        usual = f"about {surge.usual:,.0f}" if surge.usual >= 1 else "less than one"
        peak = f"{surge.peak:,} documents {_on(surge.day, surge.unit)}"
        parts.append(f"Volume peaked at {peak}, against {usual} a {surge.unit} before.")
    if where := facts.concentration:
        parts.append(f"Most of the change is in documents with {where.column} “{where.value}”.")
    return " ".join(parts)


def nothing_found(collection: Collection, among: Mask) -> str:
    """Say why some statements have no findings."""
    if not collection.timeline.periods:
        return "The documents have no dates, so there is no timeline to search."
    if period_volumes(collection, among).sum() < FEWEST_DOCUMENTS:
        return f"There are too few documents to tell. At least {FEWEST_DOCUMENTS} with dates are needed."
    return "Nothing stands out. No topic or mood moved by more than it usually does."


def listed(topics: list[Topic], conjunction: str) -> str:
    """Name some topics in a sentence: “A”, “B” or “C”."""
    *names, last = (f"“{topic.name}”" for topic in topics)
    return f"{', '.join(names)} {conjunction} {last}" if names else last


def _changes(facts: Facts, score: Score | None) -> Iterator[str]:
    """Yield a clause for the subjects, and one for the mood. A trend's clauses hold its dates."""
    then, now = (_during(span) if facts.kind == "trend" else "" for span in (facts.before, facts.after))
    for name, _, change, written in _figures(facts, score):
        yield f"{name} {_verb(change)} from {written(change.before)}{then} to {written(change.after)}{now}"


def _figures(facts: Facts, score: Score | None) -> Iterator[_Figure]:
    """Yield the figure for the subjects, and the one for the mood."""
    if facts.share:
        short_name = "the topic’s share" if len(facts.topics) == 1 else "the topics’ share"
        yield _Figure(f"the share of documents about {listed(facts.topics, 'or')}", short_name, facts.share, percent)
    if facts.score and score:
        name = score.name if score.is_nps else f"the average {_score_name(score)}"
        yield _Figure(name, name, facts.score, score.format)
    elif facts.unhappy:
        yield _Figure("the share of unhappy documents", "the unhappy share", facts.unhappy, percent)


def _score_name(score: Score) -> str:
    return "star rating" if score.name.casefold() in ("star", "stars") else score.name.replace("_", " ")


def _opening(facts: Facts) -> str:
    first, last = (describe_date(day, facts.precision) for day in (facts.after.first, facts.after.last))
    if facts.shape == "step":
        return f"From {first}"
    if first == last:
        return capitalised(_on(facts.start, facts.precision))
    return f"From {_without_repeats(first, last)} to {last}"


def _outcome(facts: Facts, score: Score | None) -> str:
    name = "The first of these topics" if len(facts.topics) > 1 else "The topic"
    if facts.kind in ("new", "gone"):
        return f"{name} {'had hardly come up before' if facts.kind == 'new' else 'has hardly come up since'}."
    is_long = (facts.end - facts.start).days > LONG_DAYS and facts.precision == "day"
    end = describe_date(facts.end, "month" if is_long else facts.precision)
    if facts.shape == "step":
        return _what_lasted(list(_figures(facts, score)), end)
    if end == describe_date(facts.after.last, "month" if is_long else facts.precision):
        return "Then it recovered." if facts.tone == "negative" else "Then it went back to normal."
    end = f"the end of {end}" if is_long or facts.precision != "day" else end
    return f"It had recovered by {end}." if facts.tone == "negative" else f"It was back to normal by {end}."


def _what_lasted(figures: list[_Figure], end: str) -> str:
    """Say that a step has lasted or, if only one of its two figures has, which one."""
    for one, other in permutations(figures, 2):
        if one.change.back_to is not None and other.change.back_to is None:
            level = one.written(one.change.back_to)
            return f"By {end}, {one.short_name} had gone back to {level}, but {other.short_name} had not gone back."
    return f"It had not gone back by {end}."


def _during(span: Span) -> str:
    first, last = describe_date(span.first, span.precision), describe_date(span.last, span.precision)
    start = _without_repeats(first, last)
    if first == last:
        return f" {_on(span.first, span.precision)}"
    if span.precision == "day":
        return f" between {start} and {last}"
    return f" in {start} – {last}" if " " in start else f" in {start}–{last}"


def _without_repeats(first: str, last: str) -> str:
    """Drop from the first of two dates the year, and then the month, that the second repeats."""
    words = first.split()
    for word in reversed(last.split()):
        if len(words) == 1 or words[-1] != word:
            break
        words.pop()
    return " ".join(words)


def _on(day: datetime.date, precision: Precision) -> str:
    return f"{'on' if precision == 'day' else 'in'} {describe_date(day, precision)}"


def _verb(change: Change) -> str:
    return "rose" if change.is_rising else "fell"
