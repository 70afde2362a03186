"""Write a collection file."""

import json
import sqlite3
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

import numpy as np

from pipeline.periods import Timeline
from pipeline.read.corpus import Corpus
from pipeline.store.facets import FEW_NUMBERS, as_categories, as_numbers
from pipeline.store.format import SCHEMA, pack_array
from pipeline.text.terms import Terms
from pipeline.topics.topic import Topics


class Writer:
    """The file means nothing until `finish` returns, so it needs no journal."""

    def __init__(self, path: Path) -> None:
        self.database = sqlite3.connect(path)
        self.database.executescript(f"PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; {SCHEMA}")

    def fact(self, name: str, value: object) -> None:
        self.database.execute("INSERT INTO facts VALUES (?, ?)", (name, json.dumps(value, ensure_ascii=False)))

    def array(self, name: str, array: np.ndarray) -> None:
        self.database.execute("INSERT INTO arrays VALUES (?, ?)", (name, pack_array(array)))

    def documents(self, corpus: Corpus) -> None:
        def fields(row: int) -> str:
            filled = {name: cells[row] for name, cells in corpus.fields.items() if cells[row]}
            return json.dumps(filled, ensure_ascii=False) if filled else "{}"

        rows = range(len(corpus))
        self.database.executemany(
            "INSERT INTO documents VALUES (?, ?, ?, ?, ?)",
            zip(rows, corpus.ids, corpus.titles, map(fields, rows), corpus.texts, strict=True),
        )
        self.array("dates", corpus.dates)
        names = [(title or text)[:60].casefold() for title, text in zip(corpus.titles, corpus.texts, strict=True)]
        self.array("title_order", np.array(sorted(rows, key=names.__getitem__), np.int32))
        self.fact("read_options", asdict(corpus.read_with))
        self.fact("titles_shape_map", corpus.titles_shape_map)
        self._fields(corpus)

    def search_index(self, parts: Iterable[list[str]]) -> None:
        self.database.executemany(
            "INSERT INTO search (rowid, title, prose, asides) VALUES (?, ?, ?, ?)",
            ((row, *texts) for row, texts in enumerate(parts)),
        )

    def terms(self, terms: Terms) -> None:
        self.fact("terms", {"keys": terms.keys, "shown": terms.shown})
        self.array("terms/telling", terms.telling)
        self.array("terms/holders", np.bincount(terms.counts.indices, minlength=len(terms.keys)))
        self.array("terms/starts", terms.counts.indptr)
        self.array("terms/indices", terms.counts.indices.astype(np.min_scalar_type(len(terms.keys))))
        self.array("terms/counts", terms.counts.data.clip(max=255).astype(np.uint8))

    def timeline(self, timeline: Timeline) -> None:
        self.fact("timeline", {"unit": timeline.unit, "window": timeline.window, "periods": timeline.periods})
        self.array("periods", timeline.period_of)

    def topics(self, topics: Topics) -> None:
        listed = [asdict(topic) for topic in topics.by_id.values()]
        self.fact("topics", {"list": listed, "opening_level": topics.opening_level, "last_id": topics.last_id})
        self.array("topics/paths", topics.paths)
        self.array("topics/regions", topics.regions)

    def finish(self) -> None:
        self.database.commit()

    def close(self) -> None:
        self.database.close()

    def _fields(self, corpus: Corpus) -> None:
        described = []
        for index, (name, cells) in enumerate(corpus.fields.items()):
            is_path = name in corpus.read_with.columns.hierarchy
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
