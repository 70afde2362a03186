"""Selections, their words, and designs."""

from dataclasses import asdict

from flask import Response, abort, jsonify, request

from pipeline.query.cloud import WORDS, cloud_words
from pipeline.query.words import documents_with
from server import designs
from server.access import shelf
from server.routes.blueprint import (
    COLLECTION,
    as_bits,
    asked_view,
    lasting,
    open_version,
    routes,
    sent_documents,
    stash_selection,
)


@routes.get(f"{COLLECTION}/selected")
def selected(name: str, version: str) -> Response:
    return lasting(as_bits(asked_view(name, version).selected()))


@routes.post(f"{COLLECTION}/selections")
def store_selection(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return stash_selection(name, collection, sent_documents(collection))


@routes.post(f"{COLLECTION}/words")
def words_of(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return jsonify([asdict(word) for word in cloud_words(collection, sent_documents(collection))])


@routes.get(f"{COLLECTION}/holders")
def holders_of(name: str, version: str) -> Response:
    """For each `word`, and then each `entity`, one bit a document."""
    collection = open_version(name, version)
    words, entities = (request.args.getlist(key)[:WORDS] for key in ("word", "entity"))
    named = (
        collection.entities.holding([collection.entities.code_of.get(key, -1)], len(collection)) for key in entities
    )
    return lasting(as_bits(*documents_with(collection, words), *named))


@routes.post(f"{COLLECTION}/designs")
def store_design(name: str, version: str) -> Response:
    open_version(name, version)
    return jsonify(designs.save(shelf.get(name).name, request.get_data()))


@routes.get(f"{COLLECTION}/designs/<key>")
def design(name: str, version: str, key: str) -> Response:
    return lasting(jsonify(open_version(name, version).annotations.stashed("design", key) or abort(404)))
