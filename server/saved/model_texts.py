"""Keep what a language model has written in the catalog, for as long as the documents that it was written from."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sql

from pipeline.store.collection import Collection
from pipeline.store.documents import Document
from server import catalog
from server.catalog.tables import model_texts


@dataclass(frozen=True)
class ModelText:
    model: str
    sources: dict[str, str]
    """The digest of every document that the model was shown a part of, by the document's id."""
    content: Any
    """Anything that JSON can hold."""
    created: float


def digest_of(document: Document) -> str:
    return hashlib.sha256(json.dumps([document.title, document.text]).encode()).hexdigest()[:24]


def find(name: str, subject: str, readable: Collection) -> ModelText | None:
    """Return the text about a subject, but only if all of its sources are in `readable`, word for word."""
    query = sql.select(*model_texts.c["model", "sources", "content", "created"])
    with catalog.transaction() as stored:
        row = stored.execute(query.filter_by(collection=name, subject=subject)).first()
    if not row or not _has_all(readable, sources := json.loads(row.sources)):
        return None
    return ModelText(row.model, sources, json.loads(row.content), row.created)


def store(name: str, subject: str, text: ModelText) -> None:
    row = vars(text) | {"sources": json.dumps(text.sources), "content": json.dumps(text.content)}
    with catalog.lock(f"model texts {name}"), catalog.transaction() as changes:
        changes.execute(model_texts.delete().filter_by(collection=name, subject=subject))
        changes.execute(model_texts.insert().values(collection=name, subject=subject, **row))


def delete(name: str, subject: str) -> None:
    with catalog.transaction() as changes:
        changes.execute(model_texts.delete().filter_by(collection=name, subject=subject))


def prune(name: str, whole: Collection) -> None:
    """Delete every text that has a source which was removed from the collection, or reworded."""
    with catalog.transaction() as stored:
        rows = stored.execute(sql.select(*model_texts.c["subject", "sources"]).filter_by(collection=name)).all()
    for subject, sources in rows:
        if not _has_all(whole, json.loads(sources)):
            delete(name, subject)


def _has_all(collection: Collection, sources: dict[str, str]) -> bool:
    rows = collection.documents.with_ids(list(sources)).nonzero()[0].tolist()
    return {document.id: digest_of(document) for document in collection.documents.read(rows)} == sources
