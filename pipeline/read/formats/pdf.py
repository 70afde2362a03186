"""Read the text of a PDF."""

import re
from contextlib import closing

import pypdfium2

from pipeline.core.errors import UserError
from pipeline.read.formats.news import news_table
from pipeline.read.formats.single import check_length, one_document
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table

_SOFT_HYPHEN = re.compile(r"[\x02\xad\ufffe]\s*")
# A line that stops in mid-sentence was only wrapped.
_WRAPPED = re.compile(r"(?<=[^\n]{40})(?<![.:!?”])\n(?=\w)")


def read_pdf(source: Source, options: ReadOptions) -> Table:
    try:
        document = pypdfium2.PdfDocument(source.path)
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise UserError("It is protected by a password. Save a copy without one.") from None
        raise
    pages, length = [], 0
    with closing(document):
        for page in document:
            with closing(page):
                pages.append(page.get_textpage().get_text_range())
            check_length(length := length + len(pages[-1]))
    text = _SOFT_HYPHEN.sub("", "\n\n".join(pages).replace("\r\n", "\n"))
    if not any(map(str.isalpha, text)):
        raise UserError("It has no text: it is probably a scan. Run text recognition (OCR) on it first.")
    return news_table(text, options) or one_document(source, _WRAPPED.sub(" ", re.sub(r" +\n", "\n", text)))
