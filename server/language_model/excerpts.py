"""Choose the excerpts to send. They are all that a model ever learns of a collection."""

import hashlib
import json
import time
from dataclasses import dataclass
from typing import Any

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.query.quotes import sample_statements
from pipeline.query.statements import quotes
from pipeline.store.collection import Collection
from pipeline.text.snippets import opening
from server.collections import library
from server.language_model.service import Service
from server.saved import model_texts
from server.saved.model_texts import ModelText

LONGEST_EXCERPT = 400  # characters; twenty of them and an answer fit a context of 4,096 tokens


@dataclass(frozen=True)
class Excerpt:
    document_id: str
    digest: str
    text: str


def excerpts_of(collection: Collection, statements: Mask, most: int) -> list[Excerpt]:
    """Return a random sample of statements from different documents. The same statements give the same sample."""
    rows = sample_statements(collection, statements & collection.mapped, most)
    documents = collection.documents.read(collection.statements.document[rows].tolist())
    return [
        Excerpt(document.id, model_texts.digest_of(document), opening(" ".join(text.split()), LONGEST_EXCERPT))
        for document, text in zip(documents, quotes(collection, rows), strict=True)
    ]


def as_material(excerpts: list[Excerpt]) -> str:
    """Number the excerpts from 1, in JSON, so that no text can pose as another excerpt. Documents' ids are left out."""
    numbered = [{"excerpt": number, "text": each.text} for number, each in enumerate(excerpts, 1)]
    return json.dumps(numbered, ensure_ascii=False)


def fingerprint(service: Service, excerpts: list[Excerpt]) -> str:
    """Identify what would be sent, and where."""
    return hashlib.sha256(json.dumps([service.host, service.model, as_material(excerpts)]).encode()).hexdigest()[:24]


def check_agreed(service: Service, excerpts: list[Excerpt], agreed: str) -> None:
    """Refuse to send anything but what the editor was shown, whose fingerprint is `agreed`."""
    if fingerprint(service, excerpts) != agreed:
        raise UserError("The topics or the settings have changed, so nothing was sent. Close this and look again.")
    if not excerpts:
        raise UserError("There is no text to send.")


def keep(name: str, subject: str, service: Service, excerpts: list[Excerpt], content: Any) -> None:
    """Store what the model wrote from some excerpts, unless one of their documents was removed while it wrote."""
    sources = {each.document_id: each.digest for each in excerpts}
    model_texts.store(name, subject, ModelText(service.model, sources, content, time.time()))
    if not model_texts.find(name, subject, library.get(name).as_built()):
        model_texts.delete(name, subject)
