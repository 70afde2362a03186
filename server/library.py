"""The stored collections: list, open, edit and delete them. It checks no rights: see `server.access.shelf`."""

import contextlib
import functools
import hashlib
import json
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

import sqlalchemy as sql

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.core.spelling import fold
from pipeline.entities.edits import EntityEdits
from pipeline.store.annotations import Annotations, Kind
from pipeline.store.collection import Collection
from pipeline.store.writer import write
from pipeline.topics.edits import TopicEdits
from server import files, stash, tables
from server.catalog import is_shared, transaction
from server.settings import data_folder
from server.tables import collections

LONGEST_NAME = 64
OPEN_AT_ONCE = 4
PART = "~"
"""In the name of a map of a selection, after that of its collection. No user's name can have it."""
_NAMED = collections.select().filter_by(name=sql.bindparam("name"))  # made once: every request asks it

Edits = TypeVar("Edits", TopicEdits, EntityEdits)


class NoSuchCollection(UserError):
    pass


@dataclass(frozen=True)
class Excerpt:
    """The part of a collection that someone may see."""

    recipe: str
    """The same recipe always picks the same documents."""
    pick: Callable[[Collection], Mask] = field(compare=False)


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
    limits: str
    """JSON: for each limited branch, who may see it."""
    excerpt: Excerpt | None = None
    alias: str = ""

    @property
    def address(self) -> str:
        """What it is called in this visitor's links."""
        return self.alias or self.name

    @property
    def parent(self) -> str:
        return self.address.rpartition(PART)[0]

    @property
    def numbering(self) -> str:
        """It changes whenever documents may have other rows."""
        return f"{self.version}x{_digest(self.excerpt.recipe + self.edits)}" if self.excerpt else self.version

    @property
    def api(self) -> str:
        """Where its arrays are. They are cached for good, so the address changes with the file and with the edits."""
        return f"/api/c/{self.address}/{self.numbering}-{_digest(self.edits)[:8]}"

    def open(self) -> Collection:
        return _annotated(
            self.name, self.version, self.edits, self.excerpt, self.numbering, self.board if self.excerpt else None
        )

    def as_built(self) -> Collection:
        """Whole, and without people's edits, which must not be built into the next version."""
        return _open(self.version)


def entries(parent: str = "") -> list[Entry]:
    """The users' own collections; or the maps of selections that were made from one."""
    with transaction() as catalog:
        rows = catalog.execute(collections.select().order_by(collections.c.built.desc())).mappings()
        return [entry for row in rows if (entry := Entry(**row)).parent == parent]


def find(name: str) -> Entry | None:
    with transaction() as catalog:
        row = catalog.execute(_NAMED, {"name": name.replace("\0", "")}).mappings().first()
    return Entry(**row) if row else None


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


def update(name: str, **values: str) -> None:
    with transaction() as catalog:
        catalog.execute(collections.update().filter_by(name=name).values(values))


def rename(name: str, title: str) -> None:
    if not title.strip():
        raise UserError("A collection needs a name.")
    update(name, title=title.strip())


def edit(name: str, part: str, kind: type[Edits], change: Callable[[Edits], Edits]) -> None:
    """If someone else edits in between, the change is made again on top of theirs."""
    while True:
        entry = get(name)
        edits = json.loads(entry.edits)
        edits[part] = change(kind.from_json(edits.get(part, {}))).to_json()
        unchanged = collections.update().filter_by(name=name, edits=entry.edits)
        with transaction() as catalog:
            if catalog.execute(unchanged.values(edits=json.dumps(edits))).rowcount:
                return


def delete(name: str) -> None:
    entry = get(name)
    delete_parts(name)
    with transaction() as catalog:
        erase(catalog, entry)
    drop_copies(entry.version)


def delete_parts(name: str) -> None:
    """The maps of its selections, which hold copies of its documents."""
    for part in entries(name):
        delete(part.name)


def erase(catalog: sql.Connection, entry: Entry) -> None:
    catalog.execute(collections.delete().filter_by(name=entry.name))
    for table in (tables.views, tables.stash):
        catalog.execute(table.delete().filter_by(collection=entry.name))
    files.forget(catalog, stored_name(entry.version))


def stored_name(version: str) -> str:
    return f"collections/{version}.sqlite"


def keep_file(catalog: sql.Connection, version: str, draft: Path) -> None:
    if is_shared():
        files.store(catalog, stored_name(version), files.blocks_of(draft))
    else:
        draft.replace(file_of(version))


def file_of(version: str) -> Path:
    if is_shared():
        return files.cached(version, functools.partial(files.fetch, stored_name(version)))
    return data_folder("collections") / f"{version}.sqlite"


def drop_copies(version: str) -> None:
    """From this instance's disk and memory."""
    _open.cache_clear()
    _annotated.cache_clear()
    files.uncache(version)
    with contextlib.suppress(OSError):  # there is none with a shared catalog, and Windows keeps a file that is open
        (data_folder() / stored_name(version)).unlink()


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:24]


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def _open(version: str) -> Collection:
    with contextlib.suppress(FileNotFoundError):
        if (path := file_of(version)).exists():
            return Collection(path)
    raise UserError("The collection's file is missing. Reload the page; if that does not help, build it again.")


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def _annotated(
    name: str, version: str, edits: str, excerpt: Excerpt | None, numbering: str, only_board: str | None
) -> Collection:
    """Groups have names and notes that may tell of any document, so an excerpt has only the board that came with it."""
    from pipeline.build.subset import subset

    def stashed(kind: Kind, key: str) -> Any:
        return None if kind == "board" and only_board not in (None, key) else stash.get(name, kind, key)

    stored = json.loads(edits)
    annotations = Annotations(
        TopicEdits.from_json(stored.get("topics", {})), EntityEdits.from_json(stored.get("entities", {})), stashed
    )
    whole = _open(version)
    if not excerpt:
        return whole.annotated(annotations)
    path = files.cached(
        numbering, lambda draft: write(subset(whole, excerpt.pick(whole.annotated(annotations))), draft)
    )
    return Collection(path).annotated(annotations)
