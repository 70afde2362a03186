"""Write the slides of a briefing that tell the Overview's story."""

from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.core.periods import describe_period, first_days
from pipeline.drivers import sentences
from pipeline.drivers.advice import what_to_fix_first
from pipeline.drivers.heat_map import MARKS, HeatMap
from pipeline.drivers.history import History, history
from pipeline.drivers.impact import ASSOCIATION, Drivers
from pipeline.drivers.score import Score
from pipeline.drivers.waterfall import ScoreChange
from pipeline.export.slides import (
    BODY,
    BODY_TOP,
    DEPTH,
    GREEN,
    GREY,
    LEFT,
    MARGIN,
    NARROW_LEFT,
    RED,
    RIGHT,
    TEAL,
    WIDE_RIGHT,
    Deck,
    Series,
)
from pipeline.findings.evidence import Evidence, Quote
from pipeline.findings.finding import Finding
from pipeline.findings.sentences import listed
from pipeline.query.counts import period_volumes
from pipeline.query.statements import is_cut
from pipeline.query.thin_periods import unless_thin
from pipeline.store.collection import Collection
from pipeline.store.fields import Field

CHARTED, LONGEST_SCALE = 12, 10
QUOTED_CHARACTERS = 410  # two of the longest quotes fit beside a finding, or three short ones
MARK_COLOURS = {1: "#fbdcbf", -1: "#ddd2ee", 0: "#f5f7f8"}


@dataclass(frozen=True)
class Story:
    collection: Collection
    among: Mask
    """The statements that are followed through time."""
    findings: list[tuple[Finding, Evidence]]
    drivers: Drivers
    complaints: list[Quote | None]
    """One for each of the first topics to fix."""
    complaints_by_group: HeatMap | None
    change: ScoreChange | None
    heat_map: HeatMap | None


def tell(deck: Deck, story: Story) -> None:
    """Add a slide for each part that the collection has something to say in."""
    past = history(story.collection, story.among)
    if np.count_nonzero(past.volumes) > 1:
        _over_time(deck, story, past)
        for finding, evidence in story.findings:
            _finding(deck, story, past, finding, evidence)
    _advice(deck, story)
    _impacts(deck, story.drivers)
    if story.change:
        _waterfall(deck, story.change)
    if story.heat_map and story.heat_map.marks.any():
        _differences(deck, story.heat_map, story.collection.fields[story.heat_map.column])


def _by_period(story: Story, series: list[tuple[str, Floats | Ints, str]]) -> tuple[list[str], list[Series]]:
    """Return the names of the periods from the first with documents to the last, and the series cut to them."""
    timeline, filled = story.collection.timeline, np.flatnonzero(period_volumes(story.collection, story.among))
    shown = slice(filled[0], filled[-1] + 1)
    names = [describe_period(period, timeline.unit) for period in timeline.periods[shown]]
    return names, [(name, values[shown].tolist(), colour) for name, values, colour in series]


def _over_time(deck: Deck, story: Story, past: History) -> None:
    found, score = story.drivers, story.drivers.score
    charts: list[tuple[list[tuple[str, Floats | Ints, str]], str, tuple[float, float] | None]]
    charts = [([("Documents", past.volumes, TEAL)], "#,##0", None)]
    if score and past.score is not None:
        label = sentences.capitalised(score.label)
        charts.append(([(label, past.score, TEAL)], "0.0" if score.decimals else "0", _scale(score)))
    if past.unhappy is not None and past.happy is not None:
        names = ("Complain", "Praise") if is_cut(story.collection) else ("Unhappy", "Happy")
        charts.append(([(names[0], past.unhappy, RED), (names[1], past.happy, GREEN)], "0%", None))
    deck.slide("How things stand", sentences.standing(found))
    width = BODY[2] / len(charts)
    for place, (series, numbers, scale) in enumerate(charts):
        box = (MARGIN + place * width, BODY_TOP, width - 0.1, DEPTH - 0.6)
        deck.chart(*_by_period(story, series), box, "lines" if place else "columns", numbers, scale)


def _scale(score: Score) -> tuple[float, float] | None:
    """Return the ends of a short scale. PowerPoint would run an axis of five stars on to six."""
    low, high = float(np.nanmin(score.values)), float(np.nanmax(score.values))
    return (low, high) if 0 < high - low <= LONGEST_SCALE else None


def _finding(deck: Deck, story: Story, past: History, finding: Finding, evidence: Evidence) -> None:
    collection = story.collection
    deck.slide(finding.headline, finding.when)
    values: Floats
    if finding.topics:
        about = collection.topics.members_of_any(finding.topics)
        name = f"Share of documents about {listed(finding.topics, 'or')}"
        values, numbers = period_volumes(collection, story.among & about) / unless_thin(past.volumes), "0%"
    elif finding.score and past.score is not None and story.drivers.score:
        name, values, numbers = sentences.capitalised(story.drivers.score.label), past.score, "0.0"
    elif past.unhappy is not None:
        name, values, numbers = "Share that complain", past.unhappy, "0%"
    else:
        name, values, numbers = "Documents", past.volumes.astype(float), "#,##0"
    unit = collection.timeline.unit
    title = f"{name}, by {unit}"
    if finding.kind == "trend" or not finding.topics:
        deck.chart(*_by_period(story, [(title, values, TEAL)]), LEFT, "lines", numbers)
    else:  # the tallest column may be another finding's, so this one's are picked out
        starts = first_days(collection.timeline)
        is_own = (starts[1:] > np.datetime64(finding.after.first)) & (starts[:-1] <= np.datetime64(finding.after.last))
        names = ("Before", f"From {finding.when}") if finding.shape == "step" else (f"Other {unit}s", "This event")
        parts = [(names[0], ~is_own, GREY), (names[1], is_own, TEAL)]
        columns = _by_period(story, [(label, np.where(kept, values, np.nan), colour) for label, kept, colour in parts])
        deck.chart(*columns, LEFT, "columns", numbers, title=title)
    words = [(evidence.words_label, ", ".join(evidence.words))] if evidence.words else []
    lengths = np.cumsum([len(quote.text) for quote in evidence.quotes])
    quotes = [("", f"“{quote.text}”") for quote in evidence.quotes[: np.count_nonzero(lengths <= QUOTED_CHARACTERS)]]
    deck.text([("", finding.sentence), *words, *quotes], RIGHT)


