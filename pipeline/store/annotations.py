"""Hold what people have added to a collection. It is kept outside the file, which never changes."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from pipeline.core.arrays import Ints
from pipeline.core.tree import Tree
from pipeline.entities.edits import EntityEdits
from pipeline.entities.entity import Entities, Mentions, name_of
from pipeline.galaxy.layout import Galaxy
from pipeline.store.contents import Dots
from pipeline.topics.edits import TopicEdits
from pipeline.topics.topic import Topics

if TYPE_CHECKING:
    from pipeline.store.collection import Collection

Kind: TypeAlias = Literal["selection", "design", "board"]


@dataclass(frozen=True, eq=False)
class Coded:
    """These tables follow from a user's list of topics and their corrections, and take the place of the stored ones."""

    dots: Dots = field(metadata={"table": Dots})
    """They have the corrected sentiments, and a dot for each scrap that turned out to have a topic."""
    topics: Topics | None = field(default=None, metadata={"table": Topics})
    """None if only sentiments were corrected."""


@dataclass(frozen=True)
class Annotations:
    topics: TopicEdits = field(default_factory=TopicEdits)
    entities: EntityEdits = field(default_factory=EntityEdits)
    link_state: Callable[[Kind, str], Any] = lambda _kind, _key: None
    """What a link refers to by a short id, or None."""
    coded: Coded | None = None


def with_later_dots(tree: Tree, galaxy: Galaxy, documents: Ints, rows: Ints) -> tuple[Tree, Galaxy]:
    """File the dots that came with a user's list where their documents are. `documents` has each statement's."""
    pairs = np.column_stack([documents[tree.rows], tree.nodes])
    entries_of = defaultdict(list)
    for entry in np.unique(pairs, axis=0, return_index=True)[1].tolist():
        entries_of[pairs[entry, 0]].append(entry)
    copies = [(row, entry) for row in rows.tolist() for entry in entries_of[documents[row]]]
    rows, entries = np.array(copies, np.int32).reshape(-1, 2).T
    rows, entries = np.append(tree.rows, rows), np.append(np.arange(len(tree.rows)), entries)
    order = np.argsort(rows, kind="stable")
    entries = entries[order]
    return replace(tree, rows=rows[order], nodes=tree.nodes[entries]), replace(galaxy, stars=galaxy.stars[entries])


def edited_entities(stored: Entities, collection: "Collection") -> Entities:
    """Apply the collection's entity edits. A name that a user marked is looked for in every document."""
    edits = collection.annotations.entities
    if not (edits.renamed or edits.marked):
        return stored
    marked = (Mentions(key, name_of(key), _documents_naming(collection, name_of(key))) for key in edits.marked)
    return stored.merge(Entities.gather(marked), edits.renamed)


def _documents_naming(collection: "Collection", name: str) -> list[int]:
    """The index finds candidates by their stems, and then each text must have the very name."""
    phrase = " ".join(collection.language.search_keys(name)).replace('"', " ")
    candidates = collection.documents.read(np.flatnonzero(collection.search_index.matches(f'"{phrase}"')).tolist())
    return [each.row for each in candidates if name in " ".join(f"{each.title} {each.text}".split())]
