"""Build a collection or add to one, and publish it. The command line and background jobs both come through here."""

import contextlib
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from sqlalchemy.exc import DBAPIError

from pipeline.build.cluster import dask_workers
from pipeline.build.revision import Revision, revise
from pipeline.build.workers import Workers
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.core.progress import Progress, Stage
from pipeline.query.selections import unpack_selection
from pipeline.read.corpus import Corpus
from pipeline.store.annotations import Annotations, Coded
from pipeline.store.collection import Collection
from pipeline.store.contents import Contents
from pipeline.store.writer import write
from server.collections import deleting, editing, library
from server.collections.entry import Entry
from server.collections.publishing import open_draft, publishing
from server.saved import model_texts, topic_lists
from server.settings import DASK_SCHEDULER, setting
from server.topics import forgetting


def build_collection(
    name: str,
    corpus: Corpus | None,
    options: MapOptions,
    progress: Progress,
    title: str | None = None,
    note: str = "",
    scheduler: str | None = None,
) -> None:
    """Build and publish a collection. With no `corpus`, rebuild it from the documents that it already has."""
    from pipeline.build.from_scratch import write_build  # not at the top: the web process must not load it

    with _as_user_errors(), _workers(scheduler) as workers, publishing(name, title, note) as path:
        earlier = _earlier(name)
        corpus = corpus or library.get(name).as_built().corpus()
        write_build(corpus, options, path, progress, earlier, workers, partial(_notes_of_lost_edits, name))
        _forget_removed(name, earlier, path)
    _apply_list(name)


def add_to_collection(
    name: str,
    added: Corpus | None,
    remove: Sequence[str],
    keep: int | None,
    progress: Progress,
    scheduler: str | None = None,
) -> Revision:
    """Add and remove documents, keeping only the last `keep` periods. If nothing changes, no version is made."""
    from pipeline.build.add import write_addition

    with _as_user_errors(), _workers(scheduler) as workers, publishing(name) as path:
        earlier = _to_build_on(library.get(name))  # under the lock, so that two additions at once both count
        revision = revise(earlier, added, remove, keep)
        if not revision.is_empty:
            write_addition(revision, path, progress, workers)
        if not revision.only_appends:
            _forget_removed(name, earlier, path)
        if remove and revision.removed:
            deleting.delete_selection_maps(name)
    _apply_list(name)
    return revision


def map_selection(name: str, title: str, order: dict[str, Any], progress: Progress) -> None:
    """Build a map of only some of a collection's statements. `order` is from `submit_selection_map`."""
    from pipeline.build.selection import build_selection

    parent = library.get(order["parent"]).open()
    rows = np.flatnonzero(unpack_selection(parent, parent.annotations.link_state("selection", order["selection"])))
    options = parent.method.options
    if order["entity_types"]:
        options = replace(options, similarity="entities", entity_types=tuple(order["entity_types"]))
    with _as_user_errors(), publishing(name, title, origin=order["origin"]) as path:
        contents = build_selection(parent, rows, options, progress)
        progress(Stage.SAVE, 0)
        write(contents, path)


def _workers(scheduler: str | None) -> contextlib.AbstractContextManager[Workers | None]:
    """Connect to the given Dask scheduler, or to that of the settings. With neither, batches run on this machine."""
    address = scheduler or setting(DASK_SCHEDULER)
    return dask_workers(address) if address else contextlib.nullcontext()


def _earlier(name: str) -> Collection | None:
    try:
        return _to_build_on(library.get(name))
    except UserError:  # building again is the cure for a damaged file
        return None


def _to_build_on(entry: Entry) -> Collection:
    """Open the collection as it was built, with the ids of its list counted as given, so no new topic takes one."""
    built, last_id = entry.as_built(), topic_lists.load(entry.name, entry.list_version).last_id
    if last_id <= built.topics.last_id:
        return built
    return built.annotated(Annotations(coded=Coded(built.dots, replace(built.topics, last_id=last_id))))


def _notes_of_lost_edits(name: str, contents: Contents) -> tuple[str, ...]:
    """Say so if a rebuild has done away with found topics that people had edited."""
    entry = library.find(name)
    if not entry or topic_lists.load(name, entry.list_version).topics:
        return ()
    with contextlib.suppress(UserError):  # the earlier file is damaged
        edits = entry.topic_edits
        if lost := edits.applying_to(entry.as_built().topics) - edits.applying_to(contents.topics):
            return (
                f"The rebuild has redrawn {len(lost):,} of the topics that were renamed, merged or hidden, so those "
                "edits no longer apply. A list of your own topics lasts through any rebuild.",
            )
    return ()


def _forget_removed(name: str, earlier: Collection | None, draft: Path) -> None:
    """Delete what quotes the documents that the draft lacks. This comes before publishing, so that no kill skips it."""
    with open_draft(draft) as later:
        model_texts.prune(name, later)
        if earlier:
            forgetting.forget_removed(name, earlier, later)


def _apply_list(name: str) -> None:
    """Code the new version now, so that the first visitor does not wait for it."""
    entry = library.get(name)
    if topics := topic_lists.load(name, entry.list_version).topics:
        editing.update(name, topics=len(topics))
        entry.open()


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
