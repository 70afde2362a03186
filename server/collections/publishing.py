"""Publish a built file as a collection's new version, in one atomic step."""

import contextlib
import hashlib
import os
import secrets
import time
from collections.abc import Iterator
from pathlib import Path

from pipeline.core.errors import UserError
from pipeline.core.periods import describe_period
from pipeline.store.collection import Collection
from server import catalog
from server.catalog import files
from server.catalog.tables import collections
from server.collections import library
from server.collections.entry import Entry
from server.collections.names import SEPARATOR, check_name
from server.collections.opening import evict
from server.collections.versions import store_file, stored_name
from server.settings import data_folder


@contextlib.contextmanager
def publishing(name: str, title: str | None = None, note: str = "", origin: str = "") -> Iterator[Path]:
    """Yield a path to build at. If the block writes it and raises nothing, that file becomes the collection."""
    check_name(name.partition(SEPARATOR)[0])
    with _draft(name) as draft:
        earlier = library.find(name)
        yield draft
        if draft.exists():
            _publish(draft, name, earlier, {"title": title or name, "note": note, "origin": origin})


def discard_draft(name: str) -> None:
    """Remove what a killed build left behind, unless another build is at work on it."""
    with contextlib.suppress(TimeoutError), _draft(name, wait=False):
        pass


@contextlib.contextmanager
def _draft(name: str, wait: bool = True) -> Iterator[Path]:
    """Lock the collection against other writers, and yield a free path for its draft."""
    draft = data_folder("drafts") / hashlib.sha256(name.encode()).hexdigest()[:24]
    with catalog.lock(f"collection {name}", wait):
        draft.unlink(missing_ok=True)
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)


def _publish(draft: Path, name: str, earlier: Entry | None, labels: dict[str, str]) -> None:
    version, facts = secrets.token_hex(8), _facts(draft)
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    try:
        with catalog.transaction() as changes:
            store_file(changes, version, draft)
            if not earlier:
                blank = {"edits": "{}", "board": "", "limits": "{}"}
                changes.execute(collections.insert().values(name=name, version=version, **blank, **labels, **facts))
                return
            # The lock is lost if the database restarts, so the version is checked as well.
            unchanged = collections.update().filter_by(name=name, version=earlier.version)
            if not changes.execute(unchanged.values(version=version, **facts)).rowcount:
                raise UserError("The collection was changed or deleted meanwhile. Nothing was saved.")
            files.delete(changes, stored_name(earlier.version))
    except BaseException:
        evict(version)
        raise
    evict(earlier.version)


def _facts(path: Path) -> dict[str, object]:
    with contextlib.closing(Collection(path)) as collection:
        timeline = collection.timeline
        ends = dict.fromkeys(timeline.periods[:1] + timeline.periods[-1:])
        span = " to ".join(describe_period(period, timeline.unit) for period in ends)
        return {
            "documents": len(collection),
            "topics": len(collection.topics.opening),
            "span": span,
            "built": time.time(),
        }
