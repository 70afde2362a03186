"""Filter on dates and periods. These filters select documents, and the table marks all their statements."""

import datetime
import operator
import re
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from pipeline.core.arrays import Dates, Mask
from pipeline.core.periods import NO_DATE, NO_PERIOD, describe_period
from pipeline.query.documents import days_of
from pipeline.store.collection import Collection
from server.links.filters.definition import Definition, InvalidLinkPart

WEEKDAYS = "Mon Tue Wed Thu Fri Sat Sun".split()
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()


def frame_name(collection: Collection, period: str) -> str:
    """Describe the stretch of time that a period's frame covers, such as "Jan 2024 to Mar 2024"."""
    timeline = collection.timeline
    if period == NO_DATE:
        has_strays = (~np.isnat(collection.dates[timeline.period_of == NO_PERIOD])).any()
        return "No date or a stray one" if has_strays else "No date"
    first = timeline.periods[timeline.first_in_frame(timeline.periods.index(period))]
    return " to ".join(describe_period(name, timeline.unit) for name in dict.fromkeys([first, period]))


def _period(collection: Collection, name: str) -> Definition:
    timeline = collection.timeline
    if name == NO_DATE:
        return frame_name(collection, name), lambda: timeline.period_of == NO_PERIOD
    if name not in timeline.periods:
        raise InvalidLinkPart(f"the period “{name}”, which is not on this timeline")
    return frame_name(collection, name), lambda: timeline.frame(timeline.periods.index(name))


def _date_limit(word: str, holds: Callable[[Any, Any], Mask], collection: Collection, text: str) -> Definition:
    try:
        day = datetime.date.fromisoformat(text)
    except ValueError:
        raise InvalidLinkPart(f"“{text}”, which is not a date") from None
    return f"{word} {describe_period(str(day), 'day')}", lambda: holds(days_of(collection), np.datetime64(day))


def _during(collection: Collection, span: str) -> Definition:
    """Filter to a date range such as `2024-01-01..2024-03-31`. Either end may be left out."""
    ends = [
        TIME_FILTERS[key](collection, day) for key, day in zip(("from", "to"), span.split(".."), strict=False) if day
    ]
    if not ends:
        raise InvalidLinkPart("a date range with no dates")
    chip = ", ".join(end[0] for end in ends).replace(", Up", ", up")
    return chip, lambda: np.logical_and.reduce([end[1]() for end in ends])


def _when(collection: Collection, name: str) -> Definition:
    """Filter to a weekday, a month of any year, a year or a decade."""
    if name not in WEEKDAYS + MONTHS and not re.fullmatch(r"[0-9]{4}s?", name):
        raise InvalidLinkPart(f"“{name}”, which is not a weekday, a month or a year")
    return name, lambda: _falls_on(days_of(collection), name) & (collection.timeline.period_of != NO_PERIOD)


def _falls_on(days: Dates, name: str) -> Mask:
    if name in WEEKDAYS:
        return (days.astype(int) + 3) % 7 == WEEKDAYS.index(name)  # 1 January 1970 was a Thursday
    if name in MONTHS:
        return days.astype("M8[M]").astype(int) % 12 == MONTHS.index(name)
    year = np.datetime64(name[:4], "Y")
    return (days >= year) & (days < year + (10 if name.endswith("s") else 1))


TIME_FILTERS: dict[str, Callable[[Collection, str], Definition]] = {
    "period": _period,
    "from": partial(_date_limit, "From", operator.ge),
    "to": partial(_date_limit, "Up to", operator.le),
    "during": _during,
    "when": _when,
}
