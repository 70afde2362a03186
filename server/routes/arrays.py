"""Serve the arrays that the landscape is drawn from. They are little-endian."""

import base64

import numpy as np
from flask import Response, abort, jsonify, request

from pipeline.core.arrays import Floats
from pipeline.core.errors import UserError
from pipeline.export.mosaic import mosaic
from pipeline.export.thumbnail import thumbnail
from pipeline.query.documents import day_of
from pipeline.query.highlight import snippet
from pipeline.query.similarity import nearest
from pipeline.query.words import occurrences
from server.access.roles import Role, requires
from server.queries.colouring import colouring
from server.queries.comparison import comparison_of
from server.queries.divisions import division_of
from server.routes.blueprint import COLLECTION, as_bits, cacheable, open_version, requested_view, routes

NEIGHBOUR_LINES = 8
MOST_HEADINGS = 100
_OFF_THE_MAP = -32768


@routes.get(f"{COLLECTION}/map")
@requires(Role.ANONYMOUS)
def base_map(name: str, version: str) -> Response:
    """Send x and y of each document, and then each one's period, as 16-bit integers."""
    collection = open_version(name, version)
    return cacheable(_packed(collection.positions) + collection.timeline.period_of.astype("<i2").tobytes())


@routes.get(f"{COLLECTION}/came-from")
@requires(Role.ANONYMOUS)
def parent_positions(name: str, version: str) -> Response:
    """For a map of a selection, send each document's x and y on the map that it was selected on."""
    positions = open_version(name, version).dots.parent_positions
    return abort(404) if positions is None else cacheable(_packed(positions))


@routes.get(f"{COLLECTION}/division")
@requires(Role.ANONYMOUS)
def division(name: str, version: str) -> Response:
    """Send the view's regions, for assets/js/regions/division.js. They are numbered from 1, and 0 is none."""
    found = division_of(requested_view(name, version))
    arrays = {"steps": np.diff(found.rows, prepend=0), "nodes": found.nodes + 1}
    arrays |= {} if found.grid is None else {"grid": found.grid + 1}
    answer: dict[str, object] = {key: _as_text(array.astype("<u4").tobytes()) for key, array in arrays.items()}
    if galaxy := found.galaxy:
        answer |= {
            "stars": _as_text(_packed(galaxy.stars)),
            "corners": _as_text(galaxy.corners.astype("<f4").tobytes()),
        }
        answer["starts"] = galaxy.starts.tolist()
    return cacheable(jsonify(answer | {"regions": list(map(vars, found.regions))}))


@routes.get(f"{COLLECTION}/marked")
@requires(Role.ANONYMOUS)
def marked(name: str, version: str) -> Response:
    """Send one bit a document, for the one highlight in the query string."""
    view = requested_view(name, version)
    if view.dropped:
        raise UserError(f"Cannot highlight {view.dropped[0]}.")
    return cacheable(as_bits(*(item.select() for item in view.filters[:1])))


@routes.get(f"{COLLECTION}/occurrences")
@requires(Role.ANONYMOUS)
def search_words(name: str, version: str) -> Response:
    """Send one byte a document: how often the search's words occur in it."""
    view = requested_view(name, version)
    return cacheable(occurrences(view.collection, view.value("q")).clip(max=255).astype(np.uint8).tobytes())


@routes.get(f"{COLLECTION}/mosaic.webp")
@requires(Role.ANONYMOUS)
def picture_mosaic(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return cacheable(mosaic(collection), "image/webp") if collection.has_pictures else abort(404)


@routes.get(f"{COLLECTION}/headings")
@requires(Role.ANONYMOUS)
def headings(name: str, version: str) -> Response:
    collection = open_version(name, version)
    rows = [row for row in request.args.getlist("row", int)[:MOST_HEADINGS] if 0 <= row < len(collection)]
    return cacheable(jsonify([[each.row, each.id, each.heading] for each in collection.documents.read(rows)]))


@routes.get(f"{COLLECTION}/frames/<int:period>")
@requires(Role.ANONYMOUS)
def frame(name: str, version: str, period: int) -> Response:
    """Send x and y of each document in the frame, in the order of their rows."""
    collection = open_version(name, version)
    if period >= len(collection.timeline.periods):
        abort(404)
    return cacheable(_packed(collection.frame_positions(period)[collection.timeline.frame(period)]))


@routes.get(f"{COLLECTION}/matches")
@requires(Role.ANONYMOUS)
def matches(name: str, version: str) -> Response:
    """Send one bit a document: whether it passes the filters in the query string."""
    return cacheable(as_bits(requested_view(name, version).shown()))


@routes.get(f"{COLLECTION}/colouring")
@requires(Role.ANONYMOUS)
def colours(name: str, version: str) -> Response:
    found = colouring(open_version(name, version), request.args.get("by", ""))
    return cacheable(jsonify(vars(found) | {"values": _as_text(found.values.astype("<f4").tobytes())}))


@routes.get(f"{COLLECTION}/sides")
@requires(Role.ANONYMOUS)
def sides(name: str, version: str) -> Response:
    """Send the two sides that the Change colouring compares. Unless both are single periods, their sizes are evened."""
    view = requested_view(name, version)
    try:
        comparison = comparison_of(view)
    except UserError as error:
        return cacheable(jsonify(title=str(error), sides=[], evened=False))
    members = [_as_text(as_bits(side.members)) for side in (comparison.before, comparison.after)]
    return cacheable(jsonify(title=comparison.title, sides=members, evened=not comparison.is_of_single_periods))


@routes.get(f"{COLLECTION}/rows/<int:row>")
@requires(Role.ANONYMOUS)
def document_preview(name: str, version: str, row: int) -> Response:
    """Send what the tooltip shows of a document, and its nearest neighbours."""
    collection = open_version(name, version)
    if row >= len(collection):
        abort(404)
    document = collection.documents[row]
    opening = "".join(piece.text for piece in snippet(document.text, (), collection.language))
    text = opening if document.title not in ("", document.text) else ""
    return jsonify(
        id=document.id,
        title=document.heading,
        date=day_of(collection, row),
        text=text,
        picture=document.picture,
        neighbours=nearest(collection, row, NEIGHBOUR_LINES),
    )


@routes.get(f"{COLLECTION}/row")
@requires(Role.ANONYMOUS)
def row_of(name: str, version: str) -> Response:
    row = open_version(name, version).documents.row_of(request.args.get("id", ""))
    return jsonify(-1 if row is None else row)


@routes.get(f"{COLLECTION}/thumbnail.png")
@requires(Role.ANONYMOUS)
def picture(name: str, version: str) -> Response:
    return cacheable(thumbnail(open_version(name, version).positions), "image/png")


def _packed(positions: Floats) -> bytes:
    return np.nan_to_num(np.round(positions * 32767), nan=_OFF_THE_MAP).astype("<i2").tobytes()


def _as_text(array: bytes) -> str:
    return base64.b64encode(array).decode()
