"""Settings, all from the environment."""

import os
from pathlib import Path

import platformdirs

from pipeline.errors import UserError

DATA = "TEXTONIC_DATA"
NO_DEMO = "TEXTONIC_NO_DEMO"

ROOT = Path(__file__).resolve().parent.parent
"""The folder that holds `app.py` and `assets/`, in a checkout or in site-packages."""


def data_folder(*parts: str) -> Path:
    """The data folder or a folder in it, made if need be and private to this user."""
    root = Path(os.environ.get(DATA) or platformdirs.user_data_dir("textonic", appauthor=False)).absolute()
    try:
        for depth in range(len(parts) + 1):
            root.joinpath(*parts[:depth]).mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise UserError(f"The data folder {root} cannot be used: {error.strerror}. Set {DATA} to another.") from None
    return root.joinpath(*parts)


def wants_demo() -> bool:
    return os.environ.get(NO_DEMO, "") in ("", "0")
