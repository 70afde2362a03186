"""What the Cards view needs: documents with their entities, and the board."""

import numpy as np
from flask import Response, abort, jsonify, request

from pipeline.core.errors import UserError
from pipeline.query.listing import day_of, ordered_rows
from pipeline.query.named import annotated, commonest, keys_in
from server import boards, library
from server.access import shelf
from server.access.visitor import is_editor
from server.routes.blueprint import (
    COLLECTION,
    asked_view,
    lasting,
    open_version,
    routes,
    sent_documents,
    stash_selection,
)

MOST_GLYPHS = 5000  # the twin of MOST_GLYPHS in assets/js/cards/table.js
LONGEST_TEXT = 40_000
MOST_ENTITIES = 200


@routes.get(f"{COLLECTION}/card")
def card(name: str, version: str) -> Response:
    view = asked_view(name, version)
    row = view.collection.documents.row_of(request.args.get("id", ""))
    document = view.collection.documents[row] if row is not None else abort(404)
    cut = [["… Open it in the list to read on.", False, ""]] * (len(document.text) > LONGEST_TEXT)
    about = {
        "row": row,
        "title": document.heading,
        "date": day_of(view.collection, document.row),
        "picture": document.picture,
    }
    parts = {
        "entities": keys_in(view.collection, document.row),
        "pieces": [*annotated(view, document, LONGEST_TEXT), *cut],
    }
    return lasting(jsonify(about | parts))


@routes.post(f"{COLLECTION}/entities")
def entities_of(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return jsonify(commonest(collection, sent_documents(collection), MOST_ENTITIES))


@routes.post(f"{COLLECTION}/best")
def best(name: str, version: str) -> Response:
    """Store as many of the view's first documents as the Cards view can hold."""
    view = asked_view(name, version)
    rows = ordered_rows(view)
    first = np.bincount(rows[view.collection.mapped[rows]][:MOST_GLYPHS], minlength=len(view.collection)) > 0
    return stash_selection(name, view.collection, first)


@routes.post(f"{COLLECTION}/boards")
def store_board(name: str, version: str) -> Response:
    """An editor's becomes the one that the collection opens with. A reader's is only in their link."""
    entry = shelf.get(name)
    if entry.excerpt:
        raise UserError("Groups cannot be saved by someone who sees only a part of the collection.")
    key = boards.save(entry.name, open_version(name, version), request.get_data())
    if is_editor():
        library.update(entry.name, board=key)
    return jsonify(key)


@routes.get(f"{COLLECTION}/boards/<key>")
def board(name: str, version: str, key: str) -> Response:
    return lasting(jsonify(boards.load(open_version(name, version), key) or abort(404)))
