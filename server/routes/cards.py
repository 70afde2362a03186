"""Serve the Cards view: documents with their entities, and boards."""

import numpy as np
from flask import Response, abort, jsonify, request

from pipeline.core.columnar import NO_ROW
from pipeline.core.errors import UserError
from pipeline.query.documents import day_of
from pipeline.query.entities import annotated, commonest, keys_in
from pipeline.query.sampling import fitting_extra_dots
from server.access import visible_collections
from server.access.roles import Role, requires
from server.access.visitor import is_editor
from server.collections import editing
from server.queries.listing import ordered_rows, wanted_phrases
from server.routes.blueprint import (
    COLLECTION,
    cacheable,
    open_version,
    requested_dots,
    requested_view,
    routes,
    save_selection,
    sent_statements,
)
from server.saved import boards

MOST_GLYPHS = 5000  # the twin of MAX_GLYPHS in assets/js/cards/cards-view.js
LONGEST_TEXT = 40_000
MOST_ENTITIES = 200


@routes.get(f"{COLLECTION}/card")
@requires(Role.ANONYMOUS)
def card(name: str, version: str) -> Response:
    view = requested_view(name, version)
    row = view.collection.documents.row_of(request.args.get("id", ""))
    document = view.collection.documents[row] if row is not None else abort(404)
    cut = [["… Open it in the list to read on.", False, ""]] if len(document.text) > LONGEST_TEXT else []
    own = np.flatnonzero(requested_dots(view.collection).documents == document.row)
    about = {
        "row": int(own[0]) if len(own) else NO_ROW,
        "title": document.heading,
        "date": day_of(view.collection, document.row),
        "picture": document.picture,
    }
    content = {
        "entities": keys_in(view.collection, document.row),
        "pieces": [*annotated(view.collection, document, LONGEST_TEXT, wanted_phrases(view)), *cut],
    }
    return cacheable(jsonify(about | content))


@routes.post(f"{COLLECTION}/entities")
@requires(Role.ANONYMOUS)
def entities_of(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return jsonify(commonest(collection, sent_statements(collection), MOST_ENTITIES))


@routes.post(f"{COLLECTION}/best")
@requires(Role.ANONYMOUS)
def best(name: str, version: str) -> Response:
    """Store as many of the view's first documents as the Cards view can hold."""
    view = requested_view(name, version)
    collection, chosen, rows = view.collection, view.chosen(), ordered_rows(view)
    has_dots = collection.statements.documents_with(chosen & collection.mapped)
    first = np.zeros(len(collection), bool)
    first[fitting_extra_dots(collection, rows[has_dots[rows]][:MOST_GLYPHS])] = True
    return save_selection(name, collection, chosen & collection.statements.of_documents(first))


@routes.post(f"{COLLECTION}/boards")
@requires(Role.ANONYMOUS)
def store_board(name: str, version: str) -> Response:
    """Store a board. An editor's becomes the one that the collection opens with; a reader's is only in their link."""
    entry = visible_collections.get(name)
    if entry.subset:
        raise UserError("Groups cannot be saved by someone who sees only a part of the collection.")
    collection = open_version(name, version)
    key = boards.save(entry.name, collection, request.get_data(), requested_dots(collection).documents)
    if is_editor():
        editing.update(entry.name, board=key)
    return jsonify(key)


@routes.get(f"{COLLECTION}/boards/<key>")
@requires(Role.ANONYMOUS)
def board(name: str, version: str, key: str) -> Response:
    collection = open_version(name, version)
    return cacheable(jsonify(boards.load(collection, key, requested_dots(collection).documents) or abort(404)))
