"""Turn a shift into the facts to tell. The search weighs sources, but these figures count documents."""

import datetime
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from pipeline.core.spans import Precision, Span
from pipeline.drivers.advice import is_outcome
from pipeline.drivers.growth import RECENT_SHARE
from pipeline.findings.concentration import find_concentration
from pipeline.findings.finding import Change, Concentration, Facts, Surge
from pipeline.findings.readings import Measure, Readings
from pipeline.findings.series import Series
from pipeline.findings.shifts import Shift
from pipeline.findings.trends import trend_precision

MOST_NAMED = 3
MOOD_WEIGHT = 2  # a tenth of the score's range matters as much as a fifth of the documents changing subject
FALL_WEIGHT = 0.5  # a subject that comes up less calls for no action, and often shows only that other people write
REPEAT_WEIGHT = 0.25
TREND_WEIGHT = 0.5  # a slow change is half done on the average day
GONE_BACK = 1 / 3  # of a step is the most that is left of one that has gone back
SURGE_RATIO, FEWEST_IN_SURGE = 2, 3  # times the usual volume; and sources a day
DAYS_IN = {"day": 1, "month": 30.44, "year": 365.25}
# The days over which a start could lie, for it to be told to the day, and to the month. Steps are often ramps.
MOST_DOUBT = {"burst": (21, 300), "step": (7, 300)}


def most_important(readings: Readings, series: Series, shifts: list[Shift], count: int | None) -> list[Facts]:
    """Measure the shifts, and look for where the `count` most important lie."""
    measured = sorted((_measure(readings, series, shift) for shift in shifts), key=lambda pair: -pair[0].importance)
    # A topic that comes and goes would fill the list, so each further finding that it leads counts for less.
    leads = [facts.topics[0].id if facts.topics and not (facts.score or facts.unhappy) else 0 for facts, _ in measured]
    repeats = [leads[:place].count(lead) if lead else 0 for place, lead in enumerate(leads)]
    weights = [facts.importance * REPEAT_WEIGHT**count for (facts, _), count in zip(measured, repeats, strict=True)]
    measured = [measured[place] for place in sorted(range(len(measured)), key=lambda place: -weights[place])]
    return [replace(facts, concentration=locate()) for facts, locate in measured[:count]]


def _measure(readings: Readings, series: Series, shift: Shift) -> tuple[Facts, Callable[[], Concentration | None]]:
    subjects = [column for column in shift.columns if series.is_subject[column]]
    subjects[1:] = sorted(subjects[1:], key=lambda column: is_outcome(readings.subjects[column]))  # causes say more
    named, precision = subjects[:MOST_NAMED], _precision(series, shift)
    unit = precision if shift.kind == "trend" else series.precision
    spans = [_span(series, days, unit) for days in (shift.before, shift.after)]
    before, after = map(readings.days_in, spans)

    def change(values: Measure) -> Change:
        moved = Change(values.mean(before), values.mean(after))
        return _with_return(moved, values, after) if shift.shape == "step" else moved

    def size(values: Measure) -> float:
        moved = change(values)
        return abs(moved.after - moved.before)

    score_moved, unhappy_moved = (len(readings.subjects) + offset in shift.columns for offset in (0, 1))
    mood = readings.shortfall if score_moved else readings.unhappy if unhappy_moved else None
    mentioning = readings.mentioning(named)
    share = change(mentioning) if named else None
    rise = share.after - share.before if share else 0
    effect = max(rise, -FALL_WEIGHT * rise) + (0 if mood is None else MOOD_WEIGHT * size(mood))
    whole = _span(series, slice(0 if shift.kind == "trend" else shift.after.start, shift.end), series.precision)
    reach = TREND_WEIGHT**2 if shift.kind == "trend" else series.sources[shift.after].sum() / series.sources.sum()
    told = mentioning if named or mood is None else mood
    facts = Facts(
        kind=shift.kind,
        shape=shift.shape,
        start=whole.first,
        end=whole.last,
        precision=precision,
        before=spans[0],
        after=spans[1],
        documents=int(readings.volumes[after].sum()),
        topics=[readings.subjects[column] for column in named],
        other_topics=[readings.subjects[column] for column in subjects[MOST_NAMED:]],
        complaints=[],
        share=share,
        score=change(readings.scores) if readings.score and score_moved else None,
        unhappy=change(readings.unhappy) if unhappy_moved else None,
        surge=_surge(series, shift, readings, before, after) if shift.shape == "burst" else None,
        concentration=None,
        importance=effect * math.sqrt(reach),
    )
    return facts, lambda: find_concentration(readings, told, before, after)


def _with_return(step: Change, values: Measure, after: slice) -> Change:
    """Note if a step has gone back. The search knows only that one of the series that stepped together has lasted."""
    counts = values.counts[after].cumsum()
    first = int(np.searchsorted(counts, (1 - RECENT_SHARE) * counts[-1]))
    latest, size = values.mean(slice(after.start + first, after.stop)), step.after - step.before
    return replace(step, back_to=latest) if (latest - step.before) * size < GONE_BACK * size**2 else step


def _precision(series: Series, shift: Shift) -> Precision:
    """Return how finely to date a shift: no finer than its dates are given, nor than its start is known."""
    units: list[Precision] = ["day", "month", "year"]
    if shift.kind == "trend":
        coarseness = units.index(trend_precision(series))
    else:
        coarseness = sum(shift.doubt > days for days in MOST_DOUBT[shift.shape])
    return units[max(coarseness, units.index(series.precision))]


def _span(series: Series, days: slice, precision: Precision) -> Span:
    return Span.covering(series.days[days][0].item(), series.days[days][-1].item(), precision)


def _surge(series: Series, shift: Shift, readings: Readings, before: slice, after: slice) -> Surge | None:
    """Describe the volume, if a burst brought far more sources a day than there were before it."""
    lengths = [_span(series, days, series.precision).days for days in (shift.before, shift.after)]
    then, now = series.sources[shift.before].sum() / lengths[0], series.sources[shift.after].sum() / lengths[1]
    if now < SURGE_RATIO * then or now * DAYS_IN[series.precision] < FEWEST_IN_SURGE:
        return None
    counts, usual = readings.volumes[after], int(readings.volumes[before].sum()) / lengths[0]
    busiest: datetime.date = readings.days[after][counts.argmax()].item()
    return Surge(usual * DAYS_IN[series.precision], series.precision, int(counts.max()), busiest)
