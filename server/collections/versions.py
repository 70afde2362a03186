"""Store and find the file of each version of a collection, on disk or in a shared catalog."""

import functools
from pathlib import Path

import sqlalchemy as sql

from server.catalog import files, is_shared
from server.settings import data_folder


def stored_name(version: str) -> str:
    return f"collections/{version}.sqlite"


def store_file(catalog: sql.Connection, version: str, draft: Path) -> None:
    if is_shared():
        files.store(catalog, stored_name(version), files.blocks_of(draft))
    else:
        draft.replace(file_of(version))


def file_of(version: str) -> Path:
    if is_shared():
        return files.cached(version, functools.partial(files.fetch, stored_name(version)))
    return data_folder("collections") / f"{version}.sqlite"
