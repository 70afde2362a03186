"""Read Word and RTF documents, and PowerPoint presentations."""

from collections.abc import Iterator
from typing import Any

import docx
import pptx
from docx.oxml.ns import qn
from striprtf.striprtf import rtf_to_text

from pipeline.read.encoding import read_text
from pipeline.read.formats.news import news_table
from pipeline.read.formats.single import one_document
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table

_WORD_SPACES = {qn("w:tab"): " ", qn("w:br"): "\n"}


def read_docx(source: Source, options: ReadOptions) -> Table:
    with source.path.open("rb") as file:
        document = docx.Document(file)
    # The library's own `paragraphs` would leave out tables, content controls and tracked insertions.
    paragraphs = (
        "".join(_WORD_SPACES.get(part.tag) or part.text or "" for part in paragraph.iter(qn("w:t"), *_WORD_SPACES))
        for paragraph in document.element.body.xpath(".//w:p[not(ancestor::w:p)]")
    )
    text = "\n\n".join(filter(None, map(str.strip, paragraphs)))
    return news_table(text, options) or one_document(source, text)


def read_rtf(source: Source, options: ReadOptions) -> Table:
    text = rtf_to_text(read_text(source.path), errors="replace")  # type: ignore[no-untyped-call]
    # Characters beyond the first 65,536, such as emoji, are written as two halves.
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    text = "\n\n".join(filter(None, (line.replace("|", " ").strip() for line in text.splitlines())))
    return news_table(text, options) or one_document(source, text)


def read_pptx(source: Source, _options: ReadOptions) -> Table:
    with source.path.open("rb") as file:
        slides = list(pptx.Presentation(file).slides)
    heading = slides[0].shapes.title if slides else None
    body = "\n\n".join("\n".join(filter(None, _lines(slide))) for slide in slides)
    return one_document(source, body, heading.text if heading is not None else "")


def _lines(slide: Any) -> Iterator[str]:
    for paragraph in slide.element.xpath(".//a:p"):
        yield paragraph.text.replace("\v", "\n").strip()
    if slide.has_notes_slide and slide.notes_slide.notes_text_frame is not None:
        yield slide.notes_slide.notes_text_frame.text
