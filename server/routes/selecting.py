"""Serve and store selections, their words, and designs."""

from dataclasses import asdict

from flask import Response, abort, jsonify, request

from pipeline.query.cloud import WORDS, cloud_words
from pipeline.query.words import documents_with
from server.access import visible_collections
from server.access.roles import Role, requires
from server.routes.blueprint import (
    COLLECTION,
    as_bits,
    cacheable,
    open_version,
    requested_view,
    routes,
    save_selection,
    sent_documents,
)
from server.saved import designs


@routes.get(f"{COLLECTION}/selected")
@requires(Role.ANONYMOUS)
def selected(name: str, version: str) -> Response:
    return cacheable(as_bits(requested_view(name, version).selected()))


@routes.post(f"{COLLECTION}/selections")
@requires(Role.ANONYMOUS)
def store_selection(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return save_selection(name, collection, sent_documents(collection))


@routes.post(f"{COLLECTION}/words")
@requires(Role.ANONYMOUS)
def words_of(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return jsonify([asdict(word) for word in cloud_words(collection, sent_documents(collection))])


@routes.get(f"{COLLECTION}/holders")
@requires(Role.ANONYMOUS)
def word_documents(name: str, version: str) -> Response:
    """For each `word`, and then each `entity`, send one bit a document: whether it contains it."""
    collection = open_version(name, version)
    words, entities = (request.args.getlist(key)[:WORDS] for key in ("word", "entity"))
    by_entity = (
        collection.entities.holding([collection.entities.code_of.get(key, -1)], len(collection)) for key in entities
    )
    return cacheable(as_bits(*documents_with(collection, words), *by_entity))


@routes.post(f"{COLLECTION}/designs")
@requires(Role.EDITOR)
def store_design(name: str, version: str) -> Response:
    open_version(name, version)
    return jsonify(designs.save(visible_collections.get(name).name, request.get_data()))


@routes.get(f"{COLLECTION}/designs/<key>")
@requires(Role.ANONYMOUS)
def design(name: str, version: str, key: str) -> Response:
    return cacheable(jsonify(open_version(name, version).annotations.stashed("design", key) or abort(404)))
