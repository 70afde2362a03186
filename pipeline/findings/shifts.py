"""Define a change as the search finds it, in rows and columns of the series, before it is measured and told."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.findings.series import Series

Kind: TypeAlias = Literal["event", "trend", "new", "gone"]
Shape: TypeAlias = Literal["burst", "step", "drift"]

# A subject is absent, and has only strays, where its share is this many times smaller, and tiny in itself.
STRAY_RATIO, STRAY_SHARE = 10, 0.01


@dataclass(frozen=True)
class Shift:
    kind: Kind
    shape: Shape
    columns: list[int]
    """The series that moved together, the one that moved most first."""
    before: slice
    after: slice
    """The days that are compared with `before`. For a burst they are its height."""
    end: int
    """The first day on which it was over, or the number of days."""
    doubt: int = 0
    """The number of calendar days over which its start could as well lie."""


def is_absent(series: Series, column: int, absent: slice, present: slice) -> bool:
    """Tell whether a subject that is there on some days has only strays on others."""
    low, high = series.share(absent)[column], series.share(present)[column]
    return bool(series.is_subject[column] and low <= np.minimum(STRAY_SHARE, high / STRAY_RATIO))


def told_as_steps(series: Series, events: list[Shift]) -> Mask:
    """Mark the series that are part of a step. The score and unhappiness are one mood, so either marks both."""
    stepped = [column for event in events if event.shape == "step" for column in event.columns]
    told = np.isin(np.arange(len(series.dispersion)), stepped)
    return np.where(series.is_subject, told, told[~series.is_subject].any())
