"""Say which statement each of the browser's dots stands for.

A small collection's dots are its statements. A large one's are a sample, which the browser describes in each request:
the filters and the part of the map that it was filled in for. So any server process can work it out again.
"""

import math
from dataclasses import dataclass
from urllib.parse import parse_qsl, unquote

import numpy as np

from pipeline.core.arrays import Ints, Mask
from pipeline.core.columnar import NO_ROW, take
from pipeline.core.errors import UserError
from pipeline.query.areas import Area, statements_in
from pipeline.query.caching import recent
from pipeline.query.sampling import drawn_rows, is_sampled
from pipeline.store.collection import Collection
from server.links.view import View
from server.saved.boards import ids_on


@dataclass(frozen=True)
class DrawnDots:
    rows: Ints
    """Each dot's statement, or `NO_ROW` for a spare dot."""
    documents: Ints
    """Each dot's document, or `NO_ROW`."""
    statements: int
    """How many the collection has."""

    def __len__(self) -> int:
        return len(self.rows)

    def of(self, by_statement: np.ndarray, missing: float = 0) -> np.ndarray:
        """Return an array's entry for each dot."""
        return take(by_statement, self.rows, missing)

    def find(self, rows: Ints) -> Ints:
        """Return the dot of each of some statements, or `NO_ROW` if it is not drawn."""
        order = np.argsort(self.rows, kind="stable")
        nearest = order[np.searchsorted(self.rows[order], rows).clip(max=len(self) - 1)]
        return np.where(self.rows[nearest] == rows, nearest, NO_ROW)

    def marked(self, dots: Mask) -> Mask:
        """Mark the statements that some dots stand for."""
        statements = np.zeros(self.statements, bool)
        statements[self.rows[dots & (self.rows != NO_ROW)]] = True
        return statements


@recent
def dots_of(collection: Collection, sample: str) -> DrawnDots:
    """Return the dots that a browser holds, which include those of the documents that it has open.

    `sample` is its view's query string, with a `box` if extra dots fill that area in.
    """
    owners, count = collection.statements.document, len(collection.statements)
    if not is_sampled(collection):
        return DrawnDots(np.arange(count, dtype=np.int32), owners.view(), count)
    pairs = parse_qsl(sample)
    view, box = View.from_pairs(collection, pairs), dict(pairs).get("box")
    wanted = statements_in(collection, area_of(box), view.shown(), is_galaxy(view)) if box else None
    rows = drawn_rows(collection, wanted, _opened(view))
    return DrawnDots(rows, take(owners, rows, NO_ROW), count)


def _opened(view: View) -> list[int]:
    """Return the documents that are being read, that are open as cards, or that have a place on the board."""
    cards = [unquote(card.partition(":")[2]) for card in view.settings.get("cards", "").split(",")]
    ids = [view.settings.get("doc", ""), *cards, *ids_on(view.collection, view.settings.get("board", ""))]
    return np.flatnonzero(view.collection.documents.with_ids(ids)).tolist() if any(ids) else []


def is_galaxy(view: View) -> bool:
    return view.settings.get("view") == "galaxy"


def area_of(box: str, cells: Mask | None = None) -> Area:
    """Read a box's left, bottom, right and top, which have commas between them."""
    try:
        left, bottom, right, top = map(float, box.split(","))
    except ValueError:
        left = bottom = right = top = math.nan
    is_square = cells is None or 0 < len(cells) == math.isqrt(len(cells)) ** 2
    if not (-2 <= left < right <= 2 and -2 <= bottom < top <= 2 and is_square):
        raise UserError(f"“{box}” is not a part of the map.")
    return Area(left, bottom, right, top, cells)
