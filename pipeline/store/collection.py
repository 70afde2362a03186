"""Open a collection file as typed tables. Each is read when it is first asked for, and then kept."""

import copy
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from pipeline.core.arrays import Dates, Floats, Ints, Mask
from pipeline.core.neighbours import Neighbours
from pipeline.core.periods import Timeline
from pipeline.core.statements import Statements
from pipeline.core.tree import Tree
from pipeline.entities.entity import Entities
from pipeline.galaxy.layout import Galaxy
from pipeline.layout.voronoi import Voronoi, voronoi
from pipeline.read.corpus import Corpus
from pipeline.read.options import ReadOptions
from pipeline.read.table import ANSWERS, PICTURE
from pipeline.store.annotations import Annotations, edited_entities, with_later_dots
from pipeline.store.codec import decode
from pipeline.store.contents import Dots, Embeddings, Languages, Method
from pipeline.store.documents import Documents
from pipeline.store.fields import Field
from pipeline.store.file import CollectionFile
from pipeline.store.questions import Questions
from pipeline.store.search_index import DOCUMENT_INDEX, STATEMENT_INDEX, SearchIndex
from pipeline.store.upgrades import upgraded
from pipeline.text.language import Language
from pipeline.text.tokens import Tokens
from pipeline.topics.topic import Topics
from pipeline.topics.tree import tree_of_topics

if TYPE_CHECKING:
    from pipeline.store.fitted import Fitted
    from pipeline.text.terms import Terms


