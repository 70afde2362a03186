"""The first tables, and the key that all instances sign sessions with."""

import secrets

import sqlalchemy as sql
from alembic import op

revision, down_revision = "1", None

_TYPES = {"text": sql.String, "integer": sql.Integer, "double": sql.Double, "bytes": sql.LargeBinary, "json": sql.JSON}


def _create(table: str, key: str, **columns_by_type: str) -> sql.Table:
    columns: list[sql.Column[object]] = [
        sql.Column(name, _TYPES[kind], nullable=False, autoincrement=False)
        for kind, names in columns_by_type.items()
        for name in names.split()
    ]
    return op.create_table(table, *columns, sql.PrimaryKeyConstraint(*key.split()))


def upgrade() -> None:
    described = "name title note version span edits origin board limits"
    _create("collections", "name", text=described, integer="documents topics", double="built")
    _create("views", "slug", text="slug collection name note query token", double="created")
    _create("stash", "collection kind key", text="collection kind key name", bytes="packed")
    _create("jobs", "id", text="id name title status message", json="order", double="done created heartbeat")
    _create("chunks", "file part", text="file", integer="part", bytes="content", double="created")
    _create("attempts", "id", text="id address", double="made")
    op.bulk_insert(_create("keys", "name", text="name value"), [{"name": "session", "value": secrets.token_hex(32)}])
