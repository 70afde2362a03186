"""No row is lost, and none is gained."""

import json

import pytest

from pipeline.core.errors import UserError
from pipeline.read import limits
from pipeline.read.inputs import read_corpus
from pipeline.read.options import ReadOptions
from tests.pipeline.read.samples import HEADER, ROWS, is_the_sample, xlsx
from tests.pipeline.read.test_tables import delimited


def html_table(rows):
    return "<table>" + "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows) + "</table>"


def xml_sheet(name, rows):
    cell = '<Cell><Data ss:Type="String">{}</Data></Cell>'.format
    body = "".join(row if isinstance(row, str) else f"<Row>{''.join(map(cell, row))}</Row>" for row in rows)
    return f'<Worksheet ss:Name="{name}"><Table>{body}</Table></Worksheet>'


def xml_workbook(*sheets):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return f'<?xml version="1.0"?>\n<Workbook xmlns="{space}" xmlns:ss="{space}">{"".join(sheets)}</Workbook>'


def test_sheets_with_one_header_are_one_table(read):
    book = xlsx(
        {
            "About": [["What this is"], ["Reviews by season"]],
            "Winter": [HEADER, *ROWS[:2]],
            "Spring": [[*map(str.upper, HEADER), "shop"], *([*row, "north"] for row in ROWS[2:])],
            "Worst": [HEADER, ROWS[1]],
        }
    )
    corpus = read(book, "a.xlsx")
    assert is_the_sample(corpus)
    assert corpus.fields["sheet"] == ["Winter", "Winter", "Spring", "Spring"]
    assert "Read the sheets Winter, Spring as one table. Not read: About, Worst." in corpus.warnings
    assert len(read(book, "a.xlsx", sheet="Spring")) == 2
    assert is_the_sample(read(book, "a.xlsx", sheet="Winter + Spring"))


@pytest.mark.parametrize(
    "footer",
    [
        [[], [], ["Lost luggage by month"], ["Copyright (c) 2024 Example"], ["Example Air"]],
        [[], ["Beschwerden nach Monat"], ["Nur für den internen Gebrauch"]],
        [["", "Grand Total (4 records)", "", "10"]],
        [[], ["Exported by:", "the help desk"], ["Filter:", "all reviews"]],
        [["(4 rows affected)"]],
        [["Total", "4", "4", "10"], ["", "Average rating", "", "2.5"]],
    ],
)
def test_a_footer_is_no_row(read, footer):
    assert is_the_sample(read(delimited([HEADER, *ROWS, *footer])))


@pytest.mark.parametrize(
    "answer",
    [
        "Total: 0 stars",
        "Average",
        "Confidential information was leaked",
        "Report a fault and nobody comes",
        "2 items were missing again",
    ],
)
@pytest.mark.parametrize("gap", [[], [[]]])
def test_a_last_answer_is_no_footer(read, answer, gap):
    assert read(delimited([HEADER, *ROWS, *gap, ["", answer, "", ""]])).texts[-1] == answer
    text_first = [row[1:] for row in [HEADER, *ROWS]]
    assert read(delimited([*text_first, *gap, [answer, "", "1"]])).texts[-1] == answer


def test_a_page_that_is_a_table(read):
    pages = html_table([HEADER, *ROWS[:2]]) + "<p>Page 2</p>" + html_table([HEADER, *ROWS[2:]])
    assert is_the_sample(read(f"<html><h1>Reviews</h1>{pages}</html>", "list.html"))
    article = f"<html><p>{'The airline had a hard spring. ' * 30}</p>{html_table([HEADER, *ROWS])}</html>"
    assert len(read(article, "article.html")) == 1


def test_cells_that_span_rows_and_columns(read):
    page = (
        "<table><tr><th>date<th>shop<th>till<th>review"
        "<tr><td rowspan=2>2024-03-05<td>north<td>a<td>The queue was far too long"
        "<tr><td colspan=2>south<td>Nobody came to the till</table>"
    )
    corpus = read(page, "a.html")
    assert corpus.texts == ["The queue was far too long", "Nobody came to the till"]
    assert (str(corpus.dates[1])[:10], corpus.fields["till"]) == ("2024-03-05", ["a", ""])


def test_excel_2003_xml(read):
    assert is_the_sample(read(xml_workbook(xml_sheet("A", [HEADER, *ROWS[:2]]), xml_sheet("B", [HEADER, *ROWS[2:]]))))
    sparse = (
        '<Row><Cell ss:Index="2"><Data>No seat&#11; was <B>free</B></Data><Comment><Data>aside</Data></Comment></Cell>'
        '<Cell><Data ss:Type="DateTime">2024-05-17T00:00:00.000</Data></Cell></Row>'
    )
    corpus = read(xml_workbook(xml_sheet("A", [HEADER, *ROWS, sparse])), "a.xls")
    assert (corpus.texts[-1], str(corpus.dates[-1])[:10]) == ("No seat was free", "2024-05-17")


@pytest.mark.parametrize(
    "record",
    [
        '<item id="{}"><review>{}</review><date type="day">{}</date><stars>{}</stars></item>',
        '<row><field name="id">{}</field><field name="review"><![CDATA[{}]]></field>'
        '<field name="date">{}</field><field name="stars">{}</field></row>',
        "<row id='{}' review='{}' date='{}' stars='{}'/>",
    ],
)
def test_xml_records(read, record):
    records = "".join(record.format(*row) for row in ROWS)
    if "review='" in record:
        records = records.replace("\n", "&#10;")
    export = f'<?xml version="1.0" encoding="ISO-8859-1"?><export><count>4</count><data>{records}</data></export>'
    assert is_the_sample(read(export.encode("latin-1"), "a.xml"))


def test_xml_that_is_cut_off_or_declares_entities(read, tmp_path):
    with pytest.raises(UserError, match=r"not valid XML: .*line 2"):
        read("<all>\n<one><text>The first", "a.xml")
    (tmp_path / "other.txt").write_text("private")
    entity = f'<!DOCTYPE all [<!ENTITY other SYSTEM "{(tmp_path / "other.txt").as_uri()}">]>'
    corpus = read(f"{entity}<all><one>Late &other;again</one><one>Cold soup again</one></all>", "a.xml")
    assert corpus.texts == ["Late again", "Cold soup again"]


LONG = "word " * 30
TOO_LONG = {
    "a.jsonl": f'{{"text": "short"}}\n{{"text": "{LONG}"}}',
    "a.json": json.dumps([{"text": "short"}, {"text": LONG}]),
    "a.xlsx": xlsx({"One": [["text"], ["short"], [LONG]]}),
    "a.xls": html_table([["text"], ["short"], [LONG]]),
    "a.xml": f"<all><text>short</text><text>{LONG}</text></all>",
    "a.ris": f"TY  - JOUR\nAB  - short\nER  - \nTY  - JOUR\nAB  - {LONG}\nER  - ",
}


@pytest.mark.parametrize("name", TOO_LONG)
def test_the_cell_limit_holds_in_every_format(read, monkeypatch, name):
    monkeypatch.setattr(limits, "MAX_CELL_CHARACTERS", 100)
    with pytest.raises(limits.TooLarge, match=r"row 2 of .* longer than 100 characters"):
        read(TOO_LONG[name], name)


def test_an_addition_reads_the_sheet_that_the_collection_did(read, tmp_path):
    book = xlsx({"Reviews": [HEADER, *ROWS], "Notes": [["text"], ["Call the guest back"]]})
    earlier = read(book, "a.xlsx", sheet="Notes")
    assert read_corpus([tmp_path / "a.xlsx"], ReadOptions(), earlier.read_with).texts == ["Call the guest back"]
