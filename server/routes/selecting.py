"""Serve and store selections, their words, and designs."""

from dataclasses import asdict

import numpy as np
from flask import Response, abort, jsonify, request

from pipeline.core.columnar import NO_ROW
from pipeline.query.areas import statements_in
from pipeline.query.cloud import WORDS, cloud_words
from pipeline.query.entities import rows_naming
from pipeline.query.selections import MODES, combined
from pipeline.query.words import statements_with
from server.access import visible_collections
from server.access.roles import Role, requires
from server.links.view import View
from server.queries.dots import area_of, is_galaxy
from server.routes.blueprint import (
    COLLECTION,
    as_bits,
    as_dots,
    cacheable,
    open_version,
    requested_dots,
    requested_view,
    routes,
    save_selection,
    sent_statements,
)
from server.saved import designs


@routes.get(f"{COLLECTION}/selected")
@requires(Role.ANONYMOUS)
def selected(name: str, version: str) -> Response:
    view = requested_view(name, version)
    return cacheable(as_dots(view.collection, view.selected()))


@routes.post(f"{COLLECTION}/selections")
@requires(Role.ANONYMOUS)
def store_selection(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return save_selection(name, collection, sent_statements(collection))


@routes.post(f"{COLLECTION}/selections/<mode>")
@requires(Role.ANONYMOUS)
def change_selection(name: str, version: str, mode: str) -> Response:
    """Change the view's selection, for a browser that has only a sample. Answer with its key, or with "" for none.

    What was picked is a `folder`, or the shown statements in a `box`, whose cells are the body's bits, or else dots.
    """
    view = requested_view(name, version) if mode in MODES else abort(404)
    collection = view.collection
    shown = view.shown() & collection.mapped
    if box := request.args.get("box"):
        cells = np.unpackbits(np.frombuffer(request.get_data(), np.uint8), bitorder="little") > 0
        picked = statements_in(collection, area_of(box, cells), shown, is_galaxy(view))
    elif folder := request.args.get("folder"):
        region = View.from_pairs(collection, [("in", folder)])
        picked = abort(404) if region.dropped else region.selected()
    else:
        picked = sent_statements(collection)
    if view.has_selection:
        earlier = view.selected()
    elif mode == "subtract":  # with nothing selected, that leaves all the rest
        earlier = shown
    else:
        earlier = np.zeros_like(shown)
    changed = combined(earlier, picked, mode)
    return save_selection(name, collection, changed) if changed.any() else jsonify("")


@routes.post(f"{COLLECTION}/words")
@requires(Role.ANONYMOUS)
def words_of(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return jsonify([asdict(word) for word in cloud_words(collection, sent_statements(collection))])


@routes.get(f"{COLLECTION}/holders")
@requires(Role.ANONYMOUS)
def word_statements(name: str, version: str) -> Response:
    """For each `word`, and then each `entity`, send one bit a dot: whether it contains it."""
    collection = open_version(name, version)
    words, entities = (request.args.getlist(key)[:WORDS] for key in ("word", "entity"))
    code_of, rows = collection.entities.code_of, requested_dots(collection).rows
    by_word = (holds & (rows != NO_ROW) for holds in statements_with(collection, words, rows.clip(0)))
    by_entity = (np.isin(rows, rows_naming(collection, code_of[key]) if key in code_of else []) for key in entities)
    return cacheable(as_bits(*by_word, *by_entity))


@routes.post(f"{COLLECTION}/designs")
@requires(Role.EDITOR)
def store_design(name: str, version: str) -> Response:
    open_version(name, version)
    return jsonify(designs.save(visible_collections.get(name).name, request.get_data()))


@routes.get(f"{COLLECTION}/designs/<key>")
@requires(Role.ANONYMOUS)
def design(name: str, version: str, key: str) -> Response:
    return cacheable(jsonify(open_version(name, version).annotations.link_state("design", key) or abort(404)))
