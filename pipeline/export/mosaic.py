"""Draw the map as a mosaic of its documents' pictures."""

import io

import numpy as np
from PIL import Image, ImageOps

from pipeline.read.thumbnails import decode_thumbnail
from pipeline.store.collection import Collection

SIDE = 2048
TILES = (12, 56)  # the fewest and the most along a side
REACH = 1.6  # tiles, from a tile to the furthest picture that may stand for it


def mosaic(collection: Collection) -> bytes:
    """Return a WebP image with north at the top. Each tile shows a picture from nearby, an unused one if possible."""
    rows = np.flatnonzero(collection.mapped)
    tiles = int(np.clip(1.1 * np.sqrt(len(rows)), *TILES))
    places = (collection.positions[rows] * [1, -1] + 1) / 2 * tiles - 0.5
    size, uses, chosen = SIDE // tiles, np.zeros(len(rows)), {}
    for line in range(tiles):
        near = np.flatnonzero(abs(places[:, 1] - line) < REACH)
        for column in range(tiles) if len(near) else ():
            distances = np.hypot(*(places[near] - [column, line]).T)
            if distances.min() < REACH:
                best = near[np.where(distances < REACH, distances + 2 * uses[near], np.inf).argmin()]
                uses[best] += 1
                chosen[column * size, line * size] = int(rows[best])
    sheet, file = Image.new("RGBA", (tiles * size, tiles * size)), io.BytesIO()
    for corner, document in zip(chosen, collection.documents.read(list(chosen.values())), strict=True):
        sheet.paste(ImageOps.fit(decode_thumbnail(document.picture), (size - 1, size - 1)), corner)
    sheet.save(file, "WEBP", quality=80, method=0)
    return file.getvalue()
