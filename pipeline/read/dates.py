"""Read a column of dates. The order of day, month and year is decided once, for the whole column."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta, timezone
from typing import Literal, NamedTuple, get_args

import numpy as np

from pipeline.core.arrays import Dates
from pipeline.read.months import month_number

DateOrder = Literal["dmy", "mdy", "ymd"]

# Documents are not from the future, so two digits after next year's belong to the last century.
LAST_YEAR = datetime.now().year + 1
_ZONES = {
    "z": 0, "ut": 0, "utc": 0, "gmt": 0, "bst": 1, "cet": 1, "cest": 2, "mez": 1, "mesz": 2, "eet": 2,
    "eest": 3, "jst": 9, "aest": 10, "aedt": 11, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7,
    "mdt": -6, "pst": -8, "pdt": -7,
}  # fmt: skip
_TIME = re.compile(
    r"(?:(?<=\d)t|(?<!\d))(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)?"
    r"\s*(?:(?P<half>[ap])\.?m\b\.?)?"
    rf"\s*(?:(?P<zone>{'|'.join(_ZONES)})\b)?\s*(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?\b)?"
)
_PART = re.compile(r"\d+|[^\W\d_]+")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_QUARTER = re.compile(r"q([1-4])\W*(\d{4})|(\d{4})\W*q([1-4])")
_LONGEST, _MOST_WORDS = 64, 4
_MIDNIGHT, _NOT_A_TIME = time(), np.iinfo(np.int64).min
_UNIX_EPOCH, _EXCEL_EPOCH = datetime(1970, 1, 1), datetime(1899, 12, 30)


@dataclass(frozen=True)
class ParsedDates:
    values: Dates
    """In seconds; in UTC if the column mixes time zones. NaT where there is no date."""
    order: DateOrder | None
    """None if no cell needed one."""
    ambiguous: str | None
    """A cell that reads as two different dates, when nothing in the column settles which."""
    unreadable: list[str]


class _Undecided(NamedTuple):
    """These are three numbers whose order the whole column must decide."""

    numbers: tuple[int, int, int]
    clock: time

    def read(self, order: DateOrder) -> datetime | None:
        year, month, day = (self.numbers[order.index(part)] for part in "ymd")
        return _date(year, month, day, self.clock)


def parse_dates(cells: Sequence[str], order: DateOrder | None = None) -> ParsedDates:
    """Read cells as dates. Without an `order`, the one that reads the most cells is used."""
    parsed = {cell: _parse(cell) for cell in dict.fromkeys(cells)}
    undecided = {cell: value for cell, value in parsed.items() if isinstance(value, _Undecided)}
    ambiguous = None
    if order is None:
        order, ambiguous = _decide_order(undecided)
    dates = {cell: value.read(order) if isinstance(value, _Undecided) else value for cell, value in parsed.items()}
    # Times from one place, summer and winter, are kept as the user sees them in their export.
    offsets = {date.utcoffset() or timedelta() for date in dates.values() if date and date.tzinfo}
    in_utc = bool(offsets) and max(offsets) - min(offsets) > timedelta(hours=1)
    seconds = {cell: _seconds(date, in_utc) for cell, date in dates.items()}
    values = np.fromiter(map(seconds.__getitem__, cells), np.int64, len(cells)).view("datetime64[s]")
    unreadable = [cell for cell in cells if cell and dates[cell] is None]
    return ParsedDates(values, order if undecided else None, ambiguous, unreadable)


def is_date(cell: str) -> bool:
    value = _parse(cell)
    if isinstance(value, _Undecided):
        return any(map(value.read, get_args(DateOrder)))
    return value is not None


def is_bare_number(cell: str) -> bool:
    """Tell whether a cell is only a number, which counts as a date only if the column's name says so."""
    return _NUMBER.fullmatch(cell) is not None


def _decide_order(cells: dict[str, _Undecided]) -> tuple[DateOrder, str | None]:
    # Month first is an American habit, and Americans do not write dates with dots.
    dotted = all(re.match(r"\d+\. ?\d+\.", cell) for cell in cells)
    orders: list[DateOrder] = ["dmy", "mdy"] if dotted else ["mdy", "dmy"]
    readings = {order: [value.read(order) for value in cells.values()] for order in [*orders, "ymd"]}
    read = {order: sum(map(bool, dates)) for order, dates in readings.items()}
    first, second = orders
    if read["ymd"] > max(read[first], read[second]):
        return "ymd", None
    if read[first] != read[second] or dotted:
        return max(orders, key=read.__getitem__), None
    differing = (cell for cell, a, b in zip(cells, readings[first], readings[second], strict=True) if a != b)
    # Of two possible readings, the first of each month is likelier than the first twelve days of January.
    monthly = len(cells) > 2 and all(date and date.day == 1 for date in readings[second])
    return second if monthly else first, next(differing, None)


