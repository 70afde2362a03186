import datetime
import io
import zipfile

import numpy as np
import pytest
from pptx import Presentation
from python_calamine import CalamineWorkbook

from pipeline.export.thumbnail import thumbnail
from pipeline.export.workbook import write_workbook
from pipeline.store.annotations import Annotations
from pipeline.topics.edits import TopicEdits
from server.links.view import View
from server.queries.briefing import write_view_briefing
from tests.planted import built

TRAPS = ["=SUM(A1)", "+1+cmd", "-2+3", "@home", "{=A1}", "http://example.org", "<r>&</r>", "007"]


def sheet_of(file):
    return CalamineWorkbook.from_filelike(io.BytesIO(file)).get_sheet_by_index(0).to_python()


def has_formula_or_link(file):
    sheet = zipfile.ZipFile(io.BytesIO(file)).read("xl/worksheets/sheet1.xml")
    return b"<f" in sheet or b"<hyperlink" in sheet


def test_a_workbook_has_real_numbers_and_dates_and_no_formulas(tmp_path):
    rows = [{"text": "apples and pears", "date": "2024-03-05", "=note": trap, "price": "-1,5"} for trap in TRAPS]
    rows[0] |= {"date": "1850-01-02", "text": "apples " * 6000}
    file = io.BytesIO()
    write_workbook(built(tmp_path, rows), np.arange(len(rows)), file)
    header, *lines = sheet_of(file.getvalue())
    table = [dict(zip(header, line, strict=True)) for line in lines]
    assert [row["=note"].strip() for row in table] == TRAPS
    assert (table[1]["price"], table[1]["date"], table[0]["date"]) == (-1.5, datetime.date(2024, 3, 5), "1850-01-02")
    assert len(table[0]["text"]) == 32_767
    assert not has_formula_or_link(file.getvalue())


def briefing(collection, query):
    file = io.BytesIO()
    write_view_briefing("Notes\x07", View.parse(collection, query), thumbnail(collection.positions), file)
    return list(Presentation(file).slides)


def test_a_briefing_has_the_map_and_editable_charts(collection):
    names = dict(enumerate(TRAPS[:1] + TRAPS[3:], 1))
    slides = briefing(collection.annotated(Annotations(TopicEdits(names))), "before=2020&after=2022")
    assert slides[0].shapes[2].image.content_type == "image/png"
    [compared] = (slide for slide in slides if slide.shapes.title.text == "2022 against 2020")
    [shares] = (shape.chart for shape in compared.shapes if shape.has_chart)
    charts = [shape.chart for slide in slides for shape in slide.shapes if shape.has_chart]
    assert sorted(shares.plots[0].series[1].values) == pytest.approx([0, 70 / 150])
    assert len(charts) > 4
    assert not any(has_formula_or_link(chart.part.chart_workbook.xlsx_part.blob) for chart in charts)


@pytest.mark.parametrize("query", ["period=2020", "q=zeppelin", "word=zeppelin", "by=is.subject"])
def test_any_view_gives_a_briefing(collection, query):
    assert len(briefing(collection, query)) >= 2
