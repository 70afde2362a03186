"""Publish built files as a collection's new version, in one atomic step."""

import contextlib
import os
import secrets
import time
from collections.abc import Iterator
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from pipeline.core.errors import UserError
from pipeline.core.periods import describe_period
from pipeline.store.collection import Collection
from pipeline.store.parts import beside, part_names
from server import catalog
from server.catalog import files
from server.catalog.tables import collections
from server.collections import library
from server.collections.entry import Entry
from server.collections.names import SEPARATOR, check_name
from server.collections.opening import evict
from server.collections.versions import delete_parts, file_of, part_prefix, store_file, stored_name, sweep_parts
from server.settings import data_folder


@contextlib.contextmanager
def publishing(name: str, title: str | None = None, note: str = "", origin: str = "") -> Iterator[Path]:
    """Yield a path for the head, with room for new parts beside it.

    If the block writes the head and raises nothing, it becomes the collection.
    """
    check_name(name.partition(SEPARATOR)[0])
    with _draft(name) as draft:
        earlier = library.find(name)
        yield draft
        if draft.exists():
            _publish(draft, name, earlier, {"title": title or name, "note": note, "origin": origin})


def open_draft(draft: Path) -> contextlib.closing[Collection]:
    """Open a written draft, whose parts lie beside it or are published already."""

    def locate(part: str) -> Path:
        return beside(draft, part) if beside(draft, part).exists() else file_of(part)

    return contextlib.closing(Collection(draft, locate))


def discard_draft(name: str) -> None:
    """Remove a killed build's files and the parts that no version names, unless a build is at work on them."""
    with contextlib.suppress(TimeoutError), _draft(name, wait=False):
        pass


@contextlib.contextmanager
def _draft(name: str, wait: bool = True) -> Iterator[Path]:
    """Lock the collection against other writers, and yield a free path for its draft."""
    draft = data_folder("drafts") / part_prefix(name)

    def clear() -> None:
        for path in draft.parent.glob(f"{draft.name}*"):
            path.unlink(missing_ok=True)

    with catalog.lock(f"collection {name}", wait):
        clear()
        try:
            yield draft
        finally:
            clear()
            _sweep(name)


def _publish(draft: Path, name: str, earlier: Entry | None, labels: dict[str, str]) -> None:
    with open_draft(draft) as built:
        version, facts, parts = secrets.token_hex(8), _facts(built), part_names(draft)
    drafts = {part: beside(draft, part) for part in parts if beside(draft, part).exists()} | {version: draft}
    for path in drafts.values():
        with path.open("rb+") as file:
            os.fsync(file.fileno())
    with _heads_in_doubt(name).open("a") as note:
        print(version, earlier.version if earlier else "", file=note)
    with catalog.transaction() as changes:
        for stored, path in drafts.items():
            store_file(changes, stored, path)
        if not earlier:
            blank = {"edits": "{}", "board": "", "limits": "{}"}
            changes.execute(collections.insert().values(name=name, version=version, **blank, **labels, **facts))
            return
        # The lock is lost if the database restarts, so the version is checked as well.
        unchanged = collections.update().filter_by(name=name, version=earlier.version)
        if not changes.execute(unchanged.values(version=version, **facts)).rowcount:
            raise UserError("The collection was changed or deleted meanwhile. Nothing was saved.")
        files.delete(changes, stored_name(earlier.version))
        delete_parts(changes, name, parts)


def _heads_in_doubt(name: str) -> Path:
    """Return the file that lists the old and the new version during a change, so that a kill leaves neither behind."""
    return data_folder("drafts") / f"heads-{part_prefix(name)}"


def _sweep(name: str) -> None:
    """Remove from this instance's disk the collection's other versions, and the parts that only they name."""
    with contextlib.suppress(UserError, OSError, DBAPIError):  # if it is not known what to keep, all is kept
        entry, note = library.find(name), _heads_in_doubt(name)
        for version in note.read_text().split() if note.exists() else ():
            if not entry or version != entry.version:
                evict(version)
        note.unlink(missing_ok=True)
        sweep_parts(part_prefix(name), part_names(file_of(entry.version)) if entry else ())


def _facts(collection: Collection) -> dict[str, object]:
    timeline = collection.timeline
    ends = dict.fromkeys(timeline.periods[:1] + timeline.periods[-1:])
    span = " to ".join(describe_period(period, timeline.unit) for period in ends)
    return {"documents": len(collection), "topics": len(collection.topics.opening), "span": span, "built": time.time()}
