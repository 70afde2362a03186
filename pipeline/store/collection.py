"""Read a collection file. Each part is loaded when first asked for, and then kept."""

import copy
import json
import sqlite3
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from pipeline.core.arrays import Dates, Floats, Ints, Mask
from pipeline.core.errors import UserError
from pipeline.core.options import MapOptions
from pipeline.core.periods import Timeline
from pipeline.core.tree import Tree
from pipeline.entities.entity import Entities, Mentions, name_of
from pipeline.galaxy.layout import Galaxy, lay_out_galaxy
from pipeline.read.categories import Categories
from pipeline.read.corpus import Corpus
from pipeline.read.options import ReadOptions
from pipeline.read.table import PICTURE
from pipeline.store.annotations import Annotations
from pipeline.store.connections import Connections
from pipeline.store.format import APPLICATION_ID, FORMAT_VERSION, Placement
from pipeline.text.language import Language
from pipeline.text.snippets import opening
from pipeline.text.tokens import Tokens
from pipeline.topics.topic import Topic, Topics
from pipeline.topics.tree import tree_of_topics

_DOCUMENTS = "SELECT row, id, title, text, fields FROM documents"
_ROWS_AT_ONCE = 2000
_OPENING_CHARACTERS = 90


@dataclass(frozen=True)
class Document:
    row: int
    id: str
    title: str
    text: str
    fields: dict[str, str]
    picture: str = ""
    """A small JPEG file in base 64, if the document is a picture."""

    @property
    def heading(self) -> str:
        """The title, or else the opening words."""
        return self.title or opening(self.text, _OPENING_CHARACTERS) or "(empty)"


@dataclass(frozen=True)
class Field:
    """One of the source's other columns."""

    index: int
    name: str
    is_number: bool
    values: int
    """How many categories it has."""


