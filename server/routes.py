"""Routes beside Dash's own: arrays for the landscape, uploads and the health check.

Arrays are little-endian. Under /api they are private to Textonic's own pages and may change.
"""

import numpy as np
from flask import Blueprint, Response, abort, jsonify, request

from pipeline.arrays import Floats
from pipeline.errors import UserError
from pipeline.query.highlight import snippet
from pipeline.query.listing import day_of
from pipeline.query.view import View
from pipeline.store.collection import Collection
from server import library, uploads
from server.thumbnail import thumbnail

routes = Blueprint("textonic", __name__)
COLLECTION = "/api/c/<name>/<version>"
_OFF_THE_MAP = -32768


class Outdated(UserError):
    def __init__(self) -> None:
        super().__init__("This collection has been updated. Reload the page to see the new version.")


def open_version(name: str, version: str) -> Collection:
    """A page's arrays are numbered by row, so it must not be served from two versions."""
    entry = library.get(name)
    if entry.version != version:
        raise Outdated
    return entry.open()


@routes.errorhandler(UserError)
def explain(error: UserError) -> Response:
    status = 404 if isinstance(error, library.NoSuchCollection) else 409 if isinstance(error, Outdated) else 400
    return Response(str(error), status, mimetype="text/plain")


@routes.get("/healthz")
def health() -> Response:
    library.entries()
    return Response("ok", mimetype="text/plain")


@routes.get(f"{COLLECTION}/map")
def base_map(name: str, version: str) -> Response:
    """16-bit integers: x and y of each document, then each one's period, then each one's topic."""
    collection = open_version(name, version)
    periods, topics = collection.timeline.period_of.astype("<i2"), collection.topics.of_document.astype("<u2")
    return _lasting(_packed(collection.positions) + periods.tobytes() + topics.tobytes())


@routes.get(f"{COLLECTION}/frames/<int:period>")
def frame(name: str, version: str, period: int) -> Response:
    """x and y of each document in the frame, in the order of their rows."""
    collection = open_version(name, version)
    if period >= len(collection.timeline.periods):
        abort(404)
    return _lasting(_packed(collection.frame_positions(period)[collection.timeline.frame(period)]))


@routes.get(f"{COLLECTION}/matches")
def matches(name: str, version: str) -> Response:
    """One bit a document: whether it passes the filters in the query string."""
    view = View.from_pairs(open_version(name, version), request.args.items(multi=True))
    return _lasting(np.packbits(view.shown(), bitorder="little").tobytes())


@routes.get(f"{COLLECTION}/rows/<int:row>")
def glance(name: str, version: str, row: int) -> Response:
    collection = open_version(name, version)
    if row >= len(collection):
        abort(404)
    document = collection.document(row)
    opening = "".join(piece.text for piece in snippet(document.text, (), collection.language))
    text = opening if document.title not in ("", document.text) else ""
    return jsonify(id=document.id, title=document.heading, date=day_of(collection, row), text=text)


@routes.get(f"{COLLECTION}/row")
def row_of(name: str, version: str) -> Response:
    row = open_version(name, version).row_of(request.args.get("id", ""))
    return jsonify(-1 if row is None else row)


@routes.get(f"{COLLECTION}/thumbnail.png")
def picture(name: str, version: str) -> Response:
    return _lasting(thumbnail(open_version(name, version).positions), "image/png")


@routes.put("/api/uploads/<upload>")
def receive(upload: str) -> Response:
    uploads.save(upload, request.args.get("name", ""), request.stream)
    return Response(status=204)


def _packed(positions: Floats) -> bytes:
    return np.nan_to_num(np.round(positions * 32767), nan=_OFF_THE_MAP).astype("<i2").tobytes()


def _lasting(body: bytes, mimetype: str = "application/octet-stream") -> Response:
    """The version is in the address, so the answer never changes."""
    return Response(body, mimetype=mimetype, headers={"Cache-Control": "private, max-age=86400, immutable"})
