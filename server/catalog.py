"""The catalog: which collections there are, how their builds are going, and what people have saved."""

import functools
from contextlib import AbstractContextManager
from pathlib import Path

import sqlalchemy as sql
from filelock import FileLock

from server.settings import data_folder

schema = sql.MetaData()

collections = sql.Table(
    "collections",
    schema,
    sql.Column("name", sql.String, primary_key=True),
    sql.Column("title", sql.String, nullable=False),
    sql.Column("note", sql.String, nullable=False),
    sql.Column("version", sql.String, nullable=False),
    sql.Column("documents", sql.Integer, nullable=False),
    sql.Column("topics", sql.Integer, nullable=False),
    sql.Column("span", sql.String, nullable=False),
    sql.Column("built", sql.Double, nullable=False),
    sql.Column("edits", sql.String, nullable=False),
    sql.Column("origin", sql.String, nullable=False),
    sql.Column("board", sql.String, nullable=False),
)

views = sql.Table(
    "views",
    schema,
    sql.Column("slug", sql.String, primary_key=True),
    sql.Column("collection", sql.String, nullable=False, index=True),
    sql.Column("name", sql.String, nullable=False),
    sql.Column("note", sql.String, nullable=False),
    sql.Column("query", sql.String, nullable=False),
    sql.Column("created", sql.Double, nullable=False),
)

stash = sql.Table(
    "stash",
    schema,
    sql.Column("collection", sql.String, primary_key=True),
    sql.Column("kind", sql.String, primary_key=True),
    sql.Column("key", sql.String, primary_key=True),
    sql.Column("name", sql.String, nullable=False),
    sql.Column("packed", sql.LargeBinary, nullable=False),
)

jobs = sql.Table(
    "jobs",
    schema,
    sql.Column("id", sql.String, primary_key=True),
    sql.Column("name", sql.String, nullable=False),
    sql.Column("title", sql.String, nullable=False),
    sql.Column("order", sql.JSON, nullable=False),
    sql.Column("status", sql.String, nullable=False),
    sql.Column("message", sql.String, nullable=False),
    sql.Column("done", sql.Double, nullable=False),
    sql.Column("created", sql.Double, nullable=False),
    sql.Column("heartbeat", sql.Double, nullable=False),
)


def transaction() -> AbstractContextManager[sql.Connection]:
    return _engine(data_folder()).begin()


@functools.cache
def _engine(folder: Path) -> sql.Engine:
    address = sql.URL.create("sqlite", database=str(folder / "catalog.sqlite"))
    engine = sql.create_engine(address, connect_args={"timeout": 30}, poolclass=sql.NullPool)
    with FileLock(folder / "catalog.lock"):  # several workers may start at once
        schema.create_all(engine)
    return engine
