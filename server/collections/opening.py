"""Open collection files, and keep the latest few open."""

import contextlib
import functools
import json
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.entities.edits import EntityEdits
from pipeline.store.annotations import Annotations, Kind
from pipeline.store.collection import Collection
from pipeline.store.writer import write
from pipeline.topics.edits import TopicEdits
from server.catalog import files
from server.collections.coded import coded_part, coded_whole
from server.collections.versions import file_of, stored_name
from server.saved import link_state
from server.settings import data_folder

OPEN_AT_ONCE = 4


@dataclass(frozen=True)
class Subset:
    """A subset is the part of a collection that someone may see."""

    definition: str
    """The cache key: the same definition always picks the same documents."""
    pick: Callable[[Collection], Mask] = field(compare=False)


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def open_file(version: str) -> Collection:
    with contextlib.suppress(FileNotFoundError):
        if (path := file_of(version)).exists():
            return Collection(path)
    raise UserError("The collection's file is missing. Reload the page; if that does not help, build it again.")


@functools.lru_cache(maxsize=OPEN_AT_ONCE)
def open_annotated(
    name: str, version: str, edits: str, subset: Subset | None, rows_version: str, only_board: str | None
) -> Collection:
    """Open a version, or a subset of it, with people's edits applied.

    With `only_board`, no other board can be read: a group's name or note may reveal documents outside the subset.
    """
    from pipeline.build.subset import subset as take_subset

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
    part = Collection(files.cached(rows_version, lambda draft: write(take_subset(whole, subset.pick(edited)), draft)))
    return part.annotated(replace(annotations, coded=coded_part(name, rows_version, list_version, edited, part)))


def evict(version: str) -> None:
    """Remove a version from this instance's disk and memory."""
    open_file.cache_clear()
    open_annotated.cache_clear()
    files.uncache(version)
    with contextlib.suppress(OSError):  # there is none with a shared catalog, and Windows keeps a file that is open
        (data_folder() / stored_name(version)).unlink()
