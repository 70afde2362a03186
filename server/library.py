"""The stored collections: list, open, publish, rename and delete them."""

import contextlib
import functools
import hashlib
import os
import re
import secrets
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from pipeline.errors import UserError
from pipeline.periods import describe_period
from pipeline.store.collection import Collection
from pipeline.text.spelling import fold
from server.catalog import collections, transaction
from server.settings import data_folder

LONGEST_NAME = 64
OPEN_AT_ONCE = 4


class NoSuchCollection(UserError):
    pass


@dataclass(frozen=True)
class Entry:
    name: str
    """In links and on the command line. It never changes; the title may."""
    title: str
    note: str
    version: str
    documents: int
    topics: int
    span: str
    built: float

    def open(self) -> Collection:
        return _open(_file(self.version))


def entries() -> list[Entry]:
    with transaction() as catalog:
        return [Entry(*row) for row in catalog.execute(collections.select().order_by(collections.c.built.desc()))]


def find(name: str) -> Entry | None:
    with transaction() as catalog:
        row = catalog.execute(collections.select().where(collections.c.name == name)).first()
    return Entry(*row) if row else None


def get(name: str) -> Entry:
    if entry := find(name):
        return entry
    names = ", ".join(entry.name for entry in entries())
    raise NoSuchCollection(
        f"There is no collection “{name}”. " + (f"There are: {names}." if names else "There are none yet.")
    )


def check_name(name: str) -> None:
    if not re.fullmatch(rf"\w[\w.-]{{0,{LONGEST_NAME - 1}}}", name):
        raise UserError(
            f"“{name}” cannot name a collection. Use up to {LONGEST_NAME} letters, digits, hyphens and dots, "
            f"such as “{name_for(name)}”."
        )


def name_for(title: str) -> str:
    return "-".join(re.findall(r"[^\W_]+", fold(title)))[: LONGEST_NAME - 8].strip("-") or "documents"


@contextlib.contextmanager
def publishing(name: str, title: str | None = None, note: str = "") -> Iterator[Path]:
    """A path to build at. If the block ends well and wrote it, that file becomes the collection, in one step."""
    check_name(name)
    with _lock(name) as draft:
        try:
            yield draft
            if draft.exists():
                _publish(draft, name, title or name, note)
        finally:
            draft.unlink(missing_ok=True)


def rename(name: str, title: str) -> None:
    if not title.strip():
        raise UserError("A collection needs a name.")
    with transaction() as catalog:
        catalog.execute(collections.update().where(collections.c.name == name).values(title=title.strip()))


def delete(name: str) -> None:
    entry = get(name)
    with transaction() as catalog:
        catalog.execute(collections.delete().where(collections.c.name == name))
    _remove(entry)


def discard_draft(name: str) -> None:
    """Remove what a killed build left behind, unless another build is at work on it."""
    with contextlib.suppress(TimeoutError), _lock(name, timeout=0):
        pass


@contextlib.contextmanager
def _lock(name: str, timeout: float = -1) -> Iterator[Path]:
    """One writer a collection. Gives the path of its draft, with nothing there."""
    draft = data_folder("drafts") / hashlib.sha256(name.encode()).hexdigest()[:24]
    with FileLock(draft.with_suffix(".lock"), timeout):
        draft.unlink(missing_ok=True)
        yield draft


def _publish(draft: Path, name: str, title: str, note: str) -> None:
    version, earlier = secrets.token_hex(8), find(name)
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    draft.replace(_file(version))
    collection = Collection(_file(version))
    timeline = collection.timeline
    ends = dict.fromkeys(timeline.periods[:1] + timeline.periods[-1:])
    facts = {
        "version": version,
        "documents": len(collection),
        "topics": len(collection.topics.opening),
        "span": " to ".join(describe_period(period, timeline.unit) for period in ends),
        "built": time.time(),
    }
    with transaction() as catalog:
        if not catalog.execute(collections.update().where(collections.c.name == name).values(facts)).rowcount:
            catalog.execute(collections.insert().values(name=name, title=title, note=note, **facts))
    if earlier:
        _remove(earlier)


def _remove(entry: Entry) -> None:
    _open.cache_clear()
    with contextlib.suppress(OSError):  # Windows keeps a file that is open
        _file(entry.version).unlink()


def _file(version: str) -> Path:
    return data_folder("collections") / f"{version}.sqlite"


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def _open(path: Path) -> Collection:
    if not path.exists():
        raise UserError("The collection's file is missing from the data folder. Build it again from its documents.")
    return Collection(path)
