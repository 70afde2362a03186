"""Open a collection's files as typed tables. Each is read when it is first asked for, and then kept."""

import copy
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pipeline.core.arrays import Dates, Floats, Ints, Mask
from pipeline.core.columnar import NO_ROW, invert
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
from pipeline.store.contents import Contents, Dots, Embeddings, Languages, Method
from pipeline.store.documents import Documents
from pipeline.store.embeddings import StoredEmbeddings
from pipeline.store.fields import Field
from pipeline.store.file import CONNECTIONS, CollectionFile
from pipeline.store.parts import Parts, beside
from pipeline.store.quantiser import Quantiser
from pipeline.store.questions import Questions
from pipeline.store.search_index import DOCUMENT_INDEX, STATEMENT_INDEX, SearchIndex
from pipeline.store.segments import Segment, Segments
from pipeline.store.upgrades import upgraded
from pipeline.store.vocabulary import Vocabulary
from pipeline.text.language import Language
from pipeline.topics.topic import Topics
from pipeline.topics.tree import tree_of_topics

if TYPE_CHECKING:
    from pipeline.store.fitted import Fitted
    from pipeline.text.terms import Terms

MANY_SEGMENTS = 10  # with more, each has one connection, because a process may keep only so many files open


class Collection:
    """`Contents` describes the tables. The length of a collection is its number of documents."""

    def __init__(self, path: Path, locate: Callable[[str], Path] | None = None) -> None:
        """`path` is the head. `locate` finds each of its parts by name; by default, they lie beside it."""
        self.file = self.model_file = CollectionFile(path)
        self.annotations = Annotations()
        self._head: Any = upgraded(self.file)
        self._tables: dict[str, Any] = {}
        self._locks: dict[str, threading.Lock] = {}
        self.parts: Parts | None = self._table(Parts, "parts")
        if self.parts:
            locate, names = locate or partial(beside, path), self.parts.segments
            connections = CONNECTIONS if len(names) <= MANY_SEGMENTS else 1
            self.model_file = CollectionFile(locate(self.parts.model), 1)
            self.segments = Segments([Segment(CollectionFile(locate(name), connections), name) for name in names])
        else:
            self.segments = Segments([Segment(self.file)])
        self.dates: Dates = self.segments.array("dates")
        self.documents = Documents(self.segments)
        self.search_index = SearchIndex(self.segments, DOCUMENT_INDEX)
        self.method: Method = self._table(Method, "method")
        self.language = Language(self.method.languages)
        self.read_options = ReadOptions.from_json(self._head.fact("read_options"))
        self.has_pictures: bool = self._head.fact("has_pictures")
        described = enumerate(self._head.fact("fields"))
        self.fields = {field["name"]: Field(index, **field, source=self.segments) for index, field in described}

    def __len__(self) -> int:
        return len(self.dates)

    @property
    def paths(self) -> list[Path]:
        """These are all of its files."""
        files = [self.file, self.model_file, *(segment.file for segment in self.segments)]
        return list(dict.fromkeys(file.path for file in files))

    def close(self) -> None:
        self.file.close()
        self.model_file.close()
        self.segments.close()

    def annotated(self, annotations: Annotations) -> "Collection":
        """Return the same file, and all that was read from it, with people's edits applied."""
        twin = copy.copy(self)
        twin.annotations = annotations
        for edited in ("topics", "found_topics", "topic_tree", "entities", "mapped", "voronoi", "_filed"):
            vars(twin).pop(edited, None)
        return twin

    def _table(self, kind: Callable[..., Any], name: str) -> Any:
        """Read a table of the head."""
        return self._kept(name, lambda: decode(kind, name, self._head))

    def _kept(self, name: str, read: Callable[[], Any]) -> Any:
        if name not in self._tables:
            with self._locks.setdefault(name, threading.Lock()):  # a view's panels all ask at once
                if name not in self._tables:
                    self._tables[name] = read()
        return self._tables[name]

    def fitted(self) -> "Fitted":
        from pipeline.store.fitted import Fitted  # it brings SciPy

        return decode(Fitted, "fitted", upgraded(self.model_file)) or Fitted()

    def contents(self, documents: Ints) -> Contents:
        """Read all that is stored of some documents, without what was fitted."""
        rows, corpus = self.statements.rows_of_all(documents), self.corpus(documents.tolist())
        new_rows, held = invert(rows, len(self.statements)), self.segments.holding(rows, self.segments.first_statements)
        periods = dict.fromkeys(period for segment, _, _ in held for period in segment.periods)
        return Contents(
            method=self.method,
            fitted=None,
            corpus=corpus,
            entities=self.entities.take(documents),
            timeline=self.timeline.take(documents),
            languages=None if self.languages is None else self.languages.take(documents),
            statements=self.statements.subset(rows),
            terms=self.terms.take(rows),
            embeddings=Embeddings(self.embeddings.of(rows)) if self.embeddings else None,
            links=self.segments.links(rows),
            dots=self.dots.take(rows),
            topics=self.topics.take(rows),
            frames={period: self.segments.frame(period).renumbered(new_rows) for period in periods},
            quantiser=self._table(Quantiser, "quantiser"),
            next_serial=self._head.fact("next_serial"),
        )

    # These have a row for each document.

    @property
    def timeline(self) -> Timeline:
        return self._table(Timeline, "timeline")

    @cached_property
    def entities(self) -> Entities:
        return edited_entities(self._kept("entities", self.segments.entities), self)

    @property
    def title_order(self) -> Ints:
        return self._kept("title_order", self.documents.title_order)

    @property
    def languages(self) -> Languages | None:
        return self._kept("languages", lambda: self.segments.table(Languages, "languages"))

    @property
    def source_columns(self) -> list[str]:
        return [name for name, field in self.fields.items() if not field.is_derived]

    def corpus(self, rows: Sequence[int] | None = None) -> Corpus:
        """Return all or some of the documents as they were read, to build from again."""
        fields: dict[str, list[str]] = {name: [] for name in self.source_columns}
        ids, titles, texts, pictures, answers = ([] for _ in range(5))
        for document in self.documents.read(rows):
            ids.append(document.id)
            titles.append(document.title)
            texts.append(document.text)
            pictures.append(document.picture)
            answers.append(document.answers)
            for name, cells in fields.items():
                cells.append(document.fields.get(name, ""))
        fields |= ({PICTURE: pictures} if self.has_pictures else {}) | ({ANSWERS: answers} if self.questions else {})
        dates = self.dates if rows is None else self.dates[np.array(rows, int)]
        return Corpus(ids, titles, texts, dates, fields, self.read_options, self._head.fact("titles_shape_map"))

    # These have a row for each statement, or refer to statements.

    @property
    def statements(self) -> Statements:
        return self.segments.statements

    @property
    def questions(self) -> Questions | None:
        """Only a collection whose text was joined from several columns has them."""
        return self._kept("questions", lambda: self.segments.questions(self.read_options.columns.text))

    @cached_property
    def statement_index(self) -> SearchIndex:
        return SearchIndex(self.segments, STATEMENT_INDEX if self.method.unit == "statement" else DOCUMENT_INDEX)

    @property
    def terms(self) -> "Terms":
        return self._kept("terms", self._read_terms)

    def _read_terms(self) -> "Terms":
        from pipeline.text.terms import Terms  # it brings SciPy

        first: Any = decode(Vocabulary, "terms", upgraded(self.model_file))
        later = self._table(Vocabulary, "later_terms") or Vocabulary([], [], np.zeros(0, bool))
        keys = first.keys + later.keys
        is_label_candidate = np.append(first.is_label_candidate, later.is_label_candidate)
        counts, focus = self.segments.counts(len(keys)), self._head.array("terms/focus")
        return Terms(counts, keys, first.shown + later.shown, is_label_candidate, focus)

    @cached_property
    def embeddings(self) -> StoredEmbeddings | None:
        has_any = self.segments.all[0].source.fact("embeddings") is not None
        return StoredEmbeddings(self.segments, self._table(Quantiser, "quantiser")) if has_any else None

    @property
    def serials(self) -> Ints:
        return self._kept("serials", lambda: self.segments.array("links/serials"))

    def neighbours_of(self, rows: Ints) -> Neighbours:
        """Return the rows of some statements' nearest neighbours. One that has been removed has a similarity of 0."""
        row_of_serial = self._kept("row_of_serial", lambda: invert(self.serials, self._head.fact("next_serial")))
        links = self.segments.links(rows)
        found = row_of_serial[links.neighbours]
        return Neighbours(found.clip(0), links.similarity * (found != NO_ROW))

    @property
    def dots(self) -> Dots:
        return self.annotations.coded.dots if self.annotations.coded else self._stored_dots

    @property
    def _stored_dots(self) -> Dots:
        return self._kept("dots", lambda: self.segments.table(Dots, "dots"))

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
        frame = self.segments.frame(self.timeline.periods[period])
        frame = frame.take(np.flatnonzero(members[frame.rows]))
        positions[frame.rows], members[frame.rows] = frame.positions, False
        if len(frame) and members.any():  # a dot that came later moves with the one beside it
            from scipy.spatial import KDTree

            beside = frame.rows[KDTree(self.positions[frame.rows]).query(positions[members])[1]]
            positions[members] = (positions[members] + positions[beside] - self.positions[beside]).clip(-1, 1)
        return positions

    @cached_property
    def voronoi(self) -> Voronoi:
        return voronoi(self.positions[self.mapped])

    @cached_property
    def topics(self) -> Topics:
        """These are the topics of the user's list if there is one, and otherwise those that were found."""
        coded = self.annotations.coded
        return coded.topics if coded and coded.topics else self.found_topics

    @cached_property
    def found_topics(self) -> Topics:
        paths = self._kept("paths", lambda: self.segments.array("topics/paths"))
        return self.annotations.topics.applied_to(replace(self._table(Topics, "topics"), paths=paths))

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
        tree, galaxy, stored = self._table(Tree, "hierarchy"), self._table(Galaxy, "galaxy"), self._stored_dots
        if not tree or not (later := self.mapped & ~stored.mapped).any():
            return tree, galaxy
        return with_later_dots(tree, galaxy, self.statements.document, np.flatnonzero(later))
