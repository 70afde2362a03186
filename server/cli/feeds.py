"""Fetch a feed that was named on the command line. The web pages never fetch a feed."""

import http.client
import re
import urllib.error
import urllib.request
import zlib
from pathlib import Path
from urllib.parse import quote, urljoin, urlsplit

from pipeline.core.errors import UserError
from pipeline.read.encoding import decode_xml
from pipeline.read.formats import FEED_OPENING
from pipeline.read.limits import MEGABYTE, in_megabytes
from server.cli.terminal import say

TIMEOUT_SECONDS = 30
MAX_FEED_BYTES = 50 * MEGABYTE
MAX_PAGES = 200
_HEADERS = {"User-Agent": "Textonic", "Accept-Encoding": "gzip"}
_GZIP_OR_ZLIB = 32 + zlib.MAX_WBITS
_ALLOWED_IN_ADDRESS = "%/:=&?~+!$,;'@()*[]"


def is_address(given: str) -> bool:
    return given.lower().startswith(("http://", "https://"))


def download_feed(address: str, folder: Path) -> Path:
    """Save a feed's pages, one after another, as one file in `folder`."""
    pages = _fetch_pages(address)
    name = re.sub(r"[^\w.-]", "_", urlsplit(address).hostname or "feed")
    path = folder / f"{name} ({len(list(folder.iterdir())) + 1}).xml"
    path.write_text("\n".join(pages), encoding="utf-8")
    return path


def as_ascii(address: str) -> str:
    """Write an address as HTTP needs it: the host in Punycode, and other letters and spaces escaped."""
    parts = urlsplit(address)
    host = parts.netloc if parts.netloc.isascii() else parts.netloc.encode("idna").decode()
    path, query = (quote(part, _ALLOWED_IN_ADDRESS) for part in (parts.path, parts.query))
    return parts._replace(netloc=host, path=path, query=query, fragment="").geturl()


def _fetch_pages(address: str) -> list[str]:
    """Follow rel="next" links, as far as they stay on the feed's own host."""
    from pipeline.read.formats.feed import from_root, parse_page, whole_part  # only now: it brings a large library

    pages: list[str] = []
    visited: set[str] = set()
    while True:
        text, reached = _fetch(address)
        visited |= {address, reached}
        if not re.match(FEED_OPENING, text.lstrip(), re.IGNORECASE):
            raise UserError(f"{address} is not an RSS or Atom feed.")
        if (page := whole_part(from_root(text))) is None:
            raise _cut_off(address)
        pages.append(page)
        feed = parse_page(page)
        following = next((link.get("href") for link in feed.feed.get("links", ()) if link.get("rel") == "next"), None)
        if not following or not feed.entries or (address := urljoin(reached, following)) in visited:
            return pages
        if not is_address(address) or urlsplit(as_ascii(address)).hostname != urlsplit(reached).hostname:
            say(f"Warning: The feed goes on at {address}, which is on another host and was not read.")
            return pages
        if len(pages) >= MAX_PAGES or sum(map(len, pages)) > MAX_FEED_BYTES:
            say(f"Warning: Stopped after {len(pages):,} pages, at the limit for a feed. It goes on at {address}.")
            return pages


def _fetch(address: str) -> tuple[str, str]:
    """Return the text at an address, and the address that any redirects led to."""
    try:
        request = urllib.request.Request(as_ascii(address), headers=_HEADERS)
        with urllib.request.urlopen(request, timeout=TIMEOUT_SECONDS) as response:
            content = response.read(MAX_FEED_BYTES + 1)
            is_whole = not response.length  # what the server announced and did not send
        # A file such as feed.xml.gz comes with no header to say so.
        if content.startswith(b"\x1f\x8b") or response.headers.get("Content-Encoding") == "deflate":
            unpacker = zlib.decompressobj(_GZIP_OR_ZLIB)
            content = unpacker.decompress(content, MAX_FEED_BYTES + 1)
            is_whole &= unpacker.eof
    except urllib.error.HTTPError as error:
        raise UserError(f"{address} answered {error.code} {error.reason}.") from None
    except http.client.IncompleteRead:
        raise _cut_off(address) from None
    except (OSError, ValueError, http.client.HTTPException, zlib.error) as error:
        raise UserError(f"{address} could not be fetched: {getattr(error, 'reason', error)}.") from None
    if len(content) > MAX_FEED_BYTES:
        raise UserError(f"{address} is larger than {in_megabytes(MAX_FEED_BYTES)}, which is the limit for a feed.")
    if not is_whole:
        raise _cut_off(address)
    return decode_xml(content, response.headers.get_content_charset()), response.url


def _cut_off(address: str) -> UserError:
    return UserError(f"The download of {address} was cut off, so the feed is incomplete. Nothing was read. Try again.")
