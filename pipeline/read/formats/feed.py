"""Read RSS and Atom feeds."""

import io
import re
import time
from typing import Any

import feedparser

from pipeline.core.errors import UserError
from pipeline.read.encoding import decode
from pipeline.read.options import ReadOptions
from pipeline.read.sources import Source
from pipeline.read.table import Columns, Table

_ROOT = re.compile(r"<(rss|feed|rdf:RDF)\b")
_DECLARED_ENCODING = re.compile(r"""<\?xml[^>]*encoding=["']([\w-]+)""")


def read_feed(source: Source, _options: ReadOptions) -> Table:
    declared = _DECLARED_ENCODING.match(source.opening)
    text = decode(source.path.read_bytes(), declared[1] if declared else None)
    root = _ROOT.search(text)
    # All before the root element is cut off, so no entity is ever declared. And a stream is passed,
    # because the library would take a string for an address to fetch.
    feed = feedparser.parse(
        io.BytesIO(text[root.start() if root else 0 :].encode()), sanitize_html=False, resolve_relative_uris=False
    )
    if not feed.entries:
        raise UserError("The feed has no items.")
    names = (
        ("id", "title", "content", "published")
        if feed.version.startswith("atom")
        else ("guid", "title", "description", "pubDate")
    )
    table = Table.from_records(
        (_record(entry, names) for entry in feed.entries), Columns(*names[:2], names[2:3], names[3])
    )
    table.cells = {name: cells for name, cells in table.cells.items() if any(cells) or name in names}
    return table


def _record(entry: Any, names: tuple[str, str, str, str]) -> dict[str, object]:
    texts = [entry.get("summary", ""), *(content.value for content in entry.get("content", []))]
    stated = next((name for name in ("published", "updated") if name in entry), "published")
    parsed = entry.get(f"{stated}_parsed")
    date = time.strftime("%Y-%m-%dT%H:%M:%S", parsed) if parsed else entry.get(stated)
    values = [entry.get("id") or entry.get("link"), entry.get("title"), max(texts, key=len), date]
    others = {
        "author": entry.get("author"),
        "category": [tag.term for tag in entry.get("tags", [])],
        "link": entry.get("link"),
    }
    return dict(zip(names, values, strict=True)) | others
