"""Find series that rise or fall steadily from the start of the timeline to its end."""

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.core.spans import Precision
from pipeline.findings.series import TINY, Series
from pipeline.findings.shifts import Shift
from pipeline.findings.statistics import CLEAR_Z, critical_z, large_changes, z_scores

FALSE_ALARM_RATE = 0.01
BLOCKS = 16  # of equal evidence; each is long enough to hold the wandering of neighbouring days
FEWEST_BLOCKS = 3
END_SHARE = 0.2  # of the sources, at each end, that are compared to give a trend's size
MOST_DISTORTION = 0.25  # of a trend's size, by which bursts may move its figure at either end
DAYS_FOR_MONTHS = 180  # with half a year, whole months are compared
DAYS_FOR_SEASONS = 700  # with about two years, whole years are compared
MONTHS_FOR_CALENDAR_YEARS = 60  # with five, a part-finished one at either end is outweighed


def find_trends(series: Series, whole: Series) -> list[Shift]:
    """Search `series`, which is `whole` without its bursts."""
    sources = np.append(0, series.sources.cumsum())
    edges = np.unique(np.searchsorted(sources[:-1], np.linspace(0, sources[-1], BLOCKS, endpoint=False)))
    edges = edges[edges < len(series.days)]
    before, after = _ends(series, sources)
    if len(edges) < FEWEST_BLOCKS or before.stop > after.start:
        return []
    exposure = series.expected * series.verbosity
    slopes = _slope_z_scores(np.add.reduceat(series.observed, edges), np.add.reduceat(exposure, edges), series)
    direction = large_changes(series, before, after)
    is_trend = (direction * slopes >= critical_z(FALSE_ALARM_RATE, len(slopes))) & (
        direction * z_scores(series, before, after) >= CLEAR_Z
    )
    size = abs(series.share(after) - series.share(before))
    for end in (before, after):  # the reader is given their figures, which must not be those of a burst
        is_trend &= abs(whole.share(end) - series.share(end)) <= MOST_DISTORTION * size
    is_trend &= direction == large_changes(whole, before, after)
    subjects, moods = (np.flatnonzero(is_trend & kind).tolist() for kind in (series.is_subject, ~series.is_subject))
    stories = [[column] for column in subjects] + ([moods] if moods else [])
    return [Shift("trend", "drift", columns, before, after, len(series.days)) for columns in stories]


def trend_precision(series: Series) -> Precision:
    """Return the unit that the two ends of a trend are whole numbers of."""
    first, last = series.days[0], series.days[-1]
    if (last.astype("M8[M]") - first.astype("M8[M]")).astype(int) >= MONTHS_FOR_CALENDAR_YEARS:
        return "year"
    return "month" if (last - first).astype(int) >= DAYS_FOR_MONTHS else "day"


def _ends(series: Series, sources: Floats) -> tuple[slice, slice]:
    """Return the first and the last days. They are whole years where they can be, so that seasons cancel."""
    days = series.days
    stop = int(np.searchsorted(sources, END_SHARE * sources[-1]))
    start = int(np.searchsorted(sources, (1 - END_SHARE) * sources[-1], side="right")) - 1
    if trend_precision(series) == "day":
        return slice(0, stop), slice(start, len(days))
    months = days.astype("M8[M]").astype(int)
    first, last = months[0], months[-1]
    if trend_precision(series) == "year":
        stop, start = max(stop, int((months < first + 12).sum())), min(start, int((months <= last - 12).sum()))
        first, last = first - first % 12, last - last % 12 + 11
    months_at_once = 12 if (days[-1] - days[0]).astype(int) >= DAYS_FOR_SEASONS else 1
    from_first, from_last = (months - first) // months_at_once, (last - months) // months_at_once
    stop, start = int((from_first <= from_first[stop - 1]).sum()), int((from_last > from_last[start]).sum())
    return slice(0, stop), slice(start, len(days))


def _slope_z_scores(observed: Floats, expected: Floats, series: Series) -> Floats:
    """Test each series for a slope over blocks, shape (blocks, series), allowing for how much the blocks jump about."""
    fitted = expected * observed.sum(axis=0) / (expected.sum(axis=0) + TINY)
    order = np.arange(len(observed))[:, None]
    centred = order - (fitted * order).sum(axis=0) / (fitted.sum(axis=0) + TINY)
    information = (fitted * centred**2).sum(axis=0) + TINY
    slope = (observed * centred).sum(axis=0) / information
    residuals = (observed - fitted * (1 + slope * centred)) / np.sqrt(fitted + TINY)
    # Differences of neighbours measure noise without counting a bend in the trend as noise.
    noise = (np.diff(residuals, axis=0) ** 2).mean(axis=0) / 2
    return slope * np.sqrt(information / np.maximum(noise, series.dispersion))
