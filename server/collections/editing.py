"""Change a collection's catalog row: its title, its ACL, and people's edits of topics and entities."""

import json
from collections.abc import Callable
from typing import TypeVar

from pipeline.core.errors import UserError
from pipeline.entities.edits import EntityEdits
from pipeline.topics.edits import TopicEdits
from server.catalog import transaction
from server.catalog.tables import collections
from server.collections import library

Edits = TypeVar("Edits", TopicEdits, EntityEdits)


def update(name: str, **values: str | int) -> None:
    """Set columns of the collection's catalog row."""
    with transaction() as catalog:
        catalog.execute(collections.update().filter_by(name=name).values(values))


def rename(name: str, title: str) -> None:
    if not title.strip():
        raise UserError("A collection needs a name.")
    update(name, title=title.strip())


def edit(name: str, subject: str, kind: type[Edits], change: Callable[[Edits], Edits]) -> None:
    """Apply `change` to the edits of "topics" or "entities". If someone else edits meanwhile, try again on theirs."""
    while True:
        entry = library.get(name)
        edits = json.loads(entry.edits)
        edits[subject] = change(kind.from_json(edits.get(subject, {}))).to_json()
        unchanged = collections.update().filter_by(name=name, edits=entry.edits)
        with transaction() as catalog:
            if catalog.execute(unchanged.values(edits=json.dumps(edits))).rowcount:
                return
