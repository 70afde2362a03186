import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.read.dates import is_date, parse_dates


def parsed(*cells, order=None):
    return [str(date).removesuffix("T00:00:00") for date in parse_dates(cells, order).values]


@pytest.mark.parametrize(
    ("cell", "date"),
    [
        ("2024-03-05", "2024-03-05"),
        ("2024-03-05T14:30:15.250Z", "2024-03-05T14:30:15"),
        ("2024-03-05 14:30:15 -0800", "2024-03-05T14:30:15"),
        ("2024-03-05T14:30:15.000+0100", "2024-03-05T14:30:15"),
        ("2024/3/5", "2024-03-05"),
        ("2024年3月5日", "2024-03-05"),
        ("20240305", "2024-03-05"),
        ("3/25/2024 2:30 PM", "2024-03-25T14:30:00"),
        ("3/25/24 12:05 a.m.", "2024-03-25T00:05:00"),
        ("25.03.99", "1999-03-25"),
        ("13/02/68", "1968-02-13"),
        ("22/Mar/14 07:59", "2014-03-22T07:59:00"),
        ("13th February 2025", "2025-02-13"),
        ("Feb 3rd, 2025", "2025-02-03"),
        ("Tue, 05 Mar 2024 09:30:00 GMT", "2024-03-05T09:30:00"),
        ("Tue Mar 05 09:30:00 +0000 2024", "2024-03-05T09:30:00"),
        ("5. März 2024", "2024-03-05"),
        ("mar. 1er août 2023", "2023-08-01"),
        ("5 de diciembre de 2024", "2024-12-05"),
        ("5 października 2024", "2024-10-05"),
        ("5 марта 2024 г.", "2024-03-05"),
        ("2017 Nov 15", "2017-11-15"),
        ("Mar-24", "2024-03-01"),
        ("2024-03", "2024-03-01"),
        ("03/2024", "2024-03-01"),
        ("Q2 2024", "2024-04-01"),
        ("2024-W10", "2024-03-04"),
        ("1790", "1790-01-01"),
        ("2019.0", "2019-01-01"),
        ("45356", "2024-03-05"),
        ("45356.5", "2024-03-05T12:00:00"),
        ("1709649015", "2024-03-05T14:30:15"),
        ("1709649015250", "2024-03-05T14:30:15"),
    ],
)
def test_spellings(cell, date):
    assert parsed(cell) == [date]


@pytest.mark.parametrize(
    "cell", ["soon", "12", "4.5", "1.2.3", "31/31/2024", "HADOOP-2019", "555-123-4567", "12:30", "May"]
)
def test_what_is_no_date(cell):
    assert not is_date(cell)


def test_the_order_is_decided_once_for_the_column():
    assert parsed("01/02/2024", "25/03/2024") == ["2024-02-01", "2024-03-25"]
    assert parsed("01/02/2024", "03/25/2024") == ["2024-01-02", "2024-03-25"]
    assert parse_dates(["01/02/2024", "25/03/2024"]).ambiguous is None


def test_true_ambiguity_is_reported_and_can_be_settled(read):
    cells = ["05/05/2024", "03/04/2024"]
    assert parse_dates(cells).ambiguous == "03/04/2024"
    assert parse_dates(cells, "dmy").ambiguous is None
    assert parsed(*cells, order="dmy")[1] == "2024-04-03"
    assert "ambiguous" in read("text,date\nlate again,03/04/2024\n").warnings[0]


def test_mixed_zones_meet_in_utc_and_one_place_keeps_its_clock():
    assert parsed("2024-03-31T23:30-05:00", "1 Apr 2024 06:30 CEST") == ["2024-04-01T04:30:00"] * 2
    assert parsed("2024-01-31T23:30-05:00", "2024-07-31T23:30-04:00") == ["2024-01-31T23:30:00", "2024-07-31T23:30:00"]


def test_an_unreadable_date_is_named_and_kept(read):
    corpus = read("text,date\none here,2024-03-05\ntwo here,soon\nthree here,\n")
    assert np.isnat(corpus.dates).tolist() == [False, True, True]
    assert "“soon”" in corpus.warnings[0]
    assert corpus.fields == {"date (unread)": ["", "soon", ""]}


PATTERNS = [
    "%Y-%m-%d %H:%M",
    "%d/%m/%Y %H:%M",
    "%m/%d/%y %I:%M %p",
    "%d.%m.%y %H:%M",
    "%d/%b/%y %H:%M",
    "%A, %B %d, %Y %H:%M",
]
MOMENTS = st.datetimes(datetime.datetime(1960, 1, 1), datetime.datetime(2025, 1, 1))


@given(st.lists(MOMENTS, max_size=6), st.sampled_from(PATTERNS))
def test_any_column_reads_back_once_a_day_passes_the_twelfth(moments, pattern):
    moments = [*moments, datetime.datetime(2020, 6, 25)]
    found = parse_dates([moment.strftime(pattern) for moment in moments]).values
    assert found.tolist() == [moment.replace(second=0, microsecond=0) for moment in moments]


@given(st.lists(st.text("0123456789²٣/-.:+, TZQmarchp", max_size=30) | st.text(), max_size=4))
def test_any_cell_is_a_date_or_is_listed(cells):
    found = parse_dates(cells)
    assert found.unreadable == [cell for cell, date in zip(cells, found.values, strict=True) if cell and np.isnat(date)]