class Collection:
    """`Contents` describes the tables. The length of a collection is its number of documents."""

    def __init__(self, path: Path) -> None:
        self.file = CollectionFile(path)
        self.annotations = Annotations()
        self._source: Any = upgraded(self.file)
        self._tables: dict[str, Any] = {}
        self.dates = cast(Dates, self._source.array("dates"))
        self.documents = Documents(self.file, len(self))
        self.search_index = SearchIndex(self.file, DOCUMENT_INDEX, len(self))
        self.method: Method = self._table(Method, "method")
        self.language = Language(self.method.languages)
        self.read_options = ReadOptions.from_json(self._source.fact("read_options"))
        self.has_pictures: bool = self._source.fact("has_pictures")
        described = enumerate(self._source.fact("fields"))
        self.fields = {field["name"]: Field(index, **field, source=self._source) for index, field in described}

    def __len__(self) -> int:
        return len(self.dates)

    def close(self) -> None:
        self.file.close()

    def annotated(self, annotations: Annotations) -> "Collection":
        """Return the same file, and all that was read from it, with people's edits applied."""
        twin = copy.copy(self)
        twin.annotations = annotations
        for edited in ("topics", "found_topics", "topic_tree", "entities", "mapped", "voronoi", "_filed"):
            vars(twin).pop(edited, None)
        return twin

    def _table(self, kind: Callable[..., Any], name: str) -> Any:
        if name not in self._tables:
            self._tables[name] = decode(kind, name, self._source)
        return self._tables[name]

    def fitted(self) -> "Fitted":
        from pipeline.store.fitted import Fitted  # it brings SciPy

        return decode(Fitted, "fitted", self._source) or Fitted()

    # These have a row for each document.

    @property
    def timeline(self) -> Timeline:
        return self._table(Timeline, "timeline")

    @cached_property
    def entities(self) -> Entities:
        return edited_entities(self._table(Entities, "entities"), self)

    @cached_property
    def title_order(self) -> Ints:
        return self._source.array("title_order")

    @property
    def languages(self) -> Languages | None:
        return self._table(Languages, "languages")

    @property
    def source_columns(self) -> list[str]:
        return [name for name, field in self.fields.items() if not field.is_derived]

    def corpus(self, rows: Sequence[int] | None = None) -> Corpus:
        """Return all or some of the documents as they were read, to build from again."""
        documents = list(self.documents.read(rows))
        fields = {name: [each.fields.get(name, "") for each in documents] for name in self.source_columns}
        if self.has_pictures:
            fields[PICTURE] = [each.picture for each in documents]
        if self.questions:
            fields[ANSWERS] = [each.answers for each in documents]
        ids, titles, texts = ([getattr(each, part) for each in documents] for part in ("id", "title", "text"))
        dates = self.dates[[each.row for each in documents]]
        return Corpus(ids, titles, texts, dates, fields, self.read_options, self._source.fact("titles_shape_map"))

    def tokens(self, name: str = "tokens") -> Any:
        """Read `tokens` or `statement_tokens`. They are not kept, because only builds need them."""
        return decode(Tokens, name, self._source)

    # These have a row for each statement, or refer to statements.

    @property
    def statements(self) -> Statements:
        return self._table(Statements, "statements")

    @property
    def questions(self) -> Questions | None:
        """Only a collection whose text was joined from several columns has them."""
        return self._table(Questions, "questions")

    @cached_property
    def statement_index(self) -> SearchIndex:
        table = STATEMENT_INDEX if self.method.unit == "statement" else DOCUMENT_INDEX
        return SearchIndex(self.file, table, len(self.statements))

    @property
    def terms(self) -> "Terms":
        from pipeline.text.terms import Terms  # it brings SciPy

        return self._table(Terms, "terms")

    @property
    def embeddings(self) -> Embeddings | None:
        return self._table(Embeddings, "embeddings")

    @property
    def neighbours(self) -> Neighbours:
        return self._table(Neighbours, "neighbours")

    @property
    def dots(self) -> Dots:
        return self.annotations.coded.dots if self.annotations.coded else self._table(Dots, "dots")

    @property
    def positions(self) -> Floats:
        return self.dots.positions

    @cached_property
    def mapped(self) -> Mask:
        return self.dots.mapped

    def frame_members(self, period: int) -> Mask:
        """Return the mapped statements of a period's frame."""
        return self.timeline.frame(period)[self.statements.document] & self.mapped

    def frame_positions(self, period: int) -> Floats:
        """Return `positions`, with the frame's statements where they lie in that period."""
        positions, members = self.positions.copy(), self.frame_members(period)
        stored = members & self._table(Dots, "dots").mapped
        if np.any(stored):
            positions[stored] = self._source.array(f"frames/{self.timeline.periods[period]}")
            if np.any(later := members & ~stored):  # a dot that came with a user's list moves with the one beside it
                from scipy.spatial import KDTree

                beside = np.flatnonzero(stored)[KDTree(self.positions[stored]).query(positions[later])[1]]
                positions[later] = (positions[later] + positions[beside] - self.positions[beside]).clip(-1, 1)
        return positions

    @cached_property
    def voronoi(self) -> Voronoi:
        is_as_stored = np.array_equal(self.mapped, self._table(Dots, "dots").mapped)
        return self._table(Voronoi, "voronoi") if is_as_stored else voronoi(self.positions[self.mapped])

    @cached_property
    def topics(self) -> Topics:
        """These are the topics of the user's list if there is one, and otherwise those that were found."""
        coded = self.annotations.coded
        return coded.topics if coded and coded.topics else self.found_topics

    @cached_property
    def found_topics(self) -> Topics:
        return self.annotations.topics.applied_to(self._table(Topics, "topics"))

    @cached_property
    def topic_tree(self) -> Tree:
        return tree_of_topics(self.topics)

    @property
    def hierarchy(self) -> Tree | None:
        return self._filed[0]

    @property
    def galaxy(self) -> Galaxy:
        """The layout of the hierarchy. Only a collection with a hierarchy has one."""
        return self._filed[1]

    @cached_property
    def _filed(self) -> tuple[Any, Any]:
        tree, galaxy, stored = self._table(Tree, "hierarchy"), self._table(Galaxy, "galaxy"), self._table(Dots, "dots")
        if not tree or not (later := self.mapped & ~stored.mapped).any():
            return tree, galaxy
        return with_later_dots(tree, galaxy, self.statements.document, np.flatnonzero(later))
