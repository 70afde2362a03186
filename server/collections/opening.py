"""Open collection files, and keep the latest few open."""

import contextlib
import functools
import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from sqlalchemy.exc import DBAPIError

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.entities.edits import EntityEdits
from pipeline.store.annotations import Annotations, Kind
from pipeline.store.collection import Collection
from pipeline.store.writer import write
from pipeline.topics.edits import TopicEdits
from server.catalog import expiring, files, is_shared
from server.collections.coded import coded_part, coded_whole
from server.collections.versions import file_of, stored_name, sweep_cache
from server.saved import link_state
from server.settings import data_folder
from server.tuning import allow_many_open_files

OPEN_AT_ONCE = 4


@dataclass(frozen=True)
class Subset:
    """A subset is the part of a collection that someone may see."""

    definition: str
    """The cache key: the same definition always picks the same documents."""
    pick: Callable[[Collection], Mask] = field(compare=False)


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def open_file(version: str) -> Collection:
    if is_shared():  # removed documents must not linger in this instance's cache
        sweep_cache()
    with contextlib.suppress(FileNotFoundError):
        if (path := file_of(version)).exists():
            allow_many_open_files()
            return Collection(path, file_of)
    raise UserError("The collection's file is missing. Reload the page; if that does not help, build it again.")


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def open_annotated(
    name: str, version: str, edits: str, subset: Subset | None, rows_version: str, only_board: str | None
) -> Collection:
    """Open a version, or a subset of it, with people's edits applied.

    With `only_board`, no other board can be read: a group's name or note may reveal documents outside the subset.
    """

    def read_link_state(kind: Kind, key: str) -> Any:
        return None if kind == "board" and only_board not in (None, key) else link_state.get(name, kind, key)

    stored = json.loads(edits)
    annotations = Annotations(
        TopicEdits.from_json(stored.get("topics", {})),
        EntityEdits.from_json(stored.get("entities", {})),
        read_link_state,
    )
    whole, list_version = open_file(version), stored.get("list", "")
    edited = whole.annotated(replace(annotations, coded=coded_whole(name, version, list_version, whole)))
    if not subset:
        return edited
    part = Collection(subset_file(rows_version, subset, whole, edited))
    return part.annotated(replace(annotations, coded=coded_part(name, rows_version, list_version, edited, part)))


def subset_file(
    rows_version: str,
    subset: Subset,
    built: Collection,
    edited: Collection,
    on_step: Callable[[str, float], None] = lambda *_: None,
) -> Path:
    """Return the file of a subset. It is made only if neither this instance nor a job elsewhere has done so."""
    from pipeline.build.subset import subset as take_subset

    def make(draft: Path) -> None:
        with contextlib.suppress(FileNotFoundError):
            expiring.path_of(rows_version).replace(draft)
            return
        on_step("Finding the documents", 0.1)
        kept = subset.pick(edited)
        on_step("Copying them, and naming their topics", 0.25)
        contents = take_subset(built, kept)
        on_step("Making them searchable", 0.7)
        write(contents, draft)

    return files.cached(rows_version, make)


def has_subset(rows_version: str) -> bool:
    return files.is_cached(rows_version) or expiring.exists(rows_version)


def evict(version: str) -> None:
    """Remove a version from this instance's disk and memory."""
    open_file.cache_clear()
    open_annotated.cache_clear()
    files.uncache(version)
    with contextlib.suppress(DBAPIError):  # they expire in any case
        expiring.discard(version)
    with contextlib.suppress(OSError):  # there is none with a shared catalog, and Windows keeps a file that is open
        (data_folder() / stored_name(version)).unlink()
