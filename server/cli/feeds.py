"""Fetch a feed that was named on the command line. The web pages never fetch anything."""

import http.client
import re
import urllib.error
import urllib.request
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from pipeline.core.errors import UserError
from pipeline.read.formats import is_feed
from pipeline.read.limits import MEGABYTE, in_megabytes
from pipeline.read.sources import Source

TIMEOUT_SECONDS = 30
MAX_FEED_BYTES = 50 * MEGABYTE


def is_address(given: str) -> bool:
    return given.lower().startswith(("http://", "https://"))


def download_feed(address: str, folder: Path) -> Path:
    try:
        request = urllib.request.Request(address, headers={"User-Agent": "Textonic"})
        with urllib.request.urlopen(request, timeout=TIMEOUT_SECONDS) as response:
            content = response.read(MAX_FEED_BYTES + 1)
    except urllib.error.HTTPError as error:
        raise UserError(f"{address} answered {error.code} {error.reason}.") from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise UserError(f"{address} could not be fetched: {getattr(error, 'reason', error)}.") from None
    if len(content) > MAX_FEED_BYTES:
        raise UserError(f"{address} is larger than {in_megabytes(MAX_FEED_BYTES)}, which is the limit for a feed.")
    name = re.sub(r"[^\w.-]", "_", urlsplit(address).hostname or "feed")
    path = folder / f"{name} ({len(list(folder.iterdir())) + 1}).xml"
    path.write_bytes(content)
    if not is_feed(Source(path, PurePosixPath(path.name))):
        raise UserError(f"{address} is not an RSS or Atom feed.")
    return path
