"""Define a range of days, read one from a link, and write dates no more finely than they are known."""

import calendar
import datetime
import re
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from pipeline.core.arrays import Dates, Mask

Precision: TypeAlias = Literal["day", "month", "year"]
THROUGH = ".."
"""Joins the two ends of a range: `2020..2022`."""


@dataclass(frozen=True)
class Span:
    first: datetime.date
    last: datetime.date
    """It is part of the span."""

    @classmethod
    def covering(cls, first: datetime.date, last: datetime.date, precision: Precision) -> "Span":
        """Return the span from the start of the month or year of `first` to the end of that of `last`."""
        if precision == "year":
            return cls(first.replace(month=1, day=1), last.replace(month=12, day=31))
        if precision == "month":
            return cls(first.replace(day=1), last.replace(day=calendar.monthrange(last.year, last.month)[1]))
        return cls(first, last)

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def precision(self) -> Precision:
        """The longest unit that it is a whole number of."""
        units: tuple[Precision, ...] = ("year", "month", "day")
        return next(unit for unit in units if Span.covering(self.first, self.last, unit) == self)

    @property
    def value(self) -> str:
        """It is written so in a link: `2015-12-13..2016-01-31`, or `2016..2018` for whole years."""
        return THROUGH.join(dict.fromkeys(date_value(day, self.precision) for day in (self.first, self.last)))

    def overlaps(self, other: "Span") -> bool:
        return self.first <= other.last and other.first <= self.last

    def holds(self, dates: Dates) -> Mask:
        return (dates >= np.datetime64(self.first)) & (dates < np.datetime64(self.last) + 1)


def parse_span(text: str) -> Span | None:
    """Read a day, week, month, quarter, year or decade, or two of them joined by `..`. Anything else gives None."""
    try:
        ends = [_calendar_period(name.strip()) for name in text.split(THROUGH)]
    except (ValueError, OverflowError):
        return None
    return Span(min(end.first for end in ends), max(end.last for end in ends))


def _calendar_period(name: str) -> Span:
    date = datetime.date
    if years := re.fullmatch(r"([0-9]{1,4})(s?)", name):
        return Span(date(int(years[1]), 1, 1), date(int(years[1]) + (9 if years[2] else 0), 12, 31))
    if quarter := re.fullmatch(r"([0-9]{1,4})-[Qq]([1-4])", name):
        year, month = int(quarter[1]), 3 * int(quarter[2])
        return Span.covering(date(year, month - 2, 1), date(year, month, 1), "month")
    if month_of_year := re.fullmatch(r"([0-9]{4})-([0-9]{1,2})", name):
        first = date(int(month_of_year[1]), int(month_of_year[2]), 1)
        return Span.covering(first, first, "month")
    first = date.fromisoformat(name)
    return Span(first, first + datetime.timedelta(6 if re.fullmatch(r"[0-9]{4}-W[0-9]{2}", name) else 0))


def precision_of(dates: Dates) -> Precision:
    """Tell how finely some dates are given. If each is the first of a month, the day is not known."""
    days = dates.astype("M8[D]")
    return (
        "year" if (days == days.astype("M8[Y]")).all() else "month" if (days == days.astype("M8[M]")).all() else "day"
    )


def date_value(day: datetime.date, precision: Precision) -> str:
    """Write "2015-12-13", "2015-12" or "2015"."""
    return str(day)[: {"day": 10, "month": 7, "year": 4}[precision]]


def describe_date(day: datetime.date, precision: Precision) -> str:
    """Write "13 December 2015", "December 2015" or "2015"."""
    return {"day": f"{day.day} {day:%B} {day.year}", "month": f"{day:%B} {day.year}", "year": str(day.year)}[precision]
