import numpy as np
import pytest

from pipeline.core.errors import UserError
from pipeline.core.periods import NO_PERIOD, describe_period, describe_stretch, first_days, make_timeline


def dates(*texts):
    return np.array(texts, "datetime64[s]")


def spread(first, last, count):
    return np.linspace(*dates(first, last).astype(int), count).astype("datetime64[s]")


@pytest.mark.parametrize(
    ("unit", "name", "words"),
    [
        ("day", "2024-03-05", "5 Mar 2024"),
        ("week", "2024-W10", "Week 10, 2024"),
        ("month", "2024-03", "Mar 2024"),
        ("quarter", "2024-Q1", "Q1 2024"),
        ("year", "2024", "2024"),
        ("decade", "2020s", "2020s"),
    ],
)
def test_names(unit, name, words):
    assert make_timeline(dates("2024-03-05T23:59"), unit).periods == [name]
    assert describe_period(name, unit) == words


def test_weeks_are_iso_weeks():
    timeline = make_timeline(dates("2020-12-27", "2020-12-28", "2021-01-03", "2021-01-04"), "week")
    assert timeline.periods == ["2020-W52", "2020-W53", "2021-W01"]
    assert timeline.period_of.tolist() == [0, 1, 1, 2]


def test_periods_before_1970():
    assert make_timeline(dates("1799-12-31", "1800-01-01"), "decade").periods == ["1790s", "1800s"]
    assert make_timeline(dates("1969-11-15"), "quarter").periods == ["1969-Q4"]


@pytest.mark.parametrize(
    ("first", "last", "count", "unit"),
    [
        ("2024-03-01", "2024-03-09", 5000, "day"),
        ("2024-01-01", "2024-08-01", 5000, "week"),
        ("2022-01-01", "2024-08-01", 5000, "month"),
        ("2022-01-01", "2024-08-01", 400, "quarter"),
        ("1990-06-01", "2024-08-01", 5000, "year"),
        ("1790-06-01", "2024-08-01", 5000, "decade"),
    ],
)
def test_the_unit_suits_the_dates(first, last, count, unit):
    assert make_timeline(spread(first, last, count)).unit == unit


def test_bare_years_are_not_cut_finer():
    assert make_timeline(np.repeat(dates("2022", "2023", "2024"), 500)).periods == ["2022", "2023", "2024"]


@pytest.mark.parametrize("stray", ["1900-01-01", "1970-01-01", "2099-12-31", "2004-06-03", "2204-05-06", "0001-01-01"])
def test_a_stray_date_does_not_stretch_the_timeline(stray):
    usual = spread("2023-01-01", "2024-12-31", 900)
    timeline = make_timeline(np.append(usual, dates(stray)))
    assert timeline.periods == make_timeline(usual).periods
    assert timeline.period_of[-1] == NO_PERIOD


def test_a_thin_early_tail_and_a_real_1970_stay():
    found = make_timeline(np.append(spread("1990-01-01", "2020-01-01", 900), dates("1975-05-05")), "year")
    assert found.periods[0] == "1975"
    assert NO_PERIOD not in make_timeline(dates("1968", "1969", "1970", "1971")).period_of


def test_windows():
    years = dates("2020", "2021", "2022", "NaT")
    assert make_timeline(years, "year", 2).frame(2).tolist() == [False, True, True, False]
    assert make_timeline(years, "year", "all").frame(1).tolist() == [True, True, False, False]


def test_too_many_periods_are_refused():
    with pytest.raises(UserError, match="longer period"):
        make_timeline(spread("1990-01-01", "2020-01-01", 900), "day")


@pytest.mark.parametrize(
    ("unit", "days", "starts", "stretch"),
    [
        ("day", ["2015-02-18", "2015-02-19"], "2015-02-18 2015-02-19 2015-02-20", "18–19 Feb 2015"),
        ("week", ["2020-12-31", "2021-01-05"], "2020-12-28 2021-01-04 2021-01-11", "Week 53, 2020 – Week 1, 2021"),
        ("month", ["2024-02-29", "2024-03-01"], "2024-02-01 2024-03-01 2024-04-01", "Feb–Mar 2024"),
        ("quarter", ["2024-12-31"], "2024-10-01 2025-01-01", "Q4 2024"),
        ("decade", ["1799-05-05", "1800-01-01"], "1790-01-01 1800-01-01 1810-01-01", "1790s–1800s"),
    ],
)
def test_where_periods_start_and_what_a_stretch_is_called(unit, days, starts, stretch):
    timeline = make_timeline(np.array(days, "M8[s]"), unit)
    assert " ".join(map(str, first_days(timeline))) == starts
    assert describe_stretch(timeline.periods[0], timeline.periods[-1], unit) == stretch