def _parse(cell: str) -> datetime | _Undecided | None:
    if not 4 <= len(cell) <= _LONGEST:
        return None
    try:
        if is_bare_number(cell):
            return _from_number(cell)
        if cell[4:5] == "-":
            try:
                return datetime.fromisoformat(cell)
            except ValueError:
                pass
        return _from_words(cell.lower())
    except (OverflowError, ValueError):
        return None


def _from_number(cell: str) -> datetime | None:
    number = float(cell.replace(",", "."))
    if month := re.fullmatch(r"(0[1-9]|1[0-2])\.(\d{4})", cell):
        return _date(int(month[2]), int(month[1]), 1)
    if number.is_integer() and 1000 <= number <= 2200:
        return datetime(int(number), 1, 1)
    if 10_000 <= number < 80_000:
        return _EXCEL_EPOCH + timedelta(seconds=round(number * 86_400))
    if len(cell) in (6, 8, 14) and cell.isdigit() and "1500" <= cell[:4] <= "2200":
        return datetime.strptime(cell, {6: "%Y%m", 8: "%Y%m%d", 14: "%Y%m%d%H%M%S"}[len(cell)])
    for per_second in (1, 10**3, 10**6, 10**9):
        if 10**8 <= number / per_second < 5 * 10**9:
            return _UNIX_EPOCH + timedelta(seconds=number // per_second)
    return None


def _from_words(text: str) -> datetime | _Undecided | None:
    if quarter := _QUARTER.fullmatch(text):
        return _date(int(quarter[2] or quarter[3]), 3 * int(quarter[1] or quarter[4]) - 2, 1)
    clock = _MIDNIGHT
    if timed := _TIME.search(text):
        clock, text = _time_of_day(timed), f"{text[: timed.start()]} {text[timed.end() :]}"
    parts = _PART.findall(text)
    digits = [part for part in parts if part.isdigit()]
    words = [part for part in parts if not part.isdigit()]
    # The last month name counts, because "mar" is also Tuesday in French, Italian and Spanish.
    month = next(filter(None, map(month_number, reversed(words))), None)
    if len(words) > _MOST_WORDS or any(len(part) in (3, 5) or len(part) > 5 for part in digits):
        return None
    if month:
        return _with_month_name(digits, month, clock)
    if any(len(word) > 1 for word in words) and not timed:
        return None
    numbers = list(map(int, digits))
    if len(numbers) == 3 and len(digits[0]) == 4:
        return _date(numbers[0], numbers[1], numbers[2], clock)
    if len(numbers) == 3 and len(digits[2]) > 1:
        return _Undecided((numbers[0], numbers[1], numbers[2]), clock)
    if len(numbers) in (1, 2) and max(numbers) > 999 and not text[:1].isalpha():
        return _date(max(numbers), min(numbers) if len(numbers) == 2 else 1, 1)
    return None


def _with_month_name(digits: list[str], month: int, clock: time) -> datetime | None:
    if not 1 <= len(digits) <= 3:
        return None
    year = max(reversed(digits), key=len)
    days = digits.copy()
    days.remove(year)
    return _date(int(year), month, int(days[0]) if days else 1, clock) if len(year) > 1 else None


def _time_of_day(clock: re.Match[str]) -> time:
    hour = int(clock["hour"]) % 24
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    offset = timedelta(hours=int(clock["hours"] or 0), minutes=int(clock["minutes"] or 0))
    offset = (-offset if clock["sign"] == "-" else offset) + timedelta(hours=_ZONES.get(clock["zone"], 0))
    zone = timezone(offset) if clock["sign"] or clock["zone"] else None
    return time(hour, int(clock["minute"]), int(clock["second"] or 0), tzinfo=zone)


def _date(year: int, month: int, day: int, clock: time = _MIDNIGHT) -> datetime | None:
    if year < 100:
        year = LAST_YEAR - (LAST_YEAR - year) % 100
    try:
        return datetime.combine(datetime(year, month, day), clock)
    except (OverflowError, ValueError):
        return None


def _seconds(date: datetime | None, in_utc: bool) -> int:
    if date is None:
        return _NOT_A_TIME
    shift = (date.utcoffset() if in_utc else None) or timedelta()
    return (date.replace(tzinfo=None) - _UNIX_EPOCH - shift) // timedelta(seconds=1)
