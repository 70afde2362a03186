"""Turn HTML, and other markup that a cell may hold, into plain text."""

import html
import re

from selectolax.lexbor import LexborHTMLParser

from pipeline.read.rich_text import from_rich_json
from pipeline.read.subtitles import are_subtitles, spoken_text

_BLOCKS = "p,div,br,li,tr,h1,h2,h3,h4,h5,h6,blockquote,section,article,ul,ol,table,dt,dd,hr"
_LINE_END = "\u2028"
# Only a cell with everyday formatting is HTML. One that merely mentions a tag, as a bug report may, is text.
_FORMATTING = "p|div|span|a|b|i|u|em|strong|li|ul|ol|td|tr|table|h[1-6]|font|body|html|sub|sup|inf|blockquote|pre|code"
_TAG = re.compile(rf"</(?:{_FORMATTING})>|<(?:br|p|hr) ?/?>", re.IGNORECASE)
_OTHER_TAGS = (
    "br|hr|img|th|thead|tbody|head|title|meta|link|style|script|small|s|center|figure|figcaption|section|iframe"
)
# Within HTML, "x<y", "List<String>" and "<name@example.com>" are still text.
_NOT_A_TAG = re.compile(rf"<(?!!|/?(?:{_FORMATTING}|{_OTHER_TAGS}|\w+:\w+)(?:\s[^<>]*+)?/?>)", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,7}|#x[0-9a-fA-F]{2,6});")


def unwrapped(cell: str) -> str:
    """Return the words of a cell that holds subtitles or formatted text as JSON, and any other cell as it is."""
    return spoken_text(cell) if are_subtitles(cell) else from_rich_json(cell)


def plain_text(cell: str) -> str:
    """Remove a cell's HTML, if it has any."""
    if "<" in cell and _TAG.search(cell):
        return text_of(LexborHTMLParser(_NOT_A_TAG.sub("&lt;", cell)), keep_line_ends=True)
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), cell) if "&" in cell else cell


def text_of(page: LexborHTMLParser, keep_line_ends: bool = False) -> str:
    """Return the text of parsed HTML. A line end is only a space in a page, but in a cell it may have been typed."""
    page.strip_tags(["script", "style", "noscript", "template", "svg"])
    for block in page.css("pre"):
        block.replace_with(
            f"\n```\n{block.text().strip()}\n```\n".replace("\n", _LINE_END)
        )  # fenced, to be known as code
    for block in page.css(_BLOCKS):
        block.insert_before(_LINE_END)
        if block.tag not in ("br", "li", "tr"):
            block.insert_after(_LINE_END)
    for cell in page.css("td,th"):
        cell.insert_after(" ")
    text = page.body.text() if page.body else ""
    lines = re.split(f"[\n{_LINE_END}]" if keep_line_ends else _LINE_END, text)
    return re.sub(r"\n{3,}", "\n\n", "\n".join(" ".join(line.split()) for line in lines)).strip()
