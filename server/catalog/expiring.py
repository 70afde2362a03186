"""Keep a file for an hour, where every instance can read it: in a shared catalog, or else in the data folder."""

import contextlib
import functools
import secrets
import threading
import time
from collections.abc import Iterable
from pathlib import Path

import sqlalchemy as sql
from sqlalchemy.exc import OperationalError

from server.catalog import files, is_shared, transaction
from server.catalog.tables import chunks
from server.settings import data_folder

KEPT_SECONDS = 3600
SWEEP_SECONDS = 600
_FOLDER = "expiring"


def put(name: str, blocks: Iterable[bytes]) -> None:
    """Store a file. Others see it whole or not at all."""
    _keep_sweeping()
    sweep()
    if is_shared():
        with transaction() as catalog:
            files.store(catalog, f"{_FOLDER}/{name}", blocks)
        return
    draft = data_folder(_FOLDER) / f"{name}.{secrets.token_hex(4)}"
    with draft.open("wb") as file:
        file.writelines(blocks)
    draft.replace(draft.with_name(name))


def exists(name: str) -> bool:
    _keep_sweeping()
    sweep()
    if not is_shared():
        return (data_folder(_FOLDER) / name).exists()
    with transaction() as catalog:
        return catalog.scalar(sql.select(chunks.c.part).filter_by(file=f"{_FOLDER}/{name}", part=0)) is not None


def path_of(name: str) -> Path:
    """Return a local path to the file. Raise FileNotFoundError if it has expired."""
    if not exists(name):
        raise FileNotFoundError(name)
    path = data_folder(_FOLDER) / name
    if not path.exists():
        draft = path.with_name(f"{name}.{secrets.token_hex(4)}")
        files.fetch(f"{_FOLDER}/{name}", draft)
        draft.replace(path)
    return path


def discard(prefix: str) -> None:
    """Remove the files whose names start with `prefix`."""
    _remove(prefix, float("inf"))


def sweep() -> None:
    _remove("", time.time() - KEPT_SECONDS)


def _remove(prefix: str, before: float) -> None:
    for path in data_folder(_FOLDER).glob(f"{prefix}*"):
        with contextlib.suppress(OSError):  # another process has removed it, or on Windows has it open
            if path.stat().st_mtime < before:
                path.unlink()
    if is_shared():
        with transaction() as catalog:
            first_parts = chunks.c.file.startswith(f"{_FOLDER}/{prefix}", autoescape=True) & (chunks.c.part == 0)
            names = sql.select(chunks.c.file).where(first_parts, chunks.c.created < before)
            catalog.execute(chunks.delete().where(chunks.c.file.in_(names)))


@functools.cache
def _keep_sweeping() -> None:
    """Start one thread in this process, so that files go even if nobody asks for another."""

    def repeat() -> None:
        while True:
            time.sleep(SWEEP_SECONDS)
            with contextlib.suppress(OperationalError):
                sweep()

    threading.Thread(target=repeat, daemon=True).start()
