"""Write a collection file."""

import io
import json
import shutil
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import asdict
from itertools import chain, islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pipeline.core.periods import Timeline
from pipeline.core.tree import Tree
from pipeline.entities.entity import Entities
from pipeline.galaxy.layout import Galaxy
from pipeline.read.categories import FEW_NUMBERS, as_categories
from pipeline.read.corpus import Corpus
from pipeline.read.numbers import as_numbers
from pipeline.read.table import PICTURE
from pipeline.store.collection import Collection
from pipeline.store.format import SCHEMA
from pipeline.text.tokens import Tokens
from pipeline.topics.topic import Topics

if TYPE_CHECKING:  # it brings SciPy, which the web process does without
    from pipeline.text.terms import Terms

ROWS_AT_ONCE = 3000


class Writer:
    """Writes in a thread of its own, so that indexing goes on while the map is laid out.

    The file means nothing until `finish` returns, so it needs no journal.
    """

    def __init__(self, path: Path, extending: Collection | None = None) -> None:
        """With `extending`, that collection's documents and search index are already in the file."""
        self._thread = ThreadPoolExecutor(1)
        self._written: list[Future[Any]] = []
        self._first_row = len(extending) if extending else 0
        if extending:
            shutil.copyfile(extending.path, path)
        self._database = sqlite3.connect(path, check_same_thread=False)
        start = "DELETE FROM facts; DELETE FROM arrays;" if extending else SCHEMA
        self._database.executescript(
            f"PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; {start}"
        )

    def fact(self, name: str, value: object) -> None:
        self._insert("facts", [(name, json.dumps(value, ensure_ascii=False))])

    def array(self, name: str, array: np.ndarray) -> None:
        self._later(self._write_array, name, array)

    def documents(self, corpus: Corpus, tokens: Tokens) -> None:
        def fields(row: int) -> str:
            filled = {name: cells[row] for name, cells in corpus.fields.items() if cells[row]}
            return json.dumps(filled, ensure_ascii=False) if filled else "{}"

        rows = range(self._first_row, len(corpus))
        self._insert(
            "search (rowid, title, prose, asides)",
            ((row, *parts) for row, parts in enumerate(tokens.searchable(rows.start), rows.start)),
        )
        self._insert(
            "documents", ((row, corpus.ids[row], corpus.titles[row], fields(row), corpus.texts[row]) for row in rows)
        )
        self.fact("tokens", {"words": tokens.words, "stems": tokens.stems})
        self.array("tokens/stream", tokens.stream)
        self.array("tokens/bounds", tokens.bounds)
        self.array("dates", corpus.dates)
        names = [(title or text)[:60].casefold() for title, text in zip(corpus.titles, corpus.texts, strict=True)]
        self.array("title_order", np.array(sorted(range(len(corpus)), key=names.__getitem__), np.int32))
        self.fact("read_options", asdict(corpus.read_with))
        self.fact("titles_shape_map", corpus.titles_shape_map)
        self.fact("has_pictures", PICTURE in corpus.fields)
        self._fields(corpus)

    def terms(self, terms: "Terms") -> None:
        self.fact("terms", {"keys": terms.keys, "shown": terms.shown})
        self.array("terms/telling", terms.telling)
        self.array("terms/holders", np.bincount(terms.counts.indices, minlength=len(terms.keys)))
        self.array("terms/starts", terms.counts.indptr)
        self.array("terms/indices", terms.counts.indices.astype(np.min_scalar_type(len(terms.keys))))
        self.array("terms/counts", terms.counts.data.clip(max=255).astype(np.uint8))

    def entities(self, entities: Entities) -> None:
        self.fact("entities", {"keys": entities.keys, "aliases": entities.aliases})
        self.array("entities/entries", np.stack([entities.rows, entities.codes]))

    def timeline(self, timeline: Timeline) -> None:
        self.fact("timeline", {"unit": timeline.unit, "window": timeline.window, "periods": timeline.periods})
        self.array("periods", timeline.period_of)

    def topics(self, topics: Topics) -> None:
        listed = [asdict(topic) for topic in topics.by_id.values()]
        self.fact("topics", {"list": listed, "opening_level": topics.opening_level, "last_id": topics.last_id})
        self.array("topics/paths", topics.paths)
        self.array("topics/regions", topics.regions)

    def hierarchy(self, tree: Tree | None, galaxy: Galaxy | None) -> None:
        self.fact("hierarchy", tree and {"keys": tree.keys, "names": tree.names})
        if tree and galaxy:
            arrays = {"parents": tree.parents, "rows": tree.rows, "nodes": tree.nodes} | vars(galaxy)
            for name, array in arrays.items():
                self.array(f"hierarchy/{name}", array)

    def array_to_come(self, name: str, make: Callable[[], np.ndarray]) -> None:
        """It is worked out in the writer's thread, which is idle while the frames are relaxed."""
        self._later(lambda: self._write_array(name, make()))

    def finish(self) -> None:
        self._later(self._database.commit)
        for written in self._written:
            written.result()

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)
        self._database.close()

    def _later(self, write: Callable[..., object], *arguments: object) -> None:
        self._written.append(self._thread.submit(write, *arguments))

    def _insert(self, table: str, rows: Iterable[tuple[object, ...]]) -> None:
        """Many rows to a statement: between statements, this thread must wait its turn for the interpreter."""

        def write(remaining: Iterator[tuple[object, ...]]) -> None:
            while batch := list(islice(remaining, ROWS_AT_ONCE)):
                places = ",".join([f"({','.join('?' * len(batch[0]))})"] * len(batch))
                self._database.execute(f"INSERT INTO {table} VALUES {places}", list(chain.from_iterable(batch)))

        self._later(write, iter(rows))

    def _write_array(self, name: str, array: np.ndarray) -> None:
        """In NumPy's own file format, and straight into the row, so that no copy is made."""
        array, header = np.ascontiguousarray(array), io.BytesIO()
        np.lib.format.write_array_header_1_0(header, np.lib.format.header_data_from_array_1_0(array))
        added = self._database.execute(
            "INSERT INTO arrays VALUES (?, zeroblob(?))", (name, header.tell() + array.nbytes)
        )
        with self._database.blobopen("arrays", "npy", added.lastrowid or 0) as blob:
            blob.write(header.getvalue())
            blob.write(array.reshape(-1).view(np.uint8).data)

    def _fields(self, corpus: Corpus) -> None:
        described = []
        for index, name in enumerate(corpus.filters):
            cells, is_path = corpus.fields[name], corpus.read_with.columns.hierarchy == (name,)
            numbers = None if is_path else as_numbers(cells)
            values = 0
            if numbers is not None:
                self.array(f"fields/{index}/numbers", numbers)
            if numbers is None or len(np.unique(numbers)) <= FEW_NUMBERS:
                categories = as_categories(cells, is_path)
                values = len(categories.values)
                self.fact(f"fields/{index}/values", categories.values)
                self.array(f"fields/{index}/entries", np.stack([categories.rows, categories.codes]))
            described.append({"name": name, "is_number": numbers is not None, "values": values})
        self.fact("fields", described)
