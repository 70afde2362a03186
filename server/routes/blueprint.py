"""Routes share these helpers, which find the request's collection and view, and pack responses."""

import numpy as np
from flask import Blueprint, Response, jsonify, request
from sqlalchemy.exc import OperationalError

from pipeline.core.arrays import Mask
from pipeline.core.errors import UserError
from pipeline.query.selections import pack_selection
from pipeline.store.collection import Collection
from server.access import visible_collections
from server.collections import library
from server.jobs import subsets
from server.links.view import View
from server.queries.dots import DrawnDots, dots_of
from server.saved import link_state

routes = Blueprint("textonic", __name__)
NO_DATABASE = "The database cannot be reached. Try again in a moment."
COLLECTION = "/api/c/<name>/<version>"
SAMPLE = "sample"  # the key that assets/js/api.js adds to the requests of a large collection


class OutdatedVersion(UserError):
    def __init__(self) -> None:
        super().__init__("This collection has been updated. Reload the page to see the new version.")


def open_version(name: str, version: str) -> Collection:
    """Open a collection, or raise OutdatedVersion if its rows have changed since the page was loaded."""
    entry = visible_collections.get(name)
    if entry.rows_version != version.partition("-")[0]:
        raise OutdatedVersion
    subsets.wait_until_ready(entry)
    return entry.open()


def requested_view(name: str, version: str) -> View:
    """Parse the request's query string as a view of the collection."""
    pairs = [(key, value) for key, value in request.args.items(multi=True) if key != SAMPLE]
    return View.from_pairs(open_version(name, version), pairs)


def requested_dots(collection: Collection) -> DrawnDots:
    """Return the dots that the browser holds. What it sends or receives has an entry for each."""
    return dots_of(collection, request.args.get(SAMPLE, ""))


def save_selection(name: str, collection: Collection, statements: Mask) -> Response:
    """Store a selection and answer with its key. It survives additions and rebuilds."""
    stored = pack_selection(collection, statements)
    return jsonify(link_state.put(visible_collections.get(name).name, "selection", stored))


def sent_statements(collection: Collection) -> Mask:
    """Unpack the request's body, which has one bit a dot."""
    bits, dots = np.frombuffer(request.get_data(), np.uint8), requested_dots(collection)
    return dots.marked(np.unpackbits(bits, count=len(dots), bitorder="little") > 0)


def as_dots(collection: Collection, *sets: Mask) -> bytes:
    """Pack each mask of statements as one bit a dot, and join them."""
    return as_bits(*map(requested_dots(collection).of, sets))


def as_bits(*sets: Mask) -> bytes:
    """Pack each mask as bits, and join them."""
    return b"".join(np.packbits(mask, bitorder="little").tobytes() for mask in sets)


def cacheable(answer: bytes | Response, mimetype: str = "application/octet-stream") -> Response:
    """Let the browser cache a response. The version is in the address, so it never changes."""
    response = answer if isinstance(answer, Response) else Response(answer, mimetype=mimetype)
    response.headers["Cache-Control"] = "private, max-age=86400, immutable"
    return response


@routes.errorhandler(UserError)
def explain(error: UserError) -> Response:
    status = {library.NoSuchCollection: 404, OutdatedVersion: 409}.get(type(error), 400)
    return Response(str(error), status, mimetype="text/plain")


@routes.errorhandler(OperationalError)
def unavailable(_error: OperationalError) -> Response:
    return Response(NO_DATABASE, 503, mimetype="text/plain")
