"""Read the rows, facts and arrays of a collection file, from any thread."""

import contextlib
import json
import queue
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from pipeline.core.arrays import Ints
from pipeline.core.errors import UserError
from pipeline.store.format import APPLICATION_ID, FORMAT_VERSION
from pipeline.store.npy import read_array

DAMAGED = "The collection's file is damaged. Build it again from its documents."
CONNECTIONS = 3  # so that one slow search does not hold up the other panels


class CollectionFile:
    """All connections are opened at once, which keeps the file readable after a newer version has replaced it."""

    def __init__(self, path: Path, connections: int = CONNECTIONS) -> None:
        self.path = path
        if not path.exists():
            raise FileNotFoundError(path)
        self._idle: queue.LifoQueue[sqlite3.Connection] = queue.LifoQueue()
        for _ in range(connections):
            self._idle.put(sqlite3.connect(f"{path.resolve().as_uri()}?immutable=1", uri=True, check_same_thread=False))
        try:
            [(application, self.version)] = self.select("SELECT * FROM pragma_application_id, pragma_user_version")
        except sqlite3.DatabaseError:
            application = None
        if application != APPLICATION_ID:
            raise UserError(DAMAGED)
        if self.version > FORMAT_VERSION:
            raise UserError("This collection was built by a newer Textonic. Upgrade to open it.")

    def select(self, sql: str, *parameters: object) -> list[Any]:
        with self._connection() as database:
            return database.execute(sql, parameters).fetchall()

    def fact(self, name: str) -> Any:
        found = self.select("SELECT json FROM facts WHERE name = ?", name)
        return json.loads(found[0][0]) if found else None

    def array(self, name: str, rows: Ints | None = None) -> np.ndarray | None:
        """Read an array, or only some of its `rows`."""
        found = self.select("SELECT rowid FROM arrays WHERE name = ?", name)
        if not found:
            return None
        with self._connection() as database, database.blobopen("arrays", "npy", found[0][0], readonly=True) as blob:
            return read_array(blob, rows)

    def close(self) -> None:
        for connection in self._idle.queue:
            connection.close()

    @contextlib.contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        connection = self._idle.get()
        try:
            yield connection
        finally:
            self._idle.put(connection)
