"""A small picture of a collection's terrain, for its card."""

import io

import numpy as np
from PIL import Image, ImageColor

from pipeline.core.arrays import Floats

WIDTH, HEIGHT = 640, 400
REACH_EAST, REACH_NORTH = 1.35, 1.05  # of the map that the picture holds; a little foreshortened, as if tilted
SEA_LEVEL = 0.24
# Height and colour, as in assets/glsl/terrain.frag.glsl.
_TINTS = {
    0.0: "#9dc3d6", 0.15: "#b4d8e0", SEA_LEVEL: "#d9efea", 0.25: "#f5edd2", 0.35: "#c6d8a2",
    0.54: "#98bd88", 0.69: "#cdc595", 0.79: "#b5a391", 0.9: "#fcfcfa",
}  # fmt: skip


def thumbnail(positions: Floats) -> bytes:
    x, y = positions[~np.isnan(positions[:, 0])].T
    radius = 0.1 * len(x) ** -0.105
    counts = np.histogram2d(-y, x, (HEIGHT, WIDTH), [[-REACH_NORTH, REACH_NORTH], [-REACH_EAST, REACH_EAST]])[0]
    density = _blur(HEIGHT, REACH_NORTH, radius) @ counts @ _blur(WIDTH, REACH_EAST, radius)
    heights = np.sqrt(density / density.max())
    southward, eastward = np.gradient(heights.clip(SEA_LEVEL))
    light = (1 + 2 * southward + 5 * eastward).clip(0.7, 1.06)
    channels = zip(*map(ImageColor.getrgb, _TINTS.values()), strict=True)
    colours = np.dstack([np.interp(heights, list(_TINTS), channel) * light for channel in channels])
    picture = io.BytesIO()
    Image.fromarray(colours.clip(0, 255).astype(np.uint8)).save(picture, "PNG")
    return picture.getvalue()


def _blur(size: int, reach: float, radius: float) -> Floats:
    """A Gaussian blur along one axis, as a matrix."""
    nodes = np.linspace(-reach, reach, size)
    return np.exp(-0.5 * ((nodes[:, None] - nodes) / radius) ** 2)
