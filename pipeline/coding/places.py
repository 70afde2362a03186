"""Go between a statement's row, which any addition may change, and its `Place`, which lasts."""

import hashlib
from collections.abc import Sequence

import numpy as np

from pipeline.coding.topic_list import Place
from pipeline.core.arrays import Ints
from pipeline.core.columnar import NO_ROW
from pipeline.store.collection import Collection
from pipeline.store.documents import Document


def places_of(collection: Collection, rows: Sequence[int]) -> tuple[Place, ...]:
    table = collection.statements
    documents = collection.documents.read(table.document[list(rows)].tolist())
    return tuple(
        Place(own.id, _statement_digest(collection, row, own), int(table.start[row]), int(table.end[row]))
        for row, own in zip(rows, documents, strict=True)
    )


def document_place(document_id: str, title: str, text: str) -> Place:
    return Place(document_id, _digest(text or title))


def statement_rows(collection: Collection, places: Sequence[Place]) -> Ints:
    """Return the row of each place's statement, or `NO_ROW` if its words are gone."""
    documents = _documents(collection, places)
    rows = [
        _row_in(collection, documents[each.document], each) if each.document in documents else NO_ROW for each in places
    ]
    if NO_ROW not in rows:
        return np.array(rows, int)
    table = collection.statements
    digests = [
        _statement_digest(collection, row, own) for own in collection.documents.read() for row in table.rows_of(own.row)
    ]
    return _with_moved(rows, places, digests)


def document_rows(collection: Collection, places: Sequence[Place]) -> Ints:
    """Return the row of each place's document, or `NO_ROW` if it is gone or has other words."""
    known = {(own.id, _digest(own.text or own.title)): own.row for own in _documents(collection, places).values()}
    rows = [known.get((place.document, place.digest), NO_ROW) for place in places]
    if NO_ROW not in rows:
        return np.array(rows, int)
    return _with_moved(rows, places, [_digest(own.text or own.title) for own in collection.documents.read()])


def _with_moved(rows: list[int], places: Sequence[Place], digests: list[str]) -> Ints:
    """Find lost words under another id, as when ids are row numbers, if they stand in just one row that is free."""
    only: dict[str, int] = {}
    taken = set(rows)
    for row, digest in enumerate(digests):
        only[digest] = NO_ROW if digest in only or row in taken else row
    return np.array(
        [only.get(each.digest, row) if row == NO_ROW else row for row, each in zip(rows, places, strict=True)]
    )


def _documents(collection: Collection, places: Sequence[Place]) -> dict[str, Document]:
    wanted = collection.documents.with_ids(list({place.document for place in places}))
    return {document.id: document for document in collection.documents.read(np.flatnonzero(wanted).tolist())}


def _row_in(collection: Collection, document: Document, place: Place) -> int:
    table = collection.statements
    rows = table.rows_of(document.row)
    # A rebuild may have cut the text in other places, so the statement that overlaps most stands for the old one.
    if place.end and _digest(document.text[place.start : place.end]) == place.digest:
        overlaps = table.end[rows].astype(int).clip(max=place.end) - table.start[rows].astype(int).clip(place.start)
        return int(rows[overlaps.argmax()])
    return next((int(row) for row in rows if _statement_digest(collection, row, document) == place.digest), NO_ROW)


def _statement_digest(collection: Collection, row: int, document: Document) -> str:
    return _digest(collection.statements.text(row, document.title, document.text) or document.title)


def _digest(text: str) -> str:
    return hashlib.blake2b(" ".join(text.split()).encode(errors="replace"), digest_size=8).hexdigest()
