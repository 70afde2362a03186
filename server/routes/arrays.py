"""What the landscape is drawn from. Arrays are little-endian."""

import base64

import numpy as np
from flask import Response, abort, jsonify, request

from pipeline.core.arrays import Floats
from pipeline.core.errors import UserError
from pipeline.export.mosaic import mosaic
from pipeline.query.changes.comparison import comparison_of
from pipeline.query.colouring import colouring
from pipeline.query.divisions import division_of
from pipeline.query.highlight import snippet
from pipeline.query.listing import day_of
from pipeline.query.similarity import nearest
from pipeline.query.words import occurrences
from server.routes.blueprint import COLLECTION, as_bits, asked_view, lasting, open_version, routes
from server.thumbnail import thumbnail

SPIDER_LEGS = 8
MOST_HEADINGS = 100
_OFF_THE_MAP = -32768


@routes.get(f"{COLLECTION}/map")
def base_map(name: str, version: str) -> Response:
    """16-bit integers: x and y of each document, then each one's period."""
    collection = open_version(name, version)
    return lasting(_packed(collection.positions) + collection.timeline.period_of.astype("<i2").tobytes())


@routes.get(f"{COLLECTION}/came-from")
def came_from(name: str, version: str) -> Response:
    """For a map of a selection: x and y of each document on the map that it was selected on."""
    positions = open_version(name, version).dots.parent_positions
    return abort(404) if positions is None else lasting(_packed(positions))


@routes.get(f"{COLLECTION}/division")
def division(name: str, version: str) -> Response:
    """`Division` in assets/js/regions/division.js reads it. Regions are numbered from 1, and 0 is none."""
    found = division_of(asked_view(name, version))
    arrays = {"steps": np.diff(found.rows, prepend=0), "nodes": found.nodes + 1}
    arrays |= {} if found.grid is None else {"grid": found.grid + 1}
    answer: dict[str, object] = {key: _as_text(array.astype("<u4").tobytes()) for key, array in arrays.items()}
    if galaxy := found.galaxy:
        answer |= {
            "stars": _as_text(_packed(galaxy.stars)),
            "corners": _as_text(galaxy.corners.astype("<f4").tobytes()),
        }
        answer["starts"] = galaxy.starts.tolist()
    return lasting(jsonify(answer | {"regions": list(map(vars, found.regions))}))


@routes.get(f"{COLLECTION}/marked")
def marked(name: str, version: str) -> Response:
    """One bit a document, for the one highlight in the query string."""
    view = asked_view(name, version)
    if view.dropped:
        raise UserError(f"Cannot highlight {view.dropped[0]}.")
    return lasting(as_bits(*(item.select() for item in view.filters[:1])))


@routes.get(f"{COLLECTION}/occurrences")
def search_words(name: str, version: str) -> Response:
    view = asked_view(name, version)
    return lasting(occurrences(view.collection, view.value("q")).clip(max=255).astype(np.uint8).tobytes())


@routes.get(f"{COLLECTION}/mosaic.webp")
def draped_pictures(name: str, version: str) -> Response:
    collection = open_version(name, version)
    return lasting(mosaic(collection), "image/webp") if collection.has_pictures else abort(404)


@routes.get(f"{COLLECTION}/headings")
def headings(name: str, version: str) -> Response:
    collection = open_version(name, version)
    rows = [row for row in request.args.getlist("row", int)[:MOST_HEADINGS] if 0 <= row < len(collection)]
    return lasting(jsonify([[each.row, each.id, each.heading] for each in collection.documents.read(rows)]))


@routes.get(f"{COLLECTION}/frames/<int:period>")
def frame(name: str, version: str, period: int) -> Response:
    """x and y of each document in the frame, in the order of their rows."""
    collection = open_version(name, version)
    if period >= len(collection.timeline.periods):
        abort(404)
    return lasting(_packed(collection.frame_positions(period)[collection.timeline.frame(period)]))


@routes.get(f"{COLLECTION}/matches")
def matches(name: str, version: str) -> Response:
    """One bit a document: whether it passes the filters in the query string."""
    return lasting(as_bits(asked_view(name, version).shown()))


@routes.get(f"{COLLECTION}/colouring")
def colours(name: str, version: str) -> Response:
    found = colouring(open_version(name, version), request.args.get("by", ""))
    return lasting(jsonify(vars(found) | {"values": _as_text(found.values.astype("<f4").tobytes())}))


@routes.get(f"{COLLECTION}/sides")
def sides(name: str, version: str) -> Response:
    """What the Change colouring compares. Single periods keep their sizes, as the land does; others are evened."""
    view = asked_view(name, version)
    try:
        comparison = comparison_of(view)
    except UserError as error:
        return lasting(jsonify(title=str(error), sides=[], evened=False))
    members = [_as_text(as_bits(side.members)) for side in (comparison.before, comparison.after)]
    return lasting(jsonify(title=comparison.title, sides=members, evened=not comparison.is_of_single_periods))


@routes.get(f"{COLLECTION}/rows/<int:row>")
def glance(name: str, version: str, row: int) -> Response:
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
        neighbours=nearest(collection, row, SPIDER_LEGS),
    )


@routes.get(f"{COLLECTION}/row")
def row_of(name: str, version: str) -> Response:
    row = open_version(name, version).documents.row_of(request.args.get("id", ""))
    return jsonify(-1 if row is None else row)


@routes.get(f"{COLLECTION}/thumbnail.png")
def picture(name: str, version: str) -> Response:
    return lasting(thumbnail(open_version(name, version).positions), "image/png")


def _packed(positions: Floats) -> bytes:
    return np.nan_to_num(np.round(positions * 32767), nan=_OFF_THE_MAP).astype("<i2").tobytes()


def _as_text(array: bytes) -> str:
    return base64.b64encode(array).decode()
