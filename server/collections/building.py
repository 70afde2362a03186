"""Build a collection or add to one, and publish it. The command line and background jobs both come through here."""

import contextlib
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from sqlalchemy.exc import DBAPIError

from pipeline.build.revision import Revision, revise
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.core.progress import Progress, Stage
from pipeline.query.selections import unpack_selection
from pipeline.read.corpus import Corpus
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents
from pipeline.store.writer import write
from server.collections import deleting, library
from server.collections.publishing import publishing


def build_collection(
    name: str, corpus: Corpus | None, options: MapOptions, progress: Progress, title: str | None = None, note: str = ""
) -> None:
    """Build and publish a collection. With no `corpus`, rebuild it from the documents that it already has."""
    from pipeline.build.fit import build  # not at the top: the web process must not load it

    with _as_user_errors(), publishing(name, title, note) as path:
        contents = build(corpus or library.get(name).as_built().corpus(), options, progress, _earlier(name))
        _save(contents, path, progress)


def add_to_collection(
    name: str, added: Corpus | None, remove: Sequence[str], keep: int | None, progress: Progress
) -> Revision:
    """Add and remove documents, keeping only the last `keep` periods. If nothing changes, no version is made."""
    from pipeline.build.add import add

    with _as_user_errors(), publishing(name) as path:
        earlier = library.get(name).as_built()  # under the lock, so that two additions at once both count
        revision = revise(earlier, added, remove, keep)
        if not revision.is_empty:
            _save(
                add(earlier, revision, progress), path, progress, earlier.file.path if revision.only_appends else None
            )
    if remove and revision.removed:
        deleting.delete_selection_maps(name)
    return revision


def map_selection(name: str, title: str, order: dict[str, Any], progress: Progress) -> None:
    """Build a map of only some of a collection's statements. `order` is from `submit_selection_map`."""
    from pipeline.build.fit import build_selection

    parent = library.get(order["parent"]).open()
    rows = np.flatnonzero(unpack_selection(parent, parent.annotations.link_state("selection", order["selection"])))
    options = parent.method.options
    if order["entity_types"]:
        options = replace(options, similarity="entities", entity_types=tuple(order["entity_types"]))
    with _as_user_errors(), publishing(name, title, origin=order["origin"]) as path:
        _save(build_selection(parent, rows, options, progress), path, progress)


def _save(contents: Contents, path: Path, progress: Progress, extends: Path | None = None) -> None:
    progress(Stage.SAVE, 0)
    write(contents, path, extends)


def _earlier(name: str) -> Collection | None:
    try:
        return library.get(name).as_built()
    except UserError:  # building again is the cure for a damaged file
        return None


@contextlib.contextmanager
def _as_user_errors() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise UserError("There is not enough memory for this many documents.") from None
    except DBAPIError as error:
        raise UserError("The database could not be reached, or is full. Nothing was changed.") from error
    except (OSError, sqlite3.OperationalError) as error:
        raise UserError(f"The collection could not be saved: {error}.") from error
