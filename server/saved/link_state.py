"""Store what is too large for a link, such as a selection, under a short key that is a hash of its content."""

import base64
import hashlib
import json
import zlib
from typing import Any

import sqlalchemy as sql

from pipeline.core.errors import UserError
from pipeline.store.annotations import Kind
from server.catalog import transaction
from server.catalog.tables import link_state

KEY_LENGTH = 12
MOST_BYTES = 256 * 2**20  # for one collection: readers store their selections too, and must not fill the database


def put(collection: str, kind: Kind, value: object, name: str = "") -> str:
    """Store a value as JSON, and return its key."""
    encoded = json.dumps(value, sort_keys=True).encode()
    key = base64.b32encode(hashlib.sha256(encoded).digest())[:KEY_LENGTH].decode().lower()
    row = {"collection": collection, "kind": kind, "key": key, "name": name, "packed": zlib.compress(encoded)}
    used = sql.select(sql.func.sum(sql.func.length(link_state.c.packed) + 100)).where(
        link_state.c.collection == collection
    )
    try:
        with transaction() as catalog:
            if (catalog.scalar(used) or 0) > MOST_BYTES:
                raise UserError("This collection has no room left for more selections, designs or groups.")
            catalog.execute(link_state.insert().values(row))
    except sql.exc.IntegrityError:  # it is there already
        with transaction() as catalog:
            catalog.execute(link_state.update().where(_one(collection, kind, key)).values(name=name))
    return key


def get(collection: str, kind: Kind, key: str) -> Any:
    """Return the value that is stored under a key, or None."""
    with transaction() as catalog:
        packed = catalog.scalar(sql.select(link_state.c.packed).where(_one(collection, kind, key)))
    return None if packed is None else json.loads(zlib.decompress(packed))


def names(collection: str, kind: Kind) -> dict[str, str]:
    """Return the name of each stored value of one kind, by its key."""
    listed = (
        sql.select(link_state.c.key, link_state.c.name)
        .filter_by(collection=collection, kind=kind)
        .order_by(link_state.c.name)
    )
    with transaction() as catalog:
        return dict(catalog.execute(listed).all())


def _one(collection: str, kind: Kind, key: str) -> sql.ColumnElement[bool]:
    return (
        (link_state.c.collection == collection)
        & (link_state.c.kind == kind)
        & (link_state.c.key == key.replace("\0", ""))
    )
