"""Load the invented statements of known sentiment that anchor the model."""

import importlib.resources
import re
import tomllib

import numpy as np

from pipeline.core.arrays import Floats

LABELS = {"positive": 1.0, "negative": -1.0, "neutral": 0.0}


def load_examples() -> tuple[list[str], Floats]:
    """Return the statements and their labels: 1, -1 or 0."""
    lists = tomllib.loads(importlib.resources.files(__package__).joinpath("examples.toml").read_text("utf-8"))
    pairs = [(text.strip(), label) for name, label in LABELS.items() for text in re.split("[|\n]", lists[name].strip())]
    return [text for text, _ in pairs], np.array([label for _, label in pairs])
