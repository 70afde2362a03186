"""Build a collection and publish it. The command line and background jobs both come through here."""

import contextlib
import sqlite3
from collections.abc import Iterator

from pipeline.errors import UserError
from pipeline.options import MapOptions
from pipeline.progress import Progress
from pipeline.read.corpus import Corpus
from pipeline.store.collection import Collection
from server import library


def build_collection(
    name: str, corpus: Corpus, options: MapOptions, progress: Progress, title: str | None = None, note: str = ""
) -> None:
    from pipeline.build import build  # takes a second to import, so it comes after the first sign of progress

    with _explained(), library.publishing(name, title, note) as path:
        build(corpus, options, path, progress, _earlier(name))


def _earlier(name: str) -> Collection | None:
    try:
        return library.get(name).open()
    except UserError:  # building again is the cure for a damaged file
        return None


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise UserError("There is not enough memory for this many documents.") from None
    except (OSError, sqlite3.OperationalError) as error:
        raise UserError(f"The collection could not be saved: {error}.") from error
