"""Name a picture's main colours."""

import numpy as np
from PIL import Image

_HUES = {
    15: "red",
    42: "orange",
    70: "yellow",
    165: "green",
    195: "turquoise",
    260: "blue",
    310: "purple",
    345: "pink",
    361: "red",
}
"""By the angle at which each ends."""
LEAST_SHARE = 0.2


def colour_words(picture: Image.Image) -> list[str]:
    hue, saturation, value = np.array(picture.resize((32, 32)).convert("HSV")).reshape(-1, 3).T / 255
    names = np.array(list(_HUES.values()))[np.searchsorted(list(_HUES), 360 * hue, "right")]
    names = np.where(np.isin(names, ["orange", "yellow"]) & (value < 0.7), "brown", names)
    names = np.where(saturation < 0.18, np.where(value > 0.8, "white", "grey"), names)
    found, counts = np.unique(np.where(value < 0.2, "black", names), return_counts=True)
    return [str(found[i]) for i in np.argsort(-counts) if counts[i] >= min(counts.max(), LEAST_SHARE * len(hue))]
