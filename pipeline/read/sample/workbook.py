"""Write the sample as a spreadsheet, to try Import with."""

import functools
import io
from dataclasses import astuple, fields

import xlsxwriter

from pipeline.read.sample import NOTE, TITLE
from pipeline.read.sample.reviews import Review, sample_reviews

_WIDTHS = {"review": 90}


@functools.cache
def sample_workbook() -> bytes:
    output, header, reviews = io.BytesIO(), [column.name for column in fields(Review)], sample_reviews()
    with xlsxwriter.Workbook(output, {"in_memory": True, "default_date_format": "yyyy-mm-dd"}) as workbook:
        workbook.set_properties({"title": TITLE, "comments": NOTE})
        sheet = workbook.add_worksheet("Invented reviews")
        sheet.write_row(0, 0, header, workbook.add_format({"bold": True}))
        for line, review in enumerate(reviews, 1):
            sheet.write_row(line, 0, astuple(review))
        for column, name in enumerate(header):
            sheet.set_column(column, column, _WIDTHS.get(name, 13))
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(reviews), len(header) - 1)
    return output.getvalue()
