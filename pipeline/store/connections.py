"""Connections to a file that never changes, shared among threads."""

import contextlib
import queue
import sqlite3
from collections.abc import Iterator
from pathlib import Path

CONNECTIONS = 3  # so that one slow search does not hold up the other panels


class Connections:
    """All are opened at once: they keep the file readable even after a newer version has replaced it."""

    def __init__(self, path: Path) -> None:
        self._idle: queue.LifoQueue[sqlite3.Connection] = queue.LifoQueue()
        for _ in range(CONNECTIONS):
            self._idle.put(sqlite3.connect(f"{path.resolve().as_uri()}?immutable=1", uri=True, check_same_thread=False))

    @contextlib.contextmanager
    def borrowed(self) -> Iterator[sqlite3.Connection]:
        connection = self._idle.get()
        try:
            yield connection
        finally:
            self._idle.put(connection)

    def close(self) -> None:
        for connection in self._idle.queue:
            connection.close()