def _advice(deck: Deck, story: Story) -> None:
    found = story.drivers
    if not (worst := what_to_fix_first(found, CHARTED)):
        return
    costs, shares = [-fix.cost.points for fix in worst if fix.cost], [fix.share_now for fix in worst]
    deck.slide("What to fix first", "The topics that cost the most now" if costs else "The topics most complained of")
    deck.footnote(" ".join(found.notes))
    series = ("Points lost", costs, RED) if costs else ("Share that complain", shares, RED)
    deck.chart([fix.topic.name for fix in worst], [series], NARROW_LEFT, "bars", _numbers(found) if costs else "0.0%")
    paragraphs = []
    for fix, quote in zip(worst, story.complaints, strict=False):
        advice = sentences.advice(found, fix, story.complaints_by_group)
        paragraphs.append((fix.topic.name, f"{advice} “{quote.text}”" if quote else advice))
    deck.text(paragraphs, WIDE_RIGHT)


def _impacts(deck: Deck, found: Drivers) -> None:
    clear = [(driver.topic.name, driver.impact.points) for driver in found.topics if driver.impact and driver.is_clear]
    if not found.score or not clear:
        return
    largest = sorted(sorted(clear, key=lambda pair: -abs(pair[1]))[:CHARTED], key=lambda pair: pair[1])
    names, points = zip(*largest, strict=True)
    deck.slide("What drives the score", sentences.meaning_of_impact(found.score))
    deck.footnote(f"Only the largest impacts that are more than chance are shown. {' '.join(found.notes)}")
    deck.chart(names, _by_sign(np.array(points)), BODY, "overlaid bars", _numbers(found))


def _numbers(found: Drivers) -> str:
    """Return the spreadsheet format that has as many decimal places as the written impacts."""
    return found.format(0)


def _by_sign(points: Floats) -> list[Series]:
    """Split bars into two series, so that each has its colour."""
    sides = [("Lowers the score", points < 0, RED), ("Raises the score", points >= 0, GREEN)]
    return [(name, np.where(is_own, points, np.nan).tolist(), colour) for name, is_own, colour in sides]


def _waterfall(deck: Deck, compared: ScoreChange) -> None:
    """Draw the change alone, from 0, so that the data behind the chart are the steps themselves."""
    change, score = compared.waterfall, compared.waterfall.score
    names, steps = zip(*sentences.bars(change), strict=True)
    labels = [
        f"{name}  {score.format_change(each)}"
        for name, each in [*zip(names, steps, strict=True), ("In all", change.change)]
    ]
    deck.slide("What moved the score", sentences.change_sentence(compared))
    deck.footnote(f"{sentences.unexplained(compared)} The bars add up to the change. {ASSOCIATION}".strip())
    ends = np.append(np.cumsum(steps), change.change)
    starts = np.append(ends[:-1] - steps, 0)
    # Stacked bars grow away from 0 on each side, so a bar that crosses it is drawn in two pieces.
    lows, highs = np.minimum(starts, ends), np.maximum(starts, ends)
    above, below = highs.clip(min=0) - lows.clip(min=0), lows.clip(max=0) - highs.clip(max=0)
    is_topic = np.arange(len(labels)) < len(change.main_steps)
    kinds = [("Lowers", is_topic & (ends < starts), RED), ("Raises", is_topic & (ends >= starts), GREEN)]
    series: list[Series] = [("Start", (lows.clip(min=0) + highs.clip(max=0)).tolist(), "")]
    for name, is_own, colour in [*kinds, ("Sum", ~is_topic, GREY)]:
        series += [
            (f"{name}, {side} 0", (is_own * part).tolist(), colour)
            for side, part in [("above", above), ("below", below)]
        ]
    deck.chart(labels, series, BODY, "stacked bars", "General")


def _differences(deck: Deck, found: HeatMap, field: Field) -> None:
    rows, values = [row for row, _ in found.most_striking()[:CHARTED]], range(len(found.values))
    deck.slide(f"Who says what, by {found.column}", sentences.meaning_of_cells(found.measure))
    deck.footnote("These are the topics that differ the most.")

    def cell(row: int, at: int) -> tuple[str, str]:
        mark = found.marks[row, at]
        return sentences.cell_figure(found.measure, found.cells[row, at]) + MARKS[mark], MARK_COLOURS[mark]

    headings = [field.written(found.values[at].label) for at in values]
    deck.table(headings, [(found.topics[row].name, [cell(row, at) for at in values]) for row in rows], BODY)
