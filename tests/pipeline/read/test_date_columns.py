import datetime
import io

import pytest
import xlsxwriter
from babel.dates import format_date

from pipeline.read.dates import parse_dates
from pipeline.read.table import Columns


def days(corpus):
    return corpus.dates.astype("M8[D]").astype(str).tolist()


@pytest.mark.parametrize(
    "cell",
    [
        "25/03/2024 14.30.00",
        "25.3.2024 klo 14.30",
        "25/03/2024 à 14h30",
        "25 mars 2024, 14 h 30 min 00 s",
        "25-MAR-24 02.30.00.000000 PM",
        "2024-03-25-14.30.00.000000",
        "Mar 25 2024 02:30:00:000PM",
        "25MAR2024:14:30:00",
        "Mon Mar 25 2024 14:30:00 GMT+0100 (Mitteleuropäische Normalzeit)",
        "2024-03-25T14:30:00+01:00[Europe/Paris]",
        "20240325T143000Z",
        "202403251430",
        "/Date(1711377000000)/",
        'ISODate("2024-03-25T14:30:00Z")',
        "lunes, 25 de marzo de 2024 2:30 p. m.",
        "2024/03/25 下午2:30:00",
        "2024. 3. 25. 오후 2:30",
    ],
)
def test_times_as_systems_write_them(cell):
    assert str(parse_dates([cell]).values[0]) == "2024-03-25T14:30:00"


@pytest.mark.parametrize("locale", ["fi", "pl", "hr", "cs", "el", "uk", "lt", "ca", "id", "he", "ar", "hi", "th", "vi"])
@pytest.mark.parametrize("length", ["medium", "full"])
def test_a_year_of_dates_in_many_languages(locale, length):
    year = [datetime.date(2024, month, 12 + month) for month in range(1, 13) if (locale, month) != ("ca", 8)]
    assert parse_dates([format_date(day, length, locale) for day in year]).values.astype("M8[D]").tolist() == year


@pytest.mark.parametrize(
    "sentence",
    [
        "Reviewed in the United Arab Emirates on March {}, 2024",
        "Rezension aus Deutschland vom {}. März 2024",
        "Posted on {}/03/2024 by guest771",
        "2024年3月{}日に日本でレビュー済み",
    ],
)
def test_a_date_inside_a_sentence(read, sentence):
    rows = "".join(f'the lid of kettle {day} leaks,"{sentence.format(day)}"\n' for day in (14, 25))
    assert days(read(f"text,info\n{rows}")) == ["2024-03-14", "2024-03-25"]


@pytest.mark.parametrize(
    "other", ["user_created", "Account created at", "author.created_at", "Order date", "Reply date"]
)
def test_the_documents_own_date_wins(read, other):
    assert days(read(f"{other},time,text\n2011-05-06,2024-03-25,the lid leaks\n")) == ["2024-03-25"]


@pytest.mark.parametrize(
    ("header", "cells", "day"),
    [
        ("Day,Month,Year", "25,3,2024", "2024-03-25"),
        ("review_year,review_month,review_day", "2024.0,March,25.0", "2024-03-25"),
        ("Jahr,Monat,Stadt", "2024,März,Ulm", "2024-03-01"),
    ],
)
def test_a_date_in_several_columns(read, header, cells, day):
    corpus = read(f"text,{header}\nthe lid leaks,{cells}\n")
    assert days(corpus) == [day]
    assert set(corpus.fields) <= {"Stadt"}


def test_the_year_alone_can_still_be_chosen(read):
    corpus = read("text,year,month\nthe lid leaks,2024,3\n", columns=Columns(date="year"))
    assert (days(corpus), corpus.filters) == (["2024-01-01"], ["month"])


@pytest.mark.parametrize(
    ("name", "cell"), [("Date", "12 days ago"), ("Fecha", "ayer"), ("Posted", "25 March"), ("x", "45/45/2024")]
)
@pytest.mark.parametrize("also", ["", "2011-05-06"])
def test_what_looks_like_the_date_and_cannot_be_read_is_reported(read, name, cell, also):
    [warning] = read(f"text,{name},user_joined\nthe lid leaks,{cell},{also}\n").warnings
    assert f"“{name}”" in warning
    assert f"“{cell}”" in warning


def test_a_merged_date_holds_for_each_of_its_rows(read):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row("C3", ["Date", "Comment"])
        sheet.merge_range("C4:C5", "2024-03-25")
        sheet.write_column("D4", ["the lid leaks", "far too loud", "no date on this one"])
    assert days(read(file.getvalue(), "log.xlsx")) == ["2024-03-25", "2024-03-25", "NaT"]
