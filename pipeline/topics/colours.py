"""Give topics colours of even lightness, so that none stands out."""

import numpy as np

# Praise and blame with no subject are greyer than any other topic, so that they do not draw the eye.
PRAISE_COLOUR, COMPLAINT_COLOUR = "#a9bdb4", "#bfaaa6"
OTHER_COLOUR = "#b9b7b0"
_GOLDEN_TURN = 0.381966  # successive hues this far apart never come close again
_LIGHTNESSES = (0.66, 0.76, 0.58)
_CHROMA = 0.105
# OKLab's published matrices, to cone responses and from them to linear sRGB.
_TO_CONES = np.array([[1, 0.39633778, 0.21580376], [1, -0.10556135, -0.06385417], [1, -0.08948418, -1.29148555]])
_TO_RGB = np.array(
    [[4.07674166, -3.30771159, 0.23096993], [-1.268438, 2.6097574, -0.3413194], [-0.00419609, -0.70341861, 1.7076147]]
)


def topic_colour(topic_id: int) -> str:
    hue = 2 * np.pi * (0.3 + topic_id * _GOLDEN_TURN)
    lab = [_LIGHTNESSES[topic_id % len(_LIGHTNESSES)], _CHROMA * np.cos(hue), _CHROMA * np.sin(hue)]
    linear = (_TO_RGB @ (_TO_CONES @ lab) ** 3).clip(0, 1)
    return "#" + bytes(np.round(255 * linear ** (1 / 2.2)).astype(np.uint8)).hex()
