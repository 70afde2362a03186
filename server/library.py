"""The stored collections: list, open, publish, rename and delete them."""

import contextlib
import functools
import hashlib
import json
import os
import re
import secrets
import time
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from filelock import FileLock

from pipeline.entities.edits import EntityEdits
from pipeline.errors import UserError
from pipeline.periods import describe_period
from pipeline.store.annotations import Annotations
from pipeline.store.collection import Collection
from pipeline.text.spelling import fold
from pipeline.topics.edits import TopicEdits
from server import stash
from server.catalog import collections, transaction, views
from server.settings import data_folder

LONGEST_NAME = 64
OPEN_AT_ONCE = 4
PART = "~"
"""In the name of a map of a selection, after that of its collection. No user's name can have it."""


Edits = TypeVar("Edits", TopicEdits, EntityEdits)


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
    edits: str
    """JSON: what people have changed, by what it is about."""
    origin: str
    """For a map of a selection, the link to the view that it was made from."""
    board: str
    """The id of the latest one, if any."""

    @property
    def parent(self) -> str:
        return self.name.rpartition(PART)[0]

    @property
    def api(self) -> str:
        """Where its arrays are. They are cached for good, so the address changes with the file and with the edits."""
        return f"/api/c/{self.name}/{self.version}-{zlib.crc32(self.edits.encode()):x}"

    def open(self) -> Collection:
        return _annotated(_file(self.version), self.name, self.edits)

    def as_built(self) -> Collection:
        """Without people's edits, which must not be built into the next version."""
        return _open(_file(self.version))


def entries(parent: str = "") -> list[Entry]:
    """The users' own collections; or the maps of selections that were made from one."""
    with transaction() as catalog:
        found = [Entry(*row) for row in catalog.execute(collections.select().order_by(collections.c.built.desc()))]
    return [entry for entry in found if entry.parent == parent]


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
def publishing(name: str, title: str | None = None, note: str = "", origin: str = "") -> Iterator[Path]:
    """A path to build at. If the block ends well and wrote it, that file becomes the collection, in one step."""
    check_name(name.partition(PART)[0])
    with _lock(name) as draft:
        try:
            yield draft
            if draft.exists():
                _publish(draft, name, {"title": title or name, "note": note, "origin": origin})
        finally:
            draft.unlink(missing_ok=True)


def rename(name: str, title: str) -> None:
    if not title.strip():
        raise UserError("A collection needs a name.")
    with transaction() as catalog:
        catalog.execute(collections.update().where(collections.c.name == name).values(title=title.strip()))


def set_board(name: str, key: str) -> None:
    with transaction() as catalog:
        catalog.execute(collections.update().where(collections.c.name == name).values(board=key))


def edit(name: str, part: str, kind: type[Edits], change: Callable[[Edits], Edits]) -> None:
    """If someone else edits in between, the change is made again on top of theirs."""
    while True:
        entry = get(name)
        edits = json.loads(entry.edits)
        edits[part] = change(kind.from_json(edits.get(part, {}))).to_json()
        unchanged = (collections.c.name == name) & (collections.c.edits == entry.edits)
        with transaction() as catalog:
            if catalog.execute(collections.update().where(unchanged).values(edits=json.dumps(edits))).rowcount:
                return


def delete(name: str) -> None:
    entry = get(name)
    delete_parts(name)
    with transaction() as catalog:
        catalog.execute(collections.delete().where(collections.c.name == name))
        catalog.execute(views.delete().where(views.c.collection == name))
    stash.clear(name)
    _remove(entry)


def delete_parts(name: str) -> None:
    """The maps of its selections, which hold copies of its documents."""
    for part in entries(name):
        delete(part.name)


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


def _publish(draft: Path, name: str, labels: dict[str, str]) -> None:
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
            catalog.execute(collections.insert().values(name=name, edits="{}", board="", **labels, **facts))
    if earlier:
        _remove(earlier)


def _remove(entry: Entry) -> None:
    _open.cache_clear()
    _annotated.cache_clear()
    with contextlib.suppress(OSError):  # Windows keeps a file that is open
        _file(entry.version).unlink()


def _file(version: str) -> Path:
    return data_folder("collections") / f"{version}.sqlite"


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def _open(path: Path) -> Collection:
    if not path.exists():
        raise UserError("The collection's file is missing from the data folder. Build it again from its documents.")
    return Collection(path)


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def _annotated(path: Path, name: str, edits: str) -> Collection:
    stored = json.loads(edits)
    topics, entities = TopicEdits.from_json(stored.get("topics", {})), EntityEdits.from_json(stored.get("entities", {}))
    return _open(path).annotated(Annotations(topics, entities, functools.partial(stash.get, name)))
