"""HTML as plain text."""

import html
import re

from selectolax.lexbor import LexborHTMLParser

_BLOCKS = "p,div,br,li,tr,h1,h2,h3,h4,h5,h6,blockquote,pre,section,article,dt,dd,hr"
# Only a cell with everyday formatting is HTML. One that merely mentions a tag, as a bug report may, is text.
_FORMATTING = "p|div|span|a|b|i|u|em|strong|li|ul|ol|td|tr|table|h[1-6]|font|body|html|sub|sup|inf|blockquote|pre|code"
_TAG = re.compile(rf"</(?:{_FORMATTING})>|<(?:br|p|hr) ?/?>", re.IGNORECASE)
_OTHER_TAGS = (
    "br|hr|img|th|thead|tbody|head|title|meta|link|style|script|small|s|center|figure|figcaption|section|iframe"
)
# Within HTML, "x<y", "List<String>" and "<name@example.com>" are still text.
_NOT_A_TAG = re.compile(rf"<(?!!|/?(?:{_FORMATTING}|{_OTHER_TAGS}|\w+:\w+)(?:\s[^<>]*+)?/?>)", re.IGNORECASE)
_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,7}|#x[0-9a-fA-F]{2,6});")


def plain_text(cell: str) -> str:
    """A cell without its HTML, if it has any."""
    if "<" in cell and _TAG.search(cell):
        return text_of(LexborHTMLParser(_NOT_A_TAG.sub("&lt;", cell)))
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), cell) if "&" in cell else cell


def text_of(page: LexborHTMLParser) -> str:
    page.strip_tags(["script", "style", "noscript", "template", "svg"])
    for block in page.css(_BLOCKS):
        block.insert_before("\n")
        if block.tag != "br":
            block.insert_after("\n")
    for cell in page.css("td,th"):
        cell.insert_after(" ")
    lines = (" ".join(line.split()) for line in (page.body.text() if page.body else "").split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()
