"""Serve and store selections, their words, and designs."""

from dataclasses import asdict

from flask import Response, abort, jsonify, request

from pipeline.query.cloud import WORDS, cloud_words
from pipeline.query.entities import statements_naming
from pipeline.query.words import statements_with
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
    sent_statements,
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
    return save_selection(name, collection, sent_statements(collection))


@routes.post(f"{COLLECTION}/words")
@requires(Role.ANONYMOUS)
def words_of(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return jsonify([asdict(word) for word in cloud_words(collection, sent_statements(collection))])


@routes.get(f"{COLLECTION}/holders")
@requires(Role.ANONYMOUS)
def word_statements(name: str, version: str) -> Response:
    """For each `word`, and then each `entity`, send one bit a statement: whether it contains it."""
    collection = open_version(name, version)
    words, entities = (request.args.getlist(key)[:WORDS] for key in ("word", "entity"))
    code_of = collection.entities.code_of
    by_entity = (statements_naming(collection, [code_of[key]] if key in code_of else []) for key in entities)
    return cacheable(as_bits(*statements_with(collection, words), *by_entity))


@routes.post(f"{COLLECTION}/designs")
@requires(Role.EDITOR)
def store_design(name: str, version: str) -> Response:
    open_version(name, version)
    return jsonify(designs.save(visible_collections.get(name).name, request.get_data()))


@routes.get(f"{COLLECTION}/designs/<key>")
@requires(Role.ANONYMOUS)
def design(name: str, version: str, key: str) -> Response:
    return cacheable(jsonify(open_version(name, version).annotations.link_state("design", key) or abort(404)))
