"""Read RSS and Atom feeds."""

import io
import re
import time
from typing import Any

import feedparser

from pipeline.core.errors import UserError
from pipeline.read.encoding import decode_xml
from pipeline.read.formats import EmptyFeed
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Columns, Table

_ROOT = re.compile(r"<(rss|feed|rdf:RDF)\b")
_NEXT_PAGE = re.compile(r"(?:(?<=</rss>)|(?<=</feed>)|(?<=</rdf:RDF>))\s*(?=<(?:rss|feed|rdf:RDF)\b)")
_END = re.compile(r"</(?:rss|feed|rdf:RDF)\s*>|\A<[^<>]*/>")
_ITEM_END = re.compile(r"</(?:item|entry)\s*>")


def from_root(text: str) -> str:
    """Cut off all before a feed's root element, so that no entity is ever declared."""
    root = _ROOT.search(text)
    return text[root.start() :] if root else text


def whole_part(page: str) -> str | None:
    """Return a page up to the end of its root element, or None if it was cut off before that."""
    ends = [end.end() for end in _END.finditer(page)]
    return page[: ends[-1]] if ends else None


def parse_page(page: str) -> Any:
    # A stream is passed, because the library would take a string for an address to fetch.
    return feedparser.parse(io.BytesIO(page.encode()), sanitize_html=False, resolve_relative_uris=False)


def read_feed(source: Source, _options: ReadOptions) -> Table:
    """Read a feed, or its pages one after another. An item that moved on to the next page meanwhile is read once."""
    pages = _NEXT_PAGE.split(from_root(decode_xml(source.path.read_bytes())))
    if is_cut_off := whole_part(pages[-1]) is None:
        pages[-1] = pages[-1][: max((end.end() for end in _ITEM_END.finditer(pages[-1])), default=0)]
    feeds, entries, seen = list(map(parse_page, pages)), list[Any](), set[str]()
    for feed in feeds:
        entries += [entry for entry in feed.entries if _identity(entry) not in seen]
        seen |= {_identity(entry) for entry in feed.entries} - {""}
    if not entries:
        raise (
            UserError("The feed is cut off before its first item.")
            if is_cut_off
            else EmptyFeed("The feed has no items.")
        )
    names = (
        ("id", "title", "content", "published")
        if feeds[0].version.startswith("atom")
        else ("guid", "title", "description", "pubDate")
    )
    table = Table.from_records((_record(entry, names) for entry in entries), Columns(*names[:2], names[2:3], names[3]))
    table.cells = {name: cells for name, cells in table.cells.items() if any(cells) or name in names}
    if is_cut_off:
        table.warnings.append(f"The feed is cut off after item {len(table):,}. Download it again for the rest.")
    return table


def _identity(entry: Any) -> str:
    return entry.get("id") or entry.get("link") or ""


def _record(entry: Any, names: tuple[str, str, str, str]) -> dict[str, object]:
    texts = [entry.get("summary", ""), *(content.value for content in entry.get("content", []))]
    stated = next((name for name in ("published", "updated") if name in entry), "published")
    parsed = entry.get(f"{stated}_parsed")
    date = time.strftime("%Y-%m-%dT%H:%M:%S", parsed) if parsed else entry.get(stated)
    values = [_identity(entry), entry.get("title"), max(texts, key=len), date]
    others = {
        "author": entry.get("author"),
        "category": [tag.term for tag in entry.get("tags", [])],
        "link": entry.get("link"),
    }
    return dict(zip(names, values, strict=True)) | others
