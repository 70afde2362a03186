"""Look collections up in the catalog. No rights are checked here: see `server.access.visible_collections`."""

import sqlalchemy as sql

from pipeline.core.errors import UserError
from server.catalog import transaction
from server.catalog.tables import collections
from server.collections.entry import Entry

_NAMED = collections.select().filter_by(name=sql.bindparam("name"))  # made once: every request asks it


class NoSuchCollection(UserError):
    pass


def entries(parent: str = "") -> list[Entry]:
    """List the users' collections, newest first. With `parent`, list the maps of that collection's selections."""
    with transaction() as catalog:
        rows = catalog.execute(collections.select().order_by(collections.c.built.desc())).mappings()
        return [entry for row in rows if (entry := Entry(**row)).parent == parent]


def find(name: str) -> Entry | None:
    with transaction() as catalog:
        row = catalog.execute(_NAMED, {"name": name.replace("\0", "")}).mappings().first()
    return Entry(**row) if row else None


def get(name: str) -> Entry:
    """Return a collection's entry, or raise NoSuchCollection."""
    if entry := find(name):
        return entry
    names = ", ".join(entry.name for entry in entries())
    raise NoSuchCollection(
        f"There is no collection “{name}”. " + (f"There are: {names}." if names else "There are none yet.")
    )