class Collection:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.annotations = Annotations()
        self._kept: dict[str, Any] = {}
        self._connections = Connections(path)
        try:
            [(application, version)] = self.select("SELECT * FROM pragma_application_id, pragma_user_version")
        except sqlite3.DatabaseError:
            application = version = 0
        if application != APPLICATION_ID:
            raise UserError("The collection's file is damaged. Build it again from its documents.")
        if version > FORMAT_VERSION:
            raise UserError("This collection was built by a newer Textonic. Upgrade to open it.")

    def __len__(self) -> int:
        return len(self.dates)

    def close(self) -> None:
        self._connections.close()

    def annotated(self, annotations: Annotations) -> "Collection":
        """The same file, and all that was read from it, with what people have added."""
        twin = copy.copy(self)
        twin.annotations = annotations
        for edited in ("topics", "topic_tree", "galaxy", "entities"):
            vars(twin).pop(edited, None)
        return twin

    def select(self, sql: str, *parameters: object) -> list[Any]:
        with self._connections.borrowed() as database:
            return database.execute(sql, parameters).fetchall()

    def fact(self, name: str) -> Any:
        if name not in self._kept:
            self._kept[name] = json.loads(self.select("SELECT json FROM facts WHERE name = ?", name)[0][0])
        return self._kept[name]

    def array(self, name: str) -> np.ndarray:
        key = f"array:{name}"
        if key not in self._kept:
            self._kept[key] = self.read_array(name)
            self._kept[key].flags.writeable = False
        return self._kept[key]

    def has_array(self, name: str) -> bool:
        return bool(self.select("SELECT 1 FROM arrays WHERE name = ?", name))

    def read_array(self, name: str) -> np.ndarray:
        """Like `array`, but not kept."""
        [(row,)] = self.select("SELECT rowid FROM arrays WHERE name = ?", name)
        with self._connections.borrowed() as database, database.blobopen("arrays", "npy", row, readonly=True) as blob:
            return np.lib.format.read_array(blob, allow_pickle=False)

    @property
    def dates(self) -> Dates:
        return self.array("dates")

    @property
    def positions(self) -> Floats:
        """On the base map; NaN for a document that is not on it."""
        return self.array("positions")

    @property
    def placement(self) -> Ints:
        return self.array("placement")

    @cached_property
    def mapped(self) -> Mask:
        return self.placement == Placement.MAPPED

    @cached_property
    def language(self) -> Language:
        return Language(tuple(self.fact("languages")))

    @cached_property
    def read_options(self) -> ReadOptions:
        return ReadOptions.from_json(self.fact("read_options"))

    @cached_property
    def map_options(self) -> MapOptions:
        return MapOptions.from_json(self.fact("map_options"))

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(**self.fact("timeline"), period_of=self.array("periods"))

    @cached_property
    def topics(self) -> Topics:
        stored = self.fact("topics")
        by_id = {topic["id"]: Topic(**topic) for topic in stored["list"]}
        paths, regions = self.array("topics/paths"), self.array("topics/regions")
        return self.annotations.topics.applied_to(
            Topics(by_id, paths, regions, stored["opening_level"], stored["last_id"])
        )

    @cached_property
    def topic_tree(self) -> Tree:
        return tree_of_topics(self.topics)

    @cached_property
    def hierarchy(self) -> Tree | None:
        """The user's own."""
        named = self.fact("hierarchy")
        arrays = (self.array(f"hierarchy/{part}") for part in ("parents", "rows", "nodes"))
        return named and Tree(named["keys"], named["names"], *arrays)

    @cached_property
    def galaxy(self) -> Galaxy:
        """A hierarchy can be large, so its galaxy is stored. That of the topics is quick, and follows their edits."""
        if self.hierarchy:
            return Galaxy(*(self.array(f"hierarchy/{part}") for part in ("corners", "starts", "stars")))
        places = self.positions[self.topic_tree.rows]
        return lay_out_galaxy(self.topic_tree, places, places)

    @cached_property
    def entities(self) -> Entities:
        stored, edits = self.fact("entities"), self.annotations.entities
        entities = Entities(stored["keys"], stored["aliases"], *self.array("entities/entries"))
        if not (edits.renamed or edits.marked):
            return entities
        marked = Entities.gather(Mentions(key, name_of(key), self._saying(name_of(key))) for key in edits.marked)
        return entities.joined(marked, edits.renamed)

    def _saying(self, name: str) -> list[int]:
        """The index finds them by stems, and then the texts must have the very name."""
        phrase = " ".join(self.language.search_keys(name)).replace('"', " ")
        rows = [row for (row,) in self.select("SELECT rowid FROM search WHERE search MATCH ?", f'"{phrase}"')]
        return [each.row for each in self.documents(rows) if name in " ".join(f"{each.title} {each.text}".split())]

    @cached_property
    def fields(self) -> dict[str, Field]:
        return {field["name"]: Field(index, **field) for index, field in enumerate(self.fact("fields"))}

    def numbers(self, field: Field) -> Floats:
        return self.array(f"fields/{field.index}/numbers")

    def categories(self, field: Field) -> Categories:
        return Categories(self.fact(f"fields/{field.index}/values"), *self.array(f"fields/{field.index}/entries"))

    def frame_positions(self, period: int) -> Floats:
        """Like `positions`, with the frame's documents where they lie in that period."""
        positions = self.positions.copy()
        members = self.timeline.frame(period) & self.mapped
        if members.any():
            positions[members] = self.read_array(f"frames/{self.timeline.periods[period]}")
        return positions

    def row_of(self, document_id: str) -> int | None:
        found = self.select("SELECT row FROM documents WHERE id = ?", document_id)
        return int(found[0][0]) if found else None

    def with_ids(self, ids: Sequence[str]) -> Mask:
        found = self.select("SELECT row FROM documents WHERE id IN (SELECT value FROM json_each(?))", json.dumps(ids))
        return np.bincount(np.array(found, int).ravel(), minlength=len(self)) > 0

    def ids_of(self, documents: Mask) -> list[str]:
        # From the index of ids alone, which is far smaller than the table.
        return [document_id for document_id, row in self.select("SELECT id, row FROM documents") if documents[row]]

    def documents(self, rows: Sequence[int]) -> Iterator[Document]:
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            wanted = list(rows[start : start + _ROWS_AT_ONCE])
            found = self.select(f"{_DOCUMENTS} WHERE row IN (SELECT value FROM json_each(?))", json.dumps(wanted))
            by_row = {stored[0]: _document(*stored) for stored in found}
            yield from map(by_row.__getitem__, wanted)

    def document(self, row: int) -> Document:
        return next(self.documents([row]))

    def tokens(self) -> Tokens:
        stream, bounds = self.read_array("tokens/stream"), self.read_array("tokens/bounds")
        return Tokens(**self.fact("tokens"), stream=stream, bounds=bounds)

    def corpus(self, rows: Sequence[int] | None = None) -> Corpus:
        """The documents as they were read, to build from again."""
        ids, titles, texts = [], [], []
        fields: dict[str, list[str]] = {name: [] for name in self.fields}
        pictures = []
        rows = range(len(self)) if rows is None else rows
        for document in self.documents(rows):
            pictures.append(document.picture)
            ids.append(document.id)
            titles.append(document.title)
            texts.append(document.text)
            for name, cells in fields.items():
                cells.append(document.fields.get(name, ""))
        fields |= {PICTURE: pictures} if self.fact("has_pictures") else {}
        return Corpus(
            ids, titles, texts, self.dates[list(rows)], fields, self.read_options, self.fact("titles_shape_map")
        )


def _document(row: int, document_id: str, title: str, text: str, stored_fields: str) -> Document:
    fields = json.loads(stored_fields)
    return Document(row, document_id, title, text, fields, fields.pop(PICTURE, ""))
