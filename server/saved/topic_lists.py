"""Keep the versions of each collection's list of topics in the catalog. A version never changes."""

import functools
import secrets
import time
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

import sqlalchemy as sql
from pydantic import TypeAdapter

from pipeline.coding.topic_list import TopicList
from pipeline.core.errors import UserError
from server.catalog import transaction
from server.catalog.tables import topic_lists

KEPT_VERSIONS = 100


@dataclass(frozen=True)
class Version:
    version: str
    previous: str
    """It is empty if there was no list before."""
    summary: str
    created: float


class VersionGone(UserError):
    pass


@functools.lru_cache(maxsize=8)
def load(collection: str, version: str) -> TopicList:
    if not version:
        return TopicList()
    with transaction() as catalog:
        packed = catalog.scalar(sql.select(topic_lists.c.packed).filter_by(collection=collection, version=version))
    if packed is None:
        raise VersionGone("That version of the topics is no longer kept. Reload the page.")
    return _adapter().validate_json(zlib.decompress(packed))


def store(catalog: sql.Connection, collection: str, topic_list: TopicList, previous: str, summary: str) -> str:
    """Add a version, forget the oldest, and return the new one's name."""
    version, packed = secrets.token_hex(8), zlib.compress(_adapter().dump_json(topic_list))
    if stale := [each.version for each in _versions(catalog, collection)[KEPT_VERSIONS - 1 :]]:
        catalog.execute(topic_lists.delete().filter_by(collection=collection).where(topic_lists.c.version.in_(stale)))
    row = {"version": version, "previous": previous, "summary": summary, "packed": packed, "created": time.time()}
    catalog.execute(topic_lists.insert().values(collection=collection, **row))
    return version


def history(collection: str, version: str) -> list[Version]:
    """Return a version and those that led to it, the latest first."""
    with transaction() as catalog:
        kept = {each.version: each for each in _versions(catalog, collection)}
    chain = []
    while version in kept:
        chain.append(kept[version])
        version = kept[version].previous
    return chain


def every_version(collection: str) -> Iterator[TopicList]:
    """Yield every kept version, even one that was undone."""
    with transaction() as catalog:
        kept = catalog.scalars(sql.select(topic_lists.c.packed).filter_by(collection=collection)).all()
    return (_adapter().validate_json(zlib.decompress(packed)) for packed in kept)


def keep_only(collection: str, version: str) -> None:
    with transaction() as catalog:
        catalog.execute(topic_lists.delete().filter_by(collection=collection).where(topic_lists.c.version != version))


def _versions(catalog: sql.Connection, collection: str) -> list[Version]:
    columns = topic_lists.c["version", "previous", "summary", "created"]
    query = sql.select(*columns).filter_by(collection=collection).order_by(topic_lists.c.created.desc())
    return [Version(*row) for row in catalog.execute(query)]


@functools.cache
def _adapter() -> TypeAdapter[TopicList]:
    return TypeAdapter(TopicList)
