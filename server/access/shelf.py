"""The collections as the visitor may see them. Pages, callbacks and routes get theirs here, never from the library.

Someone who may see only a part gets an excerpt: a file of its own, so that no query can tell of the rest.
"""

from dataclasses import replace
from functools import partial
from urllib.parse import parse_qsl

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.query.settings import SETTINGS
from pipeline.query.view import View
from pipeline.read.demo import CREDIT
from pipeline.store.collection import Collection
from server import library, saved_views
from server.access import limits
from server.access.visitor import Role, is_configured, visitor

PUBLIC = library.PART
"""Before a public link's token, it stands in the place of a collection's name."""


def entries() -> list[library.Entry]:
    return [seen for entry in library.entries() if (seen := _as_seen(entry))]


def find(name: str) -> library.Entry | None:
    if name.startswith(PUBLIC):
        return _public(name)
    entry = library.find(name)
    return entry and _as_seen(entry)


def get(name: str) -> library.Entry:
    if entry := find(name):
        return entry
    if name.startswith(PUBLIC):
        raise library.NoSuchCollection("This public link has been revoked, or never existed.")
    raise library.NoSuchCollection(f"There is no collection “{name}” that you can open.")


def _as_seen(entry: library.Entry) -> library.Entry | None:
    who = visitor()
    if who.role == Role.EDITOR:
        return entry
    if entry.parent:  # it holds copies of its parent's documents
        parent = find(entry.parent)
        return entry if parent and not parent.excerpt and who.role == Role.VIEWER else None
    is_on_show = entry.note == CREDIT and not is_configured()
    closed = limits.closed_to(entry, who.names)
    if (who.role == Role.STRANGER and not is_on_show) or limits.WHOLE in closed:
        return None
    return replace(entry, board="", excerpt=limits.without(closed)) if closed else entry


def _public(name: str) -> library.Entry | None:
    saved = saved_views.with_token(name.removeprefix(PUBLIC))
    entry = saved and library.find(saved.collection)
    if not saved or not entry:
        return None
    excerpt = library.Excerpt(saved.query, partial(_documents_of, saved.query))
    board = dict(parse_qsl(saved.query)).get("board", "")
    return replace(entry, alias=name, title=saved.name, note="", origin="", board=board, excerpt=excerpt)


def _documents_of(query: str, collection: Collection) -> Mask:
    view = View.from_pairs(
        collection, [pair for pair in parse_qsl(query) if pair[0] not in SETTINGS or pair[0] == "match"]
    )
    if view.dropped:  # without that filter, it would reach further than its maker meant
        raise UserError("This public link no longer fits its collection. Ask for a new one.")
    return view.chosen()
