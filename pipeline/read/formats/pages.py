"""Read plain text, Markdown and HTML."""

import re

from markdown_it import MarkdownIt
from selectolax.lexbor import LexborHTMLParser

from pipeline.read.encoding import read_text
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


def read_plain(source: Source, _options: ReadOptions) -> Table:
    text = read_text(source.path)
    return news_table(text) or one_document(source, text)


def read_markdown(source: Source, _options: ReadOptions) -> Table:
    text, facts = read_text(source.path), {}
    check_length(len(text))
    if front := _FRONT_MATTER.match(text):
        text = text[front.end() :]
        facts = dict(re.findall(r"^(title|date): *[\"']?(.*?)[\"']? *$", front[1], re.MULTILINE))
    page = LexborHTMLParser(_MARKDOWN.render(text))
    heading = page.css_first("h1")
    title = facts.get("title") or (heading.text() if heading else "")
    if heading and heading.text() == title:
        heading.decompose()
    return one_document(source, text_of(page), title, facts.get("date", ""))


def read_html(source: Source, _options: ReadOptions) -> Table:
    if source.suffix in TABLE_SUFFIXES:  # many systems' "Excel export" is a web page with a table
        return main_table(LexborHTMLParser(read_text(source.path)))
    markup = read_text(source.path)
    if 'class="message default' in markup and 'class="history"' in markup:
        return telegram_page(LexborHTMLParser(markup))
    page = LexborHTMLParser(markup)
    heading, published = page.css_first("title") or page.css_first("h1"), page.css_first(_PUBLISHED)
    title, date = heading.text() if heading else "", published.attributes.get("content") if published else ""
    page.strip_tags(["nav", "footer", "aside"])
    text = text_of(page)
    table = news_table(text) or (listed_documents(LexborHTMLParser(markup)) if _TABLE.search(markup) else None)
    return table or one_document(source, text, title, date or "")
