"""Read plain text, Markdown and HTML."""

import re
from collections.abc import Callable

from markdown_it import MarkdownIt
from selectolax.lexbor import LexborHTMLParser

from pipeline.read import limits
from pipeline.read.encoding import open_text, read_text
from pipeline.read.formats import TABLE_SUFFIXES
from pipeline.read.formats.chats import telegram_page
from pipeline.read.formats.html_tables import listed_documents, main_table
from pipeline.read.formats.news import news_table
from pipeline.read.formats.single import check_length, one_document
from pipeline.read.markup import text_of
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Table

_MARKDOWN = MarkdownIt("commonmark").enable("table")
_FRONT_MATTER = re.compile(r"\A---\n(.*?)\n---\n", re.DOTALL)
_TABLE = re.compile("<table", re.IGNORECASE)
_PUBLISHED = "meta[property='article:published_time'], meta[name='date' i], meta[name='dc.date' i]"


def read_plain(source: Source, options: ReadOptions) -> Table:
    text = _text(source, is_many=lambda start: news_table(start, options))
    return news_table(text, options) or one_document(source, text)


def read_markdown(source: Source, _options: ReadOptions) -> Table:
    text, facts = _text(source), {}
    if front := _FRONT_MATTER.match(text):
        text = text[front.end() :]
        facts = dict(re.findall(r"^(title|date): *[\"']?(.*?)[\"']? *$", front[1], re.MULTILINE))
    page = LexborHTMLParser(_MARKDOWN.render(text))
    heading = page.css_first("h1")
    title = facts.get("title") or (heading.text() if heading else "")
    if heading and heading.text() == title:
        heading.decompose()
    return one_document(source, text_of(page), title, facts.get("date", ""))


def read_html(source: Source, options: ReadOptions) -> Table:
    if source.suffix in TABLE_SUFFIXES:  # many systems' "Excel export" is a web page with a table
        return main_table(LexborHTMLParser(read_text(source.path)))
    markup = _text(source, is_many=_TABLE.search)
    if 'class="message default' in markup and 'class="history"' in markup:
        return telegram_page(LexborHTMLParser(markup))
    page = LexborHTMLParser(markup)
    heading, published = page.css_first("title") or page.css_first("h1"), page.css_first(_PUBLISHED)
    title, date = heading.text() if heading else "", published.attributes.get("content") if published else ""
    page.strip_tags(["nav", "footer", "aside"])
    text = text_of(page)
    table = news_table(text, options)
    if not table and options.lines is not False and _TABLE.search(markup):
        table = listed_documents(LexborHTMLParser(markup))
    return table or one_document(source, text, title, date or "")


def _text(source: Source, is_many: Callable[[str], object] = lambda _: False) -> str:
    """Read no more than one document may hold, unless the start shows that the file has many."""
    with open_text(source.path) as file:
        text = file.read(limits.MAX_CELL_CHARACTERS + 1)
        if len(text) > limits.MAX_CELL_CHARACTERS and is_many(text):
            return text + file.read()
    check_length(len(text))
    return text
