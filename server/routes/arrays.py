"""What the landscape is drawn from. Arrays are little-endian."""

import base64

import numpy as np
from flask import Response, abort, jsonify, request

from pipeline.arrays import Floats
from pipeline.errors import UserError
from pipeline.query.changes.comparison import comparison_of
from pipeline.query.colouring import colouring
from pipeline.query.highlight import snippet
from pipeline.query.listing import day_of
from server.routes.blueprint import COLLECTION, as_bits, asked_view, lasting, open_version, routes
from server.thumbnail import thumbnail

_OFF_THE_MAP = -32768


@routes.get(f"{COLLECTION}/map")
def base_map(name: str, version: str) -> Response:
    """16-bit integers: x and y of each document, then each one's period, then each one's topic."""
    collection = open_version(name, version)
    periods, topics = collection.timeline.period_of.astype("<i2"), collection.topics.of_document.astype("<u2")
    return lasting(_packed(collection.positions) + periods.tobytes() + topics.tobytes())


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
    try:
        comparison = comparison_of(asked_view(name, version))
    except UserError as error:
        return lasting(jsonify(title=str(error), sides=[], evened=False))
    members = [_as_text(as_bits(side.members)) for side in (comparison.before, comparison.after)]
    return lasting(jsonify(title=comparison.title, sides=members, evened=not comparison.is_of_single_periods))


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
    return lasting(thumbnail(open_version(name, version).positions), "image/png")


def _packed(positions: Floats) -> bytes:
    return np.nan_to_num(np.round(positions * 32767), nan=_OFF_THE_MAP).astype("<i2").tobytes()


def _as_text(array: bytes) -> str:
    return base64.b64encode(array).decode()
