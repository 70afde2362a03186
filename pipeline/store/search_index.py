"""Make and ask the full-text indexes: one of documents, and one of statements where documents are cut into them."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import chain, islice

import numpy as np

from pipeline.core.arrays import Floats, Ints, Mask
from pipeline.store.file import CollectionFile
from pipeline.store.format import PAGE_SIZE
from pipeline.text.tokens import Tokens

DOCUMENT_INDEX, STATEMENT_INDEX = "search", "statement_search"
_ROWS_AT_ONCE = 3000
_CREATE = """
CREATE VIRTUAL TABLE IF NOT EXISTS {0} USING fts5(title, prose, asides, content='', tokenize='ascii');
INSERT INTO {0} ({0}, rank) VALUES ('hashsize', 16000000), ('automerge', 16);  -- few, large merges
"""
# Each answer is one row, of lists: Python would wait for its turn among the threads at every row.
_MATCHES = "SELECT group_concat(rowid) FROM {0} WHERE {0} MATCH ?"
# A match counts triple in a title, and little in quoted replies and code. LIMIT keeps bm25 out of the aggregate.
_SCORES = """SELECT group_concat(row), group_concat(CAST(-1e12 * score AS INTEGER))
    FROM (SELECT rowid AS row, bm25({0}, 3, 1, 0.3) AS score FROM {0} WHERE {0} MATCH ? LIMIT -1)"""


class SearchIndex:
    """An `expression` is in FTS5's syntax, with words spelled as `Language.search_keys` spells them."""

    def __init__(self, file: CollectionFile, table: str, count: int) -> None:
        self._file, self._table, self._count = file, table, count

    def matches(self, expression: str) -> Mask:
        [(rows,)] = self._file.select(_MATCHES.format(self._table), expression)
        return np.bincount(_numbers(rows), minlength=self._count) > 0

    def scores(self, expression: str) -> Floats:
        """Return each row's BM25 score, which is 0 where it does not match."""
        [(rows, points)] = self._file.select(_SCORES.format(self._table), expression)
        return np.bincount(_numbers(rows), _numbers(points) / 1e12, self._count).astype(np.float32)


def index_image(tokens: Tokens, statement_tokens: Tokens | None) -> bytes:
    """Return the bytes of a SQLite database that holds only the indexes. A collection file can start from them."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute(f"PRAGMA page_size = {PAGE_SIZE}")
        extend_indexes(database, tokens, statement_tokens)
        database.commit()
        return database.serialize()


def extend_indexes(database: sqlite3.Connection, tokens: Tokens, statement_tokens: Tokens | None) -> None:
    """Index the rows that come after those that the database has indexed already."""
    for table, texts in [(DOCUMENT_INDEX, tokens), (STATEMENT_INDEX, statement_tokens)]:
        if texts:
            database.executescript(_CREATE.format(table))
            [(first,)] = database.execute(f"SELECT count(*) FROM {table}_docsize")
            rows = ((row, *parts) for row, parts in enumerate(texts.searchable(first), first))
            insert(database, f"{table} (rowid, title, prose, asides)", rows)


def insert(database: sqlite3.Connection, table: str, rows: Iterable[tuple[object, ...]]) -> None:
    """Insert many rows with each SQL statement, because between them a thread must wait for the interpreter."""
    remaining: Iterator[tuple[object, ...]] = iter(rows)
    while batch := list(islice(remaining, _ROWS_AT_ONCE)):
        places = ",".join([f"({','.join('?' * len(batch[0]))})"] * len(batch))
        database.execute(f"INSERT INTO {table} VALUES {places}", list(chain.from_iterable(batch)))


def _numbers(listed: str | None) -> Ints:
    return np.fromstring(listed or "", np.int64, sep=",")
