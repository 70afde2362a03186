"""Tell an event from the rhythm of the year, by looking at the same days of other years."""

import math

import numpy as np

from pipeline.core.arrays import Floats
from pipeline.findings.scan import Window
from pipeline.findings.series import TINY, Series
from pipeline.findings.statistics import CLEAR_Z, signed_root

LONGEST_SEASON, BASELINE_DAYS, DAYS_IN_YEAR = 200, 165, 365.25
FURTHEST_YEARS = 10
LEAST_COVERAGE = 0.1  # of this year's documents, for another year to be compared with it
SEASONAL_EXCESS = 2  # an event in its usual season must be this many times the usual rise


def is_seasonal(series: Series, window: Window) -> bool:
    """Tell whether the same days of most other years moved about as much."""
    first, last = series.days[window.start], series.days[window.end - 1]
    if series.precision == "year" or (last - first).astype(int) > LONGEST_SEASON:
        return False
    matrices = (series.observed[:, window.column], series.expected[:, window.column])
    slack = 0 if series.precision == "day" else 2  # leap days must not move the first of a month out of the window

    def sums(years: int) -> Floats:
        """Return the observed and the expected in the window, and then before it, so many years later."""
        moments = np.array([first - BASELINE_DAYS, first - slack, last + 1 + slack]) + round(years * DAYS_IN_YEAR)
        baseline, start, end = np.searchsorted(series.days, moments)
        return np.array(
            [daily[low:high].sum() for low, high in ((start, end), (baseline, start)) for daily in matrices]
        )

    def log_ratio(year: Floats) -> float:
        return window.direction * math.log((year[0] + 0.5) / (year[2] + 0.5) * (year[3] + TINY) / (year[1] + TINY))

    own, years = sums(0), (sums(shift) for shift in range(-FURTHEST_YEARS, FURTHEST_YEARS + 1) if shift)
    others = [year for year in years if (year[1::2] > LEAST_COVERAGE * own[1::2]).all()]
    if not others:
        return False
    usual = float(np.median([log_ratio(year) for year in others]))
    pooled = window.direction * signed_root(*np.sum(others, axis=0)) / math.sqrt(series.dispersion[window.column])
    return bool(pooled >= CLEAR_Z) and log_ratio(own) < usual + min(usual, math.log(SEASONAL_EXCESS))
