"""Read a collection's documents, by row or by id."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import Mask
from pipeline.read.table import ANSWERS, PICTURE
from pipeline.store.file import CollectionFile
from pipeline.text.snippets import opening

_SELECT = "SELECT row, id, title, text, fields FROM documents WHERE row IN (SELECT value FROM json_each(?))"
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
    answers: str = ""
    """Where the answer to each question starts, as `answer_spans` reads it."""

    @property
    def heading(self) -> str:
        """The title, or else the opening words."""
        return self.title or opening(self.text, _OPENING_CHARACTERS) or "(empty)"


class Documents:
    def __init__(self, file: CollectionFile, count: int) -> None:
        self._file, self._count = file, count

    def __getitem__(self, row: int) -> Document:
        return next(self.read([row]))

    def read(self, rows: Sequence[int] | None = None) -> Iterator[Document]:
        """Yield the documents at `rows` in that order, or else all of them."""
        rows = range(self._count) if rows is None else rows
        for start in range(0, len(rows), _ROWS_AT_ONCE):
            wanted = list(map(int, rows[start : start + _ROWS_AT_ONCE]))
            by_row = {stored[0]: _document(*stored) for stored in self._file.select(_SELECT, json.dumps(wanted))}
            yield from map(by_row.__getitem__, wanted)

    def rows_by_id(self) -> dict[str, int]:
        # This reads only the index of ids, which is far smaller than the table.
        return dict(self._file.select("SELECT id, row FROM documents"))

    def row_of(self, document_id: str) -> int | None:
        found = self._file.select("SELECT row FROM documents WHERE id = ?", document_id)
        return int(found[0][0]) if found else None

    def with_ids(self, ids: Sequence[str]) -> Mask:
        query = "SELECT row FROM documents WHERE id IN (SELECT value FROM json_each(?))"
        return np.bincount(np.array(self._file.select(query, json.dumps(ids)), int).ravel(), minlength=self._count) > 0

    def ids_of(self, documents: Mask) -> list[str]:
        return [document_id for document_id, row in self.rows_by_id().items() if documents[row]]


def _document(row: int, document_id: str, title: str, text: str, stored_fields: str) -> Document:
    fields = json.loads(stored_fields)
    return Document(row, document_id, title, text, fields, fields.pop(PICTURE, ""), fields.pop(ANSWERS, ""))
