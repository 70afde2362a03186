"""Write a collection's contents to a file. No other code writes one."""

import io
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import asdict, fields, is_dataclass
from pathlib import Path
from typing import Any

import numpy as np

from pipeline.read.corpus import Corpus
from pipeline.read.table import PICTURE
from pipeline.store.codec import encode
from pipeline.store.contents import Contents
from pipeline.store.fields import encode_fields
from pipeline.store.format import PAGE_SIZE, SCHEMA
from pipeline.store.questions import find_questions
from pipeline.store.search_index import extend_indexes, insert

_TITLE_CHARACTERS = 60  # enough to sort by


def write(contents: Contents, path: Path, extends: Path | None = None) -> None:
    """Write `contents` to `path`. The file means nothing until this returns, so it has no journal.

    `extends` is a file that holds the first of the documents, unchanged. They are not stored and indexed again.
    """
    if extends:
        shutil.copyfile(extends, path)
    elif contents.search_index:
        path.write_bytes(contents.search_index)
    with closing(sqlite3.connect(path)) as database:
        database.executescript(f"PRAGMA page_size = {PAGE_SIZE}; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF")
        database.executescript(f"{SCHEMA} DELETE FROM facts; DELETE FROM arrays;")
        extend_indexes(database, contents.tokens, contents.statement_tokens)
        _extend_documents(database, contents.corpus)
        facts, arrays = _encode_corpus(contents)
        arrays |= {f"frames/{period}": positions for period, positions in contents.frames.items()}
        for each in fields(contents):
            if is_dataclass(table := getattr(contents, each.name)) and table is not contents.corpus:
                facts[each.name], own_arrays = encode(each.name, table)
                arrays |= own_arrays
        insert(database, "facts", ((name, json.dumps(fact, ensure_ascii=False)) for name, fact in facts.items()))
        for name, array in arrays.items():
            _write_array(database, name, array)
        database.commit()


def _extend_documents(database: sqlite3.Connection, corpus: Corpus) -> None:
    def record(row: int) -> tuple[object, ...]:
        filled = {name: cells[row] for name, cells in corpus.fields.items() if cells[row]}
        as_json = json.dumps(filled, ensure_ascii=False) if filled else "{}"
        return row, corpus.ids[row], corpus.titles[row], as_json, corpus.texts[row]

    [(first,)] = database.execute("SELECT count(*) FROM documents")
    insert(database, "documents", map(record, range(first, len(corpus))))


def _encode_corpus(contents: Contents) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Return the facts and arrays for all of the corpus that is not in the `documents` table."""
    corpus, languages = contents.corpus, contents.languages
    facts, arrays = encode_fields(corpus, {"language": languages.names.tolist()} if languages else {})
    facts["read_options"] = asdict(corpus.read_with)
    facts["titles_shape_map"] = corpus.titles_shape_map
    facts["has_pictures"] = PICTURE in corpus.fields
    if questions := find_questions(corpus, contents.statements):
        facts["questions"], own_arrays = encode("questions", questions)
        arrays |= own_arrays
    headings = [
        (title or text)[:_TITLE_CHARACTERS].casefold() for title, text in zip(corpus.titles, corpus.texts, strict=True)
    ]
    arrays["title_order"] = np.array(sorted(range(len(corpus)), key=headings.__getitem__), np.int32)
    arrays["dates"] = corpus.dates
    return facts, arrays


def _write_array(database: sqlite3.Connection, name: str, array: np.ndarray) -> None:
    """Write NumPy's own file format straight into the row, so that no copy is made."""
    array, header = np.ascontiguousarray(array), io.BytesIO()
    np.lib.format.write_array_header_1_0(header, np.lib.format.header_data_from_array_1_0(array))
    added = database.execute("INSERT INTO arrays VALUES (?, zeroblob(?))", (name, header.tell() + array.nbytes))
    with database.blobopen("arrays", "npy", added.lastrowid or 0) as blob:
        blob.write(header.getvalue())
        blob.write(array.reshape(-1).view(np.uint8).data)
