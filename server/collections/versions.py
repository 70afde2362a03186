"""Store and find the file of each version of a collection, on disk or in a shared catalog."""

import functools
from pathlib import Path

import sqlalchemy as sql

from server.catalog import files, is_shared
from server.settings import data_folder


def stored_name(version: str) -> str:
    """Return the version's file name, as it is in the catalog, the data folder and a backup."""
    return f"collections/{version}.sqlite"


def store_file(catalog: sql.Connection, version: str, draft: Path) -> None:
    """Make `draft` the file of this version."""
    if is_shared():
        files.store(catalog, stored_name(version), files.blocks_of(draft))
    else:
        draft.replace(file_of(version))


def file_of(version: str) -> Path:
    """Return a local path to the version's file, fetching it from a shared catalog if need be."""
    if is_shared():
        return files.cached(version, functools.partial(files.fetch, stored_name(version)))
    return data_folder("collections") / f"{version}.sqlite"
